package har

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"hash/fnv"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/record"
	"cookieclash/internal/rig/hartest"
)

const loginForm = `<form><input name=user><input type=password name=geheim></form>`

func quoted(text string) string {
	written, _ := json.Marshal(text)
	return string(written)
}

func answer(address, mimeType, text string, header ...string) string {
	headers := hartest.Headers("")
	if len(header) > 0 {
		headers = hartest.Headers(header[0], header[1])
	}
	return hartest.Entry(0, address, headers, `"content":{"mimeType":"`+mimeType+`","text":`+quoted(text)+`}`)
}

func htmlPage(address, text string) string { return answer(address, "text/html; charset=utf-8", text) }

func lastOf(t *testing.T, entries ...string) *record.Entry {
	t.Helper()
	exchanges, _ := mustReadHAR(t, hartest.Log(entries...))
	require.Len(t, exchanges, len(entries))
	return exchanges[len(entries)-1]
}

func digestOf(text string) string {
	h := fnv.New32a()
	_, _ = h.Write([]byte(text))
	return fmt.Sprintf("%x", h.Sum32())
}

func TestTheFormInView(t *testing.T) {
	const field = `<input type=password name=p>`
	alone := digestOf("\np\n1")
	for i, c := range [][2]string{
		{loginForm, digestOf("user\ngeheim\n1")},
		{`<INPUT TYPE=Email NAME="é&amp;"><input type=hidden name=h><INPUT TYPE=PASSWORD><input name=after>`, digestOf("é&\n\n1")},
		{`<input name=search><form>` + field + `<input type=password name=again></form>` + field, digestOf("\np\n2")},
		{`<form><input type=tel name=t></form>` + field, digestOf("t\np\n1")},
		{`<template>` + loginForm + `</template><noscript>` + loginForm + `</noscript>` + field, alone},
		{`<dialog>` + loginForm + `</dialog>`, ""},
		{`<dialog open>` + field, alone},
		{`<div hidden><div></div>` + field + `</div>`, ""},
		{`<div hidden><br></div><img hidden><li hidden><li>` + field, alone},
		{`<p style="color:red; DISPLAY : none !important">` + field, ""},
		{`<input hidden type=password name=trap>` + field, digestOf("\np\n2")},
		{`<!-- ` + field + ` --><script>"` + field + `"</script>`, ""},
		{`<input autocomplete="one-time-code">`, record.CodeForm},
		{`<input hidden autocomplete="one-time-code">`, ""},
		{`<input autocomplete="one-time-code">` + field, alone},
		{"Welcome", ""},
		{strings.Repeat("<b>", 20_000) + strings.Repeat("</i>", 5000) + "\x00" + field + `<a href="`, alone},
		{strings.Repeat(" ", mostBodyBytes) + field, ""},
	} {
		assert.Equal(t, &record.View{Form: c[1]}, lastOf(t, htmlPage("a.test/", c[0])).View, i)
	}
}

func TestWhichAnswersHaveAView(t *testing.T) {
	form := digestOf("user\ngeheim\n1")
	encoded := base64.StdEncoding.EncodeToString([]byte(loginForm + strings.Repeat("x", 2*mostBodyBytes)))
	typeLast := hartest.Entry(0, "a.test/", hartest.Headers(""), `"content":{"text":"`+encoded+`","encoding":"base64","mimeType":"text/html"}`)
	assert.Equal(t, &record.View{Form: form}, lastOf(t, typeLast).View)
	assert.Equal(t, &record.View{Form: form, Frame: 1}, lastOf(t, answer("a.test/", "text/html", loginForm, "Sec-Fetch-Dest", "iframe")).View)
	assert.Nil(t, lastOf(t, answer("a.test/", "text/html", loginForm, "Sec-Fetch-Dest", "empty")).View)
	assert.Nil(t, lastOf(t, answer("a.test/", "text/plain", loginForm, "Sec-Fetch-Dest", "document")).View)
	assert.Nil(t, lastOf(t, typeLast, htmlPage("a.test/", "")).View)
	assert.Nil(t, lastOf(t, strings.Replace(htmlPage("a.test/", "Found"), `"status":200`, `"status":302`, 1)).View)
}

func TestLinksToAnEarlierForm(t *testing.T) {
	login := htmlPage("a.test/app/Index.php?do=login&lang=de&next=%2Fhome", loginForm)
	for markup, links := range map[string]bool{
		`<a href="../app/Index.php?lang=de&amp;do=login#top">`:                                   true,
		`<A HREF="//A.test:443/app/Index.php?do=login&lang=de&t=01234567890123456789&r=http:x">`: true,
		`<base href="/app/"><a href="Index.php?do=login&lang=de">`:                               true,
		`<a href="/app/Index.php?do=login&lang=de&t=0123456789012345678">`:                       false,
		`<a href="/app/Index.php?do=logout&lang=de">`:                                            false,
		`<a href="//b.test/app/Index.php?do=login&lang=de"><a href="%zz:">`:                      false,
		`<link href="/app/Index.php?do=login&lang=de">`:                                          false,
		`<template><a href="/app/Index.php?do=login&lang=de"></template>`:                        false,
	} {
		var want []string
		if links {
			want = []string{digestOf("user\ngeheim\n1")}
		}
		assert.Equal(t, want, lastOf(t, login, htmlPage("a.test/shop/x", markup+markup)).View.Links, markup)
	}
}

