package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"cookieclash/internal/rig/chromium"
	"cookieclash/internal/rig/jartest"
	"cookieclash/internal/rig/testsite"
)

const command = "build/cookieclash"

// crowd reports the worst of the jars, for time and for memory.
func crowd() []figure {
	var worst [2][2]samples
	for _, name := range slices.Sorted(maps.Keys(jartest.Crowds)) {
		var taken [2][2]samples
		for range *rounds {
			for size, cookies := range []int{180, 1800} {
				ms, megabytes := checkCost(jartest.Crowds[name](cookies))
				taken[0][size], taken[1][size] = append(taken[0][size], ms), append(taken[1][size], megabytes)
			}
		}
		growth := func(pair [2]samples) float64 { return pair[1].median() / pair[0].median() }
		for kind := range taken {
			if worst[kind][0] == nil || growth(taken[kind]) > growth(worst[kind]) {
				worst[kind] = taken[kind]
			}
		}
	}
	memory := atMost(12, "The same, peak memory", worst[1][1], worst[1][0], "180 cookies")
	memory.measured, memory.baseline = strings.Replace(memory.measured, "ms", "MB", 1), strings.Replace(memory.baseline, "ms", "MB", 1)
	return []figure{
		atMost(12, "`check` on 1,800 cookies of many hosts by many paths", worst[0][1], worst[0][0], "180 cookies"), memory, manyHosts(),
	}
}

// manyHosts gives each host a cookie that clashes with its parent's. The jars are large enough for the command's start not to hide their cost.
func manyHosts() figure {
	var taken [2]samples
	for range *rounds {
		for size, hosts := range []int{2000, 20_000} {
			var file strings.Builder
			file.WriteString(".example.com\tTRUE\t/\tFALSE\t0\tsession\twide\n")
			for i := range hosts {
				fmt.Fprintf(&file, "h%d.example.com\tFALSE\t/\tFALSE\t0\tsession\t%032d\n", i, i)
			}
			ms, _ := checkCost(file.String())
			taken[size] = append(taken[size], ms)
		}
	}
	return atMost(12, "`check` on a cookies.txt of 20,000 hosts", taken[1], taken[0], "2,000 hosts")
}

// checkCost gives processor time, which other work on the machine disturbs less than the clock.
func checkCost(file string) (ms, megabytes float64) {
	run := exec.Command(command, "check", "-")
	run.Stdin = strings.NewReader(file)
	if err := run.Run(); run.ProcessState.ExitCode() > 1 || run.ProcessState.ExitCode() < 0 {
		panic(err)
	}
	taken := run.ProcessState.UserTime() + run.ProcessState.SystemTime()
	return float64(taken.Microseconds()) / 1000, float64(run.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1000
}

// watchMemory reads the command's peak resident memory, while a real browser makes the requests.
func watchMemory() []figure {
	const requests, piece, growthAllowed = 10_000, 500, 1.1
	s := &session{must(chromium.Launch(context.Background(), chromium.Options{Debuggable: true})), testsite.Start()}
	defer s.close()
	check(s.Tab.Navigate(s.site.URL("http://" + appHost + "/")))
	watch := exec.Command(command, "watch", "--attach", s.DebugAddress)
	messages := bufio.NewReader(must(watch.StderrPipe()))
	check(watch.Start())
	defer func() { check(watch.Process.Kill()) }()
	must(messages.ReadString('\n'))
	go func() { _, _ = io.Copy(io.Discard, messages) }()
	var memory []float64
	for sent := 0; sent < 2*requests; {
		s.sendBurst(sent, sent+piece)
		if sent += piece; sent%requests == 0 {
			settle()
			_, peak, _ := strings.Cut(string(must(os.ReadFile(fmt.Sprintf("/proc/%d/status", watch.Process.Pid)))), "VmHWM:")
			memory = append(memory, must(strconv.ParseFloat(strings.Fields(peak)[0], 64))/1000)
		}
	}
	return []figure{{
		"Peak memory of `watch` after 20,000 requests", fmt.Sprintf("%.0f MB", memory[1]), fmt.Sprintf("%.0f MB after 10,000", memory[0]),
		"level: within 10%", memory[1] <= growthAllowed*memory[0],
	}}
}
