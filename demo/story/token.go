package story

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"
)

var base64URL = base64.RawURLEncoding

// issue signs an HS256 token for the environment's user.
func (e *environment) issue(kind string, lifetime time.Duration) string {
	claims := fmt.Sprintf(`{"token_type":%q,"user_id":%d,"iss":%q,"exp":%d}`, kind, e.user, e.name, time.Now().Add(lifetime).Unix())
	signed := base64URL.EncodeToString([]byte(`{"alg":"HS256","typ":"JWT"}`)) + "." + base64URL.EncodeToString([]byte(claims))
	return signed + "." + e.signature(signed)
}

func (e *environment) signature(signed string) string {
	mac := hmac.New(sha256.New, []byte(e.secret))
	mac.Write([]byte(signed))
	return base64URL.EncodeToString(mac.Sum(nil))
}

func (e *environment) verify(token string) (user int, err error) {
	parts := strings.Split(token, ".")
	if len(parts) != 3 {
		return 0, errors.New("no access token")
	}
	if !hmac.Equal([]byte(parts[2]), []byte(e.signature(parts[0]+"."+parts[1]))) {
		return 0, errors.New("token signature is invalid")
	}
	var claims struct {
		User    int   `json:"user_id"`
		Expires int64 `json:"exp"`
	}
	payload, err := base64URL.DecodeString(parts[1])
	if err == nil {
		err = json.Unmarshal(payload, &claims)
	}
	if err == nil && time.Now().Unix() > claims.Expires {
		err = errors.New("token has expired")
	}
	return claims.User, err
}
