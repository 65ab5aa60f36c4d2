package exact

// These values steer effort and cannot affect correctness. They were chosen on
// TSPLIB instances of 200 to 2,400 cities, where halving or doubling any one that
// was tried moved the mean work by about a tenth, unless its comment says more.
// A "rest" is how many times its own last cost a step waits before it runs again.

// The LP's rows.
const (
	cutsPerRound  = 45 // plus one for every citiesPerCut
	citiesPerCut  = 20
	cutsCompared  = 3   // times as many as may be added are laid out and ranked
	maxCosine     = 0.8 // between two rows added together
	maxRowIdle    = 3   // solves with a zero dual before a slack row leaves
	usesToPool    = 2   // solves with a positive dual before a cut joins the pool
	poolPerCity   = 10
	enoughCuts    = 3     // fewer than this wakes resting separators
	maxReluctance = 6     // unless they have been this much less useful than the best
	subtourTol    = 0.005 // flows spend long on the last thousandths
)

// The LP's columns.
const (
	corePerCity    = 4
	pricingRounds  = 3 // of cuts between pricings, at least
	pricingRest    = 8
	minPenalty     = 0.01 // share of the gap that missing edges must cost before they are added
	maxColumnIdle  = 10   // solves at zero before a column may leave,
	minColumnCost  = 0.1  // and the share of the gap that its reduced cost must exceed
	sparePerCity   = 30   // the complete graph is listed once this few edges survive,
	maxSpareAtLast = 2e6  // or before branching, this many in all
)

// When to stop cutting: once that many rounds close less than that share of the gap.
const (
	rootRounds, rootShare = 8, 0.08
	nodeRounds, nodeShare = 3, 0.1
	// Local cuts and more patience begin above this expected height. Using them
	// everywhere nearly doubled the work; without them grid-like instances stall.
	highSubtree = 9
)

// Strong branching, at its usual breadth.
const (
	edgeTrials, setTrials, clusterTrials = 10, 6, 4
	trialPivots                          = 30
	finalists, finalPivots               = 3, 150
	branchingShare                       = 0.25 // of the work on a node's cuts
	plungeShare                          = 0.3  // of the gap: how far above the best node a child may lie
)

// The search for tours.
const (
	firstPopulation, maxPopulation = 15, 400
	huntShare                      = 0.3  // of the proof's work
	huntBackoff                    = 0.45 // multiplies that share after a hunt in vain
	roundingRest                   = 25
)
