package experiment

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"cookieclash/internal/rig/cookietest"
	"cookieclash/internal/rig/proptest"
	"cookieclash/rfc6265"
)

var whole = flag.Bool("whole", false, "run every search, and not a sample")

// jarOf gives login-like names to the cookies at some places.
func jarOf(size int, logins ...int) []rfc6265.Cookie {
	jar := make([]rfc6265.Cookie, size)
	for i := range jar {
		jar[i] = cookietest.Cookie(fmt.Sprintf("%s%d=1%s", map[bool]string{true: "session", false: "c"}[slices.Contains(logins, i)], i, own))
	}
	return jar
}

func at(jar []rfc6265.Cookie, places []int) (cookies []rfc6265.Cookie) {
	for _, i := range slices.Sorted(slices.Values(places)) {
		cookies = append(cookies, jar[i])
	}
	return cookies
}

// picky crashes on any culprit, and denies a request that lacks a needed cookie.
func picky(jar []rfc6265.Cookie, culprits, needed []int) Sender {
	return func(sent []rfc6265.Cookie) (Answer, error) {
		has := func(i int) bool {
			return slices.ContainsFunc(sent, func(c rfc6265.Cookie) bool { return c.Name == jar[i].Name })
		}
		switch {
		case slices.ContainsFunc(culprits, has):
			return Answer{Status: 500}, nil
		case slices.ContainsFunc(needed, func(i int) bool { return !has(i) }):
			return denied, nil
		default:
			return welcome, nil
		}
	}
}

func TestOneCulpritAmong100TakesAtMost30Requests(t *testing.T) {
	worst := 0
	// Six login-like names are the most that get a try each, and so the worst case.
	jar := jarOf(100, 0, 20, 40, 60, 80, 99)
	for culprit := range jar {
		for needed := range jar {
			if culprit != needed && (*whole || (culprit+needed)%33 == 0) {
				search, err := repeating(picky(jar, []int{culprit}, []int{needed})).Find(jar, nil)
				require.NoError(t, err)
				require.Equal(t, jar[culprit:culprit+1], search.Accusation.Cookies)
				worst = max(worst, len(search.Tries))
			}
		}
	}
	t.Logf("worst %d", worst)
	assert.LessOrEqual(t, worst, 30)
}

// With -v and -whole this prints the figures in docs/figures.md.
func TestRequestCounts(t *testing.T) {
	jars := map[bool]int{false: 100, true: 1000}[*whole]
	for _, c := range []struct{ culprits, needed, most, leastPercent int }{
		{1, 0, 30, 100}, {1, 1, 30, 100}, {1, 2, MostRequests, 99}, {1, 3, MostRequests, 95}, {2, 1, MostRequests, 80},
	} {
		random := rand.New(rand.NewPCG(6265, 0))
		found, total, worst := 0, 0, 0
		for range jars {
			jar := jarOf(100, random.Perm(100)[:[]int{0, 1, 3, 6, 7, 20, 50, 100}[random.IntN(8)]]...)
			places := random.Perm(100)
			culprits := places[:c.culprits]
			if search, err := repeating(picky(jar, culprits, places[c.culprits:][:c.needed])).Find(jar, nil); err == nil {
				require.Equal(t, at(jar, culprits), search.Accusation.Cookies)
				found, total, worst = found+1, total+len(search.Tries), max(worst, len(search.Tries))
			}
		}
		t.Logf("%d culprits, %d needed: found %d, mean %.1f, worst %d", c.culprits, c.needed, found, float64(total)/float64(found), worst)
		assert.GreaterOrEqual(t, found*100, c.leastPercent*jars)
		assert.LessOrEqual(t, worst, c.most)
	}
}

func TestOnlyCulpritsAreAccused(t *testing.T) {
	found, cases := 0, 0
	proptest.Check(t, func(t *rapid.T) {
		cases++
		size := rapid.IntRange(8, 40).Draw(t, "size")
		place := rapid.IntRange(0, size-1)
		jar := jarOf(size, rapid.SliceOf(place).Draw(t, "logins")...)
		places := rapid.SliceOfNDistinct(place, 3, 7, rapid.ID).Draw(t, "places")
		count := rapid.IntRange(1, 3).Draw(t, "culprits")
		protected := map[rfc6265.Key]bool{}
		for _, i := range rapid.SliceOfN(place, 0, 2).Draw(t, "protected") {
			protected[jar[i].Key] = true
		}
		search, err := repeating(func(sent []rfc6265.Cookie) (Answer, error) {
			for key := range protected {
				assert.True(t, slices.ContainsFunc(sent, func(c rfc6265.Cookie) bool { return c.Key == key }), "a protected cookie is always sent")
			}
			return picky(jar, places[:count], places[count:])(sent)
		}).Find(jar, protected)
		assert.LessOrEqual(t, len(search.Tries), MostRequests)
		if err != nil {
			assert.Empty(t, search.Accusation.Cookies)
			return
		}
		found++
		assert.Equal(t, at(jar, places[:count]), search.Accusation.Cookies)
	})
	assert.Greater(t, found*4, cases, "the generator should produce accusations to check")
}

func TestAStaleLoginOfSeveralCookiesIsFound(t *testing.T) {
	for _, order := range [][]string{{"good", "old"}, {"old", "good"}} {
		jar, readsLast := []rfc6265.Cookie{{Key: rfc6265.Key{Name: "theme"}}}, order[len(order)-1] != "good"
		for _, value := range order {
			for _, name := range []string{"access", "refresh", "csrftoken"} {
				jar = append(jar, rfc6265.Cookie{Key: rfc6265.Key{Name: name}, Value: value})
			}
		}
		search, err := repeating(func(sent []rfc6265.Cookie) (Answer, error) {
			read := map[string]string{}
			for _, c := range sent {
				if readsLast || read[c.Name] == "" {
					read[c.Name] = c.Value
				}
			}
			if read["access"] == "good" && read["refresh"] == "good" && read["csrftoken"] == "good" {
				return welcome, nil
			}
			return denied, nil
		}).Find(jar, nil)
		require.NoError(t, err, order)
		want := jar[1:4]
		if readsLast {
			want = jar[len(jar)-3:]
		}
		assert.Equal(t, want, search.Accusation.Cookies, order)
	}
}

func TestFindAccusesNothing(t *testing.T) {
	jar, down := jarOf(100), errors.New("down")
	for want, send := range map[error]Sender{
		ErrWorks: picky(jar, nil, []int{1}),
		ErrNoSet: picky(jar, []int{1}, []int{1}),
		ErrLimit: picky(jar, []int{5, 15, 25, 35, 45, 55, 65, 75, 85, 90, 95, 99}, nil),
		down:     func([]rfc6265.Cookie) (Answer, error) { return Answer{}, down },
	} {
		search, err := repeating(send).Find(jar, nil)
		require.ErrorIs(t, err, want)
		assert.Empty(t, search.Accusation.Cookies)
		assert.LessOrEqual(t, len(search.Tries), MostRequests)
	}
}

func TestBackendsThatAnswerInTurnFrameNoCookie(t *testing.T) {
	for _, turns := range []string{"-+", "--+", "-++", "-+-", "--++", "-++-", "---+", "-+++"} {
		for size := 1; size <= 40; size++ {
			n := -1
			search, err := repeating(func([]rfc6265.Cookie) (Answer, error) {
				n++
				return map[byte]Answer{'+': welcome, '-': denied}[turns[n%len(turns)]], nil
			}).Find(jarOf(size), nil)
			require.Error(t, err, "%s with %d cookies", turns, size)
			assert.Empty(t, search.Accusation.Cookies)
		}
	}
}
