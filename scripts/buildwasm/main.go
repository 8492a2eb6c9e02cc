// Command buildwasm builds the browser module into extension/. Run it from the repository's root.
package main

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

func main() {
	log.SetFlags(0)
	if err := build(); err != nil {
		log.Fatal("buildwasm: ", err)
	}
}

func build() error {
	scratch, err := os.MkdirTemp("", "cookieclash-build")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	overlay, err := writeOverlay(scratch)
	if err != nil {
		return err
	}
	// Inlining the views' many small calls costs size and gains no speed.
	if _, err := goTool("build", "-overlay", overlay, "-trimpath", "-buildvcs=false", "-ldflags=-s -w -buildid=",
		"-gcflags=cookieclash/panel/...=-l", "-o", "extension/cookieclash.wasm", "./wasm"); err != nil {
		return err
	}
	// The loader must come from the Go release that built the module.
	root, err := goTool("env", "GOROOT")
	if err != nil {
		return err
	}
	loader, err := os.ReadFile(filepath.Join(root, "lib", "wasm", "wasm_exec.js"))
	if err != nil {
		return err
	}
	return os.WriteFile("extension/wasm_exec.js", loader, 0o644)
}

// writeOverlay lays x/net's public-suffix list over internal/publicsuffix, whose doc comment says why.
func writeOverlay(scratch string) (string, error) {
	library, err := goTool("list", "-f", "{{.Dir}}", "golang.org/x/net/publicsuffix")
	if err != nil {
		return "", err
	}
	withoutCookiejar := strings.NewReplacer(`"net/http/cookiejar"`, "", "var List cookiejar.PublicSuffixList", "var List")
	replace := map[string]string{}
	err = fs.WalkDir(os.DirFS(library), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := os.ReadFile(filepath.Join(library, name))
		if err != nil {
			return err
		}
		if name == "list.go" {
			content = []byte(withoutCookiejar.Replace(string(content)))
		}
		copied := filepath.Join(scratch, entry.Name())
		replace[filepath.Join("internal", "publicsuffix", name)] = copied
		return os.WriteFile(copied, content, 0o644)
	})
	if err != nil {
		return "", err
	}
	encoded, err := json.Marshal(map[string]any{"Replace": replace})
	if err != nil {
		return "", err
	}
	overlay := filepath.Join(scratch, "overlay.json")
	return overlay, os.WriteFile(overlay, encoded, 0o644)
}

func goTool(args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Env, command.Stderr = append(os.Environ(), "GOOS=js", "GOARCH=wasm"), os.Stderr
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", args[0], err)
	}
	return strings.TrimSpace(string(output)), nil
}
