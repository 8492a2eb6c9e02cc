package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// switchVariable names the condition that is off. With a switch at each one, a single build serves every mutant.
const switchVariable = "MUTANT"

const switchSource = "package %s\n\nimport \"os\"\n\nvar mutantThatIsOff = os.Getenv(%q)\n"

// withSwitches takes conditions of one file, which may lie inside each other.
func withSwitches(source string, conditions []condition) string {
	type insertion struct {
		at, length int
		text       string
	}
	var insertions []insertion
	for _, c := range conditions {
		guard := map[bool]string{true: "(mutantThatIsOff == %q || (", false: "(mutantThatIsOff != %q && ("}[c.off]
		insertions = append(insertions, insertion{c.start, c.end - c.start, fmt.Sprintf(guard, c.id())}, insertion{at: c.end, text: "))"})
	}
	slices.SortFunc(insertions, func(a, b insertion) int { return cmp.Or(a.at-b.at, b.length-a.length) })
	var out strings.Builder
	done := 0
	for _, i := range insertions {
		out.WriteString(source[done:i.at] + i.text)
		done = i.at
	}
	return out.String() + source[done:]
}

// writeOverlay gives the file for go's -overlay flag.
func writeOverlay(scratch string, conditions []condition) (string, error) {
	texts, byFile := map[string]string{}, map[string][]condition{}
	for _, c := range conditions {
		byFile[c.file] = append(byFile[c.file], c)
		texts[filepath.Join(c.folder(), "mutant_switch.go")] = fmt.Sprintf(switchSource, c.pkg, switchVariable)
	}
	for file, own := range byFile {
		source, err := os.ReadFile(file)
		if err != nil {
			return "", err
		}
		texts[file] = withSwitches(string(source), own)
	}
	replace := map[string]string{}
	for file, text := range texts {
		replace[file] = filepath.Join(scratch, fmt.Sprint(len(replace), ".go"))
		if err := os.WriteFile(replace[file], []byte(text), 0o600); err != nil {
			return "", err
		}
	}
	text, err := json.Marshal(map[string]any{"Replace": replace})
	if err != nil {
		return "", err
	}
	path := filepath.Join(scratch, "overlay.json")
	return path, os.WriteFile(path, text, 0o600)
}
