package verify_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/problem/oracle"
	"github.com/tourcut/tourcut/internal/verify"
	"github.com/tourcut/tourcut/tsplib"
)

// A specimen is a valid certificate for a closed tour under integer distances,
// taken apart for tampering.
type specimen struct {
	instance *tsplib.Instance
	steps    []string
	tour     []int32 // nil if the claim is that none exists
	bound    int64   // math.MaxInt64 then
}

func dissect(instance *tsplib.Instance, proof string) specimen {
	s := specimen{instance: instance, bound: math.MaxInt64}
	for _, line := range strings.Split(strings.TrimSpace(proof), "\n")[4:] {
		switch words := strings.Fields(line); words[0] {
		case "tour":
			for _, word := range words[1:] {
				s.tour = append(s.tour, int32(integer(word)))
			}
		case "claim":
			if len(words) == 3 {
				s.bound = integer(words[2])
			}
		case "status":
		default:
			s.steps = append(s.steps, line)
		}
	}
	return s
}

func integer(word string) int64 {
	value, err := strconv.ParseInt(word, 10, 64)
	if err != nil {
		panic(err)
	}
	return value
}

// specimens returns stored certificates, which hold every kind of step, and some
// from today's solver.
func specimens(t *testing.T) []specimen {
	all := []specimen{
		dissect(stored(t, "certificates/oneway22.atsp", "oneway22")),
		dissect(stored(t, "certificates/rows21.tsp", "rows21")),
		dissect(stored(t, "cases/no-tour.csv", "no-tour")),
		dissect(prism(t), prismProof),
		dissect(prism(t), strings.Replace(prismProof, prismCut, prismPath, 1)),
	}
	for seed := range uint64(4) {
		random := rand.New(rand.NewPCG(seed, 0))
		points := make([]tsplib.Point, 15+3*seed)
		for i := range points { // three rows, which leave the subtour bound a gap
			points[i] = tsplib.Point{X: float64(i/3*100 + random.IntN(12)), Y: float64(i%3*200 + random.IntN(12))}
		}
		instance, err := tsplib.FromPoints(points, tsplib.Euc2D)
		require.NoError(t, err)
		var proof strings.Builder
		_, err = tourcut.Solve(t.Context(), instance, tourcut.Options{Proof: &proof, Threads: 1, NoFirstTour: seed == 0})
		require.NoError(t, err)
		all = append(all, dissect(instance, proof.String()))
	}
	return all
}

// judge checks the specimen, under a header made anew, and requires the verdict
// to be that of the reference.
func (s specimen) judge(t *testing.T, about string) (accepted bool) {
	reduction, err := problem.New(s.instance, problem.Closed())
	require.NoError(t, err)
	ending := "claim infeasible\nstatus infeasible\n"
	bound, proven := referenceBound(reduction.Problem, s.steps)
	if proven = proven && bound >= s.bound; s.tour != nil {
		length, feasible := reduction.Problem.Length(s.tour)
		proven = proven && feasible && length <= s.bound
		ending = fmt.Sprintf("tour %s\nclaim bound %d\nstatus optimal\n", strings.Trim(fmt.Sprint(s.tour), "[]"), s.bound)
	}
	_, err = check(s.instance, verify.Header(reduction)+strings.Join(s.steps, "\n")+"\n"+ending)
	require.Equal(t, proven, err == nil, "%s: %v", about, err)
	return proven
}

// edit changes the fields of a random step that starts with one of the prefixes.
func (s *specimen) edit(random *rand.Rand, change func(fields []string) []string, prefixes ...string) {
	for _, k := range random.Perm(len(s.steps)) {
		if slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(s.steps[k], prefix) }) {
			s.steps[k] = strings.Join(change(strings.Fields(s.steps[k])), " ")
			return
		}
	}
}

func add(fields []string, k int, amount int64) []string {
	fields[k] = strconv.FormatInt(integer(fields[k])+amount, 10)
	return fields
}

