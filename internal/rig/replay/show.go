package replay

import (
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

// longValue matches what makes a token or an address too long to read.
var longValue = regexp.MustCompile(`([\w%.|-]{32})[\w%.|-]{12,}`)

// Show prints the requests and headlines of the cases whose rows are, or lie below, a name such as "django/healthy".
func (s *Suite) Show(out io.Writer, name string) error {
	isShown := false
	for _, r := range slices.Concat(s.Recordings, s.Others) {
		for _, c := range r.Cases {
			if row := r.row(c.Name) + "/"; !strings.HasPrefix(row, name+"/") && !strings.HasPrefix(name, row) {
				continue
			}
			if r.Sealed && !s.Unseal {
				return fmt.Errorf("%s is sealed", r.Name)
			}
			isShown = true
			fmt.Fprintln(out, r.row(c.Name), c.Dropped)
			if err := c.Show(out); err != nil {
				return err
			}
		}
	}
	if !isShown {
		return fmt.Errorf("there is no case %s", name)
	}
	return nil
}

// Show prints each checkpoint's headlines, after the requests that led to it.
func (c *Case) Show(out io.Writer) error {
	var shown []int
	for _, at := range c.Checkpoints {
		for _, place := range at.HAR {
			if slices.Contains(shown, place) {
				continue
			}
			if err := showRequest(out, c.Entries[place]); err != nil {
				return err
			}
		}
		shown = at.HAR
		result, err := c.Judge(at)
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "== %s: the user is %s; right is %v\n", c.Title(at), at.Want.Login, at.Want.Right)
		for i, h := range result.Headlines {
			fmt.Fprintf(out, "   %s: %s [%s] %s\n", Ways[i].Name, result.Grades[i], strings.Trim(h.Kind+"/"+h.Reason, "/"), h.Text)
		}
	}
	return nil
}

func showRequest(out io.Writer, text []byte) error {
	var entry struct {
		Request, Response struct {
			Method, URL string
			Status      int
			Error       string `json:"_error"`
			Headers     []struct{ Name, Value string }
		}
	}
	if err := json.Unmarshal(text, &entry); err != nil {
		return err
	}
	lines := fmt.Sprintln(entry.Response.Status, entry.Request.Method, entry.Request.URL, entry.Response.Error)
	for _, header := range slices.Concat(entry.Request.Headers, entry.Response.Headers) {
		if slices.Contains([]string{"cookie", "set-cookie", "location", "age"}, strings.ToLower(header.Name)) {
			lines += "      " + header.Name + ": " + header.Value + "\n"
		}
	}
	_, err := io.WriteString(out, longValue.ReplaceAllString(lines, "$1…"))
	return err
}
