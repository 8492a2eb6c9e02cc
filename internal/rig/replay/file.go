package replay

import (
	"bytes"
	"encoding/json"
	"time"
)

// Unplayed is the grade of a file in the ways that need a browser.
const Unplayed Grade = "-"

// CaseOfFile makes a case of a HAR, which goes through check alone.
func CaseOfFile(name string, har []byte, want Want) (*Case, error) {
	var file struct {
		Log struct{ Entries []json.RawMessage }
	}
	if err := json.Unmarshal(bytes.TrimPrefix(har, []byte("\ufeff")), &file); err != nil {
		return nil, err
	}
	at := &Checkpoint{Want: want, At: time.Now()}
	for place := range file.Log.Entries {
		at.HAR = append(at.HAR, place)
	}
	return &Case{Name: name, Checkpoints: []*Checkpoint{at}, Entries: file.Log.Entries, file: har}, nil
}
