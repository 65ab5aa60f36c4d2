package input_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/input"
	"github.com/tourcut/tourcut/tsplib"
)

type options = input.Options

// A form is one way to write a file, and the options that it needs.
type form struct {
	content string
	options options
}

func read(t testing.TB, f form) *input.Document {
	t.Helper()
	doc, err := input.Read(strings.NewReader(f.content), "file", f.options)
	require.NoError(t, err, f.content)
	return doc
}

func labels(inst *tsplib.Instance) (all []string) {
	for i := range inst.Size() {
		all = append(all, inst.Label(i))
	}
	return all
}

func distances(inst *tsplib.Instance) (all []float64) {
	for i := range inst.Size() {
		for j := range inst.Size() {
			all = append(all, inst.Distance(i, j))
		}
	}
	return all
}

func each(t *testing.T, forms []form, check func(t *testing.T, f form, doc *input.Document)) {
	for k, f := range forms {
		t.Run(fmt.Sprint(k), func(t *testing.T) { check(t, f, read(t, f)) })
	}
}

func TestPlaces(t *testing.T) {
	const body = "Mill,49.5,-8.25\nOld Pier,50.125,2.75\nZoë,-3,170\n"
	each(t, []form{
		{content: "name,lat,lon\n" + body},
		{content: "Monday's stops\n\nExported,2024\nSTOP , Latitude (°N) ,\"Longitude (°E)\"\n" + body + ",,\n \n"},
		{content: "sep=,\nCustomer Name,stop_lat,stop_lon\n,deg,deg\n" + body + "Total,96.625,164.5\n"},
		{content: ",Position,\nOrt,Breitengrad,Längengrad\n# checked\n" + body},
		{content: "Имя,Широта,Долгота\n" + body},
		{content: ",,,\n,name,pickupLat,pickupLng\n,Mill,49.5,-8.25\n,Old Pier,50.125,2.75\n,Zoë,-3,170"},
		{content: "lon;id;name;lat;note\n-8,25;7;Mill;49,5;a, b\n2,75;8;Old Pier;50,125\n170;9;Zoë;-3;\"c\n\"\"d\"\"\""},
		{content: "name,lat,lon\nMill,\"49,5\",\"−8,25\"\nOld Pier,\"50,125\",\"2,75\"\nZoë,-3,１７０"},
		{content: "name\tlat\tlon\nMill\t49°30'N\t8°15'0\"W\nOld Pier\tN 50.125\t2.75° E\nZoë\t3 S\t170°"},
		{content: "# name lat lon\nMill   49.5  -8.25\n\"Old Pier\" 50.125 2.75\n# next day\n Zoë -3 170 \n"},
		{content: "name lat lon\nMill 49.5 -8.25\nOld Pier 50.125 2.75\nZoë -3 170"},
		{content: "| name | lat | lon |\n|---|--:|--:|\n| Mill | 49.5 | -8.25 |\n| Old Pier | 50.125 | 2.75 |\n| Zoë | -3 | 170 |"},
		{content: "name,from,to,lat,lon\nMill,8:00,9:00,49.5,-8.25\nOld Pier,8:00,9:00,50.125,2.75\nZoë,,,-3,170"},
		{content: "name,lat/lon\nMill,\"49.5, -8.25\"\nOld Pier,50.125 2.75\nZoë,\"(-3,170)\""},
		{content: "name,lat,lon\nMill,49.5,-8.25\nOld Pier,50.125,2.75\nZo\xeb,-3,170"},
		{"name,lat,lon\nMill,49.5,-8.25\nOld Pier,50.125,2.75\nZo\x89,-3,170", options{Encoding: "CP850"}},
		{body, options{Columns: "name,lat,lon"}},
		{body, options{Metric: "haversine"}},
		{"Stops\n" + body, options{Columns: "lat=2,lon=3"}},
		{"who,a,b\n" + body, options{Columns: "name, latitude, longitude"}},
		{"who,a,b\n" + body, options{Columns: "lon=B,lat=A"}},
		{"name,lon,lat\n" + body, options{Columns: "name,lat,lon"}},
		{"name,y,x\n" + body, options{Metric: "haversine"}},
		{"name,lat,lon,x,y\n" + strings.ReplaceAll(body, "\n", ",1,2\n"), options{Columns: "lat,lon"}},
		{"who,lat,lon,name\n" + strings.ReplaceAll(body, "\n", ",x\n"), options{Columns: "name=who"}},
		{"Mill,49.5N,8.25W\nOld Pier,50.125N,2.75E\nZoë,3S,170E", options{Columns: "name,lat,lon"}},
		{content: `[{"name":"Mill","lat":49.5,"lng":-8.25},{"lng":2.75,"lat":"50.125","name":"Old Pier"},{"name":"Zo\u00eb","lat":-3,"lng":170},]`},
		{content: "{\"id\":\"Mill\",\"at\":{\"lat\":49.5,\"lon\":-8.25}}\n{\"id\":\"Old Pier\",\"at\":{\"lat\":50.125,\"lon\":2.75}}\n{\"id\":\"Zoë\",\"at\":{\"lat\":-3,\"lon\":170}}"},
		{`{"stops":[["Mill",49.5,-8.25],["Old Pier",50.125,2.75],["Zoë",-3,170]]}`, options{Columns: "name,lat,lon"}},
		{content: `// stops
			{"type":"FeatureCollection","features":[
			{"type":"Feature","properties":{"name":"route"},"geometry":{"type":"LineString","coordinates":[[0,0],[1,1]]}},
			{"type":"Feature","id":1,"properties":{"lat":0,"name":"Mill"},"geometry":{"type":"Point","coordinates":[-8.25,49.5,120]}},
			{"type":"Feature","properties":{"name":"Old Pier"},"geometry":{"type":"MultiPoint","coordinates":[[2.75,50.125]]}},
			{"geometry":{"coordinates":[170,-3],"type":"Point"},"properties":{"name":"Zoë"},"type":"Feature"}]}`},
	}, func(t *testing.T, f form, doc *input.Document) {
		require.Equal(t, tsplib.Haversine, doc.Instance.Metric(), f.content)
		require.Equal(t, []tsplib.Point{{X: 49.5, Y: -8.25}, {X: 50.125, Y: 2.75}, {X: -3, Y: 170}}, doc.Instance.Points(), f.content)
		require.Equal(t, []string{"Mill", "Old Pier", "Zoë"}, labels(doc.Instance), f.content)
		require.Contains(t, doc.Notes[0], "km")
	})
}

