package main

import (
	"fmt"
	"math"
	"slices"
)

// samples are times in one unit.
type samples []float64

// percentile uses the nearest rank.
func (s samples) percentile(percent float64) float64 {
	return slices.Sorted(slices.Values(s))[int(math.Ceil(percent/100*float64(len(s))))-1]
}

func (s samples) median() float64 { return s.percentile(50) }

// inTurns takes each measurement once a round, so that a slow minute on the machine slows them all.
func inTurns(measurements ...func() float64) []samples {
	taken := make([]samples, len(measurements))
	for range *rounds {
		for i, measure := range measurements {
			taken[i] = append(taken[i], measure())
		}
	}
	return taken
}

// atMost compares the medians of two sets of milliseconds.
func atMost(factor float64, what string, measured, baseline samples, baselineName string) figure {
	ratio := measured.median() / baseline.median()
	return figure{
		what, fmt.Sprintf("%.1f ms, %.2f×", measured.median(), ratio), fmt.Sprintf("%.1f ms, %s", baseline.median(), baselineName),
		fmt.Sprintf("≤ %g×", factor), ratio <= factor,
	}
}