var tamperings = map[string]func(*testing.T, *specimen, *rand.Rand){
	"a dropped leaf": func(_ *testing.T, s *specimen, random *rand.Rand) {
		var leaf string
		s.edit(random, func(f []string) []string { leaf = f[1]; return f }, "close")
		s.steps = slices.DeleteFunc(s.steps, func(step string) bool {
			f := strings.Fields(step)
			return f[0] != "cut" && f[0] != "path" && f[0] != "order" && f[1] == leaf
		})
	},
	"a dropped step": func(_ *testing.T, s *specimen, random *rand.Rand) {
		k := 1 + random.IntN(len(s.steps)-1)
		s.steps = slices.Delete(s.steps, k, k+1)
	},
	"a raised right-hand side": func(_ *testing.T, s *specimen, random *rand.Rand) {
		s.edit(random, func(f []string) []string { return add(f, 2, 1+random.Int64N(2)) }, "cut", "path")
	},
	"an invalid cut": func(_ *testing.T, s *specimen, random *rand.Rand) {
		s.edit(random, func(f []string) []string { return add(f, 4+random.IntN(len(f)-4), random.Int64N(7)-3) }, "cut", "path")
	},
	"a dual of the wrong sign": func(_ *testing.T, s *specimen, random *rand.Rand) {
		s.edit(random, func(f []string) []string { return add(f, len(f)-1, -2*integer(f[len(f)-1])) }, "bound", "settle", "ray")
	},
	"a changed dual": func(_ *testing.T, s *specimen, random *rand.Rand) {
		s.edit(random, func(f []string) []string {
			return add(f, 2+random.IntN(len(f)-2), (2*random.Int64N(2)-1)<<random.IntN(26))
		}, "bound", "settle", "ray")
	},
	"a lowered cutoff": func(_ *testing.T, s *specimen, random *rand.Rand) {
		s.edit(random, func(f []string) []string { return add(f, 2, -1-random.Int64N(9)) }, "settle")
	},
	"swapped children": func(_ *testing.T, s *specimen, random *rand.Rand) {
		s.edit(random, func(f []string) []string { f[2], f[3] = f[3], f[2]; return f }, "branch")
	},
	"a longer tour called optimal": func(_ *testing.T, s *specimen, random *rand.Rand) {
		if s.tour != nil {
			k := random.IntN(len(s.tour) - 1)
			slices.Reverse(s.tour[k : k+2+random.IntN(len(s.tour)-k-1)])
		}
	},
	"a raised bound": func(_ *testing.T, s *specimen, _ *rand.Rand) {
		if s.tour != nil {
			s.bound++
		}
	},
	"a changed distance": func(t *testing.T, s *specimen, random *rand.Rand) {
		n := s.instance.Size()
		rows := make([][]float64, n)
		for i := range n {
			for j := range n {
				rows[i] = append(rows[i], s.instance.Distance(i, j))
			}
		}
		ends := random.Perm(n)
		i, j := ends[0], ends[1]
		if rows[i][j] = math.Round(min(rows[i][j], 1000) * 1.2 * random.Float64()); s.instance.Symmetric() {
			rows[j][i] = rows[i][j]
		}
		s.instance = matrix(t, rows)
	},
}

