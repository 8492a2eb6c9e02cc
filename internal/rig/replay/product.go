package replay

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"cookieclash/internal/cookiefile"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/journal"
	"cookieclash/internal/known"
	"cookieclash/internal/report"
	"cookieclash/internal/report/terminal"
	"cookieclash/internal/rig/paneltest"
	"cookieclash/internal/session"
	"cookieclash/internal/traffic"
	"cookieclash/internal/watch"
	"cookieclash/internal/webext"
	"cookieclash/rfc6265"
)

func headlineOf(a *report.Account) Headline {
	h := Headline{Text: a.Headline, IsAlarm: a.State == report.Blamed, IsTick: a.Tone == report.OK, SawFailure: a.Failed != nil}
	if a.Cause != nil {
		h.Kind, h.Reason, h.Cookie = string(a.Cause.Kind), a.Cause.Reason, a.Cause.Name
	}
	h.Whole = wholeOf(a)
	return h
}

func wholeOf(a *report.Account) *Whole {
	var text bytes.Buffer
	// A buffer takes every write.
	_ = terminal.Text(&text, a, terminal.Options{})
	whole := &Whole{Text: text.String(), HasTrail: len(a.Trails) > 0}
	for _, f := range a.Findings {
		if !f.IsNote {
			whole.Problems = append(whole.Problems, string(f.Kind)+"/"+f.Reason)
		}
	}
	return whole
}

// frozen is a browser as a checkpoint has it. The fake beneath it keeps what the session writes.
type frozen struct {
	*paneltest.Browser
	jar []webext.Cookie
}

func (b *frozen) ReadCookies(sites []string) ([]rfc6265.Cookie, error) {
	return slices.DeleteFunc(webext.Engine(b.jar), func(c rfc6265.Cookie) bool { return !slices.Contains(sites, rfc6265.Site(c.Domain)) }), nil
}

// throughPanel opens the panel at the checkpoint.
func throughPanel(c *Case, at *Checkpoint) (Headline, error) {
	was := at.Browser
	b := &frozen{Browser: paneltest.NewBrowser()}
	b.Local["settings"] = was.Settings
	b.News = session.News{
		Page: was.Page, Tab: was.Tab, Store: webext.StoreOf(was.Store, false, was.Page).Name(), Rules: rfc6265.Chromium,
		Everything: true, Opened: true, InDevTools: true,
	}
	err := errors.Join(json.Unmarshal(c.list(at.Journal), &b.Journal), json.Unmarshal(was.Jar, &b.jar), json.Unmarshal(was.Timings, &b.News.Timings))
	if err != nil {
		return Headline{}, err
	}
	s := session.New(session.Config{Jar: b, Events: b, Sender: b, Storage: b, Now: func() time.Time { return at.At }})
	s.Refresh()
	return headlineOf(s.Diagnosis.Account()), s.Failure()
}

func throughCheck(c *Case, at *Checkpoint) (Headline, error) {
	unknown := func(string) *known.Stack { return nil }
	options := cookiefile.Options{Rules: rfc6265.Chromium, Now: at.At, MostBytes: cookiefile.MostCommandBytes}
	file, summary, err := diagnose.File(bytes.NewReader(c.HAR(at)), options, unknown)
	if err != nil {
		return Headline{}, err
	}
	return headlineOf((&report.File{Warnings: file.Warnings, Format: file.Format, Summary: summary, StackOf: unknown}).Account()), nil
}

func throughWatch(c *Case, at *Checkpoint) (Headline, error) {
	turns := make([]watch.Turn, at.Turns)
	for i := range turns {
		var stored storedTurn
		if err := json.Unmarshal(c.Turns[i], &stored); err != nil {
			return Headline{}, err
		}
		for place, said := range stored.Said {
			withheld := map[rfc6265.Key][]traffic.Objection{}
			for _, held := range said.Withheld {
				withheld[held.Key] = held.Reasons
			}
			stored.Entries[place].Request.Testimony = &traffic.Testimony{
				Refused: said.Refused, Withheld: withheld, IsBlocked: said.IsBlocked, NamesCookies: said.NamesCookies,
			}
		}
		turns[i] = stored.Turn
	}
	return headlineOf((&report.Watch{At: at.At, Pages: watch.Replay(turns).Pages}).Account()), nil
}

// storedTurn adds what the browser said of each entry's cookies, which an entry's JSON leaves out.
type storedTurn struct {
	watch.Turn
	Said map[int]browsersWord `json:",omitempty"`
}

type browsersWord struct {
	Refused                 map[string][]traffic.Objection
	Withheld                []heldBack
	IsBlocked, NamesCookies bool
}

type heldBack struct {
	Key     rfc6265.Key
	Reasons []traffic.Objection
}

// EncodeTurn gives a turn as a Case keeps it, with the entries that are wanted.
func EncodeTurn(turn *watch.Turn, isWanted func(*journal.Entry) bool) (json.RawMessage, error) {
	stored := storedTurn{Turn: *turn, Said: map[int]browsersWord{}}
	stored.Entries = slices.DeleteFunc(slices.Clone(turn.Entries), func(e journal.Entry) bool { return !isWanted(&e) })
	if len(stored.Entries) == 0 && turn.Judged == 0 {
		return nil, nil
	}
	for place, entry := range stored.Entries {
		if entry.Request == nil || entry.Request.Testimony == nil {
			continue
		}
		t := entry.Request.Testimony
		said := browsersWord{Refused: t.Refused, IsBlocked: t.IsBlocked, NamesCookies: t.NamesCookies}
		for key, reasons := range t.Withheld {
			said.Withheld = append(said.Withheld, heldBack{key, reasons})
		}
		stored.Said[place] = said
	}
	return json.Marshal(stored)
}
