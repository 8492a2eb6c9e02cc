package jsonscan

import (
	"errors"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// scalar passes over a string, number or literal, and keeps up to room bytes of it in held.
func (s *Scanner) scalar(room int) {
	s.held, s.room, s.overflowed = s.held[:0], room, false
	switch b := s.Peek(); {
	case b == '"':
		s.quoted()
	case b == '-' || b >= '0' && b <= '9':
		s.numeral()
	case b == 't':
		s.literal("true")
	case b == 'f':
		s.literal("false")
	case b == 'n':
		s.literal("null")
	default:
		s.expected("a value")
	}
}

func (s *Scanner) hold(text []byte) {
	if left := s.room - len(s.held); len(text) > left {
		text, s.overflowed = text[:left], true
	}
	s.held = append(s.held, text...)
}

// accept takes the next byte if it is in the set.
func (s *Scanner) accept(set string) bool {
	if strings.IndexByte(set, s.current()) < 0 {
		return false
	}
	s.hold(s.window[s.at : s.at+1])
	s.at++
	return true
}

func (s *Scanner) literal(word string) {
	for i := range len(word) {
		if !s.accept(word[i : i+1]) {
			s.expected("a value")
		}
	}
}

func (s *Scanner) numeral() {
	s.accept("-")
	if !s.accept("0") {
		s.digits()
	}
	if s.accept(".") {
		s.digits()
	}
	if s.accept("eE") {
		s.accept("+-")
		s.digits()
	}
}

func (s *Scanner) digits() {
	found := false
	for s.accept("0123456789") {
		found = true
	}
	if !found {
		s.expected("a digit")
	}
}

// endsRun marks the bytes that do not stand for themselves in a string.
var endsRun = func() (table [256]bool) {
	for b := range table {
		table[b] = b < ' ' || b == '"' || b == '\\'
	}
	return table
}()

func (s *Scanner) quoted() {
	s.at++
	// A high surrogate is held as U+FFFD at once, and replaced if its other half follows.
	var high rune
	for s.available() {
		rest, run := s.window[s.at:], 0
		for run < len(rest) && !endsRun[rest[run]] {
			run++
		}
		switch {
		case run > 0:
			s.hold(rest[:run])
			s.at, high = s.at+run, 0
		case rest[0] == '"':
			s.at++
			return
		case rest[0] == '\\':
			r := s.escape()
			if pair := utf16.DecodeRune(high, r); pair != utf8.RuneError && !s.overflowed {
				s.held, r = s.held[:len(s.held)-utf8.RuneLen(utf8.RuneError)], pair
			}
			var encoded [utf8.UTFMax]byte
			s.hold(utf8.AppendRune(encoded[:0], r))
			high = r
		default:
			s.Fail(errors.New("the JSON is broken: a string holds a raw line break or control character"))
		}
	}
	s.Fail(errCutShort)
}

func (s *Scanner) escape() (r rune) {
	s.at++
	if i := strings.IndexByte(`"\/bfnrt`, s.current()); i >= 0 {
		s.at++
		return rune("\"\\/\b\f\n\r\t"[i])
	}
	if s.current() != 'u' {
		s.expected("an escape after the backslash")
		return 0
	}
	s.at++
	for range 4 {
		digit := strings.IndexByte("0123456789abcdefABCDEF", s.current())
		if digit < 0 {
			s.expected(`four hexadecimal digits after \u`)
			return 0
		}
		if digit >= 16 {
			digit -= len("abcdef")
		}
		r = r<<4 | rune(digit)
		s.at++
	}
	return r
}
