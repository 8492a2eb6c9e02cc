package differential

import "slices"

// load is a request in the order that the browser makes it.
type load struct {
	Step
	// step is the index in the history, or -1 if the load only opens a context that a step needs.
	step int
	// children are the loads that this document starts, one after another.
	children []int
}

func (l *load) typed() bool { return len(l.Frames) == 0 && l.Initiator == "" }

// planner keeps track of the open documents, so that steps in one context share its page loads.
type planner struct {
	loads []load
	// open holds the loads of the page and of the frames nested in it.
	open []int
}

func plan(steps []Step) []load {
	var p planner
	for i, step := range steps {
		context := step.Frames
		if step.Initiator != "" {
			context = []string{step.Initiator}
		}
		p.enter(context)
		p.add(load{Step: step, step: i})
	}
	return p.loads
}

func (p *planner) enter(context []string) {
	for depth, address := range context {
		if depth >= len(p.open) || p.loads[p.open[depth]].URL != address {
			p.open = p.open[:depth]
			p.add(load{Step: Step{URL: address, Frames: slices.Clone(context[:depth]), Frame: depth > 0}, step: -1})
		}
	}
	p.open = p.open[:len(context)]
}

func (p *planner) add(l load) {
	id := len(p.loads)
	p.loads = append(p.loads, l)
	if len(p.open) > 0 {
		parent := &p.loads[p.open[len(p.open)-1]]
		parent.children = append(parent.children, id)
	}
	switch {
	case len(l.Frames) == 0:
		p.open = []int{id}
	case l.Frame:
		p.open = append(p.open, id)
	}
}
