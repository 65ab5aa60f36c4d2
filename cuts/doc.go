// Package cuts finds inequalities that every tour satisfies and a given
// fractional tour does not. It works on weighted graphs and knows no simplex.
//
// A fractional tour gives each edge e a value xₑ ≥ 0, and those at each city
// add up to 2. Write δ(S) for the edges with exactly one end in the set S.
//
//   - [Finder.Components] and [Finder.Subtours] return sets with x(δ(S)) < 2
//     (Dantzig, Fulkerson and Johnson, 1954).
//   - [Finder.Blossoms] and [Finder.DominoParity] return violated [Cut] values,
//     a family that includes blossoms and combs.
//
// For a directed model, pass each arc as an edge: parallel edges add up.
package cuts
