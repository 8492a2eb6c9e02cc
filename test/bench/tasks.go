package main

import (
	"encoding/json"

	"github.com/chromedp/cdproto/tracing"

	"cookieclash/internal/rig/chromium"
)

// taskClock measures the tasks of the panel's thread in processor time, which waiting for a core does not stretch.
type taskClock struct {
	// A frame cannot be traced, only the window that holds it.
	window, page *chromium.Page
	events       []traceEvent
	ended        chan bool
}

type traceEvent struct {
	Name     string
	PID, TID int
	// ThreadTime is in microseconds.
	ThreadTime float64 `json:"tdur"`
}

func newTaskClock(panel *chromium.Panel) *taskClock {
	clock := &taskClock{window: panel.Window(), page: panel.Page, ended: make(chan bool, 1)}
	check(clock.window.Listen(func(event any) {
		switch event := event.(type) {
		case *tracing.EventDataCollected:
			for _, raw := range event.Value {
				var traced traceEvent
				check(json.Unmarshal(raw, &traced))
				clock.events = append(clock.events, traced)
			}
		case *tracing.EventTracingComplete:
			clock.ended <- event.DataLossOccurred
		}
	}))
	return clock
}

// during gives the milliseconds of each task that the panel's thread ran meanwhile.
func (c *taskClock) during(work func()) (tasks samples) {
	const mark = "this-thread"
	c.events = nil
	check(c.window.Call("Tracing.start", chromium.Params{"traceConfig": chromium.Params{
		"includedCategories": []string{"disabled-by-default-devtools.timeline", "blink.user_timing"}, "excludedCategories": []string{"*"},
	}}, nil))
	work()
	check(c.page.Eval(`void performance.mark("`+mark+`")`, nil))
	check(c.window.Call("Tracing.end", nil, nil))
	if lost := <-c.ended; lost {
		panic("the trace lost events")
	}
	var own traceEvent
	for _, event := range c.events {
		if event.Name == mark {
			own = event
		}
	}
	for _, event := range c.events {
		if event.Name == "RunTask" && event.PID == own.PID && event.TID == own.TID {
			tasks = append(tasks, event.ThreadTime/1000)
		}
	}
	if len(tasks) == 0 {
		panic("the trace holds no task of the panel")
	}
	return tasks
}
