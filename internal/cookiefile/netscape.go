package cookiefile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cookieclash/rfc6265"
)

// Netscape is the jar that curl and wget keep.
const Netscape Format = "Netscape cookies.txt"

const (
	netscapeTitle = "# Netscape HTTP Cookie File"
	httpOnlyMark  = "#HttpOnly_"
)

// The fields of a line, in order.
const (
	domainField = iota
	subdomainsField
	pathField
	secureField
	expiryField
	nameField
	valueField
	netscapeFields
)

func isNetscape(text string, lines []textLine) bool {
	return hasNetscapeTitle(text) || slices.ContainsFunc(lines, looksLikeNetscape)
}

func hasNetscapeTitle(text string) bool {
	title, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	return strings.HasPrefix(title, "#") && strings.Contains(strings.ToLower(title), "http cookie file")
}

func looksLikeNetscape(line textLine) bool {
	domain, rest := cutWord(line.text)
	subdomains, rest := cutWord(rest)
	isFlag := strings.EqualFold(subdomains, "true") || strings.EqualFold(subdomains, "false")
	_, parses := parseFlag(subdomains)
	return !strings.HasSuffix(domain, ":") && !strings.Contains(domain, "=") &&
		(isFlag && strings.HasPrefix(rest, "/") || parses && strings.Count(line.text, "\t") >= nameField)
}

func cutWord(text string) (word, rest string) {
	if end := strings.IndexAny(text, " \t"); end >= 0 {
		return text[:end], strings.TrimLeft(text[end:], " \t")
	}
	return text, ""
}

func parseNetscape(lines []textLine, _ Options) (*File, error) {
	file := &File{Format: Netscape}
	var notes remarks
	for _, line := range lines {
		cookie, err := netscapeCookie(line, &notes)
		if err != nil {
			return nil, line.blame(err)
		}
		file.Cookies = append(file.Cookies, cookie)
	}
	file.Warnings = notes.sentences()
	return file, nil
}

func netscapeCookie(line textLine, notes *remarks) (c rfc6265.Cookie, err error) {
	var text string
	text, c.HTTPOnly = cutPrefixFold(line.text, httpOnlyMark)
	fields := strings.SplitN(text, "\t", netscapeFields)
	spaced := len(fields) <= nameField || strings.Contains(strings.TrimSpace(fields[domainField]), " ") || fields[subdomainsField] == ""
	if spaced {
		fields = splitAtSpaces(text)
	}
	if len(fields) <= nameField {
		return c, fmt.Errorf("it has %d of the 7 fields of a cookies.txt line: domain, subdomains, path, secure, expiry, name and value", len(fields))
	}
	// An empty value's tab went with the line's trailing white space.
	fields = append(fields, "")
	for i := range fields {
		fields[i] = strings.Trim(fields[i], " ")
	}
	// These come first: once they hold, the field that an error may quote is no stray part of a value.
	subdomains, subdomainsOK := parseFlag(fields[subdomainsField])
	secure, secureOK := parseFlag(fields[secureField])
	switch {
	case !subdomainsOK:
		return c, errors.New("the second field (subdomains) is neither TRUE nor FALSE")
	case !secureOK:
		return c, errors.New("the fourth field (secure) is neither TRUE nor FALSE")
	case strings.Contains(fields[valueField], "\t"):
		return c, errors.New("it has more than 7 fields: a value holds a tab, or two lines were joined")
	}
	host, dotted, domainErr := parseDomain(fields[domainField])
	path, pathErr := parsePath(fields[pathField])
	expires, expiryErr := parseExpiry(fields[expiryField])
	if expiryErr != nil && spaced {
		expiryErr = fmt.Errorf("%w; the line has lost its tabs, so write 0 for an empty expiry", expiryErr)
	}
	c.Key = rfc6265.Key{Name: fields[nameField], Domain: host, HostOnly: !subdomains || alwaysHostOnly(host), Path: path}
	c.Value, c.Secure, c.Expires = fields[valueField], secure, expires

	place := "line " + strconv.Itoa(line.number)
	notes.addIf(dotted && !subdomains, "A domain with a leading dot but FALSE for subdomains was read as host-only", place)
	notes.addIf(spaced && strings.Contains(c.Value, " "), "With no tabs to go by, the name was taken to end at its first space", place)
	return c, cmp.Or(domainErr, pathErr, expiryErr)
}

