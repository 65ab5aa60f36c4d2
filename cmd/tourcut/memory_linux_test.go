package main

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
)

func TestCgroupLimit(t *testing.T) {
	limit := func(files ...string) int64 {
		root := fstest.MapFS{}
		for k := 0; k < len(files); k += 2 {
			root[files[k]] = &fstest.MapFile{Data: []byte(files[k+1] + "\n")}
		}
		return cgroupLimit(root, 1000)
	}
	assert.EqualValues(t, 1000, limit())
	assert.EqualValues(t, 1000, limit("proc/self/cgroup", "0::/", "sys/fs/cgroup/memory.max", "5000"))
	assert.EqualValues(t, 300, limit("proc/self/cgroup", "0::/job/step", "sys/fs/cgroup/job/step/memory.max", "max", "sys/fs/cgroup/job/memory.max", "300"))
	assert.EqualValues(t, 200, limit("proc/self/cgroup", "5:cpu:/a\n4:memory:/docker/a", "sys/fs/cgroup/memory/memory.limit_in_bytes", "200"))
}
