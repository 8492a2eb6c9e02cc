package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"

	"cookieclash/internal/cookiefile"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/known"
)

// diagnose reads the verb's file, and prints its warnings.
func (c *config) diagnose() (file *cookiefile.File, summary diagnose.Summary, err error) {
	options := cookiefile.Options{
		Rules: c.rules, KeepRules: c.rulesChosen, Now: time.Now(), URL: c.url, MostBytes: cookiefile.MostCommandBytes,
	}
	err = readFile(c.file, func(source io.Reader) (err error) {
		file, summary, err = diagnose.File(source, options, func(string) *known.Stack { return c.server })
		return err
	})
	if err != nil {
		return nil, summary, err
	}
	for _, warning := range file.Warnings {
		warn(warning)
	}
	return file, summary, nil
}

// readFile shows progress while read runs, and names the file in its error.
func readFile(path string, read func(io.Reader) error) error {
	source, name := os.Stdin, "standard input"
	if path != "-" {
		var err error
		if source, err = os.Open(path); err != nil {
			return blame(path, err)
		}
		defer source.Close()
		name = path
	}
	reader := showProgress(source)
	defer reader.stop()
	if err := read(reader); err != nil {
		return blame(name, err)
	}
	return nil
}

func blame(name string, err error) error {
	// A path error would name the file a second time.
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if errors.Is(err, cookiefile.ErrNeedsURL) {
		return fmt.Errorf("%s: %w: give it with --url", name, err)
	}
	return fmt.Errorf("%s: %w", name, err)
}
