package replay

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

// gradeOthers adds the rows of the suite's Others, and gives a line for each. One that is absent keeps its rows.
func (s *Suite) gradeOthers(rows table) (lines []string, err error) {
	for _, r := range s.Others {
		if r.Absent != "" {
			expected, err := ReadExpected(s.Table)
			if err != nil {
				return nil, err
			}
			for name, cells := range expected {
				if strings.HasPrefix(name, r.Name+"/") {
					rows[name] = cells
				}
			}
			lines = append(lines, fmt.Sprintf("%s: skipped: %s", r.Name, r.Absent))
			continue
		}
		var counted totals
		if err := r.grade(rows, []*totals{&counted}); err != nil {
			return nil, err
		}
		lines = append(lines, r.Name+": "+counted.briefLine())
	}
	return lines, nil
}

// briefLine leaves out the ways that were not played.
func (t *totals) briefLine() string {
	var parts []string
	for way, counted := range t.grades {
		if counted[Unplayed] > 0 {
			continue
		}
		var misses []string
		for _, grade := range grades {
			if !grade.isRight() && counted[grade] > 0 {
				misses = append(misses, fmt.Sprint(counted[grade], " ", grade))
			}
		}
		part := fmt.Sprintf("by %s %d right and %d quiet (%s)", Ways[way].Name, counted[Right], counted[Quiet], strings.Join(misses, ", "))
		parts = append(parts, strings.TrimSuffix(part, " ()"))
	}
	return fmt.Sprintf("of %d faults and %d healthy, %s", t.faults, t.healthy, strings.Join(parts, "; "))
}

func (g Grade) isRight() bool { return g == Right || g == Tick || g == Quiet }

// Expected is a committed table of grades.
type Expected table

// ReadExpected reads the table at a path.
func ReadExpected(path string) (Expected, error) {
	text, err := os.ReadFile(path)
	return Expected(parseTable(string(text))), err
}

// IsMiss says whether the table has a row, and has it less than right in one of the Ways.
func (e Expected) IsMiss(row, way string) bool {
	return len(e[row]) == len(Ways) && !Grade(e[row][slices.IndexFunc(Ways[:], func(w Way) bool { return w.Name == way })]).isRight()
}
