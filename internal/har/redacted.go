package har

// A redacted HAR's stand-ins look like real values. It is known by what the redactor puts in place of every entry's content:
// a size of 0, this type, and nothing else. That holds whatever the order of the members and however the file was saved again.
const (
	blankType    = "x-unknown"
	blankMembers = 2
)
