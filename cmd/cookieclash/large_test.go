package main

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"cookieclash/internal/cookiefile"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/known"
	"cookieclash/rfc6265"
)

// shape is one way for a HAR to be large. entry writes entry i of a HAR of that size.
type shape struct {
	name  string
	entry func(w io.Writer, i, size int)
}

// costlyBody pads the entries that are dearest to replay, to keep the memory test short.
const costlyBody = 8 << 10

var filler = strings.Repeat("x", 1<<20)

func pair(name, value string) string { return `{"name":"` + name + `","value":"` + value + `"}` }

func writeEntry(w io.Writer, tick int, address, request, responseHeaders string, bodyBytes int) {
	started := time.Date(2026, 3, 1, 0, 0, 0, 0, time.UTC).Add(time.Duration(tick) * 10 * time.Millisecond)
	fmt.Fprintf(w, `{"startedDateTime":%q,"time":1,"request":{"method":"GET","url":%q,%s},"response":{"status":200,"headers":[%s],"content":{"text":"`,
		started.Format(time.RFC3339Nano), address, request, responseHeaders)
	for ; bodyBytes > 0; bodyBytes -= len(filler) {
		fmt.Fprint(w, filler[:min(bodyBytes, len(filler))])
	}
	fmt.Fprint(w, `"}}}`)
}

func sends(header string) string { return `"headers":[` + pair("Cookie", header) + `]` }

func numbered(count int, separator string, item func(n int) string) string {
	items := make([]string, count)
	for n := range items {
		items[n] = item(n)
	}
	return strings.Join(items, separator)
}

var shapes = []shape{
	{"one body", func(w io.Writer, i, size int) {
		writeEntry(w, i, "https://example.com/", sends("id=1"), "", size)
	}},
	{"small entries", func(w io.Writer, i, _ int) {
		writeEntry(w, i, fmt.Sprintf("https://h%d.example.com/items/%d", i%20, i), sends("id=1; theme=dark"), pair("Server", "nginx"), 700)
	}},
	{"small entries reversed", func(w io.Writer, i, _ int) {
		writeEntry(w, -i, fmt.Sprintf("https://h%d.example.com/items/%d", i%20, i), sends("id=1; theme=dark"), pair("Server", "nginx"), 700)
	}},
	{"large distinct headers", func(w io.Writer, i, _ int) {
		header := numbered(30, "; ", func(n int) string { return fmt.Sprintf("c%dx=%d%s", n, i, filler[:200]) })
		writeEntry(w, i, "https://example.com/", sends(header), "", 0)
	}},
	{"scoped cookies", func(w io.Writer, i, _ int) {
		header := numbered(30, "; ", func(n int) string { return fmt.Sprintf("c%dx=%d", n, i) })
		listed := numbered(30, ",", func(n int) string {
			return fmt.Sprintf(`{"name":"c%dx","value":"%d","domain":".example.com","path":"/"}`, n, i)
		})
		writeEntry(w, i, "https://example.com/", sends(header)+`,"cookies":[`+listed+`]`, "", costlyBody)
	}},
	{"a new cookie each time", func(w io.Writer, i, _ int) {
		writeEntry(w, i, "https://example.com/", `"headers":[]`, pair("Set-Cookie", fmt.Sprintf("nonce%dx=1; Path=/%d", i, i)), costlyBody)
	}},
	{"a new path each time", func(w io.Writer, i, _ int) {
		writeEntry(w, i, "https://example.com/", `"headers":[]`, pair("Set-Cookie", fmt.Sprintf("nonce=1; Path=/%d", i)), costlyBody)
	}},
	{"a new host each time", func(w io.Writer, i, _ int) {
		writeEntry(w, i, fmt.Sprintf("https://h%d.example.com/", i), sends(fmt.Sprintf("id=1; visit=%d", i)), pair("Set-Cookie", "seen=1"), costlyBody)
	}},
	{"a new site each time", func(w io.Writer, i, _ int) {
		writeEntry(w, i, fmt.Sprintf("https://site%d.example/", i), sends("id=1"), pair("Set-Cookie", "seen=1"), 700)
	}},
	{"huge headers to many hosts", func(w io.Writer, i, _ int) {
		header := numbered(50, "; ", func(n int) string { return fmt.Sprintf("c%dx=%d%s", n, i, filler[:4000]) })
		writeEntry(w, i, fmt.Sprintf("https://h%d.example.com/", i), sends(fmt.Sprintf("own%dx=1; ", i)+header), "", 0)
	}},
}

type countingWriter struct {
	io.Writer
	written int
	err     error
}

func (c *countingWriter) Write(p []byte) (n int, err error) {
	n, c.err = c.Writer.Write(p)
	c.written += n
	return n, c.err
}

// stream gives a HAR of the size, whose last entry alone has a duplicate of "last", and is refused.
func (s shape) stream(size int) io.ReadCloser {
	reader, writer := io.Pipe()
	go func() {
		buffered := bufio.NewWriterSize(writer, 64<<10)
		w := &countingWriter{Writer: buffered}
		fmt.Fprint(w, `{"log":{"entries":[`)
		i := 0
		for ; w.written < size && w.err == nil; i++ {
			s.entry(w, i, size)
			fmt.Fprint(w, ",\n")
		}
		var last strings.Builder
		writeEntry(&last, i, "https://end.test/", sends("last=1; last=2"), "", 0)
		fmt.Fprint(w, refused(last.String()), `]}}`)
		writer.CloseWithError(buffered.Flush())
	}()
	return reader
}

// BenchmarkLargeHAR shows that time is linear: both sizes of a shape should reach the same MB/s.
func BenchmarkLargeHAR(b *testing.B) {
	for _, s := range shapes {
		for _, size := range []int{50 << 20, 200 << 20} {
			b.Run(fmt.Sprintf("%s/%dMB", s.name, size>>20), func(b *testing.B) {
				har, err := io.ReadAll(s.stream(size))
				require.NoError(b, err)
				text := string(har)
				b.SetBytes(int64(len(text)))
				for b.Loop() {
					_, _, err := diagnose.File(strings.NewReader(text), cookiefile.Options{Rules: rfc6265.Chromium}, func(string) *known.Stack { return nil })
					require.NoError(b, err)
				}
			})
		}
	}
}
