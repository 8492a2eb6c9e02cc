package jsonscan

import (
	"encoding/json"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func scanWhole(r io.Reader) error {
	s := New(r)
	s.Skip()
	s.Finish()
	return s.Err()
}

func TestScannerPlacesAFault(t *testing.T) {
	for text, want := range map[string]string{
		"[1,\r\n 2 3]":  "line 2, column 4: the JSON is broken: expected a comma or ]",
		`{"a":1,}`:      "line 1, column 8: the JSON is broken: expected a key in double quotes",
		`{"a" 1}`:       "line 1, column 6: the JSON is broken: expected a colon",
		"[\"a\nb\"]":    "line 1, column 4: the JSON is broken: a string holds a raw line break",
		`"C:\Users"`:    "line 1, column 5: the JSON is broken: expected an escape",
		"\n\n[\"\\u12":  "line 3, column 7: the file ends in the middle",
		"[1]\n\n\x00[]": "line 3, column 1: the JSON is broken: expected the end",
	} {
		require.ErrorContains(t, scanWhole(strings.NewReader(text)), want)
		require.ErrorContains(t, scanWhole(iotest.OneByteReader(strings.NewReader(text))), want)
	}
}

func TestScannerCutsAStringAndReadsOn(t *testing.T) {
	s := New(strings.NewReader(`["ab\ud83c\udf6acd", "next"]`))
	require.True(t, s.Enter('[') && s.Next())
	assert.Equal(t, "ab", s.Text(2))
	assert.True(t, s.Overflowed())
	require.True(t, s.Next())
	assert.Equal(t, "next", s.Text(4))
	assert.False(t, s.Overflowed())
}

func FuzzScanner(f *testing.F) {
	for _, seed := range []string{
		"", " ", `{"a":[1,-0.5e+3,true,false,null,{}],"b":[]}`, "[1,]", "[,1]", `{"a":}`, "[}", "01", "-", "1.", "1e", "nul", "1 2", "[\x00]",
		`"\"\\\/\b\f\n\r\t\u00e9\u00C9"`, `"\ud83c\udf6a"`, `"\ud83c\ud83c\udf6a\udf6a"`, `"\ud83cx\udf6a"`, `"\u12g4"`, "\"\xff\"", "\"\t\"",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		err := scanWhole(strings.NewReader(text))
		require.Equal(t, json.Valid([]byte(text)), err == nil, err)
		require.Equal(t, err, scanWhole(iotest.OneByteReader(strings.NewReader(text))))
		// encoding/json replaces invalid UTF-8, where a cookie's bytes must stay as they are.
		var want string
		if utf8.ValidString(text) && json.Unmarshal([]byte(text), &want) == nil {
			require.Equal(t, want, New(strings.NewReader(text)).Text(len(text)))
		}
	})
}
