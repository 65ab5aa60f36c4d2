//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The loops over entries keep the next entry in SI and the number left in CX.

// MAGNITUDE sets a register to the mask that clears the signs of four floats.
#define MAGNITUDE(r) VPCMPEQQ r, r, r; VPSRLQ $1, r, r

// EACH runs STEP on the entries, four at a time while it can.
#define EACH(STEP, stride) \
	SUBQ $4, CX; JLT rest; \
four: \
	STEP(0); STEP(stride); STEP(2*stride); STEP(3*stride); \
	ADDQ $(4*stride), SI; SUBQ $4, CX; JGE four; \
rest: \
	ADDQ $4, CX; JEQ done; \
one: \
	STEP(0); \
	ADDQ $(stride), SI; DECQ CX; JNE one; \
done:

#define SCATTER(at) \
	MOVQ   (at)(SI), BX; MOVL BX, AX; SHRQ $32, BX; \
	VMOVSD (at+8)(SI), X0; \
	VMULSD (DX)(AX*8), X0, X0; \
	VADDSD (DI)(BX*8), X0, X0; \
	VMOVSD X0, (DI)(BX*8)

// func scatterAVX2(dst, src []float64, entries []Entry)
TEXT ·scatterAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ src_base+24(FP), DX
	MOVQ entries_base+48(FP), SI
	MOVQ entries_len+56(FP), CX
	EACH(SCATTER, 16)
	RET

#define GATHER(at) \
	MOVQ   (at)(SI), BX; MOVL BX, AX; SHRQ $32, BX; \
	VMOVSD (at+8)(SI), X0; \
	VMULSD (DI)(BX*8), X0, X0; \
	VADDSD (DI)(AX*8), X0, X0; \
	VMOVSD X0, (DI)(AX*8)

// func gatherBackAVX2(y []float64, entries []Entry)
TEXT ·gatherBackAVX2(SB), NOSPLIT, $0-48
	MOVQ y_base+0(FP), DI
	MOVQ entries_base+24(FP), SI
	MOVQ entries_len+32(FP), CX
	LEAQ -1(CX), AX
	SHLQ $4, AX
	ADDQ AX, SI
	EACH(GATHER, -16)
	RET

// Both indices are doubled at once, since no address mode scales by 16.
#define SCATTER_PAIR(at) \
	MOVQ     (at)(SI), BX; ADDQ BX, BX; MOVL BX, AX; SHRQ $32, BX; \
	VMOVDDUP (at+8)(SI), X0; \
	VMULPD   (DI)(AX*8), X0, X0; \
	VADDPD   (DI)(BX*8), X0, X0; \
	VMOVUPD  X0, (DI)(BX*8)

// func scatterPairsAVX2(x []Pair, entries []Entry)
TEXT ·scatterPairsAVX2(SB), NOSPLIT, $0-48
	MOVQ x_base+0(FP), DI
	MOVQ entries_base+24(FP), SI
	MOVQ entries_len+32(FP), CX
	EACH(SCATTER_PAIR, 16)
	RET

#define GATHER_OCTET(at) \
	MOVQ         (at)(SI), BX; SHLQ $2, BX; MOVL BX, AX; SHRQ $32, BX; \
	VCVTSD2SS    (at+8)(SI), X1, X0; \
	VBROADCASTSS X0, Y0; \
	VMULPS       (DI)(BX*8), Y0, Y0; \
	VADDPS       (DI)(AX*8), Y0, Y0; \
	VMOVUPS      Y0, (DI)(AX*8)

// func gatherOctetsAVX2(y []Octet, entries []Entry)
TEXT ·gatherOctetsAVX2(SB), NOSPLIT, $0-48
	MOVQ   y_base+0(FP), DI
	MOVQ   entries_base+24(FP), SI
	MOVQ   entries_len+32(FP), CX
	LEAQ   -1(CX), AX
	SHLQ   $4, AX
	ADDQ   AX, SI
	VXORPS X1, X1, X1
	EACH(GATHER_OCTET, -16)
	VZEROUPPER
	RET

