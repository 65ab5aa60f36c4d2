package lu

import "math"

// searchLimit is the number of rows and columns that a pivot search compares,
// unless they have two entries or fewer: comparing those saves no fill.
const searchLimit = 4

// markowitz eliminates the nucleus that the singletons leave, taking each time
// a stable pivot with a small product of row and column count. Values are kept
// by column and the pattern by row. A row sheds its eliminated columns only
// when it is read, which saves a search in every long row at every pivot.
type markowitz struct {
	cols, rows         []span // by member; by row
	colIndex, rowIndex []int32
	colValue           []float64
	colsBy, rowsBy     buckets
	place              []int32 // by row: where the column being updated has it, if it does
	left               int     // columns still active
}

// A span is a list with room to grow inside a shared array.
type span struct{ from, to, limit int32 }

func (s span) count() int32 { return s.to - s.from }

// buckets holds items in doubly linked lists by count. Nodes past the items
// are the lists' heads.
type buckets struct {
	next, prev []int32
	items      int32
}

func (b *buckets) reset(items, maxCount int) {
	b.items = int32(items)
	b.next, b.prev = resized(b.next, items+maxCount+1), resized(b.prev, items+maxCount+1)
	for k := b.items; int(k) < len(b.next); k++ {
		b.next[k], b.prev[k] = k, k
	}
}

func (b *buckets) first(count int32) int32 { return b.next[b.items+count] }

func (b *buckets) insert(item, count int32) {
	head := b.items + count
	after := b.next[head]
	b.next[item], b.prev[item] = after, head
	b.next[head], b.prev[after] = item, item
}

func (b *buckets) remove(item int32) {
	before, after := b.prev[item], b.next[item]
	b.next[before], b.prev[after] = after, before
}

func (b *buckets) move(item, count int32) {
	b.remove(item)
	b.insert(item, count)
}

func (k *markowitz) eliminate(z *Factorizer) {
	k.load(z)
	for k.left > 0 {
		row, member, ok := k.choose(z)
		if !ok {
			return
		}
		k.pivot(z, row, member)
	}
}

func (k *markowitz) load(z *Factorizer) {
	const room = 4
	m, members := z.f.m, len(z.basis)
	k.cols, k.rows = resized(k.cols, members), resized(k.rows, m)
	k.place = resized(k.place, m)
	k.colsBy.reset(members, max(m, members))
	k.rowsBy.reset(m, max(m, members))
	k.colIndex, k.colValue, k.rowIndex, k.left = k.colIndex[:0], k.colValue[:0], k.rowIndex[:0], 0
	for i, slot := range z.f.RowSlot {
		if slot < 0 {
			from := int32(len(k.rowIndex))
			k.rows[i] = span{from, from, from + z.rowCount[i] + room}
			k.rowIndex = resized(k.rowIndex, int(k.rows[i].limit))
			k.rowsBy.insert(int32(i), z.rowCount[i])
		}
	}
	for c, slot := range z.memberSlot {
		if slot >= 0 {
			continue
		}
		from := int32(len(k.colIndex))
		col := span{from, from, from + z.colCount[c] + room}
		k.colIndex, k.colValue = resized(k.colIndex, int(col.limit)), resized(k.colValue, int(col.limit))
		for _, e := range z.cols.Vector(c) {
			if i := e.At; z.f.RowSlot[i] < 0 {
				k.colIndex[col.to], k.colValue[col.to] = i, e.Value
				col.to++
				k.rowIndex[k.rows[i].to] = int32(c)
				k.rows[i].to++
			}
		}
		k.cols[c] = col
		k.colsBy.insert(int32(c), col.count())
		k.left++
	}
}

// leastPivot returns the least magnitude that a pivot in the column may have.
func (k *markowitz) leastPivot(col span) float64 {
	least := singularTol
	for _, v := range k.colValue[col.from:col.to] {
		if a := math.Abs(v) * pivotThreshold; a > least {
			least = a
		}
	}
	return least
}

// find returns the place of the row's entry in the column.
func (k *markowitz) find(col span, row int32) int32 {
	e := col.from
	for k.colIndex[e] != row {
		e++
	}
	return e
}

