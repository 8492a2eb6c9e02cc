package recorder

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAPageKeepsItsFormAndWords(t *testing.T) {
	page := `<style>p{}</style><!-- c --><p role="alert">No<svg><svg><path/></svg><g/></svg></p><script>"<p>"</script><svg/><input type=password>`
	assert.Equal(t, `<p role="alert">No</p><svg/><input type=password>`, withoutCode(page))
}

func TestOnlyIdleAssetsAreThinned(t *testing.T) {
	count := thinner(mostIdleAssets)
	assert.False(t, count.keeps("image", 200, false))
	assert.True(t, count.keeps("image", 200, true))
	assert.True(t, count.keeps("script", 401, false))
	assert.True(t, count.keeps("fetch", 200, false))
	assert.True(t, count.keeps("document", 200, false))
	assert.True(t, count.keeps("image", 200, false))
}