// splitAtSpaces reads a line whose tabs became spaces. The path and the value may hold spaces of their own.
func splitAtSpaces(text string) []string {
	var fields []string
	for len(fields) < valueField && text != "" {
		word, rest := cutWord(text)
		if len(fields) == pathField {
			word, rest = cutPath(text)
		}
		fields, text = append(fields, word), rest
	}
	if text != "" {
		fields = append(fields, text)
	}
	return fields
}

// cutPath ends the path at the TRUE or FALSE that follows it.
func cutPath(text string) (path, rest string) {
	for rest = text; rest != ""; {
		word, after := cutWord(rest)
		if strings.EqualFold(word, "true") || strings.EqualFold(word, "false") {
			return strings.TrimRight(text[:len(text)-len(rest)], " \t"), rest
		}
		rest = after
	}
	return cutWord(text)
}

func writeNetscape(cookies []rfc6265.Cookie, _ Options, losses *remarks) (string, error) {
	var text strings.Builder
	text.WriteString(netscapeTitle + "\n")
	for i, c := range cookies {
		label := lossLabel(&c.Key)
		if obstacle := netscapeObstacle(&c); obstacle != "" {
			losses.addIf(true, "Left out, because cookies.txt cannot hold "+obstacle, label)
			continue
		}
		losses.addIf(c.SameSite != rfc6265.SameSiteUnspecified, "Written without SameSite, which cookies.txt cannot hold", label)
		losses.addIf(curlPutsAhead(&c, cookies[:i]), curlOrderRemark, label)
		if c.HTTPOnly {
			text.WriteString(httpOnlyMark)
		}
		var expiry int64
		if !c.Expires.IsZero() {
			expiry = int64(expirySeconds(c.Expires))
		}
		// curl matches an IPv6 address without its brackets.
		domain := strings.Trim(dottedDomain(&c.Key), "[]")
		fmt.Fprintf(&text, "%s\t%s\t%s\t%s\t%d\t%s\t%s\n", domain, netscapeFlag(!c.HostOnly), c.Path, netscapeFlag(c.Secure), expiry, c.Name, c.Value)
	}
	return text.String(), nil
}

const curlOrderRemark = "The file keeps the browser's order, but curl will send this cookie before its namesake on a parent domain"

// curlPutsAhead reports whether curl, which orders equal paths by domain length and not by age, swaps two namesakes.
func curlPutsAhead(c *rfc6265.Cookie, earlier []rfc6265.Cookie) bool {
	return slices.ContainsFunc(earlier, func(other rfc6265.Cookie) bool {
		return other.Name == c.Name && other.Path == c.Path && other.Domain != c.Domain && other.MatchesHost(c.Domain)
	})
}

// netscapeObstacle names what would make a cookie's line read back as another cookie.
func netscapeObstacle(c *rfc6265.Cookie) string {
	texts := []string{c.Name, c.Value, c.Path}
	switch {
	case c.Partition.TopLevelSite != "":
		return "a partition"
	// curl skips an empty field, and would take the value for the name.
	case c.Name == "":
		return "a cookie with no name"
	case slices.ContainsFunc(texts, holdsControl):
		return "a tab, a line break or another control character"
	case slices.ContainsFunc(texts, func(text string) bool { return strings.Trim(text, " ") != text }):
		return "a space at either end of a name or value"
	default:
		return ""
	}
}

func netscapeFlag(flag bool) string { return strings.ToUpper(strconv.FormatBool(flag)) }
