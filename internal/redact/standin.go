package redact

import (
	"encoding/binary"
	"hash/maphash"
	"math/rand/v2"
	"strings"
	"unicode/utf8"
)

const (
	// A path's stand-in has only digits or these consonants, which cannot spell a word that a finding looks for.
	consonants    = "dfghkmnqrvxz"
	digits        = "0123456789"
	alphanumerics = digits + "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	// shortBytes is the length up to which two texts could get one stand-in by chance.
	shortBytes = 4
	// mostShort bounds the memory spent on preventing that.
	mostShort = 1 << 16
)

// A disguise gives equal texts equal stand-ins. Its key is random, and is never written.
type disguise struct {
	seed  maphash.Seed
	key   [32]byte
	short map[[2]string]string
	taken map[string]bool
	// joinsLines is set for WebKit, in whose Set-Cookie headers a comma starts another line.
	joinsLines bool
}

func newDisguise() *disguise {
	m := &disguise{seed: maphash.MakeSeed(), short: map[[2]string]string{}, taken: map[string]bool{}}
	// The global generator is ChaCha8 with a seed from the system, and links no crypto package into the module.
	for at := 0; at < len(m.key); at += 8 {
		binary.LittleEndian.PutUint64(m.key[at:], rand.Uint64())
	}
	return m
}

// stream is a text's own random sequence. The hash only tells texts apart: the cipher hides it, so
// even one who knows some values and their stand-ins cannot test a guess at another.
func (m *disguise) stream(text string) *rand.Rand {
	key := m.key
	binary.LittleEndian.PutUint64(key[:], maphash.String(m.seed, text))
	return rand.New(rand.NewChaCha8(key))
}

// fill gives a stand-in of any length, and with nothing of the text's shape.
func (m *disguise) fill(text, alphabet string, length int) string {
	random, filled := m.stream(text), make([]byte, length)
	for i := range filled {
		filled[i] = alphabet[random.IntN(len(alphabet))]
	}
	return string(filled)
}

// scramble gives a stand-in with the text's length in bytes, and with the characters that parsers trip over.
func (m *disguise) scramble(text, alphabet string) string {
	if standIn, seen := m.short[[2]string{text, alphabet}]; seen {
		return standIn
	}
	random := m.stream(text)
	standIn := shaped(text, alphabet, random)
	if len(text) <= shortBytes && len(m.short) < mostShort {
		for tries := 0; m.taken[standIn] && tries < 200; tries++ {
			standIn = shaped(text, alphabet, random)
		}
		m.short[[2]string{strings.Clone(text), alphabet}], m.taken[standIn] = standIn, true
	}
	return standIn
}

// firstOfWidth starts a run of 64 characters for each width in UTF-8. None could be taken for garbled text.
var firstOfWidth = [...]rune{2: 0x410, 3: 0x4e00, 4: 0x1f600}

func shaped(text, alphabet string, random *rand.Rand) string {
	standIn := make([]byte, 0, len(text))
	for len(text) > 0 {
		r, width := utf8.DecodeRuneInString(text)
		switch {
		case strings.HasPrefix(text, "%20"):
			standIn, width = append(standIn, "%20"...), len("%20")
		case r <= ' ' || r == 0x7f || strings.ContainsRune(`"\,;={}`, r):
			standIn = append(standIn, byte(r))
		case width > 1:
			standIn = utf8.AppendRune(standIn, firstOfWidth[width]+random.Int32N(64))
		default:
			standIn = append(standIn, alphabet[random.IntN(len(alphabet))])
		}
		text = text[width:]
	}
	return string(standIn)
}

// eachPart redacts what lies between separators.
func eachPart(text, separator string, redact func(string) string) string {
	var whole strings.Builder
	whole.Grow(len(text))
	for more := true; more; {
		var part string
		part, text, more = strings.Cut(text, separator)
		whole.WriteString(redact(part))
		if more {
			whole.WriteString(separator)
		}
	}
	return whole.String()
}

// trimmed redacts a text without its padding, which is no part of a value.
func trimmed(text string, redact func(string) string) string {
	const padding = " \t\r"
	start := len(text) - len(strings.TrimLeft(text, padding))
	core := strings.TrimRight(text[start:], padding)
	return text[:start] + redact(core) + text[start+len(core):]
}
