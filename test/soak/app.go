package main

import (
	"crypto/rand"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// app is the server of one history.
type app struct {
	// finished gets the path of each beacon.
	finished chan string

	mutex sync.Mutex
	*login
	// log has a line for each request that needed the login, could fail, or was an action.
	log      []string
	requests int
	// asked counts the requests for each path.
	asked map[string]int
	// actions lists the requests that change something on the server. Loads counts the page's.
	actions []string
	loads   int
	// judged and accepted tell of the latest request for the guarded address.
	judged, accepted bool
	// meanwhile, if set, runs while an answer that renews nothing is on its way.
	meanwhile func()
}

func newApp(h *history) *app {
	return &app{login: newLogin(h), finished: make(chan string, 1), asked: map[string]int{}}
}

// inspect reads the server's state between requests.
func inspect[T any](a *app, read func() T) T {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	return read()
}

func (a *app) setMeanwhile(run func()) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	a.meanwhile = run
}

func (a *app) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Cache-Control", "no-store")
	header.Set("Content-Type", "text/html")
	header.Set("Access-Control-Allow-Origin", r.Header.Get("Origin"))
	header.Set("Access-Control-Allow-Credentials", "true")

	a.mutex.Lock()
	status, body := a.answer(header, r)
	a.note(r, status)
	meanwhile := a.meanwhile
	a.mutex.Unlock()

	// A poll that overtook a renewal would send a spent token, whoever had made the request.
	if path := r.URL.Path; meanwhile != nil && (path == guardedPath || path == feedPath) && header.Get("Set-Cookie") == "" {
		meanwhile()
	}
	w.WriteHeader(status)
	fmt.Fprint(w, body)
}

func (a *app) note(r *http.Request, status int) {
	a.requests++
	path := r.URL.Path
	a.asked[path]++
	if strings.HasPrefix(path, beaconPath) {
		a.loads++
		return
	}
	if a.isAction(r) {
		a.actions = append(a.actions, r.Method+" "+r.URL.RequestURI())
	}
	if a.isAction(r) || slices.Contains([]string{guardedPath, feedPath, pollPath}, path) {
		a.log = append(a.log, fmt.Sprintf("%d %s %s [%s]", status, r.Method, path, r.Header.Get("Cookie")))
	}
}

// isAction counts a request that is refused too, since whoever sent it could not know that it would be.
func (a *app) isAction(r *http.Request) bool {
	takesGET := r.URL.Path == orderPath || r.URL.Path == logoutPath || r.URL.Path == guardedPath && a.isFormResult
	return r.Method == http.MethodPost || takesGET || r.URL.Query().Has("code")
}

func (a *app) answer(header http.Header, r *http.Request) (status int, body string) {
	switch step, err := strconv.Atoi(r.URL.Query().Get("step")); {
	case err == nil:
		return a.takeStep(header, r, step)
	case r.URL.Path == a.passing.path && a.asked[r.URL.Path] < a.passing.requests:
		return http.StatusUnauthorized, a.html("Please log in")
	case strings.HasPrefix(r.URL.Path, beaconPath):
		header.Add("Set-Cookie", "visits=1; Path=/")
		select {
		case a.finished <- r.URL.Path:
		default:
		}
		return http.StatusOK, ""
	}
	switch r.URL.Path {
	case guardedPath:
		status, text := a.guard(header, r)
		return status, a.html(text)
	case cartPath:
		return http.StatusOK, form(guardedPath, `<input name="item" value="7">`)
	case inboxPath:
		return http.StatusOK, head
	case pollPath:
		accepted, renewed := a.useAny(cookiesIn(r))
		setCookies(header, renewed)
		return map[bool]int{true: http.StatusOK, false: http.StatusUnauthorized}[accepted], ""
	case logoutPath:
		for _, c := range a.logOut() {
			header.Add("Set-Cookie", c.line()+"; Max-Age=0")
		}
	}
	return http.StatusOK, a.html("Welcome")
}

// takeStep gives one of the history's responses, which leads on to the next.
func (a *app) takeStep(header http.Header, r *http.Request, i int) (status int, body string) {
	response := a.responses[i]
	if response.isPost && r.Method != http.MethodPost {
		return http.StatusOK, form(a.step(i), `<input name="username" value="ada"><input name="password" type="password" value="secret">`)
	}
	setCookies(header, response.cookies)
	// A redirect would make an unrelated response a part of this login.
	if response.isPost && i+1 < len(a.responses) && !a.responses[i+1].isPost {
		return http.StatusOK, fmt.Sprintf("%s<script>location.replace(%q)</script>", head, a.step(i+1))
	}
	header.Set("Location", a.step(i+1))
	return http.StatusFound, ""
}

func cookiesIn(r *http.Request) (sent []cookie) {
	for _, c := range r.Cookies() {
		sent = append(sent, cookie{name: c.Name, value: c.Value})
	}
	return sent
}

func setCookies(header http.Header, cookies []cookie) {
	for _, c := range cookies {
		header.Add("Set-Cookie", c.line())
	}
}

func (a *app) guard(header http.Header, r *http.Request) (status int, text string) {
	if a.limit > 0 && a.asked[guardedPath] >= a.limit {
		header.Set("Retry-After", "60")
		return http.StatusTooManyRequests, "Slow down"
	}
	if a.postOnly && r.Method != http.MethodPost {
		header.Set("Allow", http.MethodPost)
		return http.StatusMethodNotAllowed, "Use POST"
	}
	sent := cookiesIn(r)
	accepted, renewed := a.use(sent)
	a.judged, a.accepted = true, accepted
	setCookies(header, renewed)
	switch {
	case !accepted:
		status, text = a.refuse(header, a.isAnonymous(sent))
	case a.lacksRole:
		status, text = http.StatusForbidden, "For administrators only"
	default:
		status, text = http.StatusOK, "Your account"
	}
	if a.denial == byNoisyBody {
		text += " " + rand.Text()
	}
	return status, text
}

func (a *app) refuse(header http.Header, isAnonymous bool) (status int, text string) {
	// A redirect would take the tab off the address. Staying stands for a tab that was opened before the fault.
	stays := a.way == ownAddress && a.asked[guardedPath] == 0
	switch {
	case a.denial == byStatus:
		return http.StatusUnauthorized, "Please log in"
	case a.denial == byRedirect && !stays:
		header.Set("Location", "/login?next="+guardedPath)
		return http.StatusFound, ""
	case a.denial == byPlainRedirect && !stays:
		header.Set("Location", "/start")
		return http.StatusFound, ""
	case a.denial == byTwoBodies && !isAnonymous:
		return http.StatusOK, "Your session has expired"
	}
	return http.StatusOK, "Please log in"
}
