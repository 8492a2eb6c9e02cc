package mask

import (
	"iter"
	"strings"

	"cookieclash/internal/known"
)

const (
	// mostOddBytes allows a small number, or what is odd in wp-login.php, and is too little to be a secret.
	mostOddBytes = 5
	longestWord  = 15
	// leastCompound is the length from which a word may be two, with any pair of letters at the seam: dashboard.
	leastCompound = 7
	vowels        = "aeiouy"
)

// followers has, for each letter, those that come after it in 39 of 40 pairs of technical English.
// Fewer than half of all pairs are here, so a random text soon leaves the table.
var followers = strings.Fields(`bcdfgiklmnprstuvwxy aceijlorstuy acehiklorstuy adeilmorstu abcdefghiklmnopqrstvwxy aefilorstuy
	aeghilnorsu aeiortu abcdefglmnoprstvxz aeou aeilns adeilopstuvy abdeilmopsu acdefgiklnopstuvy abcdfgiklmnoprstuvwx
	adehiloprstuy u acdefgiklmnoprstuvy acefhiklmopstuwy acdehilmnoprstuwy abcdefgilmnoprst aeio aehinors ceipt inopst aei`)

// IsPlain reports whether a segment of a path is plainly words, or a small number.
func IsPlain(segment string) bool {
	if strings.ContainsAny(segment, "@=?%+") || strings.ContainsFunc(segment, func(r rune) bool { return r > '~' }) {
		return false
	}
	odd, groups, widths := 0, 0, map[int]bool{}
	for _, run := range Runs(segment) {
		groups, widths[len(run)] = groups+1, true
		inRun := 0
		for part := range Parts(run) {
			if !isWord(part, len(part) == len(segment)) {
				inRun += len(part)
			}
		}
		// A long name in camel case is words throughout, and a token has a few by chance.
		if odd += inRun; odd > mostOddBytes || inRun > 1 && len(run) >= leastCompound {
			return false
		}
	}
	isGroupedKey := groups >= 3 && len(widths) == 1
	return odd == 0 || !isGroupedKey
}

// IsRoute reports whether a segment has only common route words, each with at most a version: oauth2, v1, sign_in.
func IsRoute(segment string) bool {
	if strings.ContainsFunc(segment, func(r rune) bool { return r > '~' || !isAlphanumeric(byte(r)) && !strings.ContainsRune("-_.", r) }) {
		return false
	}
	for _, run := range Runs(segment) {
		bare := strings.TrimRight(run, "0123456789")
		if bare == "" || len(run)-len(bare) > 2 {
			return false
		}
		for part := range Parts(bare) {
			if !known.IsCommonWord(part) && !known.IsCommonWord(bare) {
				return false
			}
		}
	}
	return true
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func isAlphanumeric(b byte) bool { return isDigit(b) || 'a' <= b|0x20 && b|0x20 <= 'z' }

// isWord takes capitals for a word only when they stand alone, since keys are written in groups of them.
func isWord(part string, isAlone bool) bool {
	word := strings.ToLower(part)
	switch {
	case len(word) > longestWord, word[0] < 'a', part[1:] != word[1:] && !isAlone:
		return false
	case known.IsCommonWord(word) && (len(word) > 1 || isAlone):
		return true
	case len(word) <= 2:
		return false
	}
	seams, consonants := 0, 0
	for i := range len(word) {
		if i > 0 && strings.IndexByte(followers[word[i-1]-'a'], word[i]) < 0 {
			seams++
		}
		if consonants++; strings.IndexByte(vowels, word[i]) >= 0 {
			consonants = 0
		}
		if consonants > 4 || consonants == len(word) {
			return false
		}
	}
	return seams == 0 || seams == 1 && len(word) >= leastCompound
}

// Runs yields each unbroken run of letters and digits, and where it starts.
func Runs(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for start, end := 0, 0; end <= len(text); end++ {
			if end < len(text) && isAlphanumeric(text[end]) {
				continue
			}
			if end > start && !yield(start, text[start:end]) {
				return
			}
			start = end + 1
		}
	}
}

// Parts splits a run where digits start or stop, and at a capital after a small letter.
func Parts(run string) iter.Seq[string] {
	isSmall := func(b byte) bool { return b >= 'a' }
	return func(yield func(string) bool) {
		for start, end := 0, 1; end <= len(run); end++ {
			if end == len(run) || isDigit(run[end]) != isDigit(run[end-1]) || isSmall(run[end-1]) && !isSmall(run[end]) {
				if !yield(run[start:end]) {
					return
				}
				start = end
			}
		}
	}
}
