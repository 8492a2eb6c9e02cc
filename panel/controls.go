package panel

import (
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"
)

// controls ties the elements on screen to their handlers. A handler is a
// closure over what was drawn, so an action can only reach cookies that were shown.
type controls struct {
	handlers map[string]handler
	// ids and lastIDs give a subject the same element ID from one drawing to
	// the next, which is what keeps focus and scroll.
	ids, lastIDs map[any]string
	count        int
	// looks and lastLooks hold, by element ID, all that a costly element was drawn from.
	looks, lastLooks map[string]any
}

type handler struct {
	run func(value string)
	// once marks a change to cookies, which a second click must not repeat.
	once bool
}

// subjectOf tells apart several controls that concern one thing.
type subjectOf struct {
	role    string
	subject any
}

func (c *controls) beginDrawing() {
	c.handlers = make(map[string]handler, len(c.handlers))
	c.ids, c.lastIDs = make(map[any]string, len(c.ids)), c.ids
	c.looks, c.lastLooks = make(map[string]any, len(c.looks)), c.looks
}

// unchanged reports whether the last drawing held an element with the same comparable look.
func (c *controls) unchanged(id string, look any) bool {
	c.looks[id] = look
	return c.lastLooks[id] == look
}

// id gives an element ID for a comparable subject. IDs are numbers, so no
// cookie text ever has to survive a round trip through the DOM.
func (c *controls) id(role string, subject any) string {
	key := subjectOf{role, subject}
	id := c.ids[key]
	if id == "" {
		if id = c.lastIDs[key]; id == "" {
			c.count++
			id = "c" + strconv.Itoa(c.count)
		}
		c.ids[key] = id
	}
	return id
}

func (c *controls) bind(action string, subject any, do handler) g.Node {
	id := c.id(action, subject)
	c.handlers[id] = do
	return g.Group{h.ID(id), h.Data("action", action)}
}

// Action returns the work that an element's event asks for, or nil. Call it
// when the event happens, while the handlers still match the screen.
func (p *Panel) Action(id, value string) func() {
	do, found := p.controls.handlers[id]
	if !found {
		return nil
	}
	if do.once {
		delete(p.controls.handlers, id)
	}
	return func() { do.run(value) }
}

// onInput binds a field. A checkbox or a fold reports "true" or "false", with " shift" after a shift-click.
func (p *Panel) onInput(action string, subject any, run func(value string)) g.Node {
	return p.controls.bind(action, subject, handler{run: run})
}

func (p *Panel) button(action string, subject any, run func(), children ...g.Node) g.Node {
	return h.Button(h.Type("button"), p.onInput(action, subject, func(string) { run() }), g.Group(children))
}

// changeButton is a button that changes cookies.
func (p *Panel) changeButton(action string, subject any, run func(), children ...g.Node) g.Node {
	return h.Button(h.Type("button"), p.controls.bind(action, subject, handler{func(string) { run() }, true}), g.Group(children))
}

func (p *Panel) checkbox(action string, subject any, checked bool, set func(bool), children ...g.Node) g.Node {
	return h.Input(h.Type("checkbox"), g.If(checked, h.Checked()), g.Group(children),
		p.onInput(action, subject, func(value string) { set(strings.HasPrefix(value, "true")) }))
}

// fold draws its content only while it is open.
func (p *Panel) fold(action string, subject any, summary g.Node, content func() g.Node) g.Node {
	key := subjectOf{action, subject}
	toggle := func(value string) {
		if value == "true" {
			p.unfolded[key] = true
		} else {
			delete(p.unfolded, key)
		}
	}
	return h.Details(p.onInput(action, subject, toggle), g.If(p.unfolded[key], h.Open()), h.Summary(summary),
		g.Iff(p.unfolded[key], func() g.Node { return h.Div(h.Class("unfolded"), content()) }))
}

// focusOnce marks an element to take the keyboard, if an action asked for that.
func (p *Panel) focusOnce(name string) g.Node { return g.If(p.focus == name, h.Data("focus", "")) }
