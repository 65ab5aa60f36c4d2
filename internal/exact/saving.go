package exact

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"time"

	"github.com/tourcut/tourcut/bnc"
	"github.com/tourcut/tourcut/internal/checkpoint"
	"github.com/tourcut/tourcut/internal/ineq"
	"github.com/tourcut/tourcut/internal/invariant"
	"github.com/tourcut/tourcut/internal/output"
	"github.com/tourcut/tourcut/internal/problem"
)

// A saver keeps the checkpoint file up to date. It also holds the certificate's
// steps, so that any later run can write the whole certificate.
type saver struct {
	path        string
	fingerprint [32]byte
	steps       bytes.Buffer // gzip members
	compressor  *gzip.Writer
	began, due  time.Time
}

// Saves come often at first, then at most this far apart unless they are slow.
const firstSaveInterval, maxSaveInterval = 250 * time.Millisecond, time.Minute

// openSaver also returns the search that the file holds, if it exists.
func openSaver(path string, p *problem.Problem) (*saver, *checkpoint.Search, error) {
	v := &saver{path: path, fingerprint: checkpoint.Fingerprint(p), began: time.Now()}
	v.due = v.began.Add(firstSaveInterval)
	v.compressor, _ = gzip.NewWriterLevel(&v.steps, gzip.BestSpeed) // the level is valid
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return v, nil, nil
	} else if err != nil {
		return nil, nil, err
	}
	saved, err := checkpoint.Parse(data)
	if err != nil {
		return nil, nil, err
	}
	vertices := p.N
	if p.Asymmetric {
		vertices *= 2
	}
	if saved.Fingerprint != v.fingerprint || len(saved.Order) != 0 && len(saved.Order) != vertices {
		return nil, nil, errors.New("it belongs to another instance, metric or route")
	}
	v.steps.Write(saved.Journal)
	return v, saved, nil
}

func (v *saver) isDue() bool { return v != nil && time.Now().After(v.due) }

// save replaces the file. If that fails the old one stays whole, and a later
// save may still succeed.
func (s *solver) save() error {
	v, began := s.saver, time.Now()
	invariant.Hold(v.compressor.Close()) // a bytes.Buffer accepts every write
	v.compressor.Reset(&v.steps)
	err := output.Atomic(v.path, s.export().Write)
	interval := min(max(firstSaveInterval, time.Since(v.began)/10), maxSaveInterval)
	v.due = time.Now().Add(max(interval, 20*time.Since(began)))
	return err
}

func (s *solver) export() *checkpoint.Search {
	saved := &checkpoint.Search{
		Fingerprint: s.saver.fingerprint, Tour: s.best.tour, Journal: s.saver.steps.Bytes(),
		Solved: s.nodes, NextNode: s.nextID, NextCut: s.journal.cuts,
	}
	if s.g == nil {
		return saved
	}
	saved.Order = s.g.vertex
	cutIndex, stateIndex := map[*ineq.Cut]int{}, map[*snapshot]int{}
	indexOf := func(cut *ineq.Cut) int {
		if _, known := cutIndex[cut]; !known {
			number, written := s.journal.cutIDs[cut.Hash]
			if !written {
				number = -1
			}
			cutIndex[cut], saved.Cuts = len(saved.Cuts), append(saved.Cuts, checkpoint.Cut{Cut: cut, Number: number})
		}
		return cutIndex[cut]
	}
	for _, cut := range s.pool.cuts {
		saved.Pool = append(saved.Pool, indexOf(cut))
	}
	for n := range s.open.All() {
		sub := s.latest(n.Data)
		if _, known := stateIndex[sub.state]; !known {
			stateIndex[sub.state], saved.States = len(saved.States), append(saved.States, exportState(sub.state, indexOf))
		}
		node := checkpoint.Node{Number: sub.id, Bound: sub.bound, Depth: n.Depth, State: stateIndex[sub.state]}
		if d := sub.decision; d != nil {
			node.Decision, node.Edge = checkpoint.EdgeUnused, checkpoint.Edge{U: d.edge.u, V: d.edge.v}
			if d.set != nil {
				node.Decision, node.Set = checkpoint.SetCrossedTwice, indexOf(d.set)
			}
			if d.up {
				node.Decision++
			}
		}
		saved.Nodes = append(saved.Nodes, node)
	}
	return saved
}

