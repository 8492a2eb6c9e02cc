package rfc6265

import (
	"fmt"
	"strconv"
	"strings"
)

// URL holds the parts of an address that cookies depend on. Unlike net/url,
// it keeps the path as a browser sends it, stray percent signs included.
type URL struct {
	// Scheme is "http" or "https". WebSocket schemes read as these.
	Scheme string
	// Host is canonical; see [CanonicalHost].
	Host string
	// Port is empty for the scheme's default. It never affects a cookie.
	Port string
	// Path is percent-encoded and starts with a slash.
	Path string
}

// ParseURL reads an absolute http, https, ws or wss address. It drops
// credentials, the query and the fragment.
func ParseURL(address string) (URL, error) {
	address = strings.TrimSpace(address)
	if end := strings.IndexAny(address, "?#"); end >= 0 {
		address = address[:end]
	}
	scheme, rest, _ := strings.Cut(address, "://")
	var u URL
	var defaultPort uint64
	switch strings.ToLower(scheme) {
	case "http", "ws":
		u.Scheme, defaultPort = "http", 80
	case "https", "wss":
		u.Scheme, defaultPort = "https", 443
	default:
		return URL{}, fmt.Errorf("%.100q does not start with http:// or https://", address)
	}
	authority, path, _ := strings.Cut(strings.ReplaceAll(rest, `\`, "/"), "/")
	host := authority[strings.LastIndexByte(authority, '@')+1:]
	if colon := strings.LastIndexByte(host, ':'); colon > strings.LastIndexByte(host, ']') {
		digits := host[colon+1:]
		port, err := strconv.ParseUint(digits, 10, 16)
		if err != nil && digits != "" {
			return URL{}, fmt.Errorf("%.100q is not a port number", digits)
		}
		if err == nil && port != defaultPort {
			u.Port = strconv.FormatUint(port, 10)
		}
		host = host[:colon]
	}
	var err error
	if u.Host, err = CanonicalHost(host); err != nil {
		return URL{}, err
	}
	u.Path = escapePath(resolveDots("/" + path))
	return u, nil
}

// String gives the address in its canonical form.
func (u URL) String() string {
	if u.Port == "" {
		return u.Scheme + "://" + u.Host + u.Path
	}
	return u.Scheme + "://" + u.Host + ":" + u.Port + u.Path
}

// escapedDots is for comparing only: a segment that is more than dots keeps its escapes.
var escapedDots = strings.NewReplacer("%2e", ".", "%2E", ".")

func resolveDots(path string) string {
	if !strings.Contains(path, "/.") && !strings.Contains(path, "/%2") {
		return path
	}
	var kept []string
	segments := strings.Split(path[1:], "/")
	for i, segment := range segments {
		dots := escapedDots.Replace(segment)
		if dots != "." && dots != ".." {
			kept = append(kept, segment)
			continue
		}
		if dots == ".." && len(kept) > 0 {
			kept = kept[:len(kept)-1]
		}
		if i == len(segments)-1 {
			kept = append(kept, "")
		}
	}
	return "/" + strings.Join(kept, "/")
}

func escapePath(path string) string {
	needsEscape := func(r rune) bool { return r <= ' ' || r >= 0x7f || strings.ContainsRune("\"<>^`{}", r) }
	if !strings.ContainsFunc(path, needsEscape) {
		return path
	}
	var escaped []byte
	for _, b := range []byte(path) {
		if needsEscape(rune(b)) {
			escaped = fmt.Appendf(escaped, "%%%02X", b)
		} else {
			escaped = append(escaped, b)
		}
	}
	return string(escaped)
}
