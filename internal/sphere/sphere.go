// Package sphere measures great circles through their chords, which needs no
// trigonometry for a pair of near places once each is a vector.
package sphere

import "math"

// Radii of the Earth in kilometres.
const (
	MeanRadius   = 6371.0088 // the haversine metric
	TSPLIBRadius = 6378.388  // TSPLIB's GEO
)

// A Vector is a place on the unit sphere.
type Vector struct{ X, Y, Z float64 }

// At returns the place with the given latitude and longitude in radians.
func At(lat, lon float64) Vector {
	sinLat, cosLat := math.Sincos(lat)
	sinLon, cosLon := math.Sincos(lon)
	return Vector{cosLat * cosLon, cosLat * sinLon, sinLat}
}

// AtDegrees is At for decimal degrees.
func AtDegrees(lat, lon float64) Vector { return At(lat*(math.Pi/180), lon*(math.Pi/180)) }

// Degrees turns TSPLIB's DDD.MM, degrees and minutes, into decimal degrees.
func Degrees(packed float64) float64 {
	whole := math.Trunc(packed)
	return whole + 5*(packed-whole)/3
}

// TSPLIBRadians turns DDD.MM into radians with TSPLIB's own value of π.
func TSPLIBRadians(packed float64) float64 { return 3.141592 * Degrees(packed) / 180 }

// Chord returns the straight distance between two places. Here and below the
// conversions forbid fused multiply-adds, which round differently.
func Chord(a, b Vector) float64 {
	dx, dy, dz := a.X-b.X, a.Y-b.Y, a.Z-b.Z
	return math.Sqrt(float64(dx*dx) + float64(dy*dy) + float64(dz*dz))
}

// Angle returns the angle that a chord subtends, 2·asin(chord/2).
func Angle(chord float64) float64 {
	if chord > 0.125 {
		return 2 * math.Asin(min(chord/2, 1))
	}
	// The series of asin(x)/x in s = x² ≤ 2⁻⁸; the first term left out is below 10⁻¹⁶.
	s := chord * chord / 4
	tail := 5.0/112 + float64(s*(35.0/1152+float64(s*(63.0/2816))))
	return chord * (1 + float64(s*(1.0/6+float64(s*(3.0/40+float64(s*tail))))))
}
