package differential

import (
	"fmt"
	"slices"
	"strings"
)

// Score counts how often a predictor agreed with a browser.
type Score struct {
	Histories, AgreedHistories int
	// A request agrees when its whole header does, with the cookies of all histories in it.
	Requests, AgreedRequests int
	// Cookies counts the pairs in all received headers.
	Cookies int
}

// Add scores a round, and lists its histories that were predicted wrongly at any request.
func (s *Score) Add(predicted, received []string) (wrong []int) {
	for i := range received {
		s.Requests++
		if predicted[i] == received[i] {
			s.AgreedRequests++
		}
		if received[i] != "" {
			s.Cookies += strings.Count(received[i], "; ") + 1
		}
	}
	for history := range HistoriesPerRound {
		agrees := slices.EqualFunc(predicted, received, func(a, b string) bool {
			return slices.Equal(ofHistory(strings.Split(a, "; "), history), ofHistory(strings.Split(b, "; "), history))
		})
		if !agrees {
			wrong = append(wrong, history)
		}
	}
	s.Histories += HistoriesPerRound
	s.AgreedHistories += HistoriesPerRound - len(wrong)
	return wrong
}

func (s *Score) String() string {
	return fmt.Sprintf("%d of %d histories, %d of %d headers", s.AgreedHistories, s.Histories, s.AgreedRequests, s.Requests)
}

// Only gives a round with the lines of one history.
func Only(steps []Step, history int) []Step {
	steps = slices.Clone(steps)
	for i := range steps {
		steps[i].SetCookie = ofHistory(steps[i].SetCookie, history)
	}
	return steps
}

func ofHistory(texts []string, history int) []string {
	mark := tag(history)
	return slices.DeleteFunc(slices.Clone(texts), func(text string) bool { return !strings.Contains(text, mark) })
}

// firstDifference gives the first step whose headers differ, or -1.
func firstDifference(predicted, received []string) int {
	for i := range received {
		if predicted[i] != received[i] {
			return i
		}
	}
	return -1
}
