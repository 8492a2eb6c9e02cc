package cookiefile

import (
	"bytes"
	"cmp"
	"errors"
	"io"

	"cookieclash/internal/traffic"
)

// read detects a file's encoding and format, and reads it. A HAR is streamed: its exchanges
// go to onExchange in time order, and some may have gone there before an error is found.
//
// If [SizeOf] knows r's size, a file that is too large is refused unread.
// It changes o.Rules as soon as a HAR names its browser.
func read(r io.Reader, o *Options, onExchange func(*traffic.Exchange)) (*File, error) {
	size, most := SizeOf(r), cmp.Or(o.MostBytes, MostCommandBytes)
	if size > most {
		return nil, largeHARError(most)
	}
	text, err := asUTF8(&cappedReader{Reader: r, most: most})
	if err != nil {
		return nil, err
	}
	start := &keptReader{Reader: text, keeping: size <= MostFileBytes}
	s := newScanner(start)
	if findLog(s) {
		start.isHAR, start.kept = true, bytes.Buffer{}
		return readHAR(s, o, onExchange)
	}
	var syntax *syntaxError
	if s.err != nil && (!errors.As(s.err, &syntax) || errors.Is(s.err, errTooDeep)) {
		return nil, s.err
	}
	if !start.keeping {
		return nil, errLargeFile
	}
	if _, err := io.Copy(io.Discard, start); err != nil {
		return nil, err
	}
	return parse(start.kept.Bytes(), *o)
}

// keptReader keeps what is read until the file proves to be a HAR, since any other is parsed whole.
type keptReader struct {
	io.Reader
	kept                  bytes.Buffer
	read                  int
	keeping, isHAR, ended bool
}

func (k *keptReader) Read(p []byte) (int, error) {
	if k.ended {
		return 0, io.EOF
	}
	n, err := k.Reader.Read(p)
	k.ended = errors.Is(err, io.EOF)
	if k.isHAR {
		return n, err
	}
	if k.read += n; k.read > MostFileBytes {
		return 0, errLargeFile
	}
	if k.keeping {
		k.kept.Write(p[:n])
	}
	return n, err
}
