package change

import (
	"cmp"
	"fmt"
	"slices"

	"cookieclash/internal/webext"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// plan compares each edit of a step, or of its reversal, with the jar as it is now.
func (e *Editor) plan(edits []Edit, step *Step) (Report, error) {
	domains := words.Distinct(edits, func(edit Edit) string { return edit.Key().Domain })
	report := Report{Sites: words.Distinct(domains, rfc6265.Site)}
	l := &locator{browser: e.Browser, known: slices.Concat(step.For, e.Known), listed: map[string][]rfc6265.Cookie{}}
	var err error
	if report.Cookies, err = l.read(report.Sites, edits); err != nil {
		return Report{}, fmt.Errorf("nothing was changed, because the cookies could not be read: %w", err)
	}
	held, taken := index(report.Cookies), map[rfc6265.Key][]webext.Origin{}
	var moved *webext.Origin
	var writable []Edit
	for _, edit := range edits {
		writable = append(writable, l.split(edit)...)
	}
	for _, edit := range writable {
		result, key := Result{Edit: edit}, edit.Key()
		l.place(&result, held[key], taken[key])
		if e.judge(&result, l, report.Cookies); result.Status == pending && result.origin != nil {
			taken[key] = append(taken[key], *result.origin)
			if step.IsMove && edit.After == nil {
				moved = result.origin
			}
		}
		report.Results = append(report.Results, result)
	}
	for i := range report.Results {
		if result := &report.Results[i]; result.Status == pending && result.Before == nil && result.origin == nil {
			result.origin = l.newOrigin(result.After, moved, report.Cookies)
		}
	}
	report.expectTwins()
	return report, nil
}

// judge leaves an edit pending only if it can be written.
func (e *Editor) judge(result *Result, l *locator, jar []rfc6265.Cookie) {
	switch result.Status = pending; {
	case Same(result.Found, result.After):
		result.Status = AlreadyDone
	case !Same(result.Found, result.Before):
		result.Status = ChangedSince
	case result.After != nil && result.After.Expired(e.Now()):
		result.Status = Lapsed
	default:
		if result.Err = cmp.Or(addressable(result.Key(), jar), l.obstacle(result, jar)); result.Err != nil {
			result.Status = Failed
		}
	}
}

// expectTwins keeps the check of one edit from being misled by another on the same key.
// A twin that the step stores is expected. An equal one that it deletes is not, or it could pass for a survivor.
func (r *Report) expectTwins() {
	byKey := map[rfc6265.Key][]*Result{}
	for i := range r.Results {
		if result := &r.Results[i]; result.Status == pending {
			byKey[result.Key()] = append(byKey[result.Key()], result)
		}
	}
	for _, results := range byKey {
		for _, result := range results {
			for _, other := range results {
				switch {
				case other == result:
				case other.After != nil && !Same(other.After, result.After):
					result.twins = append(result.twins, other.After)
				case other.After == nil && Same(other.Before, result.Before):
					result.twins = withoutOne(result.twins, other.Before)
				}
			}
		}
	}
}
