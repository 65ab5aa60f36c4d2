package output_test

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/input"
	"github.com/tourcut/tourcut/internal/output"
)

const (
	plane  = "name,x,y,order\n=1+1,0,0,\"a, b\"\nMill,-3,0\n@x,-3,4,+49 30\n"
	places = "name,lat,lon\n<b>&\x1b,10,179\nB,20,-179\n"
)

func load(t *testing.T, content string) *input.Document {
	doc, err := input.Read(strings.NewReader(content), "trip.csv", input.Options{})
	require.NoError(t, err)
	return doc
}

func written(t *testing.T, content, extension string, route output.Route) string {
	path := filepath.Join(t.TempDir(), "route"+extension)
	require.NoError(t, output.Write(path, load(t, content), route))
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func TestTextFormats(t *testing.T) {
	closed, path := output.Route{Order: []int{0, 2, 1}}, output.Route{Order: []int{1, 0}, Path: true}
	require.Equal(t, "route_order,name,x,y,order,leg,total\n1,'=1+1,0,0,\"a, b\",0,0\n2,'@x,-3,4,'+49 30,5,5\n3,Mill,-3,0,,4,9\n4,'=1+1,0,0,\"a, b\",3,12\n",
		written(t, plane, ".CSV", closed))
	require.Equal(t, "\ufefforder;name;x (m);y (m);leg_m;total_m\n1;Zoë;-0,5;0;0;0\n2;A;0;0;0,5;0,5\n",
		written(t, "name;x (m);y (m)\nA;0;0\nZoë;-0,5;0", ".csv", path))
	require.Equal(t, "order,name,leg,total\n1,A,0,0\n2,B,0.1,0.1\n3,A,0.2,0.3\n", written(t, ",A,B\nA,0,0.1\nB,0.2,0", ".csv", output.Route{Order: []int{0, 1}}))
	require.Equal(t, "NAME : trip\nTYPE : TOUR\nDIMENSION : 3\nTOUR_SECTION\n1\n3\n2\n-1\nEOF\n", written(t, plane, ".tour", closed))
	require.Equal(t, "3\n0 2 1 \n", written(t, plane, ".sol", closed))
	require.JSONEq(t, `{"name":"trip","cities":3,"length":12,"tour":[1,3,2],"labels":["=1+1","@x","Mill"]}`, written(t, plane, ".json", closed))
	closed.Report = map[string]string{"status": "optimal"}
	require.JSONEq(t, `{"status":"optimal"}`, written(t, plane, ".json", closed))
}

func TestGPX(t *testing.T) {
	type point struct {
		Lat  float64 `xml:"lat,attr"`
		Lon  float64 `xml:"lon,attr"`
		Name string  `xml:"name"`
	}
	var file struct {
		Waypoints []point `xml:"wpt"`
		Route     []point `xml:"rte>rtept"`
	}
	require.NoError(t, xml.Unmarshal([]byte(written(t, places, ".gpx", output.Route{Order: []int{0, 1}})), &file))
	a, b := point{10, 179, "<b>&\ufffd"}, point{20, -179, "B"}
	require.Equal(t, []point{a, b}, file.Waypoints)
	require.Equal(t, []point{a, b, a}, file.Route)
}

func TestGeoJSON(t *testing.T) {
	content := written(t, places, ".geojson", output.Route{Order: []int{0, 1}, Path: true})
	var file struct {
		Features []struct{ Geometry json.RawMessage }
	}
	require.NoError(t, json.Unmarshal([]byte(content), &file))
	require.JSONEq(t, `{"type":"MultiLineString","coordinates":[[[179,10],[180,15]],[[-180,15],[-179,20]]]}`, string(file.Features[0].Geometry))
	again, first := load(t, content).Instance, load(t, places).Instance
	require.Equal(t, first.Points(), again.Points())
	require.Equal(t, first.Labels, again.Labels)
}

func TestCheckFormat(t *testing.T) {
	require.ErrorContains(t, output.CheckFormat("route.txt", nil), ".geojson")
	require.ErrorContains(t, output.CheckFormat("route.gpx", load(t, plane)), "needs latitudes")
	require.NoError(t, output.CheckFormat("route.gpx", load(t, places)))
}

func TestFilesAreKeptSafe(t *testing.T) {
	folder := t.TempDir()
	file, link := filepath.Join(folder, "in.csv"), filepath.Join(folder, "link.csv")
	require.NoError(t, os.WriteFile(file, []byte("old"), 0o600))
	holds := func(want string, files int) {
		got, err := os.ReadFile(file)
		require.NoError(t, err)
		require.Equal(t, want, string(got))
		entries, err := os.ReadDir(folder)
		require.NoError(t, err)
		require.Len(t, entries, files)
	}
	write := func(fault error) func(io.Writer) error {
		return func(w io.Writer) error {
			_, err := io.WriteString(w, strings.Repeat("new", 1<<16))
			return errors.Join(err, fault)
		}
	}
	require.NoError(t, output.Check(link, file))
	require.ErrorContains(t, output.Check(folder+"/./in.csv", file), "it is the input file")
	require.ErrorContains(t, output.Check(folder, file), "it is a folder")
	require.ErrorContains(t, output.Check(filepath.Join(folder, "missing", "out.csv"), file), "out.csv")
	require.ErrorIs(t, output.Atomic(file, write(io.ErrShortWrite)), io.ErrShortWrite)
	holds("old", 1)

	if runtime.GOOS == "windows" {
		return // links need a privilege there
	}
	require.NoError(t, os.Symlink(file, link))
	require.ErrorContains(t, output.Check(link, file), "it is the input file")
	require.NoError(t, output.Atomic(link, write(nil)))
	holds(strings.Repeat("new", 1<<16), 2)
	info, err := os.Stat(file)
	require.NoError(t, err)
	require.Equal(t, os.FileMode(0o600), info.Mode().Perm())
}

func TestTerminal(t *testing.T) {
	require.Equal(t, `Zoë \x1b[2J\x0d\x9b\u202e 👩‍💻`, output.Terminal("Zoë\n\x1b[2J\r\u009b\u202e\t👩‍💻"))
}
