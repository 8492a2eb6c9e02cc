package pack

import (
	"archive/zip"
	"bytes"
	"maps"
	"slices"
	"time"
)

// epoch is the earliest time that a zip can record.
var epoch = time.Date(1980, time.January, 1, 0, 0, 0, 0, time.UTC)

// Zip archives the files, marking the named ones as executable.
// Order, times and modes are fixed, so the same files give the same bytes.
func (files Files) Zip(executables ...string) ([]byte, error) {
	var buffer bytes.Buffer
	archive := zip.NewWriter(&buffer)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: epoch}
		header.SetMode(0o644)
		if slices.Contains(executables, name) {
			header.SetMode(0o755)
		}
		entry, err := archive.CreateHeader(header)
		if err != nil {
			return nil, err
		}
		if _, err := entry.Write(files[name]); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return buffer.Bytes(), err
}
