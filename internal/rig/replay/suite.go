package replay

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
)

// ErrChanged says that the grades are not those of the table.
var ErrChanged = errors.New("the grades differ from the table; if that is meant, write it again with -update")

// Suite is some recordings, and the table of the grades that are expected of them.
type Suite struct {
	Recordings []*Recording
	// Others share the table, and have totals of their own.
	Others []*Recording
	// Table is a path.
	Table string
	// Noun is what the recordings are of, such as "apps".
	Noun string
	// Update writes the table. Unseal also prints the grades of the sealed recordings, which the table never holds.
	Update, Unseal bool
}

// Run prints what was won and lost, and last the totals.
func (s *Suite) Run(out io.Writer) error {
	open, hidden := table{}, table{}
	var all, sealed totals
	for _, r := range s.Recordings {
		rows, counts := open, []*totals{&all}
		if r.Sealed {
			rows, counts = hidden, append(counts, &sealed)
		}
		if err := r.grade(rows, counts); err != nil {
			return err
		}
	}
	if sealed.recordings > 0 {
		for _, grade := range grades {
			open[sealedPrefix+string(grade)] = sealed.byWay(grade)
		}
	}
	if s.Unseal {
		fmt.Fprint(out, hidden)
	}
	others, err := s.gradeOthers(open)
	if err != nil {
		return err
	}
	err = s.compare(out, open)
	if errors.Is(err, ErrChanged) {
		fmt.Fprintln(out, err)
	}
	for _, line := range others {
		fmt.Fprintln(out, line)
	}
	if sealed.recordings > 0 {
		fmt.Fprintln(out, "Sealed:", sealed.line(s.Noun))
	}
	fmt.Fprintln(out, all.line(s.Noun))
	return err
}

func (s *Suite) compare(out io.Writer, graded table) error {
	expected, err := os.ReadFile(s.Table)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	changes := graded.changesSince(parseTable(string(expected)))
	for _, line := range changes {
		fmt.Fprintln(out, line)
	}
	if s.Update {
		return os.WriteFile(s.Table, []byte(graded.String()), 0o644)
	}
	if len(changes) > 0 {
		return ErrChanged
	}
	return nil
}

func (r *Recording) grade(rows table, counts []*totals) error {
	for _, t := range counts {
		t.recordings++
	}
	for _, c := range r.Cases {
		if c.Dropped != "" {
			rows[r.row(c.Name)] = []string{droppedCell}
			for _, t := range counts {
				t.dropped++
			}
		}
		for _, at := range c.Checkpoints {
			result, err := c.Judge(at)
			if err != nil {
				return fmt.Errorf("%s: %w", r.Name, err)
			}
			name := r.row(c.Title(at))
			for _, grade := range result.Grades {
				rows[name] = append(rows[name], string(grade))
			}
			for _, t := range counts {
				t.add(&at.Want, &result)
			}
		}
	}
	return nil
}

// row has no spaces, which divide a table's cells.
func (r *Recording) row(title string) string { return strings.ReplaceAll(r.Name+"/"+title, " ", "-") }
