package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestCgroupLimit(t *testing.T) {
	limit := func(files ...string) int64 {
		root := map[string]string{}
		for k := 0; k < len(files); k += 2 {
			root["/"+files[k]] = files[k+1] + "\n"
		}
		return cgroupLimit(func(name string) string { return root[name] }, 1000)
	}
	assert.EqualValues(t, 1000, limit())
	assert.EqualValues(t, 1000, limit("proc/self/cgroup", "0::/", "sys/fs/cgroup/memory.max", "5000"))
	assert.EqualValues(t, 300, limit("proc/self/cgroup", "0::/job/step", "sys/fs/cgroup/job/step/memory.max", "max", "sys/fs/cgroup/job/memory.max", "300"))
	assert.EqualValues(t, 200, limit("proc/self/cgroup", "5:cpu:/a\n4:memory:/docker/a", "sys/fs/cgroup/memory/memory.limit_in_bytes", "200"))
}

func TestReadSetting(t *testing.T) {
	assert.Contains(t, readSetting("/proc/self/status"), "Pid:")
	assert.Empty(t, readSetting("/proc/self/missing"))
	assert.Empty(t, readSetting("/proc/self"))
}