func TestOnlyTheNewestFormsAreRemembered(t *testing.T) {
	var entries []string
	for i := range mostRemembered + 1 {
		entries = append(entries, htmlPage(fmt.Sprint("a.test/", i), fmt.Sprintf("<input type=password name=f%d>", i)))
	}
	x := lastOf(t, append(entries, htmlPage("a.test/", `<a href=0><a href=1>`))...)
	assert.Equal(t, []string{digestOf("\nf1\n1")}, x.View.Links)
}

func TestSendsPassword(t *testing.T) {
	text := func(body string) string { return `"text":` + quoted(body) }
	for postData, want := range map[string]bool{
		`"params":[{"value":"x","name":"user%5Bpassword%5D"}]`:                           true,
		`"params":[{"name":"q","value":"password"}]`:                                     false,
		text("a=1&geheim=x"):                                                             true,
		text("a=geheim&passenger=1&compass=2"):                                           false,
		text("my password is=x"):                                                         false,
		text(`{"a":"\"","v":[{"userPwd" :1}]}`):                                          true,
		text(`{"gehei\u006d":1}`):                                                        true,
		text(`{"grant":"password","a":"\`):                                               false,
		text("--b\r\nContent-Disposition: form-data; name=\"geheim\"\r\n\r\nx\r\n--b--"): true,
		text("--b\r\nContent-Disposition: form-data; name=\"f\"; filename=\"pass\"\r\n\r\npwd=1\r\n"): false,
		text(strings.Repeat("[", 50_000) + `{"pass":"` + strings.Repeat("x", 2*mostBodyBytes)):        true,
		text(strings.Repeat("x", mostBodyBytes) + "&pass=1"):                                          false,
	} {
		post := hartest.Entry(0, "a.test/", `"postData":{`+postData+`}`, hartest.Headers(""))
		exchanges, _ := mustReadHAR(t, hartest.Log(htmlPage("a.test/", loginForm), post, htmlPage("a.test/", "")))
		assert.Equal(t, want, exchanges[1].SendsPassword, "%.80s", postData)
		assert.False(t, exchanges[2].SendsPassword)
	}
	assert.False(t, lastOf(t, hartest.Entry(0, "a.test/", `"postData":{"text":"geheim=x"}`, hartest.Headers(""))).SendsPassword)
}

func TestTheAnswerTellsWhatARequestWasFor(t *testing.T) {
	for entry, want := range map[string]string{
		answer("a.test/", "text/html", ""):                                                            "document",
		answer("a.test/", "text/html", "", "X-Requested-With", "XMLHttpRequest"):                      "call",
		answer("a.test/", "text/html", "", "Accept", "*/*"):                                           "",
		answer("a.test/", "application/problem+json", ""):                                             "call",
		answer("a.test/", "application/json", "", "Accept", "text/html,*/*"):                          "document",
		answer("a.test/", "font/woff2", ""):                                                           "asset",
		answer("a.test/a.js.map?v=1", "application/json", ""):                                         "asset",
		answer("a.test/", "application/wasm", "", "Sec-Fetch-Dest", "empty"):                          "asset",
		answer("a.test/", "image/png", "", "Sec-Fetch-Dest", "document"):                              "document",
		hartest.Entry(0, "a.test/", hartest.Headers(""), hartest.Headers("Content-Type", "text/css")): "asset",
	} {
		x := lastOf(t, entry)
		got := x.Destination
		if x.Asset {
			got = "asset"
		} else if len(x.Frames) > 0 {
			got = "call"
		}
		assert.Equal(t, want, got, entry)
	}
}

func TestLacksCookies(t *testing.T) {
	for _, c := range []struct {
		creator, header string
		want            bool
	}{{"WebInspector", "Accept", true}, {"WebInspector", "Cookie", false}, {"WebInspector", "Authorization", false}, {"Firefox", "Accept", false}} {
		file := `{"log":{"creator":{"name":"` + c.creator + `"},"entries":[` + answer("a.test/", "", "", c.header, "a=1") + `]}}`
		recording, _, err := readExchanges(strings.NewReader(file))
		require.NoError(t, err)
		assert.Equal(t, c.want, recording.LacksCookies, c)
	}
}

func TestBodiesShareTheirMemory(t *testing.T) {
	entry := htmlPage("a.test/", strings.Repeat("x", 2*mostBodyBytes))
	file := strings.NewReader(hartest.Log(strings.Repeat(entry+",", 29) + entry))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, exchanges, err := readExchanges(file)
	runtime.ReadMemStats(&after)
	require.NoError(t, err)
	require.NotNil(t, exchanges[29].View)
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(8<<20))
}