func TestPlanePoints(t *testing.T) {
	each(t, []form{
		{content: "x,y\n1234.5,7\n0,2000\n3,4"},
		{content: "1234.5 7\n0\t2000\n3 4"},
		{content: "3\n1234.5 7\n0 2000\n3 4"},
		{content: "Holes, left side\n1234.5 7\n0 2000\n3 4"},
		{content: "1234,5 7\n0 2000\n3 4"},
		{content: "1234.5, 7\n0, 2000\n3, 4"},
		{content: "1 1234.5 7\n2 0 2000\n3 3 4"},
		{content: "#1 1234.5 7\n#2 0 2000\n#3 3 4"},
		{content: "Yard 7  1234.5 7\nB 0 2000\nOld Town Hall 3 4"},
		{content: ",0,1\n0,1234.5,7\n1,0,2000\n2,3,4"},
		{",0,1\n0,1234.5,7\n1,0,2000\n2,3,4", options{Columns: "name,x,y"}},
		{content: "A,1234.5,7\nB,0,2000\nC,3,4"},
		{content: "X [mm];Y [mm]\n1.234,5;7\n0;2.000\n3;4"},
		{content: "Easting;Northing\n1\u00a0234,5;7\n0;2 000\n3;4"},
		{content: "pos_x,pos_y,z\n\"1,234.5\",7,\n0,\"2,000\",\n3,4,"},
		{content: "YCOORD.\tXCOORD.\n7\t1'234.5\n2e3\t0\n+4\t3."},
		{content: "[[1234.5, 7], [0, 2000], [3, 4]]"},
		{"a,b\n1234.5,7\n0,2000\n3,4", options{Format: "points"}},
		{"9,1234.5,7\n4,0,2000\n6,3,4", options{Columns: "_,x,y"}},
		{"lon,lat\n1234.5,7\n0,2000\n3,4", options{Metric: "euclidean"}},
	}, func(t *testing.T, f form, doc *input.Document) {
		require.Equal(t, tsplib.Euclidean, doc.Instance.Metric(), f.content)
		require.Equal(t, []tsplib.Point{{X: 1234.5, Y: 7}, {Y: 2000}, {X: 3, Y: 4}}, doc.Instance.Points(), f.content)
		require.Empty(t, doc.Warnings, f.content)
	})
	doc := read(t, form{content: "x (mm),y (mm),z (mm)\n0,0,0\n2,3,6"})
	require.InDelta(t, 7, doc.Instance.Distance(0, 1), 0)
	require.Equal(t, "mm", doc.Instance.Unit)
	for mark, want := range map[string]float64{"point": 1.25, "comma": 1250} {
		require.InDelta(t, want, read(t, form{"x;y\n0;0\n1.250;0", options{Decimal: mark}}).Instance.Distance(0, 1), 0)
	}
}

