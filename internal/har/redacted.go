package har

// A redacted HAR carries no mark, and its stand-ins look like real values. It is known by what the redactor puts in
// place of every entry's bodies, which holds whatever the order of the members and however the file was saved again.
var blankContent = map[string]string{"size": "0", "mimeType": "x-unknown"}

// isBlankContent reads a response's content, and reports whether it is just blankContent.
func (r *Reader) isBlankContent() bool {
	if r.json.Peek() != '{' {
		r.json.Skip()
		return false
	}
	members, matches := 0, 0
	for open := r.json.Enter('{'); open && r.json.Next(); {
		members++
		if blank, isPart := blankContent[string(r.json.Key())]; !isPart {
			r.json.Skip()
		} else if string(r.json.Bytes(wordBytes)) == blank {
			matches++
		}
	}
	return members == len(blankContent) && matches == members
}
