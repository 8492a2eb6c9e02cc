package panel

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/decode"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

const hiddenValue = "••••••"

// hidesValues errs on the side of hiding when the settings cannot be read.
func (p *Panel) hidesValues() bool { return p.settings.hideValues || p.settings.unusable != nil }

// valueSummary says whose token a value is, or else shows its two ends.
func (p *Panel) valueSummary(value string) g.Node {
	token, isToken := decode.JWT(value)
	switch {
	case value == "":
		return dim("empty value")
	case p.hidesValues():
		return dim(hiddenValue)
	case !isToken:
		return code(words.Shorten(value, 32))
	}
	var facts []string
	if token.User != "" {
		facts = append(facts, "user "+words.Shorten(token.User, 40))
	}
	if token.Issuer != "" {
		facts = append(facts, "iss "+words.Shorten(token.Issuer, 40))
	}
	switch left := token.Expires.Sub(p.now()); {
	case token.Expires.IsZero():
		facts = append(facts, "no expiry")
	case left > 0:
		facts = append(facts, words.Duration(left)+" left")
	default:
		facts = append(facts, "expired "+words.Duration(left)+" ago")
	}
	return h.Span(text(strings.Join(facts, ", ")+" "), dim("(JWT, signature not checked)"))
}

func (p *Panel) headerPreview(cookies []rfc6265.Cookie) string {
	short := make([]rfc6265.Cookie, len(cookies))
	for i, cookie := range cookies {
		short[i].Name, short[i].Value = words.Shorten(cookie.Name, 60), p.shortValue(cookie.Value, 14)
	}
	return rfc6265.Header(short)
}

func (p *Panel) shortValue(value string, most int) string {
	if p.hidesValues() && value != "" {
		return hiddenValue
	}
	return words.Shorten(value, most)
}
