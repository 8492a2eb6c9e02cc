package main

import (
	"fmt"

	"cookieclash/demo/story"
	"cookieclash/internal/rig/chromium"
)

// cure times the one click of the story, which repeats the refused call. DevTools opens after the logins, and records a reload.
func cure() []figure {
	const limit = 500
	app := story.Start()
	defer app.Close()
	var call samples
	clicks := inTurns(func() float64 {
		s := start(product, nil)
		defer s.close()
		for _, address := range app.Clash() {
			check(s.Tab.Navigate(address))
		}
		call = append(call, number(s.Tab, "firstCall.then(async () => { const start = performance.now(); await callAPI(); return "+
			"performance.now() - start; })"))
		panel := s.openPanel()
		check(s.Tab.Navigate(app.URL("app-local", "/")))
		button := action("purge") + `[data-basis="test"]`
		check(panel.WaitFor("document.querySelector(" + chromium.Quote(button) + ")"))
		settle()
		return timeInput(panel, `click("Deleted 2")`, func() error { return panel.Click(button) })
	})[0]
	return []figure{{
		"Test and purge, by repeat", fmt.Sprintf("%.0f ms", clicks.median()),
		fmt.Sprintf("%.0f ms for the page's own call", call.median()),
		fmt.Sprintf("< %d ms", limit), clicks.median() < limit,
	}}
}