// func sumSquaresAVX2(sum *Octet, y []Octet)
TEXT ·sumSquaresAVX2(SB), NOSPLIT, $0-32
	MOVQ   sum+0(FP), DX
	MOVQ   y_base+8(FP), SI
	MOVQ   y_len+16(FP), CX
	VXORPS Y0, Y0, Y0
	VXORPS Y2, Y2, Y2
	JMP    test

loop:
	VMOVUPS (SI), Y1
	VMOVUPS Y2, (SI)
	VMULPS  Y1, Y1, Y1
	VADDPS  Y1, Y0, Y0
	ADDQ    $32, SI

test:
	DECQ    CX
	JGE     loop
	VMOVUPS Y0, (DX)
	VZEROUPPER
	RET

// SUM runs TERM on the even entries into X0 and the odd ones into X1.
#define SUM(TERM) \
	VXORPD X0, X0, X0; VXORPD X1, X1, X1; \
	SUBQ $2, CX; JLT rest; \
two: \
	TERM(0, X0); TERM(16, X1); \
	ADDQ $32, SI; SUBQ $2, CX; JGE two; \
rest: \
	ADDQ $2, CX; JEQ done; \
	TERM(0, X0); \
done: \
	VADDPD X1, X0, X0

#define DOT(at, sum) \
	MOVL   (at+4)(SI), AX; \
	VMOVSD (at+8)(SI), X2; \
	VMULSD (DI)(AX*8), X2, X2; \
	VADDSD X2, sum, sum

// func dotAVX2(y []float64, entries []Entry) float64
TEXT ·dotAVX2(SB), NOSPLIT, $0-56
	MOVQ   y_base+0(FP), DI
	MOVQ   entries_base+24(FP), SI
	MOVQ   entries_len+32(FP), CX
	SUM(DOT)
	VMOVSD X0, ret+48(FP)
	RET

#define DOT_PAIR(at, sum) \
	MOVL     (at+4)(SI), AX; ADDQ AX, AX; \
	VMOVDDUP (at+8)(SI), X2; \
	VMULPD   (DI)(AX*8), X2, X2; \
	VADDPD   X2, sum, sum

// func dotPairsAVX2(sum *Pair, x []Pair, entries []Entry)
TEXT ·dotPairsAVX2(SB), NOSPLIT, $0-56
	MOVQ    sum+0(FP), DX
	MOVQ    x_base+8(FP), DI
	MOVQ    entries_base+32(FP), SI
	MOVQ    entries_len+40(FP), CX
	SUM(DOT_PAIR)
	VMOVUPD X0, (DX)
	RET

// func cleanAVX2(y []float64, x []Pair, tolerance float64) (squares float64, count int)
TEXT ·cleanAVX2(SB), NOSPLIT, $0-72
	MOVQ         y_base+0(FP), SI
	MOVQ         y_len+8(FP), CX
	MOVQ         x_base+24(FP), DI
	VBROADCASTSD tolerance+48(FP), Y8
	MAGNITUDE(Y9)
	VXORPD       Y10, Y10, Y10
	VXORPD       Y0, Y0, Y0
	XORL         DX, DX
	JMP          test

loop:
	VMOVUPD   (SI), Y1
	VANDPD    Y9, Y1, Y2
	VCMPPD    $1, Y2, Y8, Y2
	VANDPD    Y2, Y1, Y1
	VMOVUPD   Y1, (SI)
	VMOVMSKPD Y2, AX
	POPCNTL   AX, AX
	ADDQ      AX, DX
	VMULPD    Y1, Y1, Y2
	VADDPD    Y2, Y0, Y0
	VPERMPD   $0xd8, Y1, Y1
	VUNPCKLPD Y1, Y10, Y2
	VUNPCKHPD Y1, Y10, Y3
	VMOVUPD   Y2, (DI)
	VMOVUPD   Y3, 32(DI)
	ADDQ      $32, SI
	ADDQ      $64, DI

test:
	SUBQ         $4, CX
	JGE          loop
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0
	VMOVSD       X0, squares+56(FP)
	MOVQ         DX, count+64(FP)
	VZEROUPPER
	RET

