// Package replay keeps what a browser did in a case, plays it again through the product's own code with no browser,
// and grades the headlines against a table. Package recorder makes the cases. Only product.go knows the product.
package replay

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

// Extension ends the name of a recording's file.
const Extension = ".json.gz"

// Recording is one file: the cases of an app, or of a set of stories.
type Recording struct {
	Name string
	// Sealed keeps its cases out of every output but the totals.
	Sealed bool
	Cases  []*Case
	// Absent says why the cases cannot be had here.
	Absent string `json:"-"`
}

// Case is one play, as the extension, a watch and a HAR each saw it.
type Case struct {
	Name string
	// Dropped says why there is nothing to grade, as when a fault did not bite.
	Dropped     string `json:",omitempty"`
	Checkpoints []*Checkpoint
	// Entries has each entry of the journal and of the HAR once, as the browser's side wrote it.
	Entries []json.RawMessage
	// Turns are the watch's, from EncodeTurn.
	Turns []json.RawMessage
	// Bodies has the texts that the HAR's entries name. A file stores each once for all its cases.
	Bodies map[string]string `json:"-"`
	// file is the HAR of a case that has nothing else.
	file []byte
}

// Checkpoint is a moment at which someone opens the panel, ends the watch, or exports the HAR.
type Checkpoint struct {
	// Name may be empty where a case has only one.
	Name string
	Want Want
	At   time.Time
	// Browser is what a panel that opens is told.
	Browser Browser
	// Journal and HAR list places in the case's Entries, and Turns counts those taken so far.
	Journal, HAR []int
	Pages        json.RawMessage
	Turns        int
}

// Browser is the extension's view of a tab. Jar and Timings are as its own scripts give them.
type Browser struct {
	Tab                   int
	Page, Store, Settings string
	Jar, Timings          json.RawMessage
}

// Title names a checkpoint within its recording.
func (c *Case) Title(at *Checkpoint) string { return strings.TrimSuffix(c.Name+"/"+at.Name, "/") }

// BodyPrefix and some hexadecimal digits stand for a body in a HAR's entry, and are its key in Bodies.
const BodyPrefix = "body:"

var bodyKey = regexp.MustCompile(`"` + BodyPrefix + `[0-9a-f]+"`)

// HAR gives the file that would be exported at a checkpoint.
func (c *Case) HAR(at *Checkpoint) []byte {
	if c.file != nil {
		return c.file
	}
	entries := bodyKey.ReplaceAllFunc(c.list(at.HAR), func(key []byte) []byte {
		// A string always encodes.
		text, _ := json.Marshal(c.Bodies[strings.Trim(string(key), `"`)])
		return text
	})
	return fmt.Appendf(nil, `{"log":{"version":"1.2","creator":{"name":"WebInspector","version":"537.36"},"pages":%s,"entries":%s}}`, at.Pages, entries)
}

// list gives some entries as a JSON array.
func (c *Case) list(places []int) []byte {
	entries := make([][]byte, len(places))
	for i, place := range places {
		entries[i] = c.Entries[place]
	}
	return slices.Concat([]byte("["), bytes.Join(entries, []byte(",")), []byte("]"))
}

// Put adds a case, in place of any of its name.
func (r *Recording) Put(c *Case) {
	if at := slices.IndexFunc(r.Cases, func(old *Case) bool { return old.Name == c.Name }); at >= 0 {
		r.Cases[at] = c
	} else {
		r.Cases = append(r.Cases, c)
	}
}

type file struct {
	*Recording
	Bodies map[string]string
}

// Save writes the recording in a folder. disguise holds pairs of an old and a new text, for the paths of the machine.
func (r *Recording) Save(folder string, disguise ...string) error {
	whole := file{r, map[string]string{}}
	for _, c := range r.Cases {
		for _, entry := range c.Entries {
			for _, quoted := range bodyKey.FindAll(entry, -1) {
				key := strings.Trim(string(quoted), `"`)
				whole.Bodies[key] = c.Bodies[key]
			}
		}
	}
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(whole); err != nil {
		return err
	}
	var packed bytes.Buffer
	// The level is a valid one.
	packer, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	_, err := packer.Write(liftTokens([]byte(strings.NewReplacer(disguise...).Replace(text.String()))))
	if err = errors.Join(err, packer.Close(), os.MkdirAll(folder, 0o755)); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(folder, r.Name+Extension), packed.Bytes(), 0o644)
}

// Load reads one file.
func Load(path string) (*Recording, error) {
	packed, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	whole := file{Recording: &Recording{}}
	text, err := unpack(packed)
	if err == nil {
		err = json.Unmarshal(text, &whole)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for _, c := range whole.Cases {
		c.Bodies = whole.Bodies
	}
	return whole.Recording, nil
}

func unpack(packed []byte) ([]byte, error) {
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(reader)
	if err != nil {
		return nil, err
	}
	return restoreTokens(text)
}

// LoadAll reads the recordings in a folder, by name.
func LoadAll(folder string) ([]*Recording, error) {
	paths, err := filepath.Glob(filepath.Join(folder, "*"+Extension))
	if err != nil || len(paths) == 0 {
		return nil, errors.Join(err, fmt.Errorf("%s has no recordings", folder))
	}
	byName := map[string]*Recording{}
	for _, path := range paths {
		r, err := Load(path)
		if err != nil {
			return nil, err
		}
		byName[r.Name] = r
	}
	return slices.SortedFunc(maps.Values(byName), func(a, b *Recording) int { return strings.Compare(a.Name, b.Name) }), nil
}
