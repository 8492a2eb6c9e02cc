// Package casefiles makes cases for package replay of the HARs in the public test data, whose README says how each is graded.
package casefiles

import (
	"encoding/json"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"cookieclash/internal/rig/replay"
)

var folders = []string{"cases", "apps", "more-apps", "more-cases"}

type answer struct {
	File, Verb, Finding, Reason, Says string
	Healthy, Problem, NoTrail         bool
	Gone, Never                       []string
}

// Load gives a recording that is Absent if the data is.
func Load(data string) (*replay.Recording, error) {
	r := &replay.Recording{Name: "files"}
	if _, err := os.Stat(data); os.IsNotExist(err) {
		r.Absent = "needs the public test data in " + data
		return r, nil
	}
	for _, folder := range folders {
		var answers []answer
		text, err := os.ReadFile(filepath.Join(data, folder, "cases.json"))
		if err == nil {
			err = json.Unmarshal(text, &answers)
		}
		if err != nil {
			return nil, fmt.Errorf("the cases in %s: %w", folder, err)
		}
		for _, a := range answers {
			name, isHAR := strings.CutSuffix(a.File, ".har")
			if !isHAR || a.Verb != "check" {
				continue
			}
			har, err := os.ReadFile(filepath.Join(data, folder, a.File))
			if err != nil {
				return nil, err
			}
			c, err := replay.CaseOfFile(path.Join(folder, name), har, a.want())
			if err != nil {
				return nil, fmt.Errorf("%s: %w", a.File, err)
			}
			r.Cases = append(r.Cases, c)
		}
	}
	return r, nil
}

func (a answer) label() string { return strings.TrimSuffix(a.Finding+"/"+a.Reason, "/") }

func (a answer) want() replay.Want {
	want := replay.Want{Amend: a.grade}
	if !a.Healthy {
		want.Right = []string{a.label()}
	}
	return want
}

// grade goes by the whole output, and takes from the headline only what sort of miss it is.
func (a answer) grade(h replay.Headline, byHeadline replay.Grade) replay.Grade {
	whole := h.Whole
	isNamed := slices.ContainsFunc(whole.Problems, func(label string) bool {
		return a.Finding == "" || strings.HasPrefix(label+"/", a.label()+"/")
	})
	switch {
	case a.Healthy && len(whole.Problems) > 0:
		return replay.FalseAlarm
	case !a.Healthy && !isNamed && byHeadline == replay.Right:
		return replay.Vague
	case !a.Healthy && !isNamed:
		return byHeadline
	case a.NoTrail && whole.HasTrail, slices.ContainsFunc(slices.Concat(a.Gone, a.Never), whole.Says):
		return replay.Wrong
	case !whole.Says(a.Says):
		return replay.Vague
	case a.Healthy:
		return replay.Quiet
	default:
		return replay.Right
	}
}
