package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const replays = "the replays"

// builder compiles the tests with the switches in.
type builder struct {
	ctx     context.Context
	scratch string
}

func (b builder) goWith(conditions []condition, verb string, args ...string) (string, error) {
	overlay, err := writeOverlay(b.scratch, conditions)
	if err != nil {
		return "", err
	}
	out, err := exec.CommandContext(b.ctx, "go", append([]string{verb, "-overlay", overlay}, args...)...).CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", verb, err, out)
	}
	return string(out), nil
}

func (b builder) compile(conditions ...condition) error {
	var packages []string
	for _, c := range conditions {
		packages = append(packages, "./"+c.folder())
	}
	_, err := b.goWith(conditions, "build", packages...)
	return err
}

// compiling leaves out the mutants that do not compile.
func (b builder) compiling(conditions []condition) ([]condition, error) {
	err := b.compile(conditions...)
	if err == nil {
		return conditions, nil
	}
	if conditions = slices.DeleteFunc(conditions, func(c condition) bool { return b.compile(c) != nil }); len(conditions) == 0 {
		return nil, err
	}
	return conditions, nil
}

// suites gives each package's own tests by its folder, and the replays.
func (b builder) suites(conditions []condition) (map[string]*suite, error) {
	// Linking is quicker with no symbols.
	const stripped = "-ldflags=-s -w"
	program := filepath.Join(b.scratch, "proving")
	suites := map[string]*suite{replays: {name: replays, command: []string{program, "replay"}}}
	if _, err := b.goWith(conditions, "build", stripped, "-o", program, "./test/proving"); err != nil {
		return nil, err
	}
	for _, c := range conditions {
		folder := c.folder()
		if suites[folder] != nil {
			continue
		}
		program := filepath.Join(b.scratch, fmt.Sprint(len(suites), ".test"))
		if _, err := b.goWith(conditions, "test", "-c", "-vet=off", stripped, "-o", program, "./"+folder); err != nil {
			return nil, err
		}
		// A package with no tests of its own gives no program, and is left to the replays.
		if _, err := os.Stat(program); errors.Is(err, os.ErrNotExist) {
			suites[folder] = suites[replays]
			continue
		}
		imports, err := b.goWith(conditions, "list", "-test", "-deps", "./"+folder)
		if err != nil {
			return nil, err
		}
		s := &suite{name: "its own tests", folder: folder, command: []string{program, "-test.failfast"}}
		// A property that fails would shrink its input, and save it in the checkout.
		if strings.Contains(imports, "pgregory.net/rapid") {
			s.command = append(s.command, "-rapid.nofailfile", "-rapid.shrinktime=1ms")
		}
		suites[folder] = s
	}
	return suites, nil
}
