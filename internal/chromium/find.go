package chromium

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
)

// Find locates Chrome or Chromium: by the CHROME setting, on PATH, or where installers put it.
func Find() (string, error) {
	if setting := os.Getenv("CHROME"); setting != "" {
		path, err := exec.LookPath(setting)
		if err != nil {
			return "", fmt.Errorf("CHROME is set, but not to a program: %w", err)
		}
		return path, nil
	}
	candidates := []string{
		"chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome",
		"/opt/google/chrome/chrome", "/snap/bin/chromium",
		"/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
		"/Applications/Chromium.app/Contents/MacOS/Chromium",
	}
	for _, folder := range []string{"ProgramFiles", "ProgramFiles(x86)", "LocalAppData"} {
		if root := os.Getenv(folder); root != "" {
			candidates = append(candidates, filepath.Join(root, `Google\Chrome\Application\chrome.exe`))
		}
	}
	for _, candidate := range candidates {
		if path, err := exec.LookPath(candidate); err == nil {
			return path, nil
		}
	}
	return "", errNotInstalled
}

var errNotInstalled = errors.New("no Chrome or Chromium was found")

// FindOrInstall installs Chromium when that needs no prompt, and otherwise says how to.
func FindOrInstall() (string, error) {
	path, err := Find()
	if !errors.Is(err, errNotInstalled) {
		return path, err
	}
	if _, noApt := exec.LookPath("apt-get"); noApt != nil || os.Geteuid() != 0 {
		command := map[string]string{"darwin": "brew install --cask google-chrome", "windows": "winget install Google.Chrome"}[runtime.GOOS]
		if command == "" {
			command = "sudo apt-get install chromium"
		}
		return "", fmt.Errorf("%w; set CHROME to its path, or run: %s", err, command)
	}
	fmt.Fprintln(os.Stderr, "Installing Chromium with apt-get…")
	install := exec.Command("sh", "-c", "apt-get update -qq && apt-get install -y -qq --no-install-recommends chromium fonts-dejavu-core")
	install.Env = append(os.Environ(), "DEBIAN_FRONTEND=noninteractive")
	if output, err := install.CombinedOutput(); err != nil {
		return "", fmt.Errorf("installing Chromium: %w\n%s", err, output)
	}
	return Find()
}