// FOUND adds to the mask in AX a bit for each of four first halves.
#define FOUND(at, shift) \
	VMOVUPD   (at)(SI), Y0; \
	VUNPCKLPD (at+32)(SI), Y0, Y0; \
	VPERMPD   $0xd8, Y0, Y0; \
	VANDPD    Y9, Y0, Y0; \
	VCMPPD    $1, Y0, Y8, Y0; \
	VMOVMSKPD Y0, BX; \
	SHLL      $shift, BX; \
	ORL       BX, AX

// func packAVX2(dst []Entry, x []Pair, tolerance float64) int
TEXT ·packAVX2(SB), NOSPLIT, $0-64
	MOVQ         dst_base+0(FP), DI
	MOVQ         x_base+24(FP), SI
	MOVQ         x_len+32(FP), CX
	VBROADCASTSD tolerance+48(FP), Y8
	MAGNITUDE(Y9)
	XORL         DX, DX
	JMP          test

loop:
	XORL  AX, AX
	FOUND(0, 0)
	FOUND(64, 4)
	JEQ   next

store:
	BSFL AX, BX
	LEAQ (DX)(BX*1), R8
	SHLQ $32, R8
	ADDQ BX, BX
	MOVQ (SI)(BX*8), R9
	MOVQ R8, (DI)
	MOVQ R9, 8(DI)
	ADDQ $16, DI
	LEAL -1(AX), BX
	ANDL BX, AX
	JNE  store

next:
	ADDQ $128, SI
	ADDQ $8, DX

test:
	CMPQ DX, CX
	JLT  loop
	SUBQ dst_base+0(FP), DI
	SHRQ $4, DI
	MOVQ DI, ret+56(FP)
	VZEROUPPER
	RET

// func moveAllAVX2(b *Basics, x []Pair, scale []float64, s *Step)
TEXT ·moveAllAVX2(SB), NOSPLIT, $0-64
	MOVQ         b+0(FP), AX
	MOVQ         Basics_X(AX), R8
	MOVQ         Basics_Lower(AX), R9
	MOVQ         Basics_Upper(AX), R10
	MOVQ         Basics_Weight(AX), R11
	MOVQ         Basics_Score(AX), DI
	MOVQ         x_base+8(FP), SI
	MOVQ         x_len+16(FP), CX
	MOVQ         scale_base+32(FP), DX
	MOVQ         s+56(FP), AX
	VBROADCASTSD Step_Length(AX), Y8
	VBROADCASTSD Step_Square(AX), Y9
	VBROADCASTSD Step_Cross(AX), Y10
	VBROADCASTSD Step_MinWeight(AX), Y11
	VBROADCASTSD Step_Tolerance(AX), Y12
	MOVQ         $0x39b4484bfeebc2a0, AX // leastScore
	VMOVQ        AX, X13
	VBROADCASTSD X13, Y13
	VXORPD       Y14, Y14, Y14
	XORL         AX, AX
	JMP          test

loop:
	VMOVUPD     (SI), X2
	VMOVUPD     16(SI), X3
	VINSERTF128 $1, 32(SI), Y2, Y2
	VINSERTF128 $1, 48(SI), Y3, Y3
	VMOVUPD     Y14, (SI)
	VMOVUPD     Y14, 32(SI)
	VUNPCKLPD   Y3, Y2, Y0
	VUNPCKHPD   Y3, Y2, Y1
	VMOVUPD     (DX)(AX*8), Y2
	VMULPD      Y2, Y0, Y0           // a
	VMULPD      Y2, Y1, Y1           // τ
	VMULPD      Y8, Y0, Y2
	VMOVUPD     (R8)(AX*8), Y3
	VSUBPD      Y2, Y3, Y3           // x
	VMOVUPD     Y3, (R8)(AX*8)
	VMULPD      Y9, Y0, Y2
	VMULPD      Y10, Y1, Y1
	VADDPD      Y2, Y1, Y1
	VMULPD      Y0, Y1, Y1
	VADDPD      (R11)(AX*8), Y1, Y1
	VMAXPD      Y11, Y1, Y1          // weight
	VMOVUPD     Y1, (R11)(AX*8)
	VMOVUPD     (R9)(AX*8), Y2
	VSUBPD      Y3, Y2, Y2
	VSUBPD      (R10)(AX*8), Y3, Y3
	VMAXPD      Y2, Y3, Y3           // excess
	VCMPPD      $1, Y3, Y12, Y2
	VMULPD      Y3, Y3, Y3
	VDIVPD      Y1, Y3, Y3
	VADDPD      Y13, Y3, Y3
	VANDPD      Y2, Y3, Y3
	VCVTPD2PSY  Y3, X3
	VMOVUPS     X3, (DI)(AX*4)
	ADDQ        $64, SI
	ADDQ        $4, AX

