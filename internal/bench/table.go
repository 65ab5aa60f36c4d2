package bench

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
)

// A Key identifies a run.
type Key struct {
	Instance, Method string
	Seed             uint64
}

// A Record is one run: a row of the CSV. Numbers that are not known are NaN.
type Record struct {
	Key
	Cities        int
	Status        string
	Length, Bound float64
	Seconds       float64
	TimeLimit     float64 // seconds
	Nodes         int64
}

// StatusFailed marks a run that ended in an error, such as a model too large for memory.
const StatusFailed = "failed"

const header = "instance,cities,method,seed,status,length,lower_bound,seconds,time_limit,nodes"

func (r Record) fields() []string {
	number := func(v float64) string {
		if math.IsNaN(v) {
			return ""
		}
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return []string{
		asText(r.Instance), strconv.Itoa(r.Cities), asText(r.Method), strconv.FormatUint(r.Seed, 10), r.Status,
		number(r.Length), number(r.Bound), number(r.Seconds), number(r.TimeLimit), strconv.FormatInt(r.Nodes, 10),
	}
}

// asText puts an apostrophe before a name that a spreadsheet would take for a
// formula. Read takes it off again.
func asText(name string) string {
	if strings.IndexAny(name, "=+-@\t\r'") == 0 {
		return "'" + name
	}
	return name
}

// Read parses a CSV of runs, from any solver. It needs the columns instance,
// method and seconds, in any order; a run with no status column counts as optimal.
func Read(r io.Reader) ([]Record, error) {
	reader := csv.NewReader(r)
	names, err := reader.Read()
	if errors.Is(err, io.EOF) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	for i, name := range names {
		names[i] = strings.ToLower(strings.Trim(name, "\ufeff \t"))
	}
	for _, name := range []string{"instance", "method", "seconds"} {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("line 1: no column named %q", name)
		}
	}
	var records []Record
	lines := map[Key]int{}
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return records, nil
		} else if err != nil {
			return nil, err
		}
		line, _ := reader.FieldPos(0)
		record, err := parseRecord(names, cells)
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
		if earlier, ok := lines[record.Key]; ok {
			return nil, fmt.Errorf("line %d: the same instance, method and seed as line %d", line, earlier)
		}
		lines[record.Key] = line
		records = append(records, record)
	}
}

func parseRecord(names, cells []string) (Record, error) {
	nan := math.NaN()
	r := Record{Status: "optimal", Length: nan, Bound: nan, Seconds: nan, TimeLimit: nan}
	numbers := map[string]*float64{"length": &r.Length, "lower_bound": &r.Bound, "seconds": &r.Seconds, "time_limit": &r.TimeLimit}
	for i, name := range names {
		var err error
		switch cell := strings.TrimSpace(cells[i]); {
		case name == "instance":
			r.Instance = strings.TrimPrefix(cells[i], "'")
		case name == "method":
			r.Method = strings.TrimPrefix(cells[i], "'")
		case name == "status":
			r.Status = strings.ToLower(cell)
		case cell == "":
		case name == "seed":
			r.Seed, err = strconv.ParseUint(cell, 10, 64)
		case name == "cities":
			r.Cities, err = strconv.Atoi(cell)
		case name == "nodes":
			r.Nodes, err = strconv.ParseInt(cell, 10, 64)
		case numbers[name] != nil:
			if *numbers[name], err = strconv.ParseFloat(cell, 64); math.IsInf(*numbers[name], 0) {
				*numbers[name] = nan
			}
		}
		if err != nil {
			return r, fmt.Errorf("%s is %q, which is not a number of the right kind", name, cells[i])
		}
	}
	if r.Seconds < 0 {
		return r, fmt.Errorf("seconds is negative: %g", r.Seconds)
	}
	if math.IsNaN(r.Seconds) && math.IsNaN(r.TimeLimit) {
		return r, errors.New("seconds is missing, and there is no time_limit to count in its place")
	}
	return r, nil
}

// A Log is a CSV file that grows by a row for each run.
type Log struct {
	file    *os.File
	records map[Key]Record
}

// OpenLog opens or creates the file. It drops a last row that an interrupted
// write left unfinished, and leaves a file of any other kind untouched.
func OpenLog(path string) (*Log, error) {
	content, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	first, _, _ := bytes.Cut(content, []byte("\n"))
	if len(content) > 0 && strings.TrimSpace(string(first)) != header {
		return nil, fmt.Errorf("%s: cannot add to this file, because its first line is not %s", path, header)
	}
	whole := content[:bytes.LastIndexByte(content, '\n')+1]
	records, err := Read(bytes.NewReader(whole))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(whole) < len(content) {
		if err := os.Truncate(path, int64(len(whole))); err != nil {
			return nil, err
		}
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	if len(whole) == 0 {
		if _, err := file.WriteString(header + "\n"); err != nil {
			return nil, errors.Join(err, file.Close())
		}
	}
	log := &Log{file: file, records: map[Key]Record{}}
	for _, r := range records {
		log.records[r.Key] = r
	}
	return log, nil
}

func (l *Log) add(r Record) error {
	l.records[r.Key] = r
	return csv.NewWriter(l.file).WriteAll([][]string{r.fields()})
}

// Close closes the file.
func (l *Log) Close() error { return l.file.Close() }
