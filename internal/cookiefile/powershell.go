package cookiefile

import (
	"cmp"
	"errors"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"cookieclash/rfc6265"
)

// PowerShell is what the Network tab gives for "Copy as PowerShell". Unlike a header, it has each cookie's domain and path.
const PowerShell Format = "PowerShell command"

const newCookie = "System.Net.Cookie("

var errBrokenPowerShell = errors.New(`this line is cut off or was edited; copy the request again with "Copy as PowerShell"`)

func isPowerShell(_ string, lines []textLine) bool {
	return len(lines) > 0 && (strings.HasPrefix(lines[0].text, "$session") || strings.HasPrefix(lines[0].text, "Invoke-WebRequest"))
}

func parsePowerShell(_ string, lines []textLine, _ Options) (*File, error) {
	file := &File{Format: PowerShell}
	places := map[rfc6265.Key]int{}
	for _, line := range lines {
		if !strings.HasPrefix(line.text, "$session.Cookies") {
			continue
		}
		c, err := powerShellCookie(line.text)
		if err != nil {
			return nil, line.blame(err)
		}
		// "Copy all" repeats a cookie for each request that carried it.
		if at, repeats := places[c.Key]; repeats {
			file.Cookies[at] = c
		} else {
			places[c.Key], file.Cookies = len(file.Cookies), append(file.Cookies, c)
		}
	}
	if len(file.Cookies) == 0 {
		return nil, errors.New("this PowerShell command adds no cookies to its session")
	}
	return file, nil
}

func powerShellCookie(line string) (c rfc6265.Cookie, err error) {
	_, rest, ok := strings.Cut(line, newCookie)
	var name, value, path, domain string
	for _, argument := range []*string{&name, &value, &path, &domain} {
		if ok {
			*argument, rest, ok = cutPowerShellString(strings.TrimLeft(rest, ", "))
		}
	}
	if !ok || !strings.HasPrefix(rest, ")") {
		return c, errBrokenPowerShell
	}
	host, dotted, domainErr := parseDomain(domain)
	path, pathErr := parsePath(path)
	c.Key, c.Value = rfc6265.Key{Name: name, Domain: host, HostOnly: !dotted || alwaysHostOnly(host), Path: path}, value
	inferFromPrefix(&c, true)
	return c, cmp.Or(domainErr, pathErr)
}

// cutPowerShellString undoes DevTools' escapes: a backtick before ` $ and ", and $([char]233) for what is not ASCII.
func cutPowerShellString(text string) (value, rest string, ok bool) {
	if text, ok = strings.CutPrefix(text, `"`); !ok {
		return "", "", false
	}
	var units []uint16
	for text != "" && text[0] != '"' {
		if code, isChar := strings.CutPrefix(text, "$([char]"); isChar {
			code, text, _ = strings.Cut(code, ")")
			unit, err := strconv.ParseUint(code, 10, 16)
			if err != nil {
				return "", "", false
			}
			units = append(units, uint16(unit))
			continue
		}
		r, width := utf8.DecodeRuneInString(strings.TrimPrefix(text, "`"))
		units, text = utf16.AppendRune(units, r), strings.TrimPrefix(text, "`")[width:]
	}
	rest, ok = strings.CutPrefix(text, `"`)
	return string(utf16.Decode(units)), rest, ok
}
