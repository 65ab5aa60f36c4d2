package exact

import (
	"encoding/json"
	"fmt"
	"os"
	"time"

	"github.com/tourcut/tourcut/internal/separate"
)

// T is temporary.
var T = struct {
	Log, Look, NormPow, Cosine, TightRest, BlossomRest, PoolRest, DominoRest, Enough, SubSum, SubFrac                                                                                                                                                                                                      float64
	BackSlack, TightSlack, PoolSlack, Excess, Cycles, PriceEvery, RowIdle, AddBase, AddFrac, Penalty                                                                                                                                                                                                       float64
	PriceRest, MaxSpare, ColIdle, ColGap, RootRounds, RootShare, NodeRounds, NodeShare                                                                                                                                                                                                                     float64
	Edges, Sets, It1, It2, Final, Kicks, TourShare, Pop, Plunge, Pool, Guide, X, Y, Z                                                                                                                                                                                                                      float64
	Core, PoolUses, Drift, Noise, Toll, PerFace, Reroute, Later, Radius, Trim, Wake, Due, Backoff, Bandit, SBShare, Deep, DeepRounds, SubTol, LocalRest, LocalBelow, Size0, Size1, LocalWant, Chunks, Spread, RoundKicks, RoundRest, RoundFirst, Drain, Gamma, Clusters, CoarseRest, Eager, Fresh, A, B, C float64
}{Look: 3, NormPow: 1, Cosine: 0.8, TightRest: 2, BlossomRest: 6, PoolRest: 5, DominoRest: 2, Enough: 5, SubSum: 2, SubFrac: 0.005,
	BackSlack: 0.0, TightSlack: 0.3, PoolSlack: 0.01, Excess: 0.45, Cycles: 1, PriceEvery: 3, RowIdle: 3, AddBase: 45, AddFrac: 0.05, Penalty: 0.01,
	PriceRest: 8, MaxSpare: 30, ColIdle: 10, ColGap: 0.1, Deep: 9, Guide: 1, Due: 2, Backoff: 0.6, Bandit: 0.7, SBShare: 0.25, DeepRounds: 2, RootRounds: 8, RootShare: 0.08, NodeRounds: 3, NodeShare: 0.1,
	Edges: 10, Sets: 6, It1: 30, It2: 150, Final: 3, Kicks: 0.5, TourShare: 0.3, Pop: 15, Plunge: 0.3, Pool: 10,
	Drain: 1, Later: 1, SubTol: 0.005, LocalRest: 1.5, LocalBelow: 1000, Size0: 14, Size1: 22, LocalWant: 20, Chunks: 8, X: 0.3, Wake: 6, Radius: 1.4, Trim: 1, Spread: 0.6, RoundKicks: 0.05, RoundRest: 15, RoundFirst: 20000, Z: 100, A: 5, B: 4, C: 1, Clusters: 4, CoarseRest: 5, Eager: 4, Core: 4, PoolUses: 2, Drift: 1, Noise: 0.3, Toll: 0.005, PerFace: 2}

var t0 = time.Now()

func init() {
	if s := os.Getenv("TUNE"); s != "" {
		if err := json.Unmarshal([]byte(s), &T); err != nil {
			panic(err)
		}
	}
	CorePerCity, PoolUses, separate.Drift, separate.Noise = int(T.Core), int(T.PoolUses), T.Drift > 0, T.Noise
	separate.Verbose = T.Log == 3
	separate.Spread = T.Spread
	separate.Trim = T.Trim > 0
	separate.Radius = T.Radius
	separate.Later = T.Later > 0
	separate.DominoToll, separate.CyclesPerFace, separate.Reroute = int32(T.Toll*(1<<20)), int(T.PerFace), T.Reroute
}

func (w *worker) log(found int, thorough bool) {
	if T.Log < 2 && w.node.id > 0 {
		return
	}
	nz := 0
	for i := range w.rows {
		nz += len(w.lpRow(&w.rows[i]).Index)
	}
	fmt.Fprintf(os.Stderr, "%.3f w%.3f node %d obj %.2f ub %d cols %d spare %d rows %d nz %d shrunk %d found %d %v piv %d\n", time.Since(t0).Seconds(), float64(w.work())/1e9, w.node.id, w.objective(), w.best.length, len(w.cols), len(w.spare), len(w.rows), nz, w.support.Nodes(), found, thorough, w.pivots)
}
