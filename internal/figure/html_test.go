package figure

import (
	"context"
	"encoding/json"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// probe uses the page as a person would, and writes down what it sees.
const probe = `<script>
const seen = {}, texts = selector => [...document.querySelectorAll(selector)].map(e => e.textContent);
const point = (type, clientX, clientY) => canvas.dispatchEvent(new PointerEvent(type, { clientX, clientY }));
const hover = (x, y) => (point("pointermove", x, y), tip.hidden ? "" : tip.textContent);
const inked = (x, y) => (draw(), pen.getImageData(x - 1, y - 1, 3, 3).data.some(v => v > 0));
const [x, y, apart] = [stopX(1), stopY(1), stopX(0) - stopX(1)];
seen.title = document.title;
seen.names = texts("li .name");
seen.legs = texts("li .leg");
seen.drawn = inked((x + stopX(2)) / 2, (y + stopY(2)) / 2) && !inked(view.width / 2, view.height / 2);
seen.hover = hover(x, y);
point("pointerdown", 100, 100); point("pointermove", 60, 130); point("pointerup", 60, 130);
seen.panned = [hover(x, y), hover(x - 40, y + 30)];
canvas.dispatchEvent(new WheelEvent("wheel", { deltaY: -500, clientX: x - 40, clientY: y + 30 }));
seen.zoom = (stopX(0) - stopX(1)) / apart;
seen.zoomed = hover(x - 40, y + 30);
element("fit").click();
seen.fitted = hover(x, y);
list.scrollTop = list.scrollHeight;
list.dispatchEvent(new Event("scroll"));
document.querySelector("li:last-child").click();
seen.clicked = tip.textContent;
seen.injected = "hit" in window || document.images.length > 0;
document.body.append(Object.assign(document.createElement("output"), { textContent: JSON.stringify(seen) }));
</script>`

type observation struct {
	Title, Hover, Zoomed, Fitted, Clicked string
	Names, Legs, Panned                   []string
	Drawn, Injected                       bool
	Zoom                                  float64
}

func observe(t *testing.T, m *Map) (seen observation) {
	t.Helper()
	browser, err := exec.LookPath("chromium")
	if err != nil || testing.Short() {
		t.Skip("needs chromium, and time")
	}
	dir := t.TempDir()
	file := filepath.Join(dir, "a.html")
	page := strings.Replace(string(render(t, m, file)), "</body>", probe+"</body>", 1)
	require.NoError(t, os.WriteFile(file, []byte(page), 0o600))
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND",
		"--user-data-dir=" + dir, "--window-size=1100,700", "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // it will not start as root otherwise
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(ctx, browser, append(args, file)...).Output()
	require.NoError(t, err)
	found := regexp.MustCompile(`<output>(.*)</output>`).FindSubmatch(dom)
	require.NotNil(t, found, "the page's script failed")
	require.NoError(t, json.Unmarshal([]byte(html.UnescapeString(string(found[1]))), &seen))
	return seen
}

func TestPageInBrowser(t *testing.T) {
	seen := observe(t, ring(hostileNames))
	second := "2. " + hostileNames[1]
	assert.False(t, seen.Injected)
	assert.Equal(t, hostileNames[0], seen.Title)
	assert.Equal(t, hostileNames, seen.Names)
	assert.Equal(t, []string{"", "1.5 km"}, seen.Legs[:2])
	assert.True(t, seen.Drawn)
	assert.Equal(t, second, seen.Hover)
	assert.Equal(t, []string{"", second}, seen.Panned)
	assert.Greater(t, seen.Zoom, 2.0)
	assert.Equal(t, second, seen.Zoomed, "zooming keeps the place under the pointer")
	assert.Equal(t, second, seen.Fitted)
	assert.Equal(t, "8. Zoë", seen.Clicked)
}

func TestLongListInBrowser(t *testing.T) {
	names := make([]string, 100_000)
	for i := range names {
		names[i] = "stop " + strconv.Itoa(i+1)
	}
	seen := observe(t, ring(names))
	assert.Less(t, len(seen.Names), 100)
	assert.Equal(t, "100000. stop 100000", seen.Clicked)
}

func TestPageRefersToNothingOutside(t *testing.T) {
	assert.NotRegexp(t, `(?i)https?:|\b(src|href)=|url\(|@import`, string(render(t, ring([]string{"a", "b", "c"}), "a.html")))
}
