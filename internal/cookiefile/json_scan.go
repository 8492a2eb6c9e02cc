package cookiefile

import (
	"errors"
	"fmt"
	"io"
	"strconv"

	"cookieclash/internal/words"
)

var (
	errCutShort = errors.New("the file ends in the middle of its JSON; it was probably cut short while being saved or copied")
	errTooDeep  = fmt.Errorf("the JSON is nested more than %s levels deep, which is the limit", words.Number(MostDepth))
)

// syntaxError places a fault. It never quotes the text there, which may be a credential.
type syntaxError struct {
	line, column int64
	cause        error
}

func (e *syntaxError) Error() string {
	return fmt.Sprintf("line %d, column %d: %v", e.line, e.column, e.cause)
}

func (e *syntaxError) Unwrap() error { return e.cause }

// scanner validates JSON as it streams by, and holds only the values that it is asked for.
// encoding/json would buffer each string, and one response body can be most of a HAR.
//
// The first error sticks: after it every loop ends and every value reads as absent.
type scanner struct {
	source io.Reader
	// window[at:] is unread, and offset is the window's place in the file.
	window []byte
	at     int
	offset int64
	// line counts from 1, and lineStart is its offset.
	line, lineStart int64
	// closers holds the bracket that ends each open object or array.
	closers []byte
	// opened is set between an opening bracket and the first item.
	opened bool
	// held is the last key, string or number that was kept. overflowed is set if it was cut.
	held       []byte
	room       int
	overflowed bool
	readErr    error
	err        error
}

func newScanner(source io.Reader) *scanner {
	return &scanner{source: source, window: make([]byte, 0, 64<<10), line: 1}
}

func (s *scanner) fail(cause error) {
	if s.err == nil {
		s.err = &syntaxError{s.line, s.offset + int64(s.at) - s.lineStart + 1, cause}
	}
	s.at = len(s.window)
}

func (s *scanner) expected(what string) {
	if s.available() {
		s.fail(errors.New("the JSON is broken: expected " + what))
	} else {
		s.fail(errCutShort)
	}
}

// available reports whether there is a byte to read.
func (s *scanner) available() bool { return s.at < len(s.window) || s.refill() }

func (s *scanner) refill() bool {
	for s.err == nil && s.readErr == nil {
		var n int
		s.offset += int64(len(s.window))
		n, s.readErr = s.source.Read(s.window[:cap(s.window)])
		if s.window, s.at = s.window[:n], 0; n > 0 {
			return true
		}
	}
	if s.err == nil && !errors.Is(s.readErr, io.EOF) {
		s.err = s.readErr
	}
	return false
}

// current gives the next byte without taking it, or 0 at the end.
func (s *scanner) current() byte {
	if !s.available() {
		return 0
	}
	return s.window[s.at]
}

// peek is current after white space.
func (s *scanner) peek() byte {
	for ; s.available(); s.at++ {
		switch b := s.window[s.at]; b {
		case ' ', '\t', '\r':
		case '\n':
			s.line, s.lineStart = s.line+1, s.offset+int64(s.at)+1
		default:
			return b
		}
	}
	return 0
}

// enter opens the next value if it starts with the bracket, and skips it otherwise.
func (s *scanner) enter(bracket byte) bool {
	if s.peek() != bracket {
		s.skip()
		return false
	}
	s.open()
	return s.err == nil
}

func (s *scanner) open() {
	if len(s.closers) == MostDepth {
		s.fail(errTooDeep)
		return
	}
	closer := byte(']')
	if s.current() == '{' {
		closer = '}'
	}
	s.closers, s.opened = append(s.closers, closer), true
	s.at++
}

// next moves to the next value of the innermost object or array, or closes it and returns false.
// In an object, it leaves the value's key in held.
func (s *scanner) next() bool {
	if s.err != nil {
		return false
	}
	closer, first := s.closers[len(s.closers)-1], s.opened
	s.opened = false
	switch b := s.peek(); {
	case b == closer:
		s.closers = s.closers[:len(s.closers)-1]
		s.at++
		return false
	case first:
	case b == ',':
		s.at++
	default:
		s.expected("a comma or " + string(closer))
	}
	if closer == '}' {
		s.key()
	}
	return s.err == nil
}

func (s *scanner) key() {
	const longestWanted = 32
	if s.peek() != '"' {
		s.expected("a key in double quotes")
		return
	}
	s.scalar(longestWanted)
	if s.peek() != ':' {
		s.expected("a colon")
		return
	}
	s.at++
}

// skip passes over one value. It loops where a parser would recurse, so depth costs no stack.
func (s *scanner) skip() {
	for depth := len(s.closers); s.err == nil; {
		if b := s.peek(); b == '{' || b == '[' {
			s.open()
		} else {
			s.scalar(0)
		}
		for s.err == nil && len(s.closers) > depth && !s.next() {
			continue
		}
		if len(s.closers) == depth {
			return
		}
	}
}

// bytes gives up to most bytes of a string, number or boolean as text, valid until the
// next call. Anything else reads as empty.
func (s *scanner) bytes(most int) []byte {
	if b := s.peek(); b == '{' || b == '[' || b == 'n' {
		s.skip()
		s.held, s.overflowed = s.held[:0], false
	} else {
		s.scalar(most)
	}
	return s.held
}

func (s *scanner) text(most int) string { return string(s.bytes(most)) }

// number reads a number, quoted or not. Anything else, or one too large to mean anything, is 0.
func (s *scanner) number() float64 {
	if n, err := strconv.ParseFloat(string(s.bytes(64)), 64); err == nil && n > -1e18 && n < 1e18 {
		return n
	}
	return 0
}

// truth is false for false, null, 0 and the empty string, quoted or not.
func (s *scanner) truth() bool {
	word := string(s.bytes(8))
	return word != "" && word != "0" && word != "false" && word != "False" && word != "FALSE"
}

// finish checks that nothing follows the document.
func (s *scanner) finish() {
	if s.peek(); s.available() {
		s.expected("the end of the file")
	}
}
