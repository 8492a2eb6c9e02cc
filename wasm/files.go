//go:build js && wasm

package main

import (
	"errors"
	"fmt"
	"io"
	"syscall/js"

	"cookieclash/panel/files"
)

// chunkBytes is large because each read waits for a turn of the event loop.
const chunkBytes = 1 << 20

func hosted(name string) js.Value { return js.Global().Get("cookieClashHost").Get(name) }

func (*browser) Picked() (files.Source, error) {
	file := hosted("files").Call("picked")
	if file.IsUndefined() {
		return files.Source{}, errors.New("no file was picked")
	}
	open := func() io.Reader { return &fileReader{file: file, cancels: cancels()} }
	return files.Source{Name: file.Get("name").String(), Size: int64(file.Get("size").Float()), Open: open}, nil
}

// cancels counts the presses of Cancel, which Go cannot act on while it reads.
func cancels() int { return hosted("files").Call("cancels").Int() }

func (*browser) Download(name, text string) error {
	_, err := await(hosted("files").Call("download", name, text))
	return err
}

func (*browser) Paint(html string) { dom{hosted("dom")}.paint(html) }

// fileReader holds one chunk of a file at a time.
type fileReader struct {
	file           js.Value
	offset         int64
	cancels        int
	buffer, unread []byte
}

func (r *fileReader) Read(into []byte) (int, error) {
	if len(r.unread) == 0 {
		chunk, err := await(hosted("files").Call("read", r.file, r.offset, r.offset+chunkBytes))
		if cancels() != r.cancels {
			return 0, files.ErrCancelled
		}
		if err != nil {
			return 0, fmt.Errorf("the browser could not read the file, which may have changed since it was picked: %w", err)
		}
		if chunk.Length() == 0 {
			return 0, io.EOF
		}
		if len(r.buffer) < chunk.Length() {
			r.buffer = make([]byte, chunk.Length())
		}
		// The module may run in the DevTools page, which does not take the panel's arrays for its own.
		chunk = js.Global().Get("Uint8Array").New(chunk.Get("buffer"))
		r.unread = r.buffer[:js.CopyBytesToGo(r.buffer, chunk)]
		r.offset += int64(len(r.unread))
	}
	n := copy(into, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}
