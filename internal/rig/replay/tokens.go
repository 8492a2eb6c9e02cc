package replay

import (
	"bytes"
	"fmt"
	"regexp"
	"strconv"
)

// A token does not compress, and comes again too far away for gzip to notice. So a file has one line of JSON, in which each is
// a number between two marks, and then a line for each token. JSON never holds the mark itself.
const mark = "\x01"

var token = regexp.MustCompile(`[\w%.-]{80,}`)

func liftTokens(line []byte) []byte {
	numbers := map[string]int{}
	var listed []byte
	line = token.ReplaceAllFunc(bytes.TrimSpace(line), func(found []byte) []byte {
		if _, isKnown := numbers[string(found)]; !isKnown {
			numbers[string(found)] = len(numbers)
			listed = append(append(listed, '\n'), found...)
		}
		return fmt.Append(nil, mark, numbers[string(found)], mark)
	})
	return append(line, listed...)
}

func restoreTokens(text []byte) ([]byte, error) {
	lines := bytes.Split(text, []byte("\n"))
	parts, tokens := bytes.Split(lines[0], []byte(mark)), lines[1:]
	for i := 1; i < len(parts); i += 2 {
		number, err := strconv.Atoi(string(parts[i]))
		if err != nil || number < 0 || number >= len(tokens) {
			return nil, fmt.Errorf("there is no token %.20q", parts[i])
		}
		parts[i] = tokens[number]
	}
	return bytes.Join(parts, nil), nil
}
