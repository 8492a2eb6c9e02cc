package main

import (
	"fmt"
	"slices"

	"cookieclash/internal/rig/chromium"
)

// burstScript sends requests to distinct addresses, six at a time. Every tenth response changes a cookie.
const burstScript = `(async (next, end, plain, setting) => {
	await Promise.all(Array.from({ length: 6 }, async () => {
		for (let n; (n = next++) < end; ) {
			const address = (n %% 10 ? plain : setting).replaceAll("COUNT", n).replace("SLOT", n %% 500 / 10);
			await (await fetch(address)).text();
		}
	}));
})(%d, %d, %s, %s)`

func burst() []figure {
	// Both lists of the log, and both queues of the recorder, are full after the first burst.
	const requests, piece, longestAllowed, growthAllowed = 10_000, 500, 100, 1.05
	s := start(product, jar(98, 2))
	defer s.close()
	panel := s.openPanel()
	check(panel.Click(action("show-traffic")))
	check(panel.Eval("probe.watchTasks()", nil))
	plain, setting := s.site.URL("http://"+appHost+"/item/COUNT"), s.site.URL("http://"+appHost+"/set/COUNT", "burstSLOT=COUNT; Path=/")

	settle()
	stopControl := startControl()
	var memory []float64
	var longTasks samples
	for sent := 0; sent < 2*requests; {
		check(s.Tab.Eval(fmt.Sprintf(burstScript, sent, sent+piece, chromium.Quote(plain), chromium.Quote(setting)), nil))
		if sent += piece; sent%requests != 0 {
			continue
		}
		// DevTools can be minutes behind the page.
		for seen := 0; seen < sent; seen += piece {
			check(panel.WaitFor(fmt.Sprintf(`[...document.body.textContent.matchAll(/\/set\/(\d+)/g)].some((m) => m[1] >= %d)`, seen+piece-10)))
		}
		settle()
		var tasks samples
		check(panel.Eval("probe.longTasks.splice(0)", &tasks))
		longTasks, memory = append(longTasks, tasks...), append(memory, megabytesHeld(panel.Page))
		settle()
		check(panel.Eval("probe.longTasks.length = 0", nil))
	}

	control := fmt.Sprintf("%d ms for a fixed task of %d ms", stopControl().Milliseconds(), controlTask.Milliseconds())
	longest, measured := 0.0, "none of 50 ms"
	if len(longTasks) > 0 {
		longest = slices.Max(longTasks)
		measured = fmt.Sprintf("%.0f ms; %d of 50 ms or more", longest, len(longTasks))
	}
	return []figure{
		{"Longest panel task in two bursts of 10,000 requests and 1,000 cookie changes", measured, control, fmt.Sprintf("≤ %d ms", longestAllowed), longest <= longestAllowed},
		{"Memory after the second burst", fmt.Sprintf("%.1f MB", memory[1]), fmt.Sprintf("%.1f MB after the first", memory[0]), "level: within 5%", memory[1] <= growthAllowed*memory[0]},
	}
}

// megabytesHeld adds the Go module's memory to the script and DOM heaps.
func megabytesHeld(page *chromium.Page) float64 {
	type remote struct {
		ObjectID string  `json:"objectId"`
		Value    float64 `json:"value"`
	}
	var reply struct {
		Result  remote `json:"result"`
		Objects remote `json:"objects"`
	}
	check(page.Call("Runtime.evaluate", chromium.Params{"expression": "WebAssembly.Memory.prototype"}, &reply))
	check(page.Call("Runtime.queryObjects", chromium.Params{"prototypeObjectId": reply.Result.ObjectID}, &reply))
	check(page.Call("Runtime.callFunctionOn", chromium.Params{
		"objectId": reply.Objects.ObjectID, "functionDeclaration": "function () { return this.reduce((sum, m) => sum + m.buffer.byteLength, 0); }",
	}, &reply))
	var heap struct {
		Script float64 `json:"usedSize"`
		DOM    float64 `json:"embedderHeapUsedSize"`
	}
	check(page.Call("HeapProfiler.collectGarbage", nil, nil))
	check(page.Call("Runtime.getHeapUsage", nil, &heap))
	return (reply.Result.Value + heap.Script + heap.DOM) / 1e6
}
