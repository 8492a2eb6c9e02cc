package redact

import (
	"strings"

	"cookieclash/internal/har"
	"cookieclash/internal/known"
	"cookieclash/internal/mask"
	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

func (m *disguise) cookieHeader(header string) string {
	return eachPart(record.AsSent(header), ";", m.pair)
}

func (m *disguise) setCookieHeader(header string) string {
	// Firefox joins the lines with a newline.
	return eachPart(header, "\n", func(line string) string {
		if !m.joinsLines {
			return m.setCookie(line)
		}
		lines := har.SplitJoined([]string{line})
		for i := range lines {
			lines[i] = m.setCookie(lines[i])
		}
		return strings.Join(lines, ", ")
	})
}

func (m *disguise) setCookie(line string) string {
	pair, attributes, more := strings.Cut(record.AsSent(line), ";")
	if !more {
		return m.pair(pair)
	}
	return m.pair(pair) + ";" + eachPart(attributes, ";", func(part string) string {
		if at := joint(part, ","); at >= 0 {
			return m.attribute(part[:at]) + "," + m.pair(part[at+1:])
		}
		return m.attribute(part)
	})
}

// joint finds a separator that another cookie follows, as when a proxy has joined lines. It gives -1 for none.
func joint(text, separator string) int {
	for at := range len(text) {
		if rest, found := strings.CutPrefix(text[at:], separator); found {
			rest = strings.TrimLeft(rest, " ")
			if end := strings.IndexAny(rest, `=;, "{}`); end > 0 && rest[end] == '=' {
				return at
			}
		}
	}
	return -1
}

func (m *disguise) pair(pair string) string {
	if name, value, named := strings.Cut(pair, "="); named {
		name, value = m.nameAndValue(name, value)
		return name + "=" + value
	}
	return m.value(pair)
}

func (m *disguise) nameAndValue(name, value string) (string, string) {
	return trimmed(name, func(name string) string {
		if mask.IsPaddedToken(name, strings.TrimSpace(value)) {
			return m.scramble(name, digits)
		}
		return m.name(name)
	}), m.value(value)
}

// name keeps a cookie's name unless it holds an email address, as Amazon Cognito's do. Where the address starts
// and ends is not plain, so only the words that give the cookie its role stay, with a prefix and a chunk's number.
func (m *disguise) name(name string) string {
	for _, sign := range []string{"@", "%40", "%2540"} {
		if before, after, found := strings.Cut(name, sign); found {
			bare := known.WithoutPrefix(before)
			return before[:len(before)-len(bare)] + m.allBut(bare+sign+after, func(run string) bool {
				isChunk := len(run) <= 2 && strings.Trim(run, digits) == "" && strings.HasSuffix(after, run)
				touchesSign := strings.HasSuffix(before, run) || strings.HasPrefix(strings.TrimLeft(sign, "@%")+after, run)
				return isChunk || known.Name(run).IsPartOfLogin() && len(run) > 3 && !touchesSign
			})
		}
	}
	return name
}

// value redacts joined cookies one by one, so that each matches the same cookie sent alone.
func (m *disguise) value(value string) string {
	var whole strings.Builder
	for at := joint(value, ", "); at >= 0; at = joint(value, ", ") {
		name, rest, _ := strings.Cut(value[at+1:], "=")
		// What looks like a name may yet be part of the value.
		whole.WriteString(trimmed(value[:at], m.single) + "," + m.words(name) + "=")
		value = rest
	}
	return whole.String() + trimmed(value, m.single)
}

func (m *disguise) single(value string) string {
	// ASP.NET keeps a count of chunks under the plain name.
	count, counts := strings.CutPrefix(value, "chunks-")
	if counts && len(count) <= 3 && strings.Trim(count, digits) == "" || known.IsTombstone(value) {
		return value
	}
	if standIn, isToken := m.token(value); isToken {
		return standIn
	}
	return m.scramble(value, alphanumerics)
}

func (m *disguise) attribute(attribute string) string {
	name, value, valued := strings.Cut(attribute, "=")
	redact := m.setting
	switch strings.ToLower(strings.TrimSpace(name)) {
	case "path":
		redact = m.path
	case "domain":
		redact = m.domain
	}
	if !known.IsAttribute(strings.TrimSpace(name)) {
		// This may be the rest of a value that holds a semicolon.
		return m.scramble(attribute, alphanumerics)
	}
	if !valued {
		return name
	}
	return name + "=" + trimmed(value, redact)
}

// setting keeps a number, a date or a word.
func (m *disguise) setting(value string) string {
	const longestDate = 40
	if _, isDate := rfc6265.ParseDate(value); len(value) <= longestDate && (isDate || strings.Trim(value, digits+"+-.:TZ ") == "") {
		return value
	}
	return m.words(value)
}

// domain keeps a host, but not whatever a broken line has run on into.
func (m *disguise) domain(value string) string {
	if end := strings.IndexAny(value, " ,="); end >= 0 {
		return value[:end] + m.scramble(value[end:], alphanumerics)
	}
	return value
}
