package known

import (
	"slices"
	"strings"
	"sync"
)

var (
	// joiningWords give an address its purpose only beside another: /log-out, /idp/response.
	joiningWords = listOf(`log logged sign in out on off session sessions end new destroy code idp complete redirect response who am i info`)
	fileEndings  = listOf(`js mjs css map php png jpg jpeg gif svg ico webp woff xml asp aspx ashx jsp do htm html json txt`)
	// commonWords name a route in many apps. None is a usual name for a person.
	commonWords = listOf(`about access action actions ajax and apps assets authentication authorization backend billing blog by cart change
		check checkout client config configuration connect consent console contact cookie create credentials current dashboard data
		docs download edit email en events favicon feed files forgot form get graphql health help home id identity images img index
		internal is items js keys known link list logs main manage media messages mfa my next notifications of openid or order orders
		org orgs otp page pages password portal post posts private products projects protected protocol provider providers public
		query realms register rest rpc search secure security service services settings setup shop signup site socket spring start
		static status store team teams to tokens trpc up update upload v validate view web webhooks well with ws www`)
	// protocolWords are too odd to pass for English.
	protocolWords = listOf(`http https xmlhttprequest`)
	// secretWords come before a secret in a path, as do the actionWords.
	secretWords = listOf(`session sessions tokens sid key keys code codes otp password secret ticket link share invitation invitations
		invites verification confirmation activation recover unlock`)
)

var neededWords = sync.OnceValue(func() list {
	needed := slices.Concat(logoutWords, callbackWords, loginWords, loginEndings, tokenPaths, renewalWords,
		csrfWords, joiningWords, fileEndings)
	for _, pack := range Packs {
		for _, path := range pack.Paths {
			needed = append(needed, wordsOf(path)...)
		}
		for path := range pack.Addresses {
			needed = append(needed, wordsOf(path)...)
		}
	}
	return needed
})

// IsNeededWord reports whether a finding may rest on this word of a path.
func IsNeededWord(word string) bool { return neededWords().has(strings.ToLower(word)) }

// IsCommonWord reports whether a word of a path is needed, or is so usual that it says nothing of its user.
func IsCommonWord(word string) bool {
	word = strings.ToLower(word)
	lists := []list{neededWords(), routeWords, errorWords, commonWords, protocolWords, actionWords, secretWords}
	return slices.ContainsFunc(lists, func(l list) bool { return l.has(word) })
}

// LeadsToSecret guesses that what follows a segment of a path is a code or a token, however much it looks like words.
func LeadsToSecret(segment string) bool {
	words := wordsOf(segment)
	return actionWords.among(words) || secretWords.among(words)
}

// IsAttribute reports whether a name is one of a cookie's attributes.
func IsAttribute(name string) bool {
	return listOf(`path domain expires max-age samesite priority secure httponly partitioned`).has(strings.ToLower(name))
}
