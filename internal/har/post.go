package har

import (
	"bytes"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"cookieclash/internal/jsonscan"
	"cookieclash/internal/known"
)

// ReadPost reads a request's postData for the names of its fields.
func (b *Bodies) ReadPost(s *jsonscan.Scanner) {
	b.post.reset()
	for open := s.Enter('{'); open && s.Next(); {
		if string(s.Key()) == "params" {
			b.readParams(s)
		} else {
			b.post.readMember(s)
		}
	}
	// The text tells its format better than mimeType does: scripts often send JSON as text/plain.
	switch text := bytes.TrimSpace(b.post.bytes()); {
	case len(text) == 0:
	case text[0] == '{' || text[0] == '[':
		jsonNames(text, b.noteField)
	case bytes.HasPrefix(text, []byte("--")):
		multipartNames(text, b.noteField)
	default:
		encodedNames(text, b.noteField)
	}
}

func (b *Bodies) readParams(s *jsonscan.Scanner) {
	for open := s.Enter('['); open && s.Next(); {
		for open := s.Enter('{'); open && s.Next(); {
			if string(s.Key()) == "name" {
				// Chromium leaves these encoded.
				b.noteField(unescaped(s.Text(wordBytes + 1)))
			} else {
				s.Skip()
			}
		}
	}
}

func (b *Bodies) noteField(name string) {
	if !b.sendsPassword && len(name) <= wordBytes {
		b.sendsPassword = slices.Contains(b.passwords, name) || known.IsPasswordField(name)
	}
}

func unescaped(text string) string {
	if plain, err := url.QueryUnescape(text); err == nil {
		return plain
	}
	return text
}

func encodedNames(text []byte, note func(string)) {
	for pair := range bytes.SplitSeq(text, []byte("&")) {
		// Prose and XML have equals signs too.
		if name, _, isField := bytes.Cut(pair, []byte("=")); isField && !bytes.ContainsAny(name, " \n<") {
			note(unescaped(string(name)))
		}
	}
}

func multipartNames(text []byte, note func(string)) {
	const start = "content-disposition:"
	for line := range bytes.Lines(text) {
		if len(line) < len(start) || !bytes.EqualFold(line[:len(start)], []byte(start)) {
			continue
		}
		for parameter := range strings.SplitSeq(string(line), ";") {
			if name, isName := strings.CutPrefix(strings.TrimSpace(parameter), "name="); isName {
				note(strings.Trim(name, `"`))
			}
		}
	}
}

// jsonNames takes each string that a colon follows, so that neither depth nor a cut matters.
func jsonNames(text []byte, note func(string)) {
	for at := 0; at < len(text); at++ {
		if text[at] != '"' {
			continue
		}
		start := at
		for at++; at < len(text) && text[at] != '"'; at++ {
			if text[at] == '\\' {
				at++
			}
		}
		if at < len(text) && bytes.HasPrefix(bytes.TrimLeft(text[at+1:], " \t\r\n"), []byte(":")) {
			if name, err := strconv.Unquote(string(text[start : at+1])); err == nil {
				note(name)
			}
		}
	}
}
