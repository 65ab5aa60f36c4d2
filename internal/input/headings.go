package input

import (
	"slices"
	"strings"
	"unicode"
)

// A role is what a column means.
type role uint8

const (
	roleName role = iota
	roleID
	roleLat
	roleLon
	roleLatLon // both in one cell
	roleX
	roleY
	roleZ
	roleFrom
	roleTo
	roleWeight
	roleNone
)

var roleNames = [...]string{"name", "id", "lat", "lon", "latlon", "x", "y", "z", "from", "to", "weight"}

// spellings holds each role's usual headings, squeezed; of names, the best first.
var spellings = [...]string{
	roleName: "name label stop place title city town location site customer station nom nombre nome naam bezeichnung ort stadt ville ciudad " +
		"название имя 名称 名前 address adresse description",
	roleID:     "id no nr number index node point hole code key",
	roleLat:    "lat latitude latitud latitudine lattitude breite breitengrad breedtegraad szerokość широта 纬度 緯度 위도", //nolint:misspell // Italian
	roleLon:    "lon lng long longitude longitud longitudine longtitude länge laenge längengrad laengengrad lengtegraad długość долгота 经度 経度 경도",
	roleLatLon: "latlon latlng latlong latitudelongitude gps coordinates coords",
	roleX:      "x easting east rechtswert",
	roleY:      "y northing north hochwert",
	roleZ:      "z",
	roleFrom:   "from source src origin start tail u i node1 city1 nodea citya von de origen",
	roleTo:     "to target dst dest destination end head v j node2 city2 nodeb cityb nach bis destino",
	roleWeight: "weight distance dist cost length time duration w d km miles mi meters metres minutes min seconds hours price " +
		"traveltime entfernung distanz kosten distancia",
}

// fillers are words that may stand beside a role's own in a heading.
const fillers = "coord coords coordinate coordinates koordinate pos position value deg degrees dd decimal wgs84 gps geo " +
	"point center centre mid ref node city stop place location id name"

const units = "km m mi miles meters metres kilometers kilometres mm cm in inch inches mil ft feet µm um px " +
	"s sec seconds min mins minutes h hr hrs hours eur usd"

// among reports whether word is one of the words of a list.
func among(word, list string) bool { return rank(word, list) >= 0 }

// rank returns a number that grows with word's place in a list, or -1.
func rank(word, list string) int {
	for at := 0; word != "" && at < len(list); {
		next, _, _ := strings.Cut(list[at:], " ")
		if next == word {
			return at
		}
		at += len(next) + 1
	}
	return -1
}

// words splits a heading such as "stopLat (deg)" into words in lower case.
func words(heading string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range canonical(plain(heading)) {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// squeeze reduces a heading to its letters and digits, in lower case.
func squeeze(heading string) string { return strings.Join(words(heading), "") }

func spelled(word string) role {
	for r, list := range spellings {
		if among(word, list) {
			return role(r)
		}
	}
	return roleNone
}

// A meaning is a heading's role. A loose one rests on one word among unknown
// others, as in "pickup lat".
type meaning struct {
	role  role
	loose bool
}

func meaningOf(heading string) meaning {
	if len(heading) > 80 || heading == "" || isNumber(heading) {
		return meaning{role: roleNone}
	}
	all := words(heading)
	if r := spelled(strings.Join(all, "")); r != roleNone {
		return meaning{role: r}
	}
	core := slices.DeleteFunc(slices.Clone(all), func(w string) bool { return among(w, fillers) || among(w, units) })
	if r := spelled(strings.Join(core, "")); r != roleNone {
		return meaning{role: r}
	}
	switch squeezed := strings.Join(all, ""); squeezed {
	case "xcoord", "xpos", "xcoordinate", "coordx", "posx":
		return meaning{role: roleX}
	case "ycoord", "ypos", "ycoordinate", "coordy", "posy":
		return meaning{role: roleY}
	case "zcoord", "zpos", "zcoordinate", "coordz", "posz":
		return meaning{role: roleZ}
	}
	for _, r := range []role{roleLat, roleLon, roleX, roleY, roleWeight, roleID, roleName} {
		if slices.ContainsFunc(all, func(w string) bool {
			return among(w, spellings[r]) && (len(w) > 1 || r != roleWeight) && (r != roleID || w == "id")
		}) {
			return meaning{role: r, loose: true}
		}
	}
	return meaning{role: roleNone}
}

// unitOf returns the unit that a heading such as "x (mm)" or "distance_km" names.
func unitOf(heading string) string {
	if all := words(heading); len(all) > 0 && among(all[len(all)-1], units) {
		return all[len(all)-1]
	}
	return ""
}

// isUnit reports whether a cell is a unit, as in a row of them under the header.
func isUnit(cell string) bool {
	word := squeeze(cell)
	return cell != "" && !hasDigit(cell) && (strings.ContainsAny(cell[:1], "([") || strings.HasPrefix(cell, "°") ||
		among(word, units) || among(word, "deg degree degrees decimaldegrees degreesnorth degreeseast unit units"))
}

func hasDigit(s string) bool { return strings.ContainsAny(s, "0123456789") }
