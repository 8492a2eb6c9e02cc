package differential

import (
	"slices"
	"strings"
)

// Disagreement is a history whose last request was predicted wrongly.
type Disagreement struct {
	Steps     []Step `json:"steps"`
	Predicted string `json:"predicted"`
	Received  string `json:"received"`
}

// Shrink takes steps, lines, attributes and context out of a history for as long as
// the browser still disagrees. It gives nil if the browser agrees from the start.
func Shrink(steps []Step, predict Predictor, play func([]Step) ([]string, error)) (*Disagreement, error) {
	try := func(steps []Step) (*Disagreement, error) {
		received, err := play(steps)
		if err != nil {
			return nil, err
		}
		predicted := predict(steps)
		if at := firstDifference(predicted, received); at >= 0 {
			return &Disagreement{steps[:at+1], predicted[at], received[at]}, nil
		}
		return nil, nil
	}
	best, err := try(steps)
	for shrunk := best != nil; shrunk; {
		shrunk = false
		for _, candidate := range simpler(best.Steps) {
			smaller, err := try(candidate)
			if err != nil {
				return best, err
			}
			if smaller != nil {
				best, shrunk = smaller, true
				break
			}
		}
	}
	return best, err
}

// simpler lists the histories that are one cut smaller, the largest cuts first.
func simpler(steps []Step) [][]Step {
	last := len(steps) - 1
	var candidates [][]Step
	setting := slices.DeleteFunc(slices.Clone(steps[:last]), func(step Step) bool { return len(step.SetCookie) == 0 })
	if len(setting) < last {
		candidates = append(candidates, append(setting, steps[last]))
	}
	for i := range last {
		candidates = append(candidates, without(steps, i))
	}
	for i := range steps {
		for _, step := range simplerSteps(steps[i]) {
			candidates = append(candidates, with(steps, i, step))
		}
	}
	return candidates
}

func simplerSteps(step Step) (variants []Step) {
	if len(step.Frames) > 0 || step.Initiator != "" {
		variants = append(variants, Step{URL: step.URL, Script: step.Script, Date: step.Date, SetCookie: step.SetCookie})
	}
	if step.Date != "" {
		undated := step
		undated.Date = ""
		variants = append(variants, undated)
	}
	add := func(lines []string) {
		variant := step
		variant.SetCookie = lines
		variants = append(variants, variant)
	}
	for i, line := range step.SetCookie {
		add(without(step.SetCookie, i))
		parts := strings.Split(line, ";")
		for part := 1; part < len(parts); part++ {
			add(with(step.SetCookie, i, strings.Join(without(parts, part), ";")))
		}
	}
	return variants
}

func without[T any](list []T, i int) []T { return slices.Concat(list[:i], list[i+1:]) }

func with[T any](list []T, i int, item T) []T { return slices.Concat(list[:i], []T{item}, list[i+1:]) }
