package replay

import (
	"fmt"
	"strings"
)

// totals count the checkpoints of some recordings.
type totals struct {
	recordings, faults, healthy, logins, dropped int
	grades                                       [len(Ways)]map[Grade]int
}

func (t *totals) add(want *Want, result *Result) {
	if len(want.Right) > 0 {
		t.faults++
	} else if t.healthy++; want.Login == In {
		t.logins++
	}
	for way, grade := range result.Grades {
		if t.grades[way] == nil {
			t.grades[way] = map[Grade]int{}
		}
		t.grades[way][grade]++
	}
}

// byWay gives a grade's count in each of the Ways.
func (t *totals) byWay(grade Grade) (counts []string) {
	for _, counted := range t.grades {
		counts = append(counts, fmt.Sprint(counted[grade]))
	}
	return counts
}

// line names the recordings by a plural, such as "apps".
func (t *totals) line(noun string) string {
	of := func(grade Grade) string { return strings.Join(t.byWay(grade), "/") }
	return fmt.Sprintf("%d cases of %d %s: by panel/watch/check, of %d faults %s right, %s vague, %s silent, %s wrong; "+
		"of %d healthy %s false alarms; of all %s false ticks; of %d working logins %s ticked; %d dropped",
		t.faults+t.healthy, t.recordings, noun, t.faults, of(Right), of(Vague), of(Silent), of(Wrong),
		t.healthy, of(FalseAlarm), of(FalseTick), t.logins, of(Tick), t.dropped)
}

// Totals gives the line that sums up some recordings, for a run that has no table.
func Totals(recordings []*Recording, noun string) (string, error) {
	var all totals
	for _, r := range recordings {
		if err := r.grade(table{}, []*totals{&all}); err != nil {
			return "", err
		}
	}
	return all.line(noun), nil
}
