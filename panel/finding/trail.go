package finding

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/login"
	"cookieclash/internal/report"
	"cookieclash/panel/ui"
)

type stageID struct {
	name string
	step login.Step
}

// Trails draws each cookie's round trip. In a live one, each step leads to its request.
func (v *Views) Trails(trails []*login.Trail, isLive bool) g.Node {
	return g.If(len(trails) > 0, h.Div(h.Class("trails"), g.Map(trails, func(trail *login.Trail) g.Node {
		var stages g.Group
		shown := 0
		for i := range trail.Stages {
			stage := &trail.Stages[i]
			caption := stage.Why
			if caption == "" && stage.Stop.Exchange != shown {
				caption = report.StageRequest(stage)
			}
			shown = stage.Stop.Exchange
			stages = append(stages, v.stageView(trail, stage, caption, isLive))
		}
		name := report.TrailName(trail)
		return h.Div(h.Class("trail"), h.Data("trail", trail.Name), ui.Code(name), h.Ol(ui.Label("The trail of "+name), stages))
	})))
}

func (v *Views) stageView(trail *login.Trail, stage *login.Stage, caption string, isLive bool) g.Node {
	title := g.Group{h.Span(h.Class("mark"), h.Role("img"), h.Aria("label", string(stage.State))), g.Text(report.StepTitle(stage))}
	var link g.Node
	if isLive && stage.Stop.Exchange != 0 {
		link = v.kit.StopLink(stageID{trail.Name, stage.Step}, stage.Stop, title)
	}
	return h.Li(h.Data("step", string(stage.Step)), h.Data("state", string(stage.State)),
		h.Span(h.Class("leg"), link, g.If(link == nil, h.Span(title))), g.If(caption != "", h.Small(ui.Tooltip(caption), ui.Text(caption))))
}
