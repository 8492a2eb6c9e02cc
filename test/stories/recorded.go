package stories

import (
	"slices"
	"strings"

	"cookieclash/internal/rig/replay"
	"cookieclash/internal/rig/story"
)

// Recorded gives the recordings of the stories in a folder, plain and scrambled, with the right answers that the stories have now.
func Recorded(folder string) (all []*replay.Recording, err error) {
	sets, err := loadSets(folder)
	if err != nil {
		return nil, err
	}
	for _, name := range []string{plain, scrambled} {
		r, err := loadRecording(folder, name)
		if err != nil {
			return nil, err
		}
		graded := &replay.Recording{Name: name}
		for _, s := range sets[name] {
			if !hasAnswer(s.Right) {
				continue
			}
			at := slices.IndexFunc(r.Cases, func(c *replay.Case) bool { return c.Name == s.ID })
			if at < 0 {
				graded.Put(&replay.Case{Name: s.ID, Dropped: "it has no recording; run make record-stories STORY=" + s.ID})
				continue
			}
			r.Cases[at].Checkpoints[0].Want = wantOf(s)
			graded.Put(r.Cases[at])
		}
		all = append(all, graded)
	}
	return all, nil
}

// anyFinding stands for the right one where a story names none.
const anyFinding = "any"

func wantOf(s story.Story) replay.Want {
	want := replay.Want{Amend: func(h replay.Headline, grade replay.Grade) replay.Grade { return amend(s, h, grade) }}
	if isDueInHeadline(s.Right) {
		want.Right = []string{strings.TrimSuffix(s.Right.Finding+"/"+s.Right.Reason, "/")}
	} else if !s.Right.Healthy {
		want.Right = []string{anyFinding}
	}
	return want
}

// amend holds a headline of the right kind to the rest of the story's answer.
func amend(s story.Story, h replay.Headline, grade replay.Grade) replay.Grade {
	right := s.Right
	if !right.Healthy && right.Finding == "" {
		grade = replay.Right
	}
	isNamed := slices.ContainsFunc(s.CookiesAtFault(), func(name string) bool { return story.Mentions(h.Text, name) })
	switch {
	case grade != replay.Right && grade != replay.Quiet:
		return grade
	case right.NoTick && h.IsTick:
		return replay.FalseTick
	case right.Never != "" && h.Whole.Says(right.Never):
		return replay.Wrong
	case right.Problem && !h.IsAlarm, needsName(right) && !isNamed, right.Says != "" && !h.Whole.Says(right.Says):
		return replay.Vague
	default:
		return grade
	}
}

// aboutNoCookie lists the findings that have no name to give: CORS refuses a whole answer, and a cookie never set has none.
var aboutNoCookie = []string{"cors", "never-set"}

func isDueInHeadline(right story.Right) bool { return right.Finding != "" && !right.Healthy }

func needsName(right story.Right) bool {
	return isDueInHeadline(right) && !right.Headline && !slices.Contains(aboutNoCookie, right.Finding)
}
