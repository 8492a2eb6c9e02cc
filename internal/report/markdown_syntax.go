package report

import (
	"strings"

	"cookieclash/internal/mask"
	"cookieclash/internal/words"
)

// markdown masks each text before it escapes it.
type markdown struct{ mask.Masker }

// prose makes a sentence that may quote hostile names read as plain text.
func (m markdown) prose(text string) string {
	var out strings.Builder
	text = strings.TrimSpace(words.Visible(m.Text(text)))
	// Only at the start of a line can these open a list or underline a heading.
	opener := len(text) - len(strings.TrimLeft(text, "0123456789"))
	for i, r := range text {
		if strings.ContainsRune("\\`*_[]<>|&~#$@", r) || i == opener && strings.ContainsRune("-+=.):", r) {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}

// code makes a span that its text cannot close. A pipe is spelled out, because
// renderers disagree on how a table's cell escapes one.
func (m markdown) code(text string) string {
	text = strings.ReplaceAll(words.Visible(m.Text(text)), "|", `\u007c`)
	fence := fenceFor(text, "`")
	if fence != "`" || text == "" {
		text = " " + text + " "
	}
	return fence + text + fence
}

func (m markdown) block(text string) string {
	text = words.VisibleLines(strings.TrimSpace(m.Text(text)))
	fence := fenceFor(text, "```")
	return fence + "text\n" + text + "\n" + fence
}

func fenceFor(text, fence string) string {
	run := 0
	for _, r := range text {
		if run++; r != '`' {
			run = 0
		} else if run == len(fence) {
			fence += "`"
		}
	}
	return fence
}

func table(headings []string, rows [][]string) string {
	lines := []string{"| " + strings.Join(headings, " | ") + " |", "|" + strings.Repeat("---|", len(headings))}
	for _, row := range rows {
		lines = append(lines, "| "+strings.Join(row, " | ")+" |")
	}
	return strings.Join(lines, "\n")
}
