// Package bnc is a branch-and-cut tree with plug-ins.
package bnc
