package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"cookieclash/internal/mask"
	"cookieclash/internal/words"
)

// say puts a line on standard error.
func say(line string) {
	fmt.Fprintln(os.Stderr, quoted(line, append([]string{os.Getenv("CHROME")}, os.Args[1:]...)))
}

func warn(sentence string) { say("warning: " + sentence) }

// quoted makes a message safe that may quote its input. Those of the user's arguments that name files stay as they were typed.
func quoted(message string, arguments []string) string {
	return mask.Inert(words.Visible(maskAround(message, arguments)))
}

func maskAround(message string, arguments []string) string {
	for i, argument := range arguments {
		if file := strings.TrimPrefix(argument, "--har="); namesFile(file) && strings.Contains(message, file) {
			parts := strings.Split(message, file)
			for at := range parts {
				parts[at] = maskAround(parts[at], arguments[i+1:])
			}
			return strings.Join(parts, file)
		}
	}
	return mask.Masker{}.Quote(message)
}

// namesFile is true for a path in a folder that exists, and so false for an address or a header given in a file's place.
func namesFile(argument string) bool {
	folder := filepath.Dir(argument)
	_, err := os.Stat(folder)
	return err == nil && folder != "." && filepath.Dir(folder) != folder
}
