package experiment

import (
	"cmp"
	"slices"

	"cookieclash/internal/conflict"
	"cookieclash/internal/known"
	"cookieclash/rfc6265"
)

// Comparison is a request repeated with each scope of some conflicts alone.
type Comparison struct {
	Tries []Try
	// Results has each member of the conflicts that were tried.
	Results conflict.Tests
}

// Compare looks for a scope whose members make a refused request work, and stops at the first. The conflicts come worst first,
// and sent must hold them all.
func (r *Repeater) Compare(sent []rfc6265.Cookie, conflicts []conflict.Conflict) (Comparison, error) {
	groups, results := groupsOf(conflicts), conflict.Tests{}
	working, otherwise, err := r.firstWorking(groups, &twins{Repeater: r, sent: sent, conflicts: conflicts})
	if err != nil {
		return Comparison{r.tries, results}, err
	}
	for at := range groups {
		if working == nil {
			groups[at].record(results, r.Request.Name(), asSent, otherwise)
		} else if working[at] != asSent {
			groups[at].record(results, r.Request.Name(), working[at], conflict.Fails)
		}
	}
	r.noteValuesTried(results, conflicts)
	return Comparison{r.tries, results}, nil
}

// firstWorking gives the choice that cures the refusal, or else says why there is none.
func (r *Repeater) firstWorking(groups groups, t *twins) (working []int, otherwise conflict.Result, err error) {
	refusal, err := r.ask("unchanged", t.sent)
	switch {
	case err != nil:
		return nil, 0, err
	case refusal.works:
		return nil, 0, ErrWorks
	// A gate that asks for a password turns everyone away before the app is reached.
	case known.IsGate(refusal.Challenge):
		return nil, conflict.Unclear, nil
	}
	if safe, err := t.mayBegin(refusal); !safe {
		return nil, conflict.Unclear, err
	}
	for _, choice := range groups.choices() {
		got, err := r.ask(groups.label(choice), groups.keep(t.sent, choice))
		if err != nil {
			return nil, 0, err
		}
		if got.works {
			if proven, err := r.proves(t, refusal); !proven {
				return nil, conflict.Unclear, err
			}
			return choice, 0, nil
		}
		if safe, err := t.rulesOut(got); !safe {
			return nil, conflict.Unclear, err
		}
	}
	return nil, conflict.NoneWorks, nil
}

// proves checks that a success was the cookies' doing.
func (r *Repeater) proves(t *twins, refusal reply) (bool, error) {
	// On a page that is open to all, a 403 or a 500 may be what the real login gets.
	if !refusal.isRefusal() {
		if stranger, err := t.stranger(); err != nil || stranger.works {
			return false, err
		}
	}
	again, err := r.ask("unchanged, again", t.sent)
	if err == nil && again.works {
		err = ErrUnstable
	}
	return err == nil && again.alike(refusal), err
}

// noteValuesTried binds each result to the value that the member's last try left it with.
func (r *Repeater) noteValuesTried(results conflict.Tests, conflicts []conflict.Conflict) {
	for _, c := range conflicts {
		for _, member := range c.Members {
			tested, found := results[member.Key]
			if !found {
				continue
			}
			member.Parts = slices.Clone(member.Parts)
			for i := range member.Parts {
				member.Parts[i].Value = cmp.Or(r.valuesTried[member.Parts[i].Key], member.Parts[i].Value)
			}
			tested.Value = member.Value()
			results[member.Key] = tested
		}
	}
}