func TestTamperingIsRefusedExactlyWhenItSpoilsTheProof(t *testing.T) {
	originals := specimens(t)
	for _, s := range originals {
		require.True(t, s.judge(t, "untouched"))
	}
	for name, tamper := range tamperings {
		refused := 0
		for seed := range uint64(70) {
			s := originals[int(seed)%len(originals)]
			s.steps, s.tour = slices.Clone(s.steps), slices.Clone(s.tour)
			tamper(t, &s, rand.New(rand.NewPCG(seed, 1)))
			if !s.judge(t, fmt.Sprint(name, ", seed ", seed)) {
				refused++
			}
		}
		t.Logf("%s: %d of 70 refused", name, refused)
		assert.Positive(t, refused, name)
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	instance, proof := stored(t, "cases/no-tour.csv", "no-tour")
	for _, file := range []string{proof, compressed(t, proof)} {
		for size := range len(file) + 1 {
			_, err := check(instance, file[:size])
			require.Equal(t, size == len(file), err == nil, "%d of %d bytes: %v", size, len(file), err)
		}
	}
}

func setText(members []int) string {
	text := fmt.Sprint(" ", len(members))
	for _, v := range slices.Sorted(slices.Values(members)) {
		text += fmt.Sprint(" ", v, " ", v+1)
	}
	return text
}

// randomPath returns the teeth and handles of a path cut on n ≥ 6 positions, its
// coefficients by the definition, and its right-hand side.
func randomPath(random *rand.Rand, n int) (text string, coefficient func(u, v int32) int64, rhs int64) {
	teeth, top := 3+2*random.IntN((n-2)/4), 1+random.IntN(4)
	tooth, height, gap := make([]int, n), make([]int, n), make([]int, teeth+1)
	for k, v := range random.Perm(n) {
		if tooth[v], height[v] = 1+k/2, k%2*top; k >= 2*teeth {
			tooth[v], height[v] = random.IntN(teeth+1), random.IntN(top+1)
		}
	}
	where := func(holds func(v int) bool) []int {
		return slices.DeleteFunc(random.Perm(n), func(v int) bool { return !holds(v) })
	}
	text, rhs = fmt.Sprint(" ", teeth, top), int64((teeth+1)*top)
	for j := 1; j <= teeth; j++ {
		members := where(func(v int) bool { return tooth[v] == j })
		slices.SortFunc(members, func(u, v int) int { return height[u] - height[v] })
		for k, v := range members[1:] {
			gap[j] = max(gap[j], height[v]-height[members[k]])
		}
		text, rhs = text+setText(members), rhs+int64(2*gap[j])
	}
	for level := range top {
		text += setText(where(func(v int) bool { return height[v] > level }))
	}
	return text, func(u, v int32) int64 {
		climb := max(height[u]-height[v], height[v]-height[u])
		if tooth[u] != tooth[v] {
			climb += gap[tooth[u]] + gap[tooth[v]]
		}
		return int64(climb)
	}, rhs
}

func TestAcceptedPathCutsHoldForEveryTour(t *testing.T) {
	instance, proof := stored(t, "certificates/oneway22.atsp", "oneway22")
	start, _, _ := strings.Cut(proof, "\ncut ")
	tight := 0
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 4))
		n := 6 + random.IntN(8)
		sets, coefficient, valid := randomPath(random, n)
		_, least := oracle.Solve(&problem.Problem{N: n, Func: coefficient})
		if require.GreaterOrEqual(t, least, valid, "seed %d", seed); least == valid {
			tight++
		}
		for _, rhs := range []int64{valid, valid + 1} {
			_, err := check(instance, fmt.Sprint(start, "\npath 0 ", rhs, sets, "\nclaim nothing\nstatus unknown\n"))
			require.Equal(t, rhs == valid, err == nil, "seed %d: %v", seed, err)
		}
	}
	require.Greater(t, tight, 200)
}

// randomSteps writes valid steps that no solver would: random cuts, multipliers
// and cutoffs, in a tree that branches on anything.
func randomSteps(random *rand.Rand, p *problem.Problem) []string {
	n := p.N
	if p.Asymmetric {
		n *= 2
	}
	order := random.Perm(n)
	steps := []string{"order " + strings.Trim(fmt.Sprint(order), "[]")}
	for id, dominoes := range []int{0, 0, 0, 1, 3, 3} {
		line := fmt.Sprint("cut ", id, max(2, 3*dominoes+1), dominoes) + setText(random.Perm(n)[:1+random.IntN(n-1)])
		for range dominoes {
			cities, size := random.Perm(n), 2+random.IntN(n-2)
			half := 1 + random.IntN(size-1)
			line += setText(cities[:half]) + setText(cities[half:size])
		}
		steps = append(steps, line)
	}
	if n >= 6 {
		sets, _, rhs := randomPath(random, n)
		steps = append(steps, fmt.Sprint("path 6 ", rhs, sets))
	}
	cuts := len(steps) - 1
	duals := func(equations []int) string {
		shift := random.IntN(3)
		line := fmt.Sprint(" ", shift)
		for range n {
			line += fmt.Sprint(" ", random.IntN(6<<shift)-2<<shift)
		}
		line += fmt.Sprint(" ", 2+len(equations), random.IntN(cuts), random.IntN(2<<shift), random.IntN(cuts), random.IntN(2<<shift))
		for _, id := range equations {
			line += fmt.Sprint(" ", id, random.IntN(9)-6)
		}
		return line
	}
	var grow func(id int, unsplit, equations []int, edges []problem.Edge)
	grow = func(id int, unsplit, equations []int, edges []problem.Edge) {
		if random.IntN(2) == 0 {
			steps = append(steps, fmt.Sprint("settle ", id, 3*p.N+random.IntN(4*p.N))+duals(equations))
		}
		steps = append(steps, fmt.Sprint("bound ", id)+duals(equations))
		switch e := edges[0]; {
		case id > 6 || random.IntN(4) == 0:
			steps = append(steps, fmt.Sprint("close ", id))
		case random.IntN(2) == 0:
			steps = append(steps, fmt.Sprint("branch-set ", id, 2*id+1, 2*id+2, unsplit[0]))
			grow(2*id+1, unsplit[1:], append(slices.Clip(equations), unsplit[0]), edges)
			grow(2*id+2, unsplit[1:], equations, edges)
		default:
			steps = append(steps, fmt.Sprint("branch-edge ", id, 2*id+1, 2*id+2, slices.Index(order, int(e.U)), slices.Index(order, int(e.V))))
			grow(2*id+1, unsplit, equations, edges[1:])
			grow(2*id+2, unsplit, equations, edges[1:])
		}
	}
	var edges []problem.Edge
	for len(edges) < 4 {
		if u, v := random.Int32N(int32(p.N)), random.Int32N(int32(p.N)); u != v && p.Cost(u, v) != problem.Absent {
			if p.Asymmetric {
				u, v = 2*u+1, 2*v
			}
			edges = append(edges, problem.Edge{U: u, V: v})
		}
	}
	grow(0, random.Perm(3), nil, edges)
	return steps
}

