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
	module, err := link("./wasm")
	if err != nil {
		return err
	}
	if err := os.WriteFile("extension/cookieclash.wasm", module, 0o644); err != nil {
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

// notInlined lists packages of many small calls, where inlining would cost a tenth of the size budget.
// The engine and the HAR reader keep it.
var notInlined = []string{
	"maragu.dev/...", "cookieclash/panel/...", "cookieclash/internal/report", "cookieclash/internal/remedy",
	"cookieclash/internal/change", "cookieclash/internal/transfer", "cookieclash/internal/experiment",
	"cookieclash/internal/cookiefile", "cookieclash/internal/redact", "cookieclash/internal/diagnose",
	"cookieclash/internal/login", "cookieclash/internal/session", "cookieclash/internal/whatif", "cookieclash/internal/record",
	"cookieclash/internal/jar", "cookieclash/internal/conflict", "cookieclash/internal/mask", "cookieclash/internal/settings",
}

func link(program string) ([]byte, error) {
	scratch, err := os.MkdirTemp("", "cookieclash-build")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	overlay, err := writeOverlay(scratch)
	if err != nil {
		return nil, err
	}
	output := filepath.Join(scratch, "module.wasm")
	args := []string{"build", "-overlay", overlay, "-trimpath", "-buildvcs=false", "-ldflags=-s -w -buildid=", "-o", output}
	for _, pattern := range notInlined {
		args = append(args, "-gcflags="+pattern+"=-l")
	}
	if _, err := goTool(append(args, program)...); err != nil {
		return nil, err
	}
	return os.ReadFile(output)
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