func (k *markowitz) choose(z *Factorizer) (row, member int32, ok bool) {
	best, searched := int64(math.MaxInt64), 0
	for count := int32(1); int(count) <= max(z.f.m, len(z.basis)); count++ {
		others := int64(count - 1)
		for c := k.colsBy.first(count); c < k.colsBy.items; c = k.colsBy.next[c] {
			col := k.cols[c]
			least := k.leastPivot(col)
			for e := col.from; e < col.to; e++ {
				i := k.colIndex[e]
				if fill := others * int64(z.rowCount[i]-1); fill < best && math.Abs(k.colValue[e]) >= least {
					best, row, member, ok = fill, i, c, true
				}
			}
			if searched++; ok && (searched >= searchLimit || count <= 2 || best <= others*others) {
				return row, member, true
			}
		}
		for i := k.rowsBy.first(count); i < k.rowsBy.items; i = k.rowsBy.next[i] {
			for _, c := range k.activeRow(z, i) {
				col := k.cols[c]
				fill := others * int64(col.count()-1)
				if fill < best && math.Abs(k.colValue[k.find(col, i)]) >= k.leastPivot(col) {
					best, row, member, ok = fill, i, c, true
				}
			}
			if searched++; ok && (searched >= searchLimit || count <= 2 || best <= others*(others+1)) {
				return row, member, true
			}
		}
	}
	return row, member, ok
}

// activeRow returns the row's columns that are not yet eliminated.
func (k *markowitz) activeRow(z *Factorizer, row int32) []int32 {
	r := &k.rows[row]
	members := k.rowIndex[r.from:r.to]
	if r.count() == z.rowCount[row] {
		return members
	}
	kept := int32(0)
	for _, c := range members {
		members[kept] = c
		kept -= z.memberSlot[c] >> 31
	}
	r.to = r.from + kept
	return members[:kept]
}

// unlist removes the column from the row's pattern.
func (k *markowitz) unlist(row, member int32) {
	r := &k.rows[row]
	e := r.from
	for k.rowIndex[e] != member {
		e++
	}
	r.to--
	k.rowIndex[e] = k.rowIndex[r.to]
}

func (k *markowitz) pivot(z *Factorizer, row, member int32) {
	f, col := z.f, k.cols[member]
	at := k.find(col, row)
	pivot := k.colValue[at]
	col.to--
	k.colIndex[at], k.colValue[at] = k.colIndex[col.to], k.colValue[col.to]
	k.colsBy.remove(member)
	k.rowsBy.remove(row)
	k.left--
	first, scale := len(f.l.Entries), -1/pivot
	for e := col.from; e < col.to; e++ {
		f.l.Push(k.colIndex[e], k.colValue[e]*scale)
	}
	below := f.l.Entries[first:]
	z.memberSlot[member] = int32(len(f.Head))
	z.rowCount[row]--
	for _, c := range k.activeRow(z, row) {
		f.uRows.Push(c, k.update(z, c, row, below))
		k.colsBy.move(c, k.cols[c].count())
		z.work += 30 + 2*int(k.cols[c].count())
	}
	for _, e := range below {
		z.rowCount[e.At]--
		k.rowsBy.move(e.At, z.rowCount[e.At])
	}
	z.work += 100 + 15*len(below)
	z.pivot(row, member, pivot)
}

// update removes the pivot row's entry from a column, adds that multiple of the
// multipliers, and returns the entry.
func (k *markowitz) update(z *Factorizer, member, row int32, multipliers []Entry) float64 {
	col := &k.cols[member]
	if need := col.count() + int32(len(multipliers)); col.from+need > col.limit {
		from := int32(len(k.colIndex))
		moved := span{from, from + col.count(), from + 2*need}
		k.colIndex, k.colValue = resized(k.colIndex, int(moved.limit)), resized(k.colValue, int(moved.limit))
		copy(k.colIndex[from:], k.colIndex[col.from:col.to])
		copy(k.colValue[from:], k.colValue[col.from:col.to])
		*col = moved
	}
	index, value, place := k.colIndex[col.from:col.limit], k.colValue[col.from:col.limit], k.place
	count := col.count()
	for e, i := range index[:count] {
		place[i] = int32(e)
	}
	remove := func(e int32) {
		count--
		index[e], value[e] = index[count], value[count]
		place[index[e]] = e
	}
	v := value[place[row]]
	remove(place[row])
	for _, m := range multipliers {
		i, change := m.At, m.Value*v
		if e := place[i]; e < count && index[e] == i {
			if value[e] += change; math.Abs(value[e]) < dropTol {
				remove(e)
				k.unlist(i, member)
				z.rowCount[i]--
			}
		} else if math.Abs(change) >= dropTol {
			index[count], value[count] = i, change
			count++
			k.list(i, member)
			z.rowCount[i]++
		}
	}
	col.to = col.from + count
	return v
}

// list adds the column to the row's pattern.
func (k *markowitz) list(row, member int32) {
	r := &k.rows[row]
	if r.to == r.limit {
		from := int32(len(k.rowIndex))
		moved := span{from, from + r.count(), from + 2*r.count() + 4}
		k.rowIndex = resized(k.rowIndex, int(moved.limit))
		copy(k.rowIndex[from:], k.rowIndex[r.from:r.to])
		*r = moved
	}
	k.rowIndex[r.to] = member
	r.to++
}