func exportState(s *snapshot, indexOf func(*ineq.Cut) int) checkpoint.State {
	state := checkpoint.State{Complete: s.complete}
	lists := [...]*[]checkpoint.Edge{free: &state.Core, forced: &state.Forced, dead: &state.Dead}
	for _, c := range slices.SortedFunc(slices.Values(s.cols), func(a, b column) int { return cmp.Compare(a.key(), b.key()) }) {
		*lists[c.state] = append(*lists[c.state], checkpoint.Edge{U: c.u, V: c.v})
	}
	for _, e := range s.spare {
		state.Spare = append(state.Spare, checkpoint.Edge{U: e.u, V: e.v})
	}
	for _, row := range s.rows {
		state.Rows = append(state.Rows, checkpoint.Row{Cut: indexOf(row.cut), Sense: int(row.sense)})
	}
	return state
}

// resume takes up a saved search, and replays its steps to the certificate.
func (s *solver) resume(saved *checkpoint.Search, proof io.Writer) error {
	s.best.offer(s.p, saved.Tour)
	if len(saved.Order) == 0 {
		return nil
	}
	order := saved.Order
	if s.p.Asymmetric {
		order = make([]int32, s.p.N)
		for k := range order {
			order[k] = saved.Order[2*k] / 2
		}
	}
	s.setGraph(newGraph(s.p, order))
	if !slices.Equal(s.g.vertex, saved.Order) || saved.Tour != nil && s.best.tour == nil {
		return errors.New("it is damaged: its tour or order does not fit the instance")
	}
	s.nodes, s.nextID, s.journal.cuts = saved.Solved, saved.NextNode, saved.NextCut
	for _, cut := range saved.Cuts {
		if cut.Number >= 0 {
			s.journal.cutIDs[cut.Hash] = cut.Number
		}
	}
	for _, k := range saved.Pool {
		s.pool.add([]*ineq.Cut{saved.Cuts[k].Cut})
	}
	states := make([]*snapshot, len(saved.States))
	for k, state := range saved.States {
		if states[k] = importState(state, saved.Cuts); s.g.anyAbsent(states[k]) {
			return errors.New("it is damaged: it lists an edge that the instance lacks")
		}
	}
	for _, node := range saved.Nodes {
		sub := subproblem{id: node.Number, bound: node.Bound, state: states[node.State]}
		if kind := node.Decision; kind != checkpoint.NoDecision {
			sub.decision = &decision{choice{edge: edge{node.Edge.U, node.Edge.V}}, kind == checkpoint.EdgeUsed || kind == checkpoint.SetCrossedMore}
			if kind >= checkpoint.SetCrossedTwice {
				sub.decision.set = saved.Cuts[node.Set].Cut
			}
		}
		s.open.Push(bnc.Node[subproblem]{Bound: float64(node.Bound), Depth: node.Depth, Data: sub})
	}
	if proof == nil {
		return nil
	}
	steps, err := gzip.NewReader(bytes.NewReader(saved.Journal))
	if err == nil {
		_, err = io.Copy(proof, steps)
	}
	if err != nil {
		return fmt.Errorf("copying its proof: %w", err)
	}
	return nil
}

func importState(state checkpoint.State, cuts []checkpoint.Cut) *snapshot {
	s := &snapshot{layout: layout{complete: state.Complete}}
	for kind, edges := range [...][]checkpoint.Edge{free: state.Core, forced: state.Forced, dead: state.Dead} {
		for _, e := range edges {
			s.cols = append(s.cols, column{edge: edge{e.U, e.V}, state: edgeState(kind)})
		}
	}
	for _, e := range state.Spare {
		s.spare = append(s.spare, edge{e.U, e.V})
	}
	for _, r := range state.Rows {
		s.rows = append(s.rows, row{cut: cuts[r.Cut].Cut, sense: sense(r.Sense), uses: 1})
	}
	return s
}

func (g *graph) anyAbsent(s *snapshot) bool {
	return slices.ContainsFunc(s.spare, g.isAbsent) || slices.ContainsFunc(s.cols, func(c column) bool { return g.isAbsent(c.edge) })
}
