package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"

	"cookieclash/internal/rig/replay"
	"cookieclash/internal/rig/story"
	"cookieclash/internal/rig/wait"
	"cookieclash/internal/rig/watcher"
	"cookieclash/test/proving/apps"
)

const builtCommand = "build/cookieclash"

// command is the built one, watching the browser. It also keeps what differed between the real product and the replay.
type command struct {
	cmd         *exec.Cmd
	out, log    watcher.Output
	differences []error
}

func (c *command) start(ctx context.Context, browser string) error {
	c.cmd = exec.CommandContext(ctx, builtCommand, "watch", "--attach", browser, "--json")
	c.cmd.Stdout, c.cmd.Stderr = &c.out, &c.log
	if err := c.cmd.Start(); err != nil {
		return err
	}
	return wait.Until("the watch to listen", func() (bool, error) { return strings.Contains(c.log.String(), "Listening"), nil })
}

// stop gives what the watch printed. Its status is 1 for any problem, so only that output shows whether it worked.
func (c *command) stop() []byte {
	if c.cmd.Process != nil && c.cmd.ProcessState == nil {
		_ = c.cmd.Process.Signal(os.Interrupt)
		_ = c.cmd.Wait()
	}
	return []byte(c.out.String())
}

// compareAt has the built command check the HAR, and asks the real panel.
func (p *play) compareAt(at *replay.Checkpoint) error {
	result, err := p.recorder.Case.Judge(at)
	if err != nil {
		return err
	}
	har := string(p.recorder.Case.HAR(at))
	if p.exports {
		if har, err = p.browser.HAR(); err != nil {
			return err
		}
	}
	check := exec.CommandContext(p.ctx, builtCommand, "check", "-", "--json")
	check.Stdin = strings.NewReader(har)
	// As with the watch, the output tells.
	printed, _ := check.Output()
	p.comparePrinted(at, "check", printed, result.Of("check"))
	if p.exports {
		return nil
	}
	return p.askPanel(at, result.Of("panel"))
}

// askPanel opens the panel as the replay does, anew at each checkpoint.
func (p *play) askPanel(at *replay.Checkpoint, h replay.Headline) error {
	// Chromium adds no extension's panel to a DevTools that opens on its own error page.
	if p.holds(`location.protocol === "chrome-error:"`) {
		return nil
	}
	if err := p.browser.OpenDevTools(); err != nil {
		return err
	}
	panel, err := p.browser.ShowPanel()
	if err != nil {
		return err
	}
	var shown struct {
		Text, Kind      string
		IsAlarm, IsTick bool
	}
	err = errors.Join(panel.CatchUp(), panel.Eval(`((h) => ({
		text: h?.textContent ?? "", kind: h?.dataset.about ?? "", isAlarm: h?.dataset.answer === "problem", isTick: Boolean(h?.querySelector(".icon.ok")),
	}))(document.querySelector("[data-answer]"))`, &shown), p.browser.CloseDevTools())
	p.compare(at, "the panel", fmt.Sprint(shown.Text, shown.Kind, shown.IsAlarm, shown.IsTick), fmt.Sprint(h.Text, h.Kind, h.IsAlarm, h.IsTick))
	// The panel has made its page's site watched, which a provider's is not meant to be.
	return errors.Join(err, story.Watch(p.browser.Extension(), []string{apps.Domain}))
}

// compareLast ends the built command's watch, which gives one account only.
func (p *play) compareLast() error {
	c := p.recorder.Case
	at := c.Checkpoints[len(c.Checkpoints)-1]
	result, err := c.Judge(at)
	p.comparePrinted(at, "watch", p.command.stop(), result.Of("watch"))
	return errors.Join(append(p.command.differences, err)...)
}

func (p *play) comparePrinted(at *replay.Checkpoint, verb string, printed []byte, h replay.Headline) {
	var account watcher.Account
	if err := json.Unmarshal(printed, &account); err != nil {
		p.command.differences = append(p.command.differences, fmt.Errorf("%s printed no account: %w", verb, err))
		return
	}
	p.compare(at, verb, fmt.Sprint(account.Headline, account.Answer == "problem"), fmt.Sprint(h.Text, h.IsAlarm))
}

func (p *play) compare(at *replay.Checkpoint, way, live, replayed string) {
	if live == replayed {
		return
	}
	difference := fmt.Errorf("at %s, %s differs from its replay", p.recorder.Case.Title(at), way)
	if p.mayShow(p.app) {
		difference = fmt.Errorf("%w:\n  live:   %s\n  replay: %s", difference, live, replayed)
	}
	p.command.differences = append(p.command.differences, difference)
}