func TestRandomStepsProveExactlyTheReferenceBound(t *testing.T) {
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 2))
		n := 3 + random.IntN(4)
		rows := make([][]float64, n)
		for i := range rows {
			for j := range n {
				d := float64(random.IntN(12) - 1)
				if j < i && seed%2 == 0 {
					d = rows[j][i]
				} else if j > i+1 && random.IntN(6) == 0 {
					d = math.Inf(1)
				}
				rows[i] = append(rows[i], d)
			}
		}
		instance := matrix(t, rows)
		instance.Fixed = []tsplib.Edge{{From: 0, To: 1}}[:random.IntN(2)]
		reduction, err := problem.New(instance, problem.Closed())
		require.NoError(t, err)
		steps := randomSteps(random, reduction.Problem)
		bound, valid := referenceBound(reduction.Problem, steps)
		require.True(t, valid, "seed %d", seed)
		if tour, shortest := oracle.Solve(reduction.Problem); tour != nil {
			require.LessOrEqual(t, bound, shortest, "seed %d", seed)
		}
		for _, claim := range []int64{bound, bound + 1} {
			_, err := check(instance, fmt.Sprintf("%s%s\nclaim bound %d\nstatus unknown\n", verify.Header(reduction), strings.Join(steps, "\n"), claim))
			require.Equal(t, claim == bound, err == nil, "seed %d: %v", seed, err)
		}
	}
}

// FuzzCheck requires that no file panics the checker or proves a falsehood.
func FuzzCheck(f *testing.F) {
	petersen, noTour := stored(f, "cases/no-tour.csv", "no-tour")
	hours, path := stored(f, "cases/hours.csv", "hours")
	instances := []*tsplib.Instance{prism(f), petersen, hours}
	for k, proof := range []string{prismProof, noTour, path} {
		f.Add(uint8(k), proof)
	}
	reduction, err := problem.New(instances[0], problem.Closed())
	require.NoError(f, err)
	for seed := range uint64(4) {
		steps := randomSteps(rand.New(rand.NewPCG(seed, 3)), reduction.Problem)
		f.Add(uint8(0), prismHeader+strings.Join(steps, "\n")+"\nclaim bound -1000\nstatus unknown\n")
	}
	f.Fuzz(func(t *testing.T, which uint8, proof string) {
		instance := instances[int(which)%len(instances)]
		proven, err := check(instance, proof)
		if err != nil {
			return
		}
		reduction, err := problem.New(instance, proven.Route)
		require.NoError(t, err)
		tour, _ := oracle.Solve(reduction.Problem)
		if tour == nil {
			require.Nil(t, proven.Order)
			return
		}
		shortest, err := reduction.Measure(reduction.Order(tour))
		require.NoError(t, err)
		require.False(t, proven.Infeasible)
		require.False(t, proven.HasBound && proven.Bound.Float > shortest.Float+1e-9)
		require.False(t, proven.Optimal && proven.Length.Float > shortest.Float+1e-9)
	})
}
