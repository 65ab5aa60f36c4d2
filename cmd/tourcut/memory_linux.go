package main

import (
	"path"
	"strconv"
	"strings"
	"syscall"
)

// availableMemory returns the machine's memory or its control group's limit, whichever is less.
func availableMemory() int64 {
	var info syscall.Sysinfo_t
	if syscall.Sysinfo(&info) != nil {
		return 0
	}
	return cgroupLimit(readSetting, int64(info.Totalram)*int64(info.Unit))
}

// cgroupLimit lowers limit to the memory limits of the process's control
// group, of version 1 or 2, and of that group's ancestors.
func cgroupLimit(read func(path string) string, limit int64) int64 {
	for line := range strings.Lines(read("/proc/self/cgroup")) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		mount, file := "/sys/fs/cgroup", "memory.max"
		if strings.Contains(controllers, "memory") {
			mount, file = "/sys/fs/cgroup/memory", "memory.limit_in_bytes"
		} else if controllers != "" {
			continue
		}
		for group = path.Join("/", group); ; group = path.Dir(group) {
			text := read(path.Join(mount, group, file)) // missing, or "max", means none
			if v, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64); err == nil && v > 0 {
				limit = min(limit, v)
			}
			if group == "/" {
				break
			}
		}
	}
	return limit
}

// readSetting returns the text of one of the kernel's small files, or nothing. It
// skips the poller and finalisers of os.File, which a short solve would notice.
func readSetting(name string) string {
	fd, err := syscall.Open(name, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return ""
	}
	defer syscall.Close(fd)
	var text [8 << 10]byte
	n, _ := syscall.Read(fd, text[:])
	return string(text[:max(n, 0)])
}
