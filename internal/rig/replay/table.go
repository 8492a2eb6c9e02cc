package replay

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// table has a cell for each of the Ways, by "recording/case/checkpoint". The sealed recordings share one count for each grade.
type table map[string][]string

const sealedPrefix, droppedCell = "sealed/", "dropped"

func parseTable(text string) table {
	t := table{}
	for line := range strings.Lines(text) {
		if cells := strings.Fields(line); len(cells) > 0 && cells[0] != "#" {
			t[cells[0]] = cells[1:]
		}
	}
	return t
}

// String has columns of a fixed width, so that a new row changes no other.
func (t table) String() string {
	var text strings.Builder
	row := func(name string, cells ...string) {
		line := fmt.Sprintf("%-48s", name)
		for _, cell := range cells {
			line += fmt.Sprintf(" %-12s", cell)
		}
		text.WriteString(strings.TrimSpace(line) + "\n")
	}
	row("# case", Ways[0].Name, Ways[1].Name, Ways[2].Name)
	for _, name := range slices.Sorted(maps.Keys(t)) {
		row(name, t[name]...)
	}
	return text.String()
}

// changesSince has a line for each difference.
func (t table) changesSince(old table) (lines []string) {
	all := maps.Clone(old)
	maps.Copy(all, t)
	for _, name := range slices.Sorted(maps.Keys(all)) {
		was, is := old[name], t[name]
		switch {
		case slices.Equal(was, is):
		case len(was) != len(Ways) || len(is) != len(Ways) || strings.HasPrefix(name, sealedPrefix):
			lines = append(lines, fmt.Sprintf("changed %s: %v, was %v", name, is, was))
		default:
			for i, way := range Ways {
				if gain := slices.Index(grades, Grade(was[i])) - slices.Index(grades, Grade(is[i])); gain != 0 {
					verb := map[bool]string{true: "won", false: "lost"}[gain > 0]
					lines = append(lines, fmt.Sprintf("%-7s %s through %s: %s, was %s", verb, name, way.Name, is[i], was[i]))
				}
			}
		}
	}
	return lines
}
