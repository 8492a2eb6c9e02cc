// Package wait polls for a condition in another process.
package wait

import (
	"errors"
	"fmt"
	"os"
	"time"
)

// Patience is long enough for a loaded machine. Only a failure uses it up,
// so PATIENCE=5s gets to one sooner.
var Patience = func() time.Duration {
	if chosen, err := time.ParseDuration(os.Getenv("PATIENCE")); err == nil {
		return chosen
	}
	return 30 * time.Second
}()

// Until returns once the condition holds. An error from the condition does not
// end the wait, since a page that is loading fails for a while.
func Until(what string, holds func() (bool, error)) error {
	return poll(20*time.Millisecond, what, holds)
}

// Briskly is Until for a condition that costs next to nothing to look at.
func Briskly(what string, holds func() (bool, error)) error {
	return poll(2*time.Millisecond, what, holds)
}

func poll(every time.Duration, what string, holds func() (bool, error)) error {
	deadline := time.After(Patience)
	tick := time.NewTicker(every)
	defer tick.Stop()
	for {
		ok, err := holds()
		if ok && err == nil {
			return nil
		}
		select {
		case <-deadline:
			return errors.Join(fmt.Errorf("gave up waiting for %s", what), err)
		case <-tick.C:
		}
	}
}
