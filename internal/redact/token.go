package redact

import (
	"bytes"
	"encoding/base64"
	"strconv"
	"strings"

	"cookieclash/internal/decode"
	"cookieclash/internal/jsonscan"
)

const (
	// idBytes is the most that a user's or an issuer's stand-in takes.
	idBytes = 12
	// leastChunkBytes is less than any library cuts a token at.
	leastChunkBytes = 1000
)

func encode(text string) string { return base64.RawURLEncoding.EncodeToString([]byte(text)) }

// token stands in for a JWT with one of the same length, which keeps the expiry, and whether the user and the issuer are another token's.
func (m *disguise) token(value string) (standIn string, ok bool) {
	token, ok := decode.JWT(value)
	if !ok {
		if token, ok = firstChunk(value); !ok {
			return "", false
		}
	}
	var claims []string
	for _, claim := range [][2]string{{token.UserClaim, token.User}, {"iss", token.Issuer}} {
		if name, id := claim[0], claim[1]; len(id) > shortBytes {
			claims = append(claims, `"`+name+`":"`+m.fill(id, alphanumerics, min(len(id), idBytes))+`"`)
		} else if id != "" {
			claims = append(claims, `"`+name+`":`+string(appendQuoted(nil, m.scramble(id, alphanumerics))))
		}
	}
	if !token.Expires.IsZero() {
		claims = append(claims, `"exp":`+strconv.FormatInt(token.Expires.Unix(), 10))
	}
	inner := strings.TrimLeft(value, `"`)
	start, end := value[:len(value)-len(inner)], inner[len(strings.TrimRight(inner, `"`)):]
	if strings.HasPrefix(inner, "Bearer ") {
		start += "Bearer "
	}
	start += encode(`{"alg":""}`) + "." + encode("{"+strings.Join(claims, ",")+"}") + "."
	room := len(value) - len(start) - len(end)
	if room <= 0 {
		return "", false
	}
	return start + m.fill(value, alphanumerics, room) + end, true
}

// firstChunk reads the claims of a token that is cut short among them. The stand-ins
// of its other chunks then lengthen the signature, so that together they are still a token.
func firstChunk(value string) (decode.Token, bool) {
	if len(value) < leastChunkBytes || !strings.HasPrefix(value, "ey") || strings.Count(value, ".") != 1 {
		return decode.Token{}, false
	}
	header, payload, _ := strings.Cut(value, ".")
	cut, err := base64.RawURLEncoding.DecodeString(payload[:len(payload)/4*4])
	if err != nil || !bytes.HasPrefix(cut, []byte("{")) {
		return decode.Token{}, false
	}
	var claims []string
	s := jsonscan.New(bytes.NewReader(cut))
	for open := s.Enter('{'); open && s.Next(); {
		name := string(s.Key())
		claim := s.Text(len(cut))
		if name != "exp" {
			claim = string(appendQuoted(nil, claim))
		}
		if s.Err() == nil && claim != "" {
			claims = append(claims, string(appendQuoted(nil, name))+":"+claim)
		}
	}
	return decode.JWT(header + "." + encode("{"+strings.Join(claims, ",")+"}") + ".")
}
