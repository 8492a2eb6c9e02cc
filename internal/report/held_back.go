package report

import (
	"cookieclash/internal/describe"
	"cookieclash/internal/record"
)

// WhyHeldBack says, as a sentence, why a request lacked a cookie that the browser held.
func WhyHeldBack(e *record.Entry, held *record.HeldBack) string {
	switch {
	case len(held.Reasons) > 0:
		return "Held back because " + describe.Because(held.Reasons) + "."
	case e.Denial != nil && e.Denial.Preflight:
		return "Held back because the preflight stopped the request."
	case e.IsThirdParty() && e.BlocksThirdParty():
		return "Held back because this browser blocks third-party cookies."
	case e.Header == "" && len(e.Frames) > 0:
		return "Nothing rules it out, so the call probably omitted credentials."
	default:
		return "Nothing rules it out, so a setting of the browser probably held it back."
	}
}
