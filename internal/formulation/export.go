package formulation

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/lp"
)

// CheckExport reports whether a method has one model that a file can hold.
func CheckExport(method string) error {
	compact := []string{Degree, MTZ, MTZIndicator, GG}
	choices := strings.Join(compact, ", ")
	switch {
	case slices.Contains(compact, method):
		return nil
	case slices.Contains(methods, method):
		return fmt.Errorf("%s adds its rows while it runs, so no file can hold its model: choose from %s", method, choices)
	}
	return fmt.Errorf("%q is not a formulation: choose from %s", method, choices)
}

// Export returns a method's model of a reduced instance, with names and with
// the instance's own distances as costs. Cities are numbered from 1, and the
// hub that closes an open path comes last. memoryLimit is in bytes, or zero.
func Export(ctx context.Context, r *problem.Reduction, method string, memoryLimit int64) (*lp.Model, error) {
	p := roadsOf(r)
	if err := CheckExport(method); err != nil {
		return nil, err
	}
	if p.N < 3 {
		return nil, fmt.Errorf("a formulation needs 3 cities, and there are %d", p.N)
	}
	if err := sizeOf(p, method).check(method, p.N, 0, memoryLimit); err != nil {
		return nil, err
	}
	m := build(ctx, p, method, 1)
	if m == nil {
		return nil, ctx.Err()
	}
	m.Name = r.Instance.Name + "_" + method
	for k, e := range m.edges {
		if u, v := int(e.U), int(e.V); max(u, v) < r.Instance.Size() {
			m.Cols[k].Cost = r.Instance.Distance(u, v)
		}
	}
	m.name(len(p.Fixed))
	return &m.Model, nil
}

// roadsOf returns the reduced problem with no costs, but with every edge that
// the instance has: scaling may have left out those too long to matter.
func roadsOf(r *problem.Reduction) *problem.Problem {
	p := r.Problem
	roads := &problem.Problem{N: p.N, Asymmetric: p.Asymmetric, Sparse: p.Sparse, Fixed: p.Fixed, Edges: p.Edges}
	roads.Func = func(u, v int32) int64 {
		if int(max(u, v)) < r.Instance.Size() && math.IsInf(r.Instance.Distance(int(u), int(v)), 1) {
			return problem.Absent
		}
		return 0
	}
	return roads
}

// name labels the columns and rows, in the order in which build adds them.
func (m *model) name(fixed int) {
	rows := m.Rows
	next := func(format string, args ...any) {
		rows[0].Name, rows = fmt.Sprintf(format, args...), rows[1:]
	}
	kinds := []string{"degree"}
	if m.directed {
		kinds = []string{"out", "in"}
	}
	for _, kind := range kinds {
		for city := range m.n {
			next("%s_%d", kind, city+1)
		}
	}
	for k := range fixed {
		next("fixed_%d", k+1)
	}
	for k, e := range m.edges {
		ends := fmt.Sprintf("_%d_%d", e.U+1, e.V+1)
		m.Cols[k].Name = "x" + ends
		if m.flowing {
			m.Cols[m.flow(int32(k))].Name = "y" + ends
			next("capacity%s", ends)
		} else if m.ordered && len(m.Indicators) == 0 && e.U != 0 && e.V != 0 {
			next("order%s", ends)
		}
	}
	for k, indicator := range m.Indicators {
		m.Indicators[k].Row.Name = "order" + m.Cols[indicator.Col].Name[1:]
	}
	for city := range int32(m.n) {
		if m.flowing {
			next("balance_%d", city+1)
		} else if m.ordered && city > 0 {
			m.Cols[m.order(city)].Name = fmt.Sprintf("u_%d", city+1)
		}
	}
}