func TestMatrices(t *testing.T) {
	each(t, []form{
		{content: "0,11,12,13\n11,0,14,15\n12,14,0,16\n13,15,16,0"},
		{content: ",11,12,13\n11,,14,15\n12,14,,16\n13,15,16,"},
		{content: "4\n- 11 12 13\n11 - 14 15\n12 14 - 16\n13 15 16 -"},
		{"99,11,12,13\n11,99,14,15\n12,14,99,16\n13,15,16,99", options{Format: "matrix"}},
		{content: ",A,B,C,D\nA,0,11,12,13\nB,11,0,14,15\nC,12,14,0,16\nD,13,15,16,0\nTotal,36,40,42,44"},
		{content: "Distances\nRows,4\nfrom/to,D,C,b,A\nA,13,12,11,x\nB,15,14,x,11\nC,16,x,14,12\nD,x,16,15,13"},
		{content: ",X,Y,Z,W\nX,0,11,12,13\nY,11,0,14,15\nZ,12,14,0,16\nW,13,15,16,0"},
		{content: "D,C,B,A,\n13,12,11,0,A\n15,14,0,11,B\n16,0,14,12,C\n0,16,15,13,D"},
		{content: ",A,B,C,D,Sum,Notes\nA,0,11,12,13,36,ok\nB,11,0,14,15,40\nC,12,14,0,16,42,ok\nD,13,15,16,0,44"},
		{content: ",A,B,C,D,Total\n,km,km,km,km\nA,0,11,12,13,36\nB,11,0,14,15,40\nC,12,14,0,16,42\nD,13,15,16,0,44\nTotal,36,40,42,44,162"},
		{content: "A B C D\nA 0 11 12 13\nB 11 0 14 15\nC 12 14 0 16\nD 13 15 16 0"},
		{content: "A,B,C,D\n0,11,12,13\n11,0,14,15\n12,14,0,16\n13,15,16,0"},
		{content: "A,0,11,12,13\nB,11,0,14,15\nC,12,14,0,16\nD,13,15,16,0"},
		{content: ",0,1,2,3\n0,0,11,12,13\n1,11,0,14,15\n2,12,14,0,16\n3,13,15,16,0"},
		{content: ",1,2,3,4\n1,,11,12,13\n2,11,,14,15\n3,12,14,,16\n4,13,15,16,"},
		{content: "zip,701,702,803,904\n701,0,11,12,13\n702,11,0,14,15\n803,12,14,0,16\n904,13,15,16,0"},
		{content: "1 2 3 4\n1 0 11 12 13\n2 11 0 14 15\n3 12 14 0 16\n4 13 15 16 0"},
		{content: "0,1,2,3\n0,11,12,13\n11,0,14,15\n12,14,0,16\n13,15,16,0"},
		{content: "1,0,11,12,13\n2,11,0,14,15\n3,12,14,0,16\n4,13,15,16,0"},
		{content: "0\n11 0\n12 14 0\n13 15 16 0"},
		{content: "11\n12 14\n13 15 16"},
		{content: "0 11 12 13\n0 14 15\n0 16\n0"},
		{content: "11 12 13\n14 15\n16"},
		{content: "0,11,12,13\n,0,14,15\n,,0,16\n,,,0"},
		{content: ",11,12,13\n,,14,15\n,,,16\n,,,"},
		{content: ",,,\n11,,,\n12,14,,\n13,15,16,"},
		{content: "0,0,0,0\n11,0,0,0\n12,14,0,0\n13,15,16,0"},
		{content: ",A,B,C,D\nA,,,,\nB,11,,,\nC,12,14,,\nD,13,15,16,"},
		{content: ",A,B,C,D\nA,,11,12,13\nB,,,14,15\nC,,,,16\nD,,,,"},
		{content: ",A,B,C\nB,11\nC,12,14\nD,13,15,16"},
		{content: ",B,C,D\nA,11,12,13\nB,,14,15\nC,,,16"},
		{content: "A,0\nB,11,0\nC,12,14,0\nD,13,15,16,0"},
		{content: "A,B,C,D\n11\n12,14\n13,15,16"},
		{content: ";A;B;C;D\nA;0;11,0;12;13\nB;11;0;14;15\nC;12;14;0;16\nD;13;15;16;0"},
		{content: "[[0,11,12,13],[11,0,14,15],[12,14,0,16],[13,15,16,0]]"},
		{`{"durations":[[0]],"distances":[[0,11,12,13],[11,0,14,15],[12,14,0,16],[13,15,16,null]]}`, options{Columns: "distances"}},
	}, func(t *testing.T, f form, doc *input.Document) {
		require.Equal(t, []float64{0, 11, 12, 13, 11, 0, 14, 15, 12, 14, 0, 16, 13, 15, 16, 0}, distances(doc.Instance), f.content)
		if strings.Contains(f.content, "D") {
			require.Equal(t, []string{"A", "B", "C", "D"}, labels(doc.Instance), f.content)
		}
	})
}

