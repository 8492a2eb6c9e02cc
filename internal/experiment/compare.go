package experiment

import (
	"slices"

	"cookieclash/internal/diagnose"
	"cookieclash/rfc6265"
)

// Comparison is a request repeated with each scope of some conflicts alone.
type Comparison struct {
	Tries []Try
	// Results has each member of the conflicts that were tried.
	Results diagnose.Tests
}

// Compare finds which scope's members a request works with. The conflicts come worst first, and sent must hold them all.
func Compare(r *Request, send Sender, sent []rfc6265.Cookie, conflicts []diagnose.Conflict) (Comparison, error) {
	groups, c := groupsOf(conflicts), Comparison{Results: diagnose.Tests{}}
	var err error
	try := func(label string, cookies []rfc6265.Cookie) (answer reply) {
		if err == nil {
			if answer, err = r.ask(send, cookies); err == nil {
				c.Tries = append(c.Tries, Try{Cookies: label, Answer: answer.String()})
			}
		}
		return answer
	}
	const controls = 2
	without, bare := "without "+groups.names(), groups.keep(sent, nil)
	try("unchanged", sent)
	t := trial{none: try(without, bare)}
	choices := groups.choices()
	for _, choice := range choices {
		t.replies = append(t.replies, try(groups.label(choice), groups.keep(sent, choice)))
	}
	// Some apps answer 200 to anyone. Their bodies tell only if they stay the same from before the tries until after.
	if t.noneAgain = t.none; t.none.succeeds() {
		t.noneAgain = try(without+", again", bare)
	}
	// Two equal bodies can be chance, so a verdict that rests on bodies must come out the same twice.
	if working, _ := t.judge(); slices.ContainsFunc(working, func(i int) bool { return t.replies[i].alike(t.none) && t.differs(t.replies[i]) }) {
		for i, choice := range choices {
			again := try(groups.label(choice)+", again", groups.keep(sent, choice))
			t.unsteady = t.unsteady || t.differs(again) != t.differs(t.replies[i])
		}
	}
	if err != nil {
		return c, err
	}
	working, result := t.judge()
	for i := range choices {
		c.Tries[controls+i].Remark = t.remark(i, working)
	}
	for at := range groups {
		var sides []int
		for _, i := range working {
			sides = append(sides, choices[i][at])
		}
		slices.Sort(sides)
		groups[at].record(c.Results, r.Name(), slices.Compact(sides), result)
	}
	return c, nil
}

// trial is the answers to one comparison.
type trial struct {
	none, noneAgain reply
	replies         []reply
	// unsteady is set when a try came out otherwise the second time.
	unsteady bool
}

// judge lists the replies that show a working login. If there are none, it says why.
func (t *trial) judge() (working []int, otherwise diagnose.Result) {
	if t.unsteady || !t.none.alike(t.noneAgain) || slices.ContainsFunc(t.replies, reply.isBusy) && len(t.where(t.differs)) > 0 {
		return nil, diagnose.Unclear
	}
	succeeding := t.where(reply.succeeds)
	switch unlike := t.where(t.differs); {
	case len(succeeding) == 0 && len(t.where(func(r reply) bool { return r.turnedAway })) > 0:
		return nil, diagnose.NoneWorks
	case len(unlike) == 0:
		return nil, diagnose.Untold
	}
	// A 403 or a 500 may well be what the real login gets. Only being let in where a stranger is not outweighs that.
	doubtful := t.where(func(r reply) bool { return t.differs(r) && !r.succeeds() && (!r.turnedAway || r.Status == 403) })
	if len(doubtful) > 0 && (t.none.isOK() || !slices.ContainsFunc(t.replies, reply.isOK)) {
		return nil, diagnose.Unclear
	}
	if working = t.where(func(r reply) bool { return r.succeeds() && t.differs(r) }); len(working) > 0 {
		return working, 0
	}
	// The page is open to all, and turns some cookies away.
	return succeeding, diagnose.Unclear
}

// differs compares a reply with the one to a request without the conflicts' cookies.
func (t *trial) differs(r reply) bool {
	bodiesTell := t.none.succeeds() && t.none.Body != "" && t.none.Body == t.noneAgain.Body && r.Body != ""
	return !r.alike(t.none) || bodiesTell && r.Body != t.none.Body
}

func (t *trial) where(holds func(reply) bool) (indexes []int) {
	for i, r := range t.replies {
		if holds(r) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

func (t *trial) remark(i int, working []int) string {
	switch r := t.replies[i]; {
	case slices.Contains(working, i) && r.alike(t.none) && t.differs(r):
		return "works: another body"
	case slices.Contains(working, i):
		return "works"
	case !r.succeeds():
		return "fails"
	default:
		return "same status as without"
	}
}