test:
	CMPQ AX, CX
	JLT  loop
	VZEROUPPER
	RET

// func argMaxAVX2(scores []float32) int
TEXT ·argMaxAVX2(SB), NOSPLIT, $0-32
	MOVQ  scores_base+0(FP), SI
	MOVQ  scores_len+8(FP), CX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	TESTQ $8, CX
	JEQ   test
	SUBQ  $8, CX
	VMOVDQU (SI)(CX*4), Y0
	JMP   test

greatest:
	VPMAXUD (SI)(CX*4), Y0, Y0
	VPMAXUD 32(SI)(CX*4), Y1, Y1

test:
	SUBQ       $16, CX
	JGE        greatest
	VPMAXUD    Y1, Y0, Y0
	VPERM2I128 $1, Y0, Y0, Y1
	VPMAXUD    Y1, Y0, Y0
	VPSHUFD    $0x4e, Y0, Y1
	VPMAXUD    Y1, Y0, Y0
	VPSHUFD    $0xb1, Y0, Y1
	VPMAXUD    Y1, Y0, Y0
	MOVQ       $-1, AX
	VPTEST     Y0, Y0
	JEQ        done
	MOVQ       $-8, AX

find:
	ADDQ      $8, AX
	VPCMPEQD  (SI)(AX*4), Y0, Y1
	VMOVMSKPS Y1, BX
	TESTL     BX, BX
	JEQ       find
	BSFL      BX, BX
	ADDQ      BX, AX

done:
	MOVQ AX, ret+24(FP)
	VZEROUPPER
	RET

// func nextBreakpointAVX2(alpha, d, direction []float64, sign, bound, least float64) int
TEXT ·nextBreakpointAVX2(SB), NOSPLIT, $0-104
	MOVQ         alpha_base+0(FP), SI
	MOVQ         alpha_len+8(FP), CX
	MOVQ         d_base+24(FP), DI
	MOVQ         direction_base+48(FP), DX
	VBROADCASTSD sign+72(FP), Y8
	VBROADCASTSD bound+80(FP), Y9
	VBROADCASTSD least+88(FP), Y10
	MOVQ         $-4, AX

loop:
	ADDQ      $4, AX
	CMPQ      AX, CX
	JGE       done
	VMOVUPD   (DX)(AX*8), Y0
	VMULPD    (DI)(AX*8), Y0, Y1
	VMULPD    Y8, Y0, Y0
	VMULPD    (SI)(AX*8), Y0, Y0
	VMULPD    Y9, Y0, Y2
	VCMPPD    $1, Y2, Y1, Y1
	VCMPPD    $1, Y0, Y10, Y0
	VANDPD    Y1, Y0, Y0
	VMOVMSKPD Y0, BX
	TESTL     BX, BX
	JEQ       loop
	BSFL      BX, BX
	ADDQ      BX, AX

done:
	MOVQ AX, ret+96(FP)
	VZEROUPPER
	RET

// func drainAVX2(d, alpha []float64, step float64)
TEXT ·drainAVX2(SB), NOSPLIT, $0-56
	MOVQ         d_base+0(FP), DI
	MOVQ         d_len+8(FP), CX
	MOVQ         alpha_base+24(FP), SI
	VBROADCASTSD step+48(FP), Y8
	VXORPD       Y9, Y9, Y9
	XORL         AX, AX
	JMP          test

loop:
	VMULPD  (SI)(AX*8), Y8, Y0
	VMOVUPD (DI)(AX*8), Y1
	VSUBPD  Y0, Y1, Y1
	VMOVUPD Y1, (DI)(AX*8)
	VMOVUPD Y9, (SI)(AX*8)
	ADDQ    $4, AX

test:
	CMPQ AX, CX
	JLT  loop
	VZEROUPPER
	RET
