package redact

import (
	"slices"
	"strings"

	"cookieclash/internal/har"
	"cookieclash/internal/known"
)

var (
	verbatim = text(wordBytes, asIs)
	word     = text(wordBytes, (*disguise).words)
	address  = text(addressBytes, (*disguise).address)
	pageID   = text(addressBytes, (*disguise).pageID)
	recorder = object("", fields{"name": text(wordBytes, (*disguise).recorder), "version": verbatim})

	logRule = object("", fields{
		"version": verbatim, "creator": recorder, "browser": recorder,
		"pages": list(object(`"pageTimings":{}`,
			fields{"id": pageID, "startedDateTime": verbatim, "title": text(addressBytes, (*disguise).title)})),
		"entries": list(func(c *copier) {
			c.entries++
			c.write("\n")
			entryRule(c)
		}),
	})
	entryRule = object(`"cache":{}`, fields{
		"pageref": pageID, "startedDateTime": verbatim, "time": number, "_resourceType": word, "_fromCache": truth,
		"_fetchedViaServiceWorker": truth,
		"timings": object("", fields{
			"blocked": number, "dns": number, "connect": number, "ssl": number, "send": number, "wait": number, "receive": number,
		}),
		"request": object(`"queryString":[],"headersSize":-1,"bodySize":-1`, fields{
			"method": word, "url": address, "httpVersion": word, "headers": headers, "cookies": list(cookie),
		}),
		"response": object(`"statusText":"","content":{"size":0,"mimeType":"x-unknown"},"headersSize":-1,"bodySize":-1`, fields{
			"status": number, "httpVersion": word, "headers": headers, "cookies": list(cookie),
			"redirectURL": address, "_error": word, "_failureText": word, "_fetchedViaServiceWorker": truth,
		}),
	})
	attributeRules = fields{
		"domain": text(addressBytes, (*disguise).domain), "path": text(addressBytes, (*disguise).path), "expires": text(wordBytes, (*disguise).setting),
		"sameSite": text(wordBytes, (*disguise).setting), "secure": truth, "httpOnly": truth, "partitionKey": partitionKey,
	}
	partitionRule = object("", fields{"topLevelSite": address, "hasCrossSiteAncestor": truth})
)

// cookie writes the name last, since the value may show it to be a token.
func cookie(c *copier) {
	var name, value string
	c.write("{")
	for open := c.in.Enter('{'); open && c.in.Next(); {
		switch key := string(c.in.Key()); {
		case key == "name":
			name = c.text(har.MostStringBytes)
		case key == "value":
			value = c.text(har.MostStringBytes)
		case attributeRules[key] != nil:
			c.write(`"` + key + `":`)
			attributeRules[key](c)
			c.write(",")
		default:
			c.in.Skip()
		}
	}
	c.writePair(c.disguise.nameAndValue(name, value))
}

func (c *copier) writePair(name, value string) {
	c.write(`"name":`)
	c.quote(name)
	c.write(`,"value":`)
	c.quote(value)
	c.write("}")
}

func partitionKey(c *copier) {
	if c.in.Peek() == '{' {
		partitionRule(c)
	} else {
		address(c)
	}
}

// headerRule says how to redact a header, and how much of it to read. It gives nil for one that is left out.
func headerRule(name string) (redact func(*disguise, string) string, most int) {
	switch name {
	case "cookie":
		return (*disguise).cookieHeader, har.MostStringBytes
	case "set-cookie":
		return (*disguise).setCookieHeader, har.MostStringBytes
	case "origin", "referer", "location", "access-control-allow-origin":
		return (*disguise).address, addressBytes
	case "date", "server", "x-powered-by", "clear-site-data",
		"sec-fetch-site", "sec-fetch-dest", "sec-fetch-mode", "sec-fetch-storage-access",
		"access-control-allow-credentials", "access-control-allow-methods", "access-control-allow-headers",
		"access-control-request-method", "access-control-request-headers":
		return asIs, addressBytes
	// These show that the list is the one that the browser sent.
	case "accept-encoding", "host", ":authority":
		return presence, 1
	case "user-agent":
		return browserName, addressBytes
	case "authorization":
		return gateScheme, wordBytes
	case "content-type":
		return formKind, wordBytes
	case "accept":
		return acceptedKind, wordBytes
	}
	if slices.Contains(known.CredentialHeaders, name) || slices.Contains(known.PrefetchHeaders, name) {
		return presence, 1
	}
	if known.IsCSRFHeader(name) {
		return csrfToken, addressBytes
	}
	return nil, 0
}

func asIs(_ *disguise, text string) string { return text }

// recorder notes whether Set-Cookie lines will come joined.
func (m *disguise) recorder(name string) string {
	m.joinsLines = m.joinsLines || har.IsWebKit(name)
	return name
}

func (m *disguise) pageID(id string) string {
	if id == "" {
		return ""
	}
	return "page_" + m.fill(id, digits, 12)
}

// acceptedKind keeps what tells a page from an asset in a HAR with no Sec-Fetch headers.
func acceptedKind(m *disguise, accept string) string {
	for _, kind := range []string{"text/html", "text/css", "image/"} {
		if strings.HasPrefix(accept, kind) {
			return kind
		}
	}
	return presence(m, accept)
}

// browserName keeps the family and major version, by whose rules a file is judged.
func browserName(m *disguise, userAgent string) string {
	if browser := known.BrowserOf(userAgent); browser.Name != "" {
		return browser.UserAgent()
	}
	return presence(m, userAgent)
}

// gateScheme keeps what tells a staging gate from the app's own credential.
func gateScheme(m *disguise, header string) string {
	if known.IsGate(header) {
		return "Basic redacted"
	}
	return presence(m, header)
}

func formKind(m *disguise, contentType string) string {
	if strings.Contains(strings.ToLower(contentType), "form") {
		return "application/x-www-form-urlencoded"
	}
	return presence(m, contentType)
}

func csrfToken(m *disguise, token string) string {
	if known.IsEmptyToken(token) {
		return token
	}
	return m.value(token)
}

func presence(_ *disguise, text string) string {
	if text == "" {
		return ""
	}
	return "redacted"
}

func headers(c *copier) {
	c.write("[")
	separator := ""
	for open := c.in.Enter('['); open && c.in.Next(); {
		name, value := c.header()
		if redact, most := headerRule(strings.ToLower(name)); redact != nil {
			c.write(separator + "{")
			c.writePair(name, redact(c.disguise, value[:min(len(value), most)]))
			separator = ","
		}
	}
	c.write("]")
}

func (c *copier) header() (name, value string) {
	// The value may come before the name that says whether it is wanted.
	most := har.MostStringBytes + 1
	for open := c.in.Enter('{'); open && c.in.Next(); {
		switch string(c.in.Key()) {
		case "name":
			name = c.in.Text(wordBytes)
			_, most = headerRule(strings.ToLower(name))
		case "value":
			value = c.text(most)
		default:
			c.in.Skip()
		}
	}
	return name, value
}
