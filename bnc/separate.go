package bnc

import (
	"cmp"
	"math"
	"slices"
)

const (
	// Rounds of the solver's own cuts at the root, and rounds in a row that
	// may fail to raise the bound by minProgress of all that cuts have gained.
	rootRounds  = 100
	rootStalls  = 4
	minProgress = 0.005
	// Rounds at other nodes, and rounds of the plug-ins' cuts anywhere that
	// may fail to raise the bound.
	treeRounds   = 2
	pluginStalls = 10
	// cuttingShare of the work may go to the solver's own cuts below the root.
	cuttingShare = 0.15
	// maxParallelism is the greatest cosine between two cuts of one round.
	maxParallelism = 0.9
	maxCutsARound  = 200
)

// separation is the state of the cutting loop at one node, and its scratch.
type separation struct {
	rounds, stalls      int
	firstCost, lastCost float64
	improved            bool // the heuristics have had their turn

	found   []*row
	scored  []scoredCut
	dense   []float64
	rounder rounder
	cliques cliqueSearch
	paths   pathSearch
	parity  paritySearch
}

type scoredCut struct {
	*row
	efficacy float64
}

func (s *separation) begin() { s.rounds, s.stalls, s.improved = 0, 0, false }

// generators are the solver's own separators. Each appends to found.
var generators = []struct {
	name     string
	rootOnly bool
	generate func(*worker)
}{
	{"clique cuts", false, (*worker).separateCliques},
	{"rounding cuts", false, (*worker).separatePaths},
	{"zero-half cuts", false, (*worker).separateZeroHalf},
	{"gomory cuts", true, (*worker).separateGomory},
}

// separate runs one round of cuts at a fractional point, unless they have
// stopped paying at this node.
func (w *worker) separate() verdict {
	sep, opts := &w.separation, &w.shared.opts
	switch {
	case sep.rounds == 0:
		sep.firstCost = w.cost
	case w.cost-sep.lastCost <= minProgress*(w.cost-sep.firstCost)+zeroTol*math.Abs(w.cost):
		sep.stalls++
	default:
		sep.stalls = 0
	}
	sep.rounds, sep.lastCost, sep.found = sep.rounds+1, w.cost, sep.found[:0]
	if len(opts.Separators) > 0 && sep.stalls < pluginStalls {
		w.askSeparators()
		if w.addCuts(sep.found) > 0 {
			return resolve
		}
	}
	if w.isRoot() && (sep.rounds > rootRounds || sep.stalls >= rootStalls) || !w.isRoot() && sep.rounds > treeRounds {
		return undecided
	}
	w.scanPool()
	if !opts.NoCuts {
		w.generateCuts()
	}
	if w.addCuts(w.selectCuts()) == 0 {
		return undecided
	}
	if w.isRoot() {
		w.lp.purge(w.domain, 2)
	}
	return resolve
}

func (w *worker) askSeparators() {
	p, sep := w.view(w.x), &w.separation
	sep.found = sep.found[:0]
	for _, s := range w.shared.opts.Separators {
		end := w.shared.trace("separation")
		w.offered = s.Separate(w.offered[:0], p)
		end(len(w.offered))
		sep.found = w.adopt(sep.found, w.offered)
	}
	sep.found = slices.DeleteFunc(sep.found, func(cut *row) bool { return cut.violation(w.x) <= 10*feasibleTol })
}

func (w *worker) scanPool() {
	end, sep, scanned := w.shared.trace("cut pool"), &w.separation, 0
	for _, cuts := range [][]*row{w.pooled, w.used} {
		for _, cut := range cuts {
			scanned += len(cut.index) + 5
			if cut.guard == 0 && cut.violation(w.x) > minEfficacy*cut.norm {
				sep.found = append(sep.found, cut)
			}
		}
	}
	end(len(sep.found))
	w.charge(int64(scanned))
}

func (w *worker) generateCuts() {
	e, sep := &w.effort, &w.separation
	if !w.isRoot() && (len(sep.found) > 0 || float64(e.cutting) > cuttingShare*float64(e.total)) {
		return
	}
	began := e.total
	sep.rounder.prepare(w)
	for _, g := range generators {
		if (w.isRoot() || !g.rootOnly) && w.ctx.Err() == nil {
			end, before := w.shared.trace(g.name), len(sep.found)
			g.generate(w)
			end(len(sep.found) - before)
		}
	}
	w.charge(sep.rounder.work)
	if !w.isRoot() {
		e.cutting += e.total - began
	}
}

// selectCuts keeps the deepest cuts found that are not near parallel.
func (w *worker) selectCuts() []*row {
	sep := &w.separation
	sep.scored = sep.scored[:0]
	for _, cut := range sep.found {
		if efficacy := cut.violation(w.x) / cut.norm; efficacy > minEfficacy && !w.lp.has(cut) {
			sep.scored = append(sep.scored, scoredCut{cut, efficacy})
		}
	}
	slices.SortStableFunc(sep.scored, func(a, b scoredCut) int { return cmp.Compare(b.efficacy, a.efficacy) })
	if len(sep.dense) < len(w.x) {
		sep.dense = make([]float64, len(w.x))
	}
	chosen, nonzeros, work := sep.found[:0], 0, 0
	for _, cut := range sep.scored {
		if len(chosen) == maxCutsARound || nonzeros > 1000+len(w.model.columns.entries) || cut.efficacy < sep.scored[0].efficacy/10 {
			break
		}
		for k, j := range cut.index {
			sep.dense[j] = cut.value[k] / cut.norm
		}
		work += nonzeros
		if !slices.ContainsFunc(chosen, func(other *row) bool { return math.Abs(other.activity(sep.dense)) > maxParallelism*other.norm }) {
			chosen, nonzeros = append(chosen, cut.row), nonzeros+len(cut.index)
		}
		for _, j := range cut.index {
			sep.dense[j] = 0
		}
	}
	w.charge(int64(work))
	return chosen
}
