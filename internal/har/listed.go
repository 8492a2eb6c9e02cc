package har

import (
	"strconv"
	"strings"
	"time"

	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// listedHeader stands in for the Cookie header of a request that only lists its cookies.
func listedHeader(listed []Cookie) string {
	cookies := make([]rfc6265.Cookie, len(listed))
	for i := range listed {
		cookies[i].Name, cookies[i].Value = listed[i].Name, listed[i].Value
	}
	return rfc6265.Header(cookies)
}

// listedLines stands in for the Set-Cookie lines of a response that only lists its cookies.
func listedLines(listed []Cookie, x *record.Entry) []string {
	lines := make([]string, len(listed))
	for i := range listed {
		lines[i] = listed[i].setCookie(x)
	}
	return lines
}

func (c *Cookie) setCookie(x *record.Entry) string {
	parts := []string{c.Name + "=" + c.Value}
	addIf := func(holds bool, attribute string) {
		if holds {
			parts = append(parts, attribute)
		}
	}
	// Chromium lists the host as the domain of a host-only cookie.
	addIf(c.Domain != "" && !strings.EqualFold(c.Domain, x.URL.Host), "Domain="+c.Domain)
	addIf(c.Path != "", "Path="+c.Path)
	if expires, ends := c.expiry(); ends {
		// The expiry is on the browser's clock, so the server's Date must not shift it as it would Expires.
		parts = append(parts, "Max-Age="+strconv.FormatInt(int64(max(0, expires.Sub(x.Answered)/time.Second)), 10))
	}
	addIf(c.Secure, "Secure")
	addIf(c.HTTPOnly, "HttpOnly")
	addIf(c.SameSite != "", "SameSite="+c.SameSite)
	addIf(c.PartitionKey != nil, "Partitioned")
	return strings.Join(parts, "; ")
}

func (c *Cookie) expiry() (expires time.Time, ends bool) {
	expires, ends = parseTime(c.Expires)
	// Chromium dates a session cookie one second before 1970.
	return expires, ends && expires.Unix() != -1
}
