package har

import (
	"net/url"
	"slices"
	"strings"
	"unicode/utf8"

	"cookieclash/rfc6265"
)

// leastTokenLength is the length from which a parameter's value is taken to change with each visit.
const leastTokenLength = 20

// place is an address without what differs between two links to one form: the way back, and tokens.
type place struct {
	origin      rfc6265.URL
	path, query string
}

// parseAddress gives an empty address for a broken one.
func parseAddress(address string) *url.URL {
	if u, err := url.Parse(address); err == nil {
		return u
	}
	return &url.URL{}
}

func placeOf(address *url.URL) place {
	u, err := rfc6265.ParseURL(address.Scheme + "://" + address.Host)
	if err != nil {
		return place{}
	}
	var kept []string
	for pair := range strings.SplitSeq(address.RawQuery, "&") {
		name, value, _ := strings.Cut(pair, "=")
		value = unescaped(value)
		isWayBack := strings.HasPrefix(value, "/") || strings.HasPrefix(value, "http")
		if pair != "" && !isWayBack && utf8.RuneCountInString(value) < leastTokenLength {
			kept = append(kept, unescaped(name)+"="+value)
		}
	}
	slices.Sort(kept)
	return place{u, "/" + strings.TrimPrefix(address.Path, "/"), strings.Join(kept, "&")}
}

// lastWord is text in lower case that a link from another directory must hold. It may be empty.
func (p place) lastWord() string {
	if strings.HasSuffix(p.path, "/") {
		// "./" and "../" lead there without naming it.
		return ""
	}
	word := strings.ToLower(p.path)
	return plainStart(word[strings.LastIndexByte(word, '/')+1:])
}

// plainStart ends before the first character that markup or an address might escape.
func plainStart(text string) string {
	return text[:len(text)-len(strings.TrimLeft(text, "abcdefghijklmnopqrstuvwxyz0123456789"))]
}

// linkedForms gives the digests of the forms to whose address a document links, each once.
func linkedForms(page *document, address *url.URL, forms []seenForm) (digests []string) {
	base := address.ResolveReference(parseAddress(strings.TrimSpace(page.base)))
	for _, href := range page.hrefs {
		target, err := base.Parse(strings.TrimSpace(href))
		if err != nil {
			continue
		}
		path := "/" + strings.TrimPrefix(target.Path, "/")
		if !slices.ContainsFunc(forms, func(f seenForm) bool { return f.place.path == path }) {
			continue
		}
		to := placeOf(target)
		for _, f := range forms {
			if f.place == to && !slices.Contains(digests, f.digest) {
				digests = append(digests, f.digest)
			}
		}
	}
	return digests
}
