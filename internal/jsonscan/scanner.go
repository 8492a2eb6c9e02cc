// Package jsonscan reads JSON of any size in bounded memory.
package jsonscan

import (
	"errors"
	"fmt"
	"io"

	"cookieclash/internal/words"
)

// MostDepth bounds nesting. The _initiator stacks in Chrome's HARs are a few hundred deep.
const MostDepth = 10_000

var (
	errCutShort = errors.New("the file ends in the middle of its JSON; it was probably cut short while being saved or copied")
	// ErrTooDeep is the cause of a [SyntaxError] past [MostDepth].
	ErrTooDeep = fmt.Errorf("the JSON is nested more than %s levels deep, which is the limit", words.Number(MostDepth))
)

// SyntaxError places a fault. It never quotes the text there, which may be a credential.
type SyntaxError struct {
	line, column int64
	cause        error
}

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("line %d, column %d: %v", e.line, e.column, e.cause)
}

func (e *SyntaxError) Unwrap() error { return e.cause }

// Scanner validates JSON as it streams by, and holds only the values that it is asked for.
// encoding/json would buffer each string, and one response body can be most of a HAR.
//
// The first error sticks: after it every loop ends and every value reads as absent.
type Scanner struct {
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

// New starts before the document's one value.
func New(source io.Reader) *Scanner {
	return &Scanner{source: source, window: make([]byte, 0, 64<<10), line: 1}
}

// Err gives the first error: a [SyntaxError], or the source's own.
func (s *Scanner) Err() error { return s.err }

// Line gives the line that has been reached, counting from 1.
func (s *Scanner) Line() int64 { return s.line }

// Fail stops the scan, and places the cause where it stands.
func (s *Scanner) Fail(cause error) {
	if s.err == nil {
		s.err = &SyntaxError{s.line, s.offset + int64(s.at) - s.lineStart + 1, cause}
	}
	s.at = len(s.window)
}

func (s *Scanner) expected(what string) {
	if s.available() {
		s.Fail(errors.New("the JSON is broken: expected " + what))
	} else {
		s.Fail(errCutShort)
	}
}

// available reports whether there is a byte to read.
func (s *Scanner) available() bool { return s.at < len(s.window) || s.refill() }

func (s *Scanner) refill() bool {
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
func (s *Scanner) current() byte {
	if !s.available() {
		return 0
	}
	return s.window[s.at]
}

// Peek gives the first byte of the next value without taking it, or 0 at the end.
func (s *Scanner) Peek() byte {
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

// Enter opens the next value if it starts with the bracket, and skips it otherwise.
func (s *Scanner) Enter(bracket byte) bool {
	if s.Peek() != bracket {
		s.Skip()
		return false
	}
	s.open()
	return s.err == nil
}

func (s *Scanner) open() {
	if len(s.closers) == MostDepth {
		s.Fail(ErrTooDeep)
		return
	}
	closer := byte(']')
	if s.current() == '{' {
		closer = '}'
	}
	s.closers, s.opened = append(s.closers, closer), true
	s.at++
}

// Next moves to the next value of the innermost object or array, or closes it and returns false.
// The caller must then read or skip that value.
func (s *Scanner) Next() bool {
	if s.err != nil {
		return false
	}
	closer, first := s.closers[len(s.closers)-1], s.opened
	s.opened = false
	switch b := s.Peek(); {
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
		s.readKey()
	}
	return s.err == nil
}

// Key gives up to 32 bytes of the key that [Scanner.Next] passed, valid until its value is read.
func (s *Scanner) Key() []byte { return s.held }

func (s *Scanner) readKey() {
	const longestWanted = 32
	if s.Peek() != '"' {
		s.expected("a key in double quotes")
		return
	}
	s.scalar(longestWanted)
	if s.Peek() != ':' {
		s.expected("a colon")
		return
	}
	s.at++
}

// Skip passes over one value. It loops where a parser would recurse, so depth costs no stack.
func (s *Scanner) Skip() {
	for depth := len(s.closers); s.err == nil; {
		if b := s.Peek(); b == '{' || b == '[' {
			s.open()
		} else {
			s.scalar(0)
		}
		for s.err == nil && len(s.closers) > depth && !s.Next() {
			continue
		}
		if len(s.closers) == depth {
			return
		}
	}
}

// Finish checks that nothing follows the document.
func (s *Scanner) Finish() {
	if s.Peek(); s.available() {
		s.expected("the end of the file")
	}
}
