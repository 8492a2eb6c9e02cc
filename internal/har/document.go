package har

import (
	"bytes"
	"hash/fnv"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"cookieclash/internal/record"
)

const (
	oneTimeCode = "one-time-code"
	// mostOpen is the depth at which browsers stop nesting too.
	mostOpen = 512
)

var (
	voidElements = []atom.Atom{
		atom.Area, atom.Base, atom.Br, atom.Col, atom.Embed, atom.Hr, atom.Img, atom.Input, atom.Link, atom.Meta, atom.Source, atom.Track,
		atom.Wbr,
	}
	endedBySibling = []atom.Atom{atom.P, atom.Li, atom.Dt, atom.Dd, atom.Option, atom.Tr, atom.Td, atom.Th}
)

// document is what a page's markup holds of a login. It builds no tree.
type document struct {
	open []element
	// whole counts the document's inputs, and inForm those of the form that is open.
	whole  inputs
	inForm *inputs

	hasPassword, hasCode bool
	// user and password name the fields of the first password in view, and scope is its form or the document.
	user, password string
	scope          *inputs
	passwords      []string

	base  string
	hrefs []string
}

type inputs struct {
	lastText  string
	passwords int
}

type element struct {
	name string
	// hidden is out of view, and inert is in a template, which is no part of the document.
	hidden, inert bool
}

type attributes struct {
	kind, name, autocomplete, href string
	hasHref, hidden, open          bool
}

// readDocument needs no case for noscript, whose content the tokeniser gives as text.
func readDocument(text []byte, wantsLinks bool) *document {
	d := &document{}
	for z := html.NewTokenizer(bytes.NewReader(text)); ; {
		switch token := z.Next(); token {
		case html.ErrorToken:
			return d
		case html.StartTagToken, html.SelfClosingTagToken:
			d.start(z, token == html.SelfClosingTagToken, wantsLinks)
		case html.EndTagToken:
			name, _ := z.TagName()
			d.end(atom.String(name))
		default:
		}
	}
}

func (d *document) parent() element {
	if len(d.open) == 0 {
		return element{}
	}
	return d.open[len(d.open)-1]
}

func (d *document) start(z *html.Tokenizer, closesItself, wantsLinks bool) {
	raw, hasAttributes := z.TagName()
	tag, name := atom.Lookup(raw), atom.String(raw)
	a := readAttributes(z, hasAttributes, tag == atom.Input, wantsLinks)
	if d.parent().name == name && slices.Contains(endedBySibling, tag) {
		d.end(name)
	}
	parent := d.parent()
	e := element{name, parent.hidden || a.hidden || tag == atom.Dialog && !a.open, parent.inert || tag == atom.Template}
	if !closesItself && len(d.open) < mostOpen && !slices.Contains(voidElements, tag) {
		d.open = append(d.open, e)
	}
	switch {
	case e.inert:
	case tag == atom.Input:
		d.input(&a, e.hidden)
	case tag == atom.Form && d.inForm == nil:
		d.inForm = &inputs{}
	case tag == atom.A && a.hasHref:
		d.hrefs = append(d.hrefs, a.href)
	case tag == atom.Base && d.base == "":
		d.base = a.href
	}
}

func (d *document) end(name string) {
	if name == "form" && !d.parent().inert {
		d.inForm = nil
	}
	for i, e := range slices.Backward(d.open) {
		if e.name == name {
			d.open = d.open[:i]
			return
		}
	}
}

func readAttributes(z *html.Tokenizer, more, isInput, wantsLinks bool) (a attributes) {
	for more {
		var key, value []byte
		key, value, more = z.TagAttr()
		switch string(key) {
		case "hidden":
			a.hidden = true
		case "open":
			a.open = true
		case "style":
			a.hidden = a.hidden || isDisplayNone(string(value))
		case "href":
			if wantsLinks && len(value) <= addressBytes {
				a.href, a.hasHref = string(value), true
			}
		case "type":
			if isInput {
				a.kind = strings.ToLower(string(value))
			}
		case "name":
			a.name = string(value)
		case "autocomplete":
			a.autocomplete = strings.ToLower(string(value))
		}
	}
	return a
}

func isDisplayNone(style string) (none bool) {
	for declaration := range strings.SplitSeq(style, ";") {
		if property, value, _ := strings.Cut(declaration, ":"); strings.EqualFold(strings.TrimSpace(property), "display") {
			value, _, _ = strings.Cut(value, "!")
			none = strings.EqualFold(strings.TrimSpace(value), "none")
		}
	}
	return none
}

// input counts hidden fields too, as a script that lists a form's inputs does.
func (d *document) input(a *attributes, hidden bool) {
	scope := d.inForm
	if scope == nil {
		scope = &d.whole
	}
	if !hidden && a.kind != "hidden" && slices.Contains(strings.Fields(a.autocomplete), oneTimeCode) {
		d.hasCode = true
	}
	switch a.kind {
	case "", "text", "email", "tel":
		scope.lastText, d.whole.lastText = a.name, a.name
	case "password":
		if d.whole.passwords++; d.inForm != nil {
			d.inForm.passwords++
		}
		if a.name != "" && len(a.name) <= wordBytes && len(d.passwords) < mostRemembered {
			d.passwords = append(d.passwords, a.name)
		}
		if !hidden && !d.hasPassword {
			d.hasPassword, d.user, d.password, d.scope = true, scope.lastText, a.name, scope
		}
	}
}

// form must give what the page's script does.
func (d *document) form() string {
	switch {
	case d.hasPassword:
		digest := fnv.New32a()
		_, _ = digest.Write([]byte(d.user + "\n" + d.password + "\n" + strconv.Itoa(d.scope.passwords)))
		return strconv.FormatUint(uint64(digest.Sum32()), 16)
	case d.hasCode:
		return record.CodeForm
	default:
		return ""
	}
}
