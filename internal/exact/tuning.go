package exact

// These values steer effort and cannot affect correctness. They were chosen by
// varying all of them at random over thousands of solves, of TSPLIB and generated
// instances with 20 to 2,400 cities, and regressing the time on each. Halving or
// doubling any one moves the mean time by under a tenth.
// A "rest" is how many times its own last cost a step waits before it runs again.

// The LP's rows.
const (
	cutsPerRound     = 50 // plus one for every citiesPerCut
	citiesPerCut     = 12
	threadedCutShare = 0.55 // of those, if threads share the round
	cutsCompared     = 2    // times as many as may be added are laid out and ranked
	maxCosine        = 0.85 // between two rows added together
	maxRowIdle       = 3    // solves with a zero dual before a slack row leaves,
	maxSubtourIdle   = 10   // or a subtour's, which is sparse and soon wanted again
	usesToPool       = 3    // solves with a positive dual before a cut joins the pool
	poolPerCity      = 10
)

// Separation.
const (
	enoughCuts    = 3     // fewer than this wakes resting separators
	maxReluctance = 6     // unless they have been this much less useful than the best
	plentyOfCuts  = 5     // fewer than this makes the search for dominoes try again
	subtourTol    = 0.005 // flows spend long on the last thousandths
	flowsRest     = 15
	tightenSlack  = 0.15 // the slack up to which a row is tightened,
	poolSlack     = 0.01 // and a cut of the pool
)

// The LP's columns.
const (
	corePerCity    = 4
	pricingRest    = 4
	minPenalty     = 0.01 // share of the gap that missing edges must cost before they are added
	maxColumnIdle  = 15   // solves at zero before a column may leave,
	minColumnCost  = 0.2  // and the share of the gap that its reduced cost must exceed
	sparePerCity   = 15   // the complete graph is listed once this few edges survive,
	maxSpareAtLast = 2e6  // or before branching, this many in all
)

// When to stop cutting and branch.
var (
	rootEffort = effort{rounds: 14, share: 0.1}
	nodeEffort = effort{rounds: 4, share: 0.2}
)

// Strong branching, at its usual breadth.
const (
	edgeTrials, setTrials, clusterTrials = 10, 6, 4
	trialPivots                          = 30
	finalists, finalPivots               = 3, 180
	branchingShare                       = 0.35 // of the work on a node's cuts
	plungeShare                          = 0.3  // of the gap: how far above the best node a child may lie
)

// The search for tours.
const (
	moveDepth, huntDepth           = 5, 4 // of Lin–Kernighan; the LP does what deeper moves would
	firstPopulation, maxPopulation = 24, 400
	huntGrowth                     = 1.4  // of the population, from one hunt to the next
	huntWorkPerCity                = 2500 // and member: a guess for the first hunt
	huntShare                      = 0.17 // of the proof's work
	huntBackoff                    = 0.4  // multiplies that share after a hunt in vain
	freeHuntShare                  = 3    // times the proof's work so far, at most, for one hunt beside the simplex
	freeHuntRests                  = 3    // such hunts in vain, after which each rest is as long as a hunt
	roundingRest                   = 18
)
