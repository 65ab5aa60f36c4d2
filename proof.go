package tourcut

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/verify"
	"github.com/tourcut/tourcut/tsplib"
)

// Verify checks a certificate that Options.Proof received, compressed with gzip
// or not, and returns the Result that it proves. That need not be Optimal: a
// solve that was stopped proves less. Of the options, Path, Start and End say
// which route the certificate must be about, MemoryLimit is 2 GiB if zero, and
// the rest are ignored. A certificate that does not prove all it claims gives an
// error that names its line; if ctx ends first, the error is that of ctx.
func Verify(ctx context.Context, instance *tsplib.Instance, proof io.Reader, options Options) (Result, error) {
	began := time.Now()
	if instance == nil || proof == nil {
		return Result{}, errors.New("the instance or the certificate is nil")
	}
	route, err := options.route()
	if err != nil {
		return Result{}, err
	}
	proven, err := verify.Check(ctx, instance, proof, verify.Options{Route: &route, MemoryLimit: options.MemoryLimit})
	if err != nil {
		return Result{}, err
	}
	result := resultOf(proven.Verdict, proven.Route)
	result.Stats = Stats{Elapsed: time.Since(began), Counters: map[string]int64{"nodes": int64(proven.Nodes), "cuts": int64(proven.Cuts)}}
	return result, nil
}

// A proofWriter frames the solver's steps. It keeps the first error for finish,
// so that a full disk costs the certificate and not the result.
type proofWriter struct{ out *bufio.Writer }

// beginProof writes a certificate's header and takes the place of o.Proof. It
// returns nil if no certificate is wanted.
func (o *Options) beginProof(r *problem.Reduction) *proofWriter {
	if o.Proof == nil {
		return nil
	}
	w := &proofWriter{bufio.NewWriterSize(o.Proof, 32<<10)}
	w.out.WriteString(verify.Header(r))
	o.Proof = w
	return w
}

func (w *proofWriter) Write(steps []byte) (int, error) {
	w.out.Write(steps)
	return len(steps), nil
}

// finish writes the last line.
func (w *proofWriter) finish(status Status) error {
	if w == nil {
		return nil
	}
	w.out.WriteString("status " + status.String() + "\n")
	if err := w.out.Flush(); err != nil {
		return fmt.Errorf("writing the certificate: %w", err)
	}
	return nil
}
