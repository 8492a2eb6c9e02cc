package main

import (
	"net/http"
	"slices"
	"strings"
	"time"
)

// line is a Set-Cookie line. It is edited as text, so that all else stays as the app wrote it, and owes nothing to the product's parser.
type line string

func (l line) pair() (name, value string) {
	pair, _, _ := strings.Cut(string(l), ";")
	name, value, _ = strings.Cut(pair, "=")
	return strings.TrimSpace(name), value
}

func (l line) name() string {
	name, _ := l.pair()
	return name
}

func (l line) withValue(change func(string) string) line {
	name, value := l.pair()
	if at := strings.Index(string(l), ";"); at >= 0 {
		return line(name+"="+change(value)) + l[at:]
	}
	return line(name + "=" + change(value))
}

// without takes out attributes by their names.
func (l line) without(names ...string) line {
	parts := strings.Split(string(l), ";")
	kept := slices.DeleteFunc(parts[1:], func(attribute string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, line(attribute).name()) })
	})
	return line(strings.Join(parts[:1+len(kept)], ";"))
}

// with adds an attribute, in place of any of its name.
func (l line) with(attribute string) line {
	return l.without(line(attribute).name()) + line("; "+attribute)
}

func (l line) deletes() bool {
	c, err := http.ParseSetCookie(string(l.withValue(func(string) string { return "" })))
	return err == nil && (c.MaxAge < 0 || c.MaxAge == 0 && !c.Expires.IsZero() && c.Expires.Before(time.Now()))
}

// editLines replaces each line of an answer. An empty one is left out.
func editLines(answer *http.Response, edit func(line) line) {
	old := answer.Header.Values("Set-Cookie")
	answer.Header.Del("Set-Cookie")
	for _, text := range old {
		if edited := edit(line(text)); edited != "" {
			answer.Header.Add("Set-Cookie", string(edited))
		}
	}
}

// editPairs is editLines for the cookies of a request.
func editPairs(r *http.Request, edit func(line) line) {
	var kept []string
	for pair := range strings.SplitSeq(strings.Join(r.Header.Values("Cookie"), "; "), "; ") {
		if pair == "" {
			continue
		}
		if edited := edit(line(pair)); edited != "" {
			kept = append(kept, string(edited))
		}
	}
	if r.Header.Del("Cookie"); len(kept) > 0 {
		r.Header.Set("Cookie", strings.Join(kept, "; "))
	}
}

// foreign gives a value of the same shape that the app never issued, as one from another key or store would be.
// It alters characters in the second half, where signatures are, and spares escapes and the last few, which may be only padding.
func foreign(value string) string {
	const from, to = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ", "1234567890bcdefahijklmnopqrstuvwxyzgBCDEFAHIJKLMNOPQRSTUVWXYZG"
	text, end := []byte(value), len(value)
	if end > 12 {
		end -= 3
	}
	for i := len(text) / 2; i < end; i++ {
		if text[i] == '%' {
			i += 2
		} else if at := strings.IndexByte(from, text[i]); at >= 0 {
			text[i] = to[at]
		}
	}
	return string(text)
}
