package pack

import (
	"maps"
	"os"
	"path/filepath"
)

const commandPackage = "./cmd/cookieclash"

// ExtensionZip archives the extension for a browser, with its licences.
func ExtensionZip(root, browser string) ([]byte, error) {
	files, err := Extension(root, browser)
	if err != nil {
		return nil, err
	}
	legal, err := licences(root, "./wasm", Target{"js", "wasm"})
	if err != nil {
		return nil, err
	}
	maps.Copy(files, legal)
	return files.Zip()
}

// CommandZip compiles the command for a target, and archives it with its licences.
func CommandZip(root string, target Target) ([]byte, error) {
	files, err := licences(root, commandPackage, target)
	if err != nil {
		return nil, err
	}
	scratch, err := os.MkdirTemp("", "cookieclash-dist")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	name := "cookieclash"
	if target.OS == "windows" {
		name += ".exe"
	}
	binary := filepath.Join(scratch, name)
	if _, err := target.goTool(root, "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", binary, commandPackage); err != nil {
		return nil, err
	}
	if files[name], err = os.ReadFile(binary); err != nil {
		return nil, err
	}
	return files.Zip(name)
}
