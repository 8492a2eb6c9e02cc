package main

import "cookieclash/internal/rig/chromium"

// restlessPage draws 5,000 elements. It has a hidden password field, and links after a login, so that the script has all its work.
const restlessPage = `{
	document.body.innerHTML = '<form onsubmit="return false"><input type="password"></form><main></main>';
	const row = (i) => Object.assign(document.createElement("p"), { innerHTML: '<a href="/item/' + i + '">Item</a> <b>0</b> <i>of</i> <u>9</u>' });
	const list = document.querySelector("main");
	for (let i = 0; i < 1000; i++) list.append(row(i));
	document.forms[0].requestSubmit();
	document.forms[0].hidden = true;
	window.churn = async (frames) => {
		for (let frame = 0; frame < frames; frame++) {
			for (let i = 0; i < 100; i++) Object.assign(list.children[(frame * 100 + i) % 1000].children[1], { textContent: frame, className: "f" + frame });
			for (let i = 0; i < 5; i++) list.children[(frame * 5 + i) % 1000].replaceWith(row(i));
			await new Promise(requestAnimationFrame);
		}
	};
}; 0`

// restless takes the time of a page's main thread, while the page changes its DOM in every frame.
func restless() []figure {
	var measurements []func() float64
	for _, extension := range []string{"", product} {
		s := start(extension, nil)
		defer s.close()
		if extension == product {
			s.watch("example.com")
		}
		settle()
		check(s.Tab.Eval(restlessPage, nil))
		check(s.Tab.Call("Performance.enable", chromium.Params{"timeDomain": "threadTicks"}, nil))
		measurements = append(measurements, func() float64 {
			before := s.taskTime()
			check(s.Tab.Eval("churn(240)", nil))
			return s.taskTime() - before
		})
	}
	taken := inTurns(measurements...)
	return []figure{atMost(1.05, "A watched page that changes its DOM in each of 240 frames", taken[1], taken[0], "no extension")}
}

// taskTime is the milliseconds that the page's main thread has worked.
func (s *session) taskTime() float64 {
	var reply struct {
		Metrics []struct {
			Name  string  `json:"name"`
			Value float64 `json:"value"`
		} `json:"metrics"`
	}
	check(s.Tab.Call("Performance.getMetrics", nil, &reply))
	for _, metric := range reply.Metrics {
		if metric.Name == "TaskDuration" {
			return 1000 * metric.Value
		}
	}
	panic("the browser gave no TaskDuration")
}
