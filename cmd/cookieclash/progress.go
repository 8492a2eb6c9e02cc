package main

import (
	"fmt"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"cookieclash/internal/cookiefile"
	"cookieclash/internal/words"
)

// progressEvery is also how long a read may take before it counts as slow.
const progressEvery = 500 * time.Millisecond

// progress is a reader that keeps a line on the terminal up to date.
type progress struct {
	file *os.File
	size int64
	read atomic.Int64
	// stop erases the line, and returns once nothing more will be drawn.
	stop func()
}

func showProgress(file *os.File) *progress {
	p := &progress{file: file, size: cookiefile.SizeOf(file), stop: func() {}}
	// Someone who is pasting into the terminal must not be written over.
	if term.IsTerminal(int(os.Stderr.Fd())) && !term.IsTerminal(int(file.Fd())) {
		stopping, stopped := make(chan struct{}), make(chan struct{})
		p.stop = func() { close(stopping); <-stopped }
		go func() { p.draw(stopping); close(stopped) }()
	}
	return p
}

func (p *progress) Read(buffer []byte) (int, error) {
	n, err := p.file.Read(buffer)
	p.read.Add(int64(n))
	return n, err
}

// Size lets an oversized file be refused unread.
func (p *progress) Size() int64 { return p.size }

func (p *progress) draw(stopping <-chan struct{}) {
	ticker := time.NewTicker(progressEvery)
	defer ticker.Stop()
	line := ""
	for {
		select {
		case <-ticker.C:
			line = progressLine(p.read.Load(), p.size)
			fmt.Fprint(os.Stderr, "\r"+line)
		case <-stopping:
			if line != "" {
				fmt.Fprint(os.Stderr, "\r"+strings.Repeat(" ", len(line))+"\r")
			}
			return
		}
	}
}

func progressLine(read, size int64) string {
	line := "Reading: " + words.Number(int(read>>20))
	if size == 0 {
		return line + " MB"
	}
	return fmt.Sprintf("%s of %s MB (%d%%)", line, words.Number(int(size>>20)), read*100/size)
}