func TestMissingAndOneWayRoads(t *testing.T) {
	inf := math.Inf(1)
	each(t, []form{
		{content: ",A,B,C\nA,0,1.5,\nB,1.5,0,-2\nC,INF,3,0"},
		{content: "0,1.5,null\n1.5,0,-2\nn/a,3,0"},
		{content: `{"code":"Ok","durations":[[0,1.5,null],[1.5,0,-2],[Infinity,3,0]],"sources":[{"name":"A"},{"name":"B"},{"name":"C"}]}`},
		{`{"sources_to_targets":[[{"time":0},{"time":1.5},{"time":null}],[{"time":1.5},{"time":0},{"time":-2}],[{"time":null},{"time":3},{"time":0}]]}`, options{Columns: "time"}},
		{content: "from,to,km\nA,B,1.5\nB,C,-2\nC,B,3"},
		{content: "A;B;1,5\nB;C;-2\nC;B;3\nA;C;"},
		{content: "here,there,toll\nA,B,1.5\nB,C,-2\nC,B,3"},
		{content: ",Origin ID,Destination ID,toll\n0,3,2,3\n1,2,3,-2\n2,2,1.0,1.5"},
		{content: `[{"source":"A","target":"B","weight":1.5},{"source":"B","target":"C","weight":-2},{"source":"C","target":"B","weight":3}]`},
		{"from,to,km,minutes\nA,B,9,1.5\nB,C,9,-2\nC,B,9,3", options{Columns: "weight=minutes"}},
		{"1 2 1.5\n2 3 -2\n3 2 3", options{Format: "edges"}},
		{"1 2 1.5\n2 1 1.5\n2 3 -2\n3 2 3", options{Columns: "from,to,weight", Directed: true}},
	}, func(t *testing.T, f form, doc *input.Document) {
		require.Equal(t, []float64{0, 1.5, inf, 1.5, 0, -2, inf, 3, 0}, distances(doc.Instance), f.content)
	})
	each(t, []form{
		{"from,to\nA,B\nB,C", options{Directed: true}},
		{"A,B\nB,C", options{Format: "edges", Directed: true}},
		{"A B\nB C", options{Columns: "from,to", Directed: true}},
		{",A,B,C\nA,0,1,\nB,,0,1\nC,,,0", options{Directed: true}},
	}, func(t *testing.T, f form, doc *input.Document) {
		require.Equal(t, []float64{0, 1, inf, inf, 0, 1, inf, inf, 0}, distances(doc.Instance), f.content)
	})
}

