// Package bench runs methods over instances and seeds, keeps the results in a
// CSV file from which it resumes, and compares the methods by shifted
// geometric means and performance profiles (Dolan and Moré, 2002).
package bench

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"time"
)

// A Solver runs one method on the instance that it was loaded for, until the
// context's deadline at most. It fills in Cities, Status, Length, Bound and Nodes.
type Solver func(ctx context.Context, method string, seed uint64) (Record, error)

// An Instance is loaded only if it has runs left to do.
type Instance struct {
	Name string
	Load func() (Solver, error)
}

// A Plan is every method on every instance with every seed.
type Plan struct {
	Instances []Instance
	Methods   []string
	Seeds     []uint64
	TimeLimit time.Duration
	// Report is told of each new run, with the error if it failed.
	Report func(done, total int, r Record, failure error)
}

// Run does the plan's runs that the log lacks, one at a time, and returns the
// records of the whole plan. When ctx ends it drops the run under way and
// returns those finished.
func (p *Plan) Run(ctx context.Context, log *Log) ([]Record, error) {
	if err := p.check(log); err != nil {
		return nil, err
	}
	var records []Record
	for _, instance := range p.Instances {
		var solve Solver
		for _, key := range p.keys(instance) {
			if r, ok := log.records[key]; ok {
				records = append(records, r)
				continue
			}
			if solve == nil {
				var err error
				if solve, err = instance.Load(); err != nil {
					return records, err
				}
			}
			r, failure := p.measure(ctx, solve, key)
			if ctx.Err() != nil {
				return records, nil //nolint:nilerr // an interruption is no failure
			}
			if err := log.add(r); err != nil {
				return records, err
			}
			records = append(records, r)
			p.Report(len(records), len(p.Instances)*len(p.Seeds)*len(p.Methods), r, failure)
		}
	}
	return records, nil
}

func (p *Plan) keys(instance Instance) []Key {
	var keys []Key
	for _, seed := range p.Seeds {
		for _, method := range p.Methods {
			keys = append(keys, Key{instance.Name, method, seed})
		}
	}
	return keys
}

// check refuses a plan whose runs the log would mix up.
func (p *Plan) check(log *Log) error {
	planned := map[Key]bool{}
	for _, instance := range p.Instances {
		for _, key := range p.keys(instance) {
			if planned[key] {
				return fmt.Errorf("%s with method %s and seed %d is listed twice", key.Instance, key.Method, key.Seed)
			}
			planned[key] = true
			if r, ok := log.records[key]; ok && r.TimeLimit != p.TimeLimit.Seconds() {
				return fmt.Errorf("%s holds runs with a time limit of %g s, not %g s: use that limit or another file",
					log.file.Name(), r.TimeLimit, p.TimeLimit.Seconds())
			}
		}
	}
	return nil
}

func (p *Plan) measure(ctx context.Context, solve Solver, key Key) (Record, error) {
	runtime.GC() // so that no run pays for the garbage of the one before
	ctx, cancel := context.WithTimeout(ctx, p.TimeLimit)
	defer cancel()
	began := time.Now()
	r, err := solve(ctx, key.Method, key.Seed)
	if err != nil {
		r.Status, r.Length, r.Bound = StatusFailed, math.NaN(), math.NaN()
	}
	r.Key, r.TimeLimit = key, p.TimeLimit.Seconds()
	r.Seconds = float64(time.Since(began).Microseconds()) / 1e6
	return r, err
}
