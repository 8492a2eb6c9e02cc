package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheOldestUndoStepsMakeRoom(t *testing.T) {
	const cookies = 10
	s := start(t)
	s.visit(app)
	s.openFiles("import")
	// Each file replaces all the cookies of the one before.
	importFile := func(letter rune) {
		var text strings.Builder
		for i := range cookies {
			fmt.Fprintf(&text, "big.test\tFALSE\t/\tFALSE\t0\tc%d\t%s\n", i, strings.Repeat(string(letter), 4000))
		}
		path := filepath.Join(t.TempDir(), fmt.Sprintf("%d.txt", letter))
		s.must(os.WriteFile(path, []byte(text.String()), 0o600))
		s.pickFile(path)
		s.see("#file-name", filepath.Base(path))
		s.click(action("import"))
		s.see("h2", "The browser made 10 of 10 changes.")
	}
	for _, letter := range "abcde" {
		importFile(letter)
	}
	assert.NotContains(t, s.text(notice), "undo")

	// Filling the rest of the storage is far quicker than importing megabytes.
	// JSON spells "<" in six bytes, so this step needs the room of several.
	s.eval(`(async () => {
		for (let size = 1 << 20, i = 0; size > 50; i++) await chrome.storage.session.set({ ["filler" + i]: "x".repeat(size) }).catch(() => (size >>= 1));
	})()`, nil)
	importFile('<')
	s.see(notice, "oldest undo steps were dropped")
	s.click(undo)
	s.see(notice, "Restored 10 cookies")
	assert.Equal(t, cookies, strings.Count(strings.Join(s.jar(), "\n"), "=eee"))
}
