package main

import (
	"fmt"
	"time"

	"cookieclash/internal/diagnose"
	modeljar "cookieclash/internal/jar"
	"cookieclash/internal/login"
	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// scaling runs natively, as the engine's benchmark does.
func scaling() []figure {
	taken := inTurns(diagnoseJar(180), diagnoseJar(1800), diagnoseTraffic(1000), diagnoseTraffic(10_000))
	return []figure{
		atMost(12, "Diagnosis of 1,800 cookies on one site", taken[1], taken[0], "180 cookies"),
		atMost(12, "Diagnosis of 10,000 requests", taken[3], taken[2], "1,000 requests"),
	}
}

// diagnoseJar measures a site on which every tenth cookie is a stale twin.
func diagnoseJar(count int) func() float64 {
	now, page := time.Now(), must(rfc6265.ParseURL("https://"+appHost+"/"))
	held, from := rfc6265.NewJar(rfc6265.Chromium), rfc6265.Response{Request: rfc6265.Request{URL: page}}
	for i := range count / 10 {
		held.Store(fmt.Sprintf("own%d=%s; Domain=example.com", i, valueFor(-i-1)), from, now)
	}
	for i := range count - count/10 {
		held.Store(fmt.Sprintf("own%d=%s", i, valueFor(i)), from, now)
	}
	scene := diagnose.Scene{Rules: rfc6265.Chromium, Now: now, Cookies: held.Cookies(appHost, now), Hosts: []rfc6265.URL{page}}
	return perCall(func(int) {
		if len(diagnose.ConflictsOf(scene.Findings())) != count/10 {
			panic("the diagnosis missed a conflict")
		}
	})
}

// diagnoseTraffic measures requests of which every tenth changes one of 20 cookies.
func diagnoseTraffic(count int) func() float64 {
	at, held := time.Now(), rfc6265.NewJar(rfc6265.Chromium)
	exchanges := make([]record.Entry, count)
	for i := range exchanges {
		at = at.Add(time.Second)
		e := &exchanges[i]
		e.URL = must(rfc6265.ParseURL(fmt.Sprintf("https://%s/item/%d", appHost, i)))
		e.Started, e.Answered, e.Status, e.Header = at, at.Add(time.Millisecond), 200, held.Header(e.Request, at)
		if i < 20 || i%10 == 0 {
			e.SetCookie = []string{fmt.Sprintf("own%d=%s; Path=/", (i+i/20*7)%20, valueFor(i))}
			held.Store(e.SetCookie[0], e.Response, e.Answered)
		}
	}
	scene := diagnose.Scene{Rules: rfc6265.Chromium, Now: at, Cookies: held.Cookies(appHost, at)}
	return perCall(func(int) {
		history := modeljar.NewHistory(scene.Rules)
		for i := range exchanges {
			history.Record(new(exchanges[i]))
		}
		scene.Origins = history.Origins
		scene.UseLog(login.ReadLog(history.Log.Entries(), nil), "example.com", nil)
		scene.Findings()
	})
}
