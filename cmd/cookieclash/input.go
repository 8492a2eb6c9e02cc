package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"cookieclash/internal/cookiefile"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/stack"
)

// diagnose reads the verb's file, and prints its warnings.
func (c *config) diagnose() (*cookiefile.File, diagnose.Summary, error) {
	source, name := os.Stdin, "standard input"
	if c.file != "-" {
		var err error
		if source, err = os.Open(c.file); err != nil {
			return nil, diagnose.Summary{}, blame(c.file, err)
		}
		defer source.Close()
		name = c.file
	}
	reader := showProgress(source)
	options := cookiefile.Options{Rules: c.rules, KeepRules: c.rulesChosen, Now: time.Now(), URL: c.url, MostBytes: cookiefile.MostCommandBytes}
	file, summary, err := diagnose.File(reader, options, func(string) *stack.Stack { return c.server })
	reader.stop()
	if err != nil {
		return nil, summary, blame(name, err)
	}
	for _, warning := range file.Warnings {
		warn(warning)
	}
	return file, summary, nil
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
