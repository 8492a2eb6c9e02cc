package main

const firstPaint = `performance.getEntriesByName("first-contentful-paint")[0]`

func firstResult() []figure {
	small := jar(148, 2)
	sessions := []*session{start(emptyPanel, small), start(product, small), start(product, append(elsewhere(3000), small...))}
	var measurements []func() float64
	for _, s := range sessions {
		defer s.close()
		measurements = append(measurements, s.timeFirstResult)
	}
	taken := inTurns(measurements...)
	return []figure{
		atMost(2, "Tab selected to first result, 150 cookies", taken[1], taken[0], "empty panel"),
		atMost(1.2, "The same with 3,000 cookies on other sites", taken[2], taken[1], "small jar"),
	}
}

// timeFirstResult relies on both panels drawing nothing before their result.
func (s *session) timeFirstResult() float64 {
	devtools := must(s.OpenDevTools(s.Tab))
	settle()
	selected := must(devtools.Select())
	// Attaching to the panel while it starts would slow it.
	settle()
	panel := must(devtools.Frame("/panel.html"))
	check(panel.WaitFor(firstPaint + ` && /150 cookies|own1/.test(document.body.innerText)`))
	painted := number(panel, "performance.timeOrigin + "+firstPaint+".startTime")
	panel.Detach()
	check(devtools.Close())
	return painted - selected
}
