package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"time"
)

// withLimitedMemory stops a mutant that loops and allocates from filling the machine.
const withLimitedMemory = `ulimit -v 6000000 2>/dev/null; exec "$@"`

// suite is a built program that fails when it notices a mutant.
type suite struct {
	name, folder string
	command      []string
	// patience is how long it may run before it is taken to hang. It is zero until the suite has passed with nothing off.
	patience time.Duration
}

func (s *suite) run(ctx context.Context, off string) ([]byte, error) {
	command := exec.CommandContext(ctx, "sh", append([]string{"-c", withLimitedMemory, "sh"}, s.command...)...)
	command.Dir, command.Env = s.folder, append(os.Environ(), switchVariable+"="+off)
	return command.CombinedOutput()
}

func (s *suite) notices(ctx context.Context, c condition) (bool, error) {
	if s.patience == 0 {
		begun := time.Now()
		if out, err := s.run(ctx, ""); err != nil {
			return false, fmt.Errorf("for %s, %s fail with nothing switched off: %w\n%s", c.folder(), s.name, err, out)
		}
		s.patience = time.Minute + 5*time.Since(begun)
	}
	limited, cancel := context.WithTimeout(ctx, s.patience)
	defer cancel()
	_, err := s.run(limited, c.id())
	return err != nil, ctx.Err()
}

// firstToNotice gives no name if the mutant survives.
func firstToNotice(ctx context.Context, c condition, suites ...*suite) (string, error) {
	for _, s := range suites {
		if noticed, err := s.notices(ctx, c); noticed || err != nil {
			return s.name, err
		}
	}
	return "", nil
}
