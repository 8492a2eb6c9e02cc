package record

// CodeForm stands in [View.Form] for a field that asks for a one-time code.
const CodeForm = "code"

// View is what one document shows of a login. It holds nothing that was typed, and none of the page's text.
type View struct {
	// Frame tells a tab's documents apart. The top one is 0.
	Frame int `json:"frame,omitempty"`
	// Form is empty unless a password field is in view. It is a digest of the names of that form's fields, so that a login form
	// is told from one that changes or confirms a password.
	Form string `json:"form,omitempty"`
	// Submitted is set when that form is being sent.
	Submitted bool `json:"submitted,omitempty"`
	// Links lists the forms that were submitted before, to whose address the document links.
	Links []string `json:"links,omitempty"`
}
