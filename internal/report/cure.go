package report

import (
	"fmt"

	"cookieclash/internal/login"
	"cookieclash/internal/record"
)

// Cure is what became of the page's requests after a purge.
type Cure struct {
	// Before is the request that had failed, if one is known.
	Before *Failed
	// Next is the request that tells most since, or nil. Same is set if it is the one that had failed.
	Next *record.Entry
	Same bool
	// Refusal is Next's, if it was turned away.
	Refusal *login.Refusal
	// LoggedOut is set when Next failed with no login left to send, which only logging in can mend.
	LoggedOut bool
	// Swap lists what Swap would delete in place of the purged cookies.
	Swap Purge
}

// Failed reports whether the purge was seen not to help.
func (c *Cure) Failed() bool {
	if c.Next == nil || c.LoggedOut {
		return false
	}
	return c.Refusal != nil || c.Same && !c.Next.Succeeded()
}

// Proven reports whether a request was seen to succeed, and none is known to be failing still.
func (c *Cure) Proven() bool {
	return c.Next != nil && c.Refusal == nil && c.Next.Succeeded() && (c.Same || c.Before == nil)
}

// Sentence says whether the purge helped.
func (c *Cure) Sentence() (Tone, string) {
	switch {
	case c.Next == nil && c.Before == nil:
		return Note, "No request has been made since the purge. Reload to see whether it helped."
	case c.Next == nil:
		return Note, c.Before.Request() + " has not been sent again since the purge. Reload to see whether it helped."
	}
	next := &Failed{Method: c.Next.Method, URL: c.Next.URL, Status: c.Next.Status}
	switch {
	case c.LoggedOut:
		return Note, "Since the purge, " + FailedOf(c.Refusal).Clause() + ", with no login left to send. Log in again."
	case c.Failed():
		if c.Refusal != nil {
			next = FailedOf(c.Refusal)
		}
		return Problem, "The purge did not help: " + next.Clause() + "."
	case c.Same:
		return OK, fmt.Sprintf("The purge helped: %s went %d → %d.", next.Request(), c.Before.Status, next.Status)
	case c.Before != nil:
		return Note, "Since the purge, " + next.Clause() + ", but " + c.Before.Request() + " has not been sent again."
	case c.Proven():
		return OK, "Since the purge, " + next.Clause() + "."
	default:
		return Note, "Since the purge, " + next.Clause() + "."
	}
}

// SwapConsequence says what Swap would do.
func (c *Cure) SwapConsequence() string {
	return "Swap restores what the purge deleted, and deletes " + c.Swap.targets() + " instead."
}
