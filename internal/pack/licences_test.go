package pack

import (
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestLicencesFollowTheTargetsImports(t *testing.T) {
	root := t.TempDir()
	require.NoError(t, os.CopyFS(root, fstest.MapFS{
		"LICENSE":         {Data: []byte("ours")},
		"go.mod":          {Data: []byte("module app\ngo 1.26\nrequire lib.test/lib v0.0.0\nreplace lib.test/lib => ./lib")},
		"main.go":         {Data: []byte("package main; func main() {}")},
		"main_windows.go": {Data: []byte(`package main; import _ "lib.test/lib"`)},
		"lib/go.mod":      {Data: []byte("module lib.test/lib")},
		"lib/license.go":  {Data: []byte("package lib")},
		"lib/COPYING":     {Data: []byte("theirs")},
	}))
	const theirs = "licenses/lib.test/lib/COPYING"
	linux, windows := Target{"linux", "amd64"}, Target{"windows", "amd64"}

	files, err := licences(root, ".", linux)
	require.NoError(t, err)
	assert.Equal(t, "ours", string(files["LICENSE"]))
	assert.Contains(t, string(files["licenses/go/LICENSE"]), "The Go Authors")
	assert.NotContains(t, files, theirs)
	assert.NotContains(t, files, "licenses/public-suffix-list/NOTICE")

	files, err = licences(root, ".", windows)
	require.NoError(t, err)
	assert.Equal(t, "theirs", string(files[theirs]))

	require.NoError(t, os.Remove(filepath.Join(root, "lib", "COPYING")))
	_, err = licences(root, ".", windows)
	assert.ErrorContains(t, err, "holds no licence file")
}