func TestRefusals(t *testing.T) {
	for message, f := range map[string]form{
		"--columns name,lat,lon, --columns name,lon,lat or --columns name,x,y": {content: "A,49.5,8.25\nB,50.1,2.7"},
		"--columns from,to,weight, --columns x,y,z":                            {content: "1 2 5\n2 3 4\n3 1 2\n4 1 7\n1 3 3"},
		"line 1: three columns":                                                {content: "1 2 5\n2 3 4\n3 4 2\n4 1 7"},
		"--columns lat,lon or --columns x,y":                                   {content: "lat,lon,x,y\n1,2,3,4"},
		"--columns weight=km":                                                  {content: "from,to,km,minutes\nA,B,1,2"},
		`both "from lat" and "to lat"`:                                         {content: "from lat,from lon,to lat,to lon\n1,2,3,4"},
		"--columns durations or --columns distances":                           {content: `{"durations":[[0]],"distances":[[0]]}`},
		`line 3: x "1,250" may be 1250 or 1.25: give --decimal`:                {content: "x\ty\n0\t0\n1,250\t0"},
		`line 3: x "1.250" may be 1.25 or 1250`:                                {content: "x;y\n0;0\n1.250;0"},
		"found no latitude and longitude":                                      {content: "price,count\n100,200\n300,400\n5,6"},
		`among the columns "name, lat"`:                                        {content: "name,lat\nA,1\nB,2"},
		"line 1: there is a header but no data":                                {content: "name,lat,lon\n"},
		`line 3: "B": the longitude "2x" is not a number`:                      {content: "name,lat,lon\nA,1,2\nB,1,2x"},
		`line 2: the latitude "NaN" is not a number`:                           {content: "lat,lon\nNaN,2"},
		`the latitude "8E" is not a number`:                                    {content: "lat,lon\n8E,49N"},
		`line 1: "A": the latitude is empty`:                                   {"A,,\nB,1,2\nC,3,4", options{Columns: "name,lat,lon"}},
		`line 1: "A": x "n/a" is not a number`:                                 {"A,n/a,n/a\nB,1,2\nC,3,4", options{Columns: "name,x,y"}},
		`line 1: x "12o" is not a number`:                                      {content: "12o 340\n500 600\n700 800\n900 100"},
		"line 3: 4 cells, but line 1 has 3":                                    {content: "name,x,y\nA,1,2\nYard,7,3,4"},
		"line 2: 4 cells, but line 1 has 2":                                    {content: "lat,lon\n49,5,8,25\n50,1,2,7"},
		"line 2: a quote opens":                                                {content: "name,x,y\n\"A,1,2\nB,3,4"},
		"x is in mm but y is in cm":                                            {content: "x_mm,y_cm\n1,2"},
		"a matrix must be square":                                              {content: strings.Repeat("1,2,3,4,5,6\n", 5)},
		"line 3: 2 distances in a matrix of 3 columns":                         {content: ",A,B,C\nA,0,1,2\nB,1,0\nC,2,3,0"},
		"line 3: 4 distances in a matrix of 3 columns":                         {content: ",A,B,C\nA,0,1,2\nB,1,0,3,5\nC,2,3,0"},
		`line 2: column 3: "far" is not a number`:                              {content: ",A,B\nA,0,far\nB,1,0"},
		`line 3: column 1: "inf." is not`:                                      {content: "0,7,inf,5\n7,0,2,3\ninf.,2,0,4\n5,3,4,0"},
		`line 1: column 3: "oo" is not`:                                        {content: "0,7,oo,5\n7,0,2,3\noo,2,0,4\n5,3,4,0"},
		"--format points or --format matrix":                                   {content: "North,South,East\n0,1,2\n1,0,4\n2,4,0"},
		"line 3: 4 cells, but line 1 has 3; a name or a number with a space":   {content: "name x y\nA 1 2\nB 3 4 5"},
		"line 3: the line ends before the weight":                              {content: "from,to,km\nA,B,1\nB,C"},
		`line 2: the edge's "to" cell is empty`:                                {content: "from,to,km\nA,,1"},
		"line 2: invalid JSON: expected a comma or ]":                          {content: "[[0,1],\n[1 0]]"},
		"the JSON ends":                                                        {content: `{"durations":[[0,1],[1,`},
		"nested deeper than the limit of 64":                                   {content: strings.Repeat("[", 1<<20)},
		`only the message "Too many"`:                                          {content: `{"code":"TooBig","message":"Too many"}`},
		"source 2 and destination 2 are different":                             {content: `{"durations":[[0,1],[1,0]],"sources":[{"location":[1,2]},{"location":[3,4]}],"destinations":[{"location":[1,2]},{"location":[5,6]}]}`},
		"has no geometry":                                                      {content: `{"type":"Feature","geometry":null}`},
		"no Point or MultiPoint":                                               {content: `{"type":"Polygon","coordinates":[]}`},
		`its own "crs"`:                                                        {content: `{"type":"Point","crs":{"name":"EPSG:3857"},"coordinates":[1,2]}`},
		"more columns than the limit":                                          {content: strings.Repeat("1,", 1<<17)},
		"save it as .xlsx or CSV":                                              {content: "\xd0\xcf\x11\xe0\xa1\xb1"},
		"XML and HTML are not read":                                            {content: `<?xml version="1.0"?><gpx/>`},
	} {
		_, err := input.Read(strings.NewReader(f.content), "file", f.options)
		if err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("%.80q: got %v, want %q", f.content, err, message)
		}
	}
}

