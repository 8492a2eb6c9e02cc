package replay

import (
	"fmt"
	"slices"
	"strings"
)

// Way is one of the product's three ways to an answer.
type Way struct {
	Name   string
	Replay func(*Case, *Checkpoint) (Headline, error)
}

// Ways are in the order of a table's columns.
var Ways = [...]Way{{"panel", throughPanel}, {"watch", throughWatch}, {"check", throughCheck}}

// Headline is the one answer that the product leads with.
type Headline struct {
	Text string
	// Kind, Reason and Cookie are of the finding that it is about, if any.
	Kind, Reason, Cookie string
	// SawFailure says that it names a request which failed.
	IsAlarm, IsTick, SawFailure bool
	Whole                       *Whole
}

// Want is the truth at a checkpoint.
type Want struct {
	// Right lists the findings that are right, as "kind" or "kind/reason". It is empty where nothing is broken.
	Right []string `json:",omitempty"`
	// Near lists those that are true, but not the cause.
	Near []string `json:",omitempty"`
	// Cookies, if any, are those that a right finding may be about. One may end in "*".
	Cookies []string `json:",omitempty"`
	// Login is In, Out, or empty where the case does not tell.
	Login string `json:",omitempty"`
	// Amend, if set, has the last word on a grade.
	Amend func(Headline, Grade) Grade `json:"-"`
}

// Whether the user is logged in, by the app's own word.
const (
	In  = "in"
	Out = "out"
)

// Grade is what a headline is worth.
type Grade string

// The grades. The first five are for a fault, and FalseTick is also for a user who is rightly out.
const (
	Right Grade = "right"
	// Vague tells of a failure, but with no cause, a near one, or the right kind for another reason.
	Vague  Grade = "vague"
	Silent Grade = "silent"
	Wrong  Grade = "wrong"

	FalseTick  Grade = "false-tick"
	FalseAlarm Grade = "false-alarm"
	// Tick and NoTick are for a working login, and Quiet for any other healthy moment.
	Tick   Grade = "tick"
	NoTick Grade = "no-tick"
	Quiet  Grade = "quiet"
)

// grades has the best first.
var grades = []Grade{Right, Tick, Quiet, Vague, NoTick, Silent, Wrong, FalseAlarm, FalseTick}

// Grade judges a headline.
func (w *Want) Grade(h Headline) Grade {
	if len(w.Right) == 0 {
		return w.gradeHealthy(h)
	}
	isOfKind := func(finding string) bool { return strings.Split(finding, "/")[0] == h.Kind }
	switch {
	case h.IsTick:
		return FalseTick
	case h.Kind == "" && (h.SawFailure || h.IsAlarm):
		return Vague
	case h.Kind == "":
		return Silent
	case !w.allows(h.Cookie):
		return Wrong
	case h.isAmong(w.Right):
		return Right
	case h.isAmong(w.Near) || slices.ContainsFunc(w.Right, isOfKind):
		return Vague
	default:
		return Wrong
	}
}

func (w *Want) gradeHealthy(h Headline) Grade {
	switch {
	case h.IsAlarm:
		return FalseAlarm
	case w.Login == Out && h.IsTick:
		return FalseTick
	case w.Login != In:
		return Quiet
	case h.IsTick:
		return Tick
	default:
		return NoTick
	}
}

func (w *Want) allows(cookie string) bool {
	return cookie == "" || len(w.Cookies) == 0 || slices.ContainsFunc(w.Cookies, func(name string) bool {
		start, isOpen := strings.CutSuffix(name, "*")
		return name == cookie || isOpen && strings.HasPrefix(cookie, start)
	})
}

func (h Headline) isAmong(findings []string) bool {
	return slices.Contains(findings, h.Kind) || slices.Contains(findings, h.Kind+"/"+h.Reason)
}

// Result is a checkpoint's headline and grade in each of the Ways.
type Result struct {
	Headlines [len(Ways)]Headline
	Grades    [len(Ways)]Grade
}

// Of gives the headline of one of the Ways.
func (r *Result) Of(way string) Headline {
	return r.Headlines[slices.IndexFunc(Ways[:], func(w Way) bool { return w.Name == way })]
}

// Judge replays a checkpoint.
func (c *Case) Judge(at *Checkpoint) (result Result, err error) {
	for i, way := range Ways {
		if c.file != nil && way.Name != "check" {
			result.Grades[i] = Unplayed
			continue
		}
		if result.Headlines[i], err = way.Replay(c, at); err != nil {
			return result, fmt.Errorf("%s through %s: %w", c.Title(at), way.Name, err)
		}
		result.Grades[i] = at.Want.Grade(result.Headlines[i])
		if at.Want.Amend != nil {
			result.Grades[i] = at.Want.Amend(result.Headlines[i], result.Grades[i])
		}
	}
	return result, nil
}
