package remedy

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"cookieclash/internal/describe"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/known"
	"cookieclash/rfc6265"
)

// Setting is what to change in one framework.
type Setting struct {
	Framework string
	// Steps are all needed, unless they are the usual causes of a refusal.
	Steps []Step
	// Cost is what the change gives up, in sentences. It may be empty.
	Cost string
	// IsProven is false for what no test applies to the real framework.
	IsProven            bool
	IsFromDocumentation bool
}

// Step is a sentence that names the framework, and the lines that it introduces. Code may be empty.
type Step struct{ Text, Code string }

// mostNeighbours is about what a browser holds for a site. A file may list far more.
const mostNeighbours = 200

// plainText is what may stand in any framework's quotes, file or command line.
var plainText = regexp.MustCompile(`^[\w.:/-]+$`)

// Settings gives a finding's mend in its framework, or in each of the few that it may be. jar is its site's.
func Settings(f *diagnose.Finding, chosen *known.Stack, jar []rfc6265.Cookie) (settings []Setting) {
	var needs []known.Need
	if needsOf := needsByKind[f.Kind]; needsOf != nil && !f.IsNote && !f.IsOfSavedState {
		wanted := f.Needs
		if f.Request == nil {
			wanted = needsOf(f)
		}
		needs = slices.DeleteFunc(slices.Clone(known.Needs), func(need known.Need) bool { return !slices.Contains(wanted, need) })
	}
	if len(needs) == 0 && f.Kind != diagnose.ServerRefused {
		return nil
	}
	subject := subjectOf(f, chosen, jar)
	matches := known.Recognise(subject)
	leads := make([]string, len(matches))
	for i := range matches {
		leads[i] = leadOf(f, &matches[i], len(matches) > 1)
	}
	if known.Nginx.ShowsIn(subject.Banners) || chosen != nil && chosen.ID == known.Nginx.Stack {
		matches, leads = append(matches, known.Match{Pack: known.Nginx}), append(leads, "In "+known.Nginx.Name)
	}
	blanks := blanksOf(f)
	for i := range matches {
		var setting Setting
		if len(needs) > 0 {
			setting = mend(&matches[i], leads[i], needs)
		} else {
			setting = usualCauses(&matches[i], leads[i], f.Reason)
		}
		if setting.IsFromDocumentation = matches[i].Proven == nil; setting.fill(blanks) {
			settings = append(settings, setting)
		}
	}
	return settings
}

func subjectOf(f *diagnose.Finding, chosen *known.Stack, jar []rfc6265.Cookie) *known.Subject {
	subject := &known.Subject{Chosen: chosen, IsNeverSet: f.Kind == diagnose.NeverSet}
	if len(f.Cookies) > 0 {
		subject.Cookie = &f.Cookies[max(0, slices.IndexFunc(f.Cookies, func(c rfc6265.Cookie) bool { return c.Name == f.Name }))]
	} else if f.Name != "" {
		subject.Cookie = &rfc6265.Cookie{Key: rfc6265.Key{Name: f.Name}}
	}
	// A wider cookie may be another host's, which may run anything.
	for i := range jar[:min(len(jar), mostNeighbours)] {
		if jar[i].Domain == f.Host && jar[i].HostOnly && jar[i].Name != f.Name {
			subject.Neighbours = append(subject.Neighbours, jar[i])
		}
	}
	if f.Failure != nil {
		subject.Banners, subject.Path = f.Failure.Banners, f.Failure.URL.Path
	} else if f.Request != nil {
		subject.Banners, subject.Path = f.Request.Banners, f.Request.URL.Path
	}
	return subject
}

// leadOf says how sure it is that these settings are the ones.
func leadOf(f *diagnose.Finding, m *known.Match, hasRivals bool) string {
	switch {
	case f.Name != "" && !m.OwnsCookie:
		return "If " + m.Name + " itself sets " + describe.Name(f.Name)
	case hasRivals:
		return "If this is " + m.Name
	default:
		return "With " + m.Name
	}
}

// mend has no steps unless the framework has a line for every need.
func mend(m *known.Match, lead string, needs []known.Need) Setting {
	setting := Setting{Framework: m.Name, IsProven: true}
	var places []string
	for _, need := range needs {
		if need == known.OwnName && m.PrefixFollowsSecure && slices.Contains(needs, known.NotSecure) {
			continue
		}
		where, line := m.Line(m.Role, need)
		if line == "" {
			return Setting{}
		}
		if at := slices.Index(places, where); at >= 0 {
			setting.Steps[at].Code += "\n" + line
		} else {
			places, setting.Steps = append(places, where), append(setting.Steps, Step{lead + ", " + where + ":", line})
		}
		setting.Cost = strings.TrimSpace(setting.Cost + " " + costs[need])
		_, ofSession := m.Line(known.Session, need)
		setting.IsProven = setting.IsProven && line == ofSession && slices.Contains(m.Proven, need)
	}
	return setting
}

func usualCauses(m *known.Match, lead, reason string) Setting {
	setting := Setting{Framework: m.Name}
	for i, cause := range m.CausesOf(reason) {
		step := Step{Text: cause.Check}
		if where, line := m.Line(m.Role, cause.Need); line != "" {
			step.Text, step.Code = step.Text+" That goes "+where+":", line
			setting.IsProven = slices.Contains(m.Proven, cause.Need)
		}
		if i == 0 {
			step.Text = lead + ", these are the usual causes. " + step.Text
		}
		setting.Steps = append(setting.Steps, step)
	}
	return setting
}

func blanksOf(f *diagnose.Finding) map[string]string {
	origin := ""
	if failure := f.Failure; failure != nil {
		own := failure.URL
		own.Path = "/"
		origin = cmp.Or(failure.Origin, strings.TrimSuffix(own.String(), "/"))
	}
	_, page, _ := strings.Cut(origin, "://")
	return map[string]string{"{site}": rfc6265.Site(f.Host), "{name}": nameFor(f), "{origin}": origin, "{page}": page}
}

// nameFor is a name that no other host or port would choose. It has no prefix, which would tie it to https.
func nameFor(f *diagnose.Finding) string {
	label, _, _ := strings.Cut(f.Host, ".")
	if f.Kind == diagnose.PortOverwrite && f.Trail != nil {
		label = cmp.Or(f.Trail.Stages[0].Stop.URL.Port, label)
	}
	return known.WithoutPrefix(f.Name) + "_" + strings.ReplaceAll(label, "-", "_")
}

// fill reports whether there are steps, and whether all that they quote from the traffic is plain text.
func (s *Setting) fill(blanks map[string]string) bool {
	for i := range s.Steps {
		for blank, value := range blanks {
			if strings.Contains(s.Steps[i].Code, blank) && !plainText.MatchString(value) {
				return false
			}
			s.Steps[i].Code = strings.ReplaceAll(s.Steps[i].Code, blank, value)
		}
	}
	return len(s.Steps) > 0
}

// Footnote is the cost, and a warning if the advice was not run.
func (s *Setting) Footnote() string {
	if s.IsProven {
		return s.Cost
	}
	if s.IsFromDocumentation {
		return strings.TrimSpace(s.Cost + " This is from " + s.Framework + "'s documentation, and was not run.")
	}
	return strings.TrimSpace(s.Cost + " Not tested on " + s.Framework + ", so check it against the documentation.")
}
