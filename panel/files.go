package panel

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"cookieclash/internal/cookiefile"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/stack"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

const (
	// A paste is drawn again at every repaint while its box is open.
	mostPasteBytes = 1 << 20
	progressEvery  = 250 * time.Millisecond
)

// Files lets the user hand over files and take them away.
type Files interface {
	// Picked is the file that the user chose last.
	Picked() (Source, error)
	// Download hands a file to the browser, which does not say whether it was saved.
	Download(name, text string) error
	// Paint shows a drawing in the middle of a long action.
	Paint(html string)
}

// Source is a file or a paste that has not been read yet.
type Source struct {
	Name string
	Size int64
	// Open reads from the start, each time it is called.
	Open func() io.Reader
}

type fileMode string

const (
	openMode   fileMode = ""
	importMode fileMode = "import"
	exportMode fileMode = "export"
)

// fileState is the state of the Files view.
type fileState struct {
	mode    fileMode
	paste   string
	pasting bool
	address trialField
	// reading says how far a read has come, while one runs.
	reading string
	// problem is why the last file or paste could not be read.
	problem error
	opened  *openedFile
	export  exportChoice
}

// openedFile is a file's diagnosis, which no later change in the browser affects.
type openedFile struct {
	Source
	*cookiefile.File
	summary diagnose.Summary
	// sites are those with findings.
	sites     []*siteState
	importing importState
}

func (p *Panel) openPicked() {
	source, err := p.browser.Picked()
	if err != nil {
		p.files.opened, p.files.problem = nil, err
		return
	}
	p.openSource(source)
}

func (p *Panel) setPaste(text string) {
	p.files.paste, p.files.problem = text, nil
	if len(text) > mostPasteBytes {
		p.files.paste = ""
		p.files.problem = fmt.Errorf("that is %s, and at most %s can be pasted. Save it as a file, and choose that", fileSize(int64(len(text))), fileSize(mostPasteBytes))
	}
}

func (p *Panel) openPasted() {
	text := p.files.paste
	p.openSource(Source{Name: "Pasted text", Size: int64(len(text)), Open: func() io.Reader { return strings.NewReader(text) }})
}

func (p *Panel) openSource(source Source) {
	// The old file goes first, so that its result is never taken for the new one's.
	p.files.opened, p.files.problem = nil, nil
	opened, err := p.readSource(source)
	if p.files.reading = ""; err != nil {
		p.files.problem = fmt.Errorf("could not read %s: %w", words.Shorten(source.Name, 60), err)
		return
	}
	p.files.opened, p.files.pasting, p.focus = opened, false, "file"
	if p.files.mode == importMode {
		p.previewImport()
	}
}

func (p *Panel) readSource(source Source) (*openedFile, error) {
	options := cookiefile.Options{Rules: p.rules, Now: p.now(), MostBytes: cookiefile.MostPanelBytes}
	read := func() (*cookiefile.File, diagnose.Summary, error) {
		stackOf := func(site string) *stack.Stack { return p.stackOf(&siteState{name: site}) }
		return diagnose.File(&progressReader{Reader: source.Open(), panel: p, source: source}, options, stackOf)
	}
	// Only headers get the address: the page in the tab must not colour any other file's diagnosis.
	file, summary, err := read()
	if errors.Is(err, cookiefile.ErrNeedsURL) || err == nil && file.HostUnknown() {
		if options.URL, err = p.addressIn(&p.files.address); err != nil {
			return nil, fmt.Errorf("headers need the address that they belong to: %w", err)
		}
		// From now on the field stays as it is, wherever the page goes.
		p.files.address.set(options.URL.String())
		if file, summary, err = read(); err == nil {
			file.Warnings = append(file.Warnings, "The headers are taken to belong to "+options.URL.Host+".")
		}
	}
	if err != nil {
		return nil, err
	}
	opened := &openedFile{Source: source, File: file, summary: summary}
	sites := summary.Sites()
	for _, name := range sites[:min(len(sites), mostFileFindings)] {
		part := summary.OnSite(name)
		opened.sites = append(opened.sites, &siteState{
			name: name, hosts: part.Hosts, cookies: part.Cookies, findings: part.Findings, judged: true, file: &part,
		})
	}
	return opened, nil
}

// addressIn reads a URL field, which on a page without cookies starts out empty.
func (p *Panel) addressIn(field *trialField) (rfc6265.URL, error) {
	if p.site == "" && field.text == "" {
		return rfc6265.URL{}, errors.New("type a URL, such as https://example.com/")
	}
	return field.url(p.page)
}

// rejudgeFile reads the file again after the choice of a server, which its findings depend on.
func (p *Panel) rejudgeFile(site string) {
	if f := p.files.opened; f != nil && slices.ContainsFunc(f.summary.KnownHosts(), func(host string) bool { return rfc6265.Site(host) == site }) {
		p.openSource(f.Source)
		p.focus = ""
	}
}

// progressReader shows how much of a source has been read.
type progressReader struct {
	io.Reader
	panel   *Panel
	source  Source
	done    int64
	painted time.Time
}

// Size lets a file that is too large be refused unread.
func (r *progressReader) Size() int64 { return r.source.Size }

func (r *progressReader) Read(into []byte) (int, error) {
	if p := r.panel; p.now().Sub(r.painted) >= progressEvery {
		p.files.reading = fmt.Sprintf("Reading %s… %d%%", words.Shorten(r.source.Name, 60), 100*r.done/max(1, r.source.Size))
		p.browser.Paint(p.Render())
		r.painted = p.now()
	}
	n, err := r.Reader.Read(into)
	r.done += int64(n)
	return n, err
}

func fileSize(bytes int64) string {
	switch {
	case bytes < 10<<10:
		return words.Count(int(bytes), "byte")
	case bytes < 1<<20:
		return words.Number(int(bytes>>10)) + " KB"
	default:
		// Rounding up keeps a size just over a limit from reading as the limit.
		return words.Number(int((bytes+1<<20-1)>>20)) + " MB"
	}
}
