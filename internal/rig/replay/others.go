package replay

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
)

// gradeOthers adds the rows of the suite's Others, and gives a line for each. One that is absent keeps its rows.
func (s *Suite) gradeOthers(rows table) (lines []string, err error) {
	for _, r := range s.Others {
		if r.Absent != "" {
			expected, err := ReadExpected(s.Table)
			if err != nil && !errors.Is(err, fs.ErrNotExist) {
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
		if counted == nil || counted[Unplayed] > 0 {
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
	if t.dropped > 0 {
		parts = append(parts, fmt.Sprint(t.dropped, " dropped"))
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

// IsMiss says whether the table has a row, and has it dropped, or less than right in one of the Ways.
func (e Expected) IsMiss(row, way string) bool {
	cells := e[row]
	if len(cells) != len(Ways) {
		return len(cells) > 0
	}
	return !Grade(cells[slices.IndexFunc(Ways[:], func(w Way) bool { return w.Name == way })]).isRight()
}
