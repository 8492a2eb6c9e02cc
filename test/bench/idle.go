package main

import (
	"fmt"
	"net/http"

	"cookieclash/internal/rig/testsite"
)

const pageResources = 100

func idle() []figure {
	plain, secure := testsite.Listen(http.HandlerFunc(busyPage))
	defer plain.Close()
	defer secure.Close()
	address := testsite.WithPort("http://"+appHost+"/", plain, secure)

	var measurements []func() float64
	for _, extension := range []string{"", emptyPanel, product} {
		s := start(extension, jar(30, 2))
		defer s.close()
		must(s.OpenDevTools(s.Tab))
		measurements = append(measurements, s.pageLoad(address))
	}
	taken := inTurns(measurements...)
	without, listening, with := taken[0], taken[1], taken[2]
	noise := without.percentile(75) - without.percentile(25)
	return []figure{{
		fmt.Sprintf("Page load of %d scripts, DevTools open, panel never shown", pageResources), fmt.Sprintf("%.0f ms", with.median()),
		fmt.Sprintf("%.0f ms with no extension; %.0f ms with an empty request listener", without.median(), listening.median()),
		fmt.Sprintf("within the first's interquartile range, %.0f ms", noise),
		with.median()-without.median() <= noise,
	}}
}

func busyPage(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Cache-Control", "no-store")
	if r.URL.Path != "/" {
		w.Header().Set("Content-Type", "text/javascript")
		return
	}
	fmt.Fprint(w, "<!doctype html>")
	for i := range pageResources {
		fmt.Fprintf(w, `<script src="/%d.js"></script>`, i)
	}
}

func (s *session) pageLoad(address string) func() float64 {
	return func() float64 {
		settle()
		check(s.Tab.Navigate(address))
		return number(s.Tab, `performance.getEntriesByType("navigation")[0].loadEventStart`)
	}
}
