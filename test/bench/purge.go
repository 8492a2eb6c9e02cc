package main

import (
	"fmt"

	"cookieclash/internal/rig/chromium"
	"cookieclash/internal/rig/loginsite"
)

// purge times from the click to the frame that shows the checked result. The baseline reads the jar, writes the deletions
// at once, reads again and draws a line.
func purge() []figure {
	// Twins of 50 names on two domains, because a site holds at most 180 cookies.
	cookies := jar(50, 50)
	for _, twin := range jar(0, 50) {
		twin["domain"] = "." + appHost
		cookies = append([]chromium.Params{twin}, cookies...)
	}
	var own []string
	for i := range 50 {
		own = append(own, fmt.Sprintf("own%d=%s; Path=/; HttpOnly", i, valueFor(i)))
	}
	refuser := loginsite.Start()
	defer refuser.Close()
	bare, full := start(emptyPanel, nil), start(product, nil)
	defer bare.close()
	defer full.close()
	barePanel, panel := bare.openPanel(), full.openPanel()
	const deleted = "Deleted 100"
	taken := inTurns(func() float64 {
		bare.plant(cookies)
		settle()
		defer func() { check(barePanel.WaitFor("document.body.innerText.includes(" + chromium.Quote(deleted) + ")")) }()
		return number(barePanel.Page, "probe.barePurge()")
	}, func() float64 {
		full.plant(cookies)
		// Purge is offered only after a login and a refusal.
		full.post(full.site.URL("http://"+appHost+"/login", own...))
		full.post(refuser.URL("http://" + appHost + "/orders"))
		button := action("purge") + `[data-basis="seen"]`
		check(panel.WaitFor("document.querySelector(" + chromium.Quote(button) + ")"))
		settle()
		elapsed := timeInput(panel, "click("+chromium.Quote(deleted)+")", func() error { return panel.Click(button) })
		check(panel.Click(action("dismiss")))
		return elapsed
	})
	return []figure{atMost(1.5, "Purge of 100 cookies, checked", taken[1], taken[0], "bare API calls")}
}
