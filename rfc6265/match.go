package rfc6265

import "strings"

// MatchesHost reports whether a cookie with this key is in scope for a
// canonical host (RFC 6265, sections 5.1.3 and 5.4).
func (k *Key) MatchesHost(host string) bool {
	if k.HostOnly {
		return host == k.Domain
	}
	return domainMatch(host, k.Domain)
}

// MatchesPath reports whether a cookie with this key is in scope for a
// request path (RFC 6265, section 5.1.4).
func (k *Key) MatchesPath(path string) bool {
	if !strings.HasPrefix(path, k.Path) {
		return false
	}
	return len(path) == len(k.Path) || strings.HasSuffix(k.Path, "/") || path[len(k.Path)] == '/'
}

func domainMatch(host, domain string) bool {
	if host == domain {
		return true
	}
	dot := len(host) - len(domain) - 1
	return dot > 0 && host[dot] == '.' && host[dot+1:] == domain && !isIP(host)
}

func defaultPath(requestPath string) string {
	if last := strings.LastIndexByte(requestPath, '/'); last > 0 {
		return requestPath[:last]
	}
	return "/"
}
