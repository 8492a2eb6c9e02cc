package replay

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestGradesOfAFault(t *testing.T) {
	want := Want{Right: []string{"withheld/path", "rejected"}, Near: []string{"lost"}, Cookies: []string{"sid", "chunk.*"}, Login: Out}
	for headline, grade := range map[Headline]Grade{
		{Kind: "withheld", Reason: "path", Cookie: "sid"}:        Right,
		{Kind: "rejected", Reason: "blocked", Cookie: "chunk.1"}: Right,
		{Kind: "withheld", Reason: "host", Cookie: "sid"}:        Vague,
		{Kind: "lost", Reason: "expired"}:                        Vague,
		{SawFailure: true}:                                       Vague,
		{}:                                                       Silent,
		{Kind: "withheld", Reason: "path", Cookie: "theme"}:      Wrong,
		{Kind: "cors"}:                                           Wrong,
		{Kind: "rejected", IsTick: true}:                         FalseTick,
	} {
		assert.Equal(t, grade, want.Grade(headline), "%+v", headline)
	}
}

func TestGradesWhereNothingIsBroken(t *testing.T) {
	for login, grades := range map[string][3]Grade{In: {FalseAlarm, Tick, NoTick}, Out: {FalseAlarm, FalseTick, Quiet}, "": {FalseAlarm, Quiet, Quiet}} {
		for i, headline := range []Headline{{IsAlarm: true}, {IsTick: true}, {SawFailure: true}} {
			assert.Equal(t, grades[i], (&Want{Login: login}).Grade(headline), "%q %+v", login, headline)
		}
	}
}