func TestBadOptionsAreUsageErrors(t *testing.T) {
	for _, o := range []options{
		{Format: "pdf"}, {Metric: "taxi"}, {Decimal: "dot"}, {Encoding: "morse"}, {Sheet: "1"}, {Columns: "x,x"}, {Columns: "x,why"},
		{Columns: "x=1,y"}, {Columns: "x=1,y=9"}, {Columns: "x=east,y=b"}, {Columns: "x,lat"}, {Columns: "x,y", Format: "edges"},
	} {
		_, err := input.Read(strings.NewReader("a,b\n100,200\n300,400\n5,6"), "file", o)
		require.ErrorAs(t, err, new(input.OptionError), o)
	}
}

func TestWarnings(t *testing.T) {
	for warning, content := range map[string]string{
		"--metric euclidean does not round":     "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0.1 0.2\n2 0.7 0.3\n3 0.5 0.9",
		"matrix is not symmetric":               "TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_SECTION\n0 1 2 0",
		"-1 was read as a distance":             "0,-1,2\n-1,0,3\n2,3,0",
		"ignored the distances on the diagonal": ",A,B\nA,1,2\nB,3,4",
		"line 1: read 0 and 1 as a point":       "0,1\n0.5,0.25\n0.75,0.5",
		"look like degrees":                     "x,y\n8.737,49.442\n8.392,49.959",
		"line 3: latitude and longitude":        "lat,lon\n49,8\n0,0",
		"line 3: the edge from":                 "from,to,km\nA,B,1\nA,B,2",
		`line 3: took "mill" for "Mill"`:        "from,to,km\nMill,B,1\nB,mill,2",
		`line 4: "Mil" is on no other line`:     "from,to\nA,B\nB,C\nC,Mil\nC,A",
		`named "Cx" but its column "C"`:         ",A,B,C\nA,0,1,2\nB,1,0,3\nCx,2,3,0",
	} {
		require.Contains(t, strings.Join(read(t, form{content: content}).Warnings, "\n"), warning)
	}
	require.Equal(t, 4, read(t, form{content: "name,lat,lon\nA,1,2\nB,3,4\nC,5,6\nTotal,7,8"}).Instance.Size(), "a place may be named Total")
}

func TestShippedStopsAgree(t *testing.T) {
	table, err := input.Load("../../testdata/stops.csv", options{})
	require.NoError(t, err)
	book, err := input.Load("../../testdata/stops.xlsx", options{})
	require.NoError(t, err)
	require.Equal(t, 36, table.Instance.Size())
	require.Equal(t, table.Instance, book.Instance)
}

func TestCity(t *testing.T) {
	doc := read(t, form{content: "name,x,y\nZoe\u0308,0,0\n1,0,1\nMill,1,1\nMill,2,2"})
	for name, want := range map[string]int{"Zoë": 0, "ZOË": 0, "1": 1, "4": 3} {
		city, err := doc.City(name)
		require.NoError(t, err)
		require.Equal(t, want, city, name)
	}
	for name, message := range map[string]string{"Mill": "positions 3 and 4", "5": "from 1 to 4", "Pier": `no city is named "Pier"`} {
		_, err := doc.City(name)
		require.ErrorContains(t, err, message)
	}
}
