package ineq

// A Canvas spreads one cut over the cities, so that coefficients cost O(1).
type Canvas struct {
	Label   []Label // by city; zero outside Touched
	Touched []int32
	IsPath  bool // the labels are those of a path cut
}

// Reset blanks the canvas and makes room for n cities.
func (c *Canvas) Reset(n int) {
	for _, v := range c.Touched {
		c.Label[v] = Label{}
	}
	c.Touched, c.IsPath = c.Touched[:0], false
	if len(c.Label) < n {
		c.Label = make([]Label, n)
	}
}

// Paint replaces the canvas's contents by a cut on n cities.
func (c *Canvas) Paint(cut *Cut, n int) {
	c.Reset(n)
	if c.IsPath = cut.Path != nil; c.IsPath {
		for _, part := range cut.Path.Parts {
			c.addSet(part.Cities, cut.Path.Label(part))
		}
	}
	c.addSet(cut.Handle, Label{HandleBit, HandleBit})
	for j, d := range cut.Dominoes {
		c.addSet(d.A, Label{A: 1 << j})
		c.addSet(d.B, Label{B: 1 << j})
	}
}

func (c *Canvas) addSet(s Set, l Label) {
	for _, span := range s {
		c.Add(span.Lo, span.Hi, l)
	}
}

// Add sets the bits of l, which is not zero, on cities lo to hi−1.
func (c *Canvas) Add(lo, hi int32, l Label) {
	labels := c.Label[lo:hi]
	for k, old := range labels {
		if old.A|old.B == 0 {
			c.Touched = append(c.Touched, lo+int32(k))
		}
		labels[k] = Label{old.A | l.A, old.B | l.B}
	}
}

// Coefficient returns the painted cut's coefficient between two labels.
func (c *Canvas) Coefficient(u, v Label) int {
	if c.IsPath {
		return PathCoefficient(u, v)
	}
	return Coefficient(u, v)
}

// Depth returns the coefficient between a label and an unlabelled city.
// Coefficients are a metric, so none exceeds the sum of its ends' depths.
func (c *Canvas) Depth(l Label) int { return c.Coefficient(l, Label{}) }
