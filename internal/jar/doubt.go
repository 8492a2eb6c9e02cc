package jar

import (
	"slices"

	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// ignoredTwin gives an ignored line where a file's call lacked the very namesake that the new cookie would clash with.
// Should the browser have stored it after all, the next header will show both.
func (t turn) ignoredTwin(text string) *record.Line {
	if t.History.Live || !t.HeaderKnown || !t.MayBeIgnored() {
		return nil
	}
	line := &record.Line{Outcome: t.read(text)}
	isTwin := func(c rfc6265.Cookie) bool { return c.Name == line.Cookie.Name && c.Key != line.Cookie.Key }
	if !line.Stores() || !slices.ContainsFunc(t.jar.Send(t.Request, t.Started), isTwin) {
		return nil
	}
	line.Effect = record.Ignored
	return line
}

// keepOpen holds on to a predicted refusal or deletion, until the name is set or sent again.
func (t turn) keepOpen(line *record.Line) {
	if line.Checked {
		return
	}
	switch named := t.named(line.Cookie.Name); {
	case line.Stores():
		named.refused, named.deleted = nil, nil
	case line.Effect == rfc6265.Deleted && t.MayBeIgnored():
		named.deleted = &openLine{Line: line, origin: t.origin(line)}
	case line.Effect == rfc6265.Refused && line.Offers() && !t.hasValueAnyway(line):
		named.refused = &openLine{Line: line, origin: t.origin(line)}
	}
}

// hasValueAnyway is true where the browser had the value from elsewhere, so that sending it again proves nothing.
func (t turn) hasValueAnyway(refused *record.Line) bool {
	isSame := func(c rfc6265.Cookie) bool { return c.Name == refused.Cookie.Name && c.Value == refused.Cookie.Value }
	return slices.ContainsFunc(slices.Concat(t.jar.Cookies(t.site, t.Answered), t.Sent), isSame)
}

// overruleRefusal withdraws a predicted refusal when the browser sends that very cookie, as it does under a policy or an older version.
func (t turn) overruleRefusal(pair *rfc6265.Cookie) {
	named := t.named(pair.Name)
	line := named.refused
	if line == nil || line.Cookie.Value != pair.Value || !t.IsInScopeOf(line.Cookie.Key) || slices.Contains(line.Reasons, rfc6265.ForeignDomain) {
		return
	}
	for _, reason := range line.Reasons {
		t.tolerated[reason] = true
	}
	line.Corrected, line.Effect, line.Reasons = true, rfc6265.Stored, nil
	t.Origins[line.Cookie.Key], *pair, named.refused = line.origin, line.Cookie, nil
	t.revision++
}

// overruleDeletion takes a deleted cookie that is sent again as proof that its deletion was ignored.
func (t turn) overruleDeletion(sent *rfc6265.Cookie) {
	named := t.named(sent.Name)
	line := named.deleted
	if line == nil || line.origin.At.After(t.Started) || line.Previous.Value != sent.Value {
		return
	}
	if sent.Domain == "" || sent.Key == line.Previous.Key {
		line.Effect, line.Older, named.deleted = record.Ignored, []rfc6265.Cookie{line.Previous}, nil
		t.revision++
	}
}
