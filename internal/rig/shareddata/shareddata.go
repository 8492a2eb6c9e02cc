// Package shareddata finds the public test data, which is kept beside the
// checkout in ../shared/data because its licences differ from the project's.
package shareddata

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"
)

// Path locates a data file, and skips the test when the data folder is absent.
func Path(t testing.TB, name string) string {
	t.Helper()
	_, source, _, _ := runtime.Caller(0)
	folder := filepath.Join(filepath.Dir(source), "..", "..", "..", "..", "shared", "data")
	if _, err := os.Stat(folder); err != nil {
		t.Skipf("needs the public test data in %s", folder)
	}
	return filepath.Join(folder, name)
}

// Read returns a data file's contents, or skips the test as Path does.
func Read(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(Path(t, name))
	require.NoError(t, err)
	return data
}
