package input

import (
	"encoding/json"
	"iter"
	"strings"

	"github.com/tourcut/tourcut/internal/text"
)

const maxNesting = 64

// A jsonNode is a value, or the key before a member of an object.
type jsonNode struct {
	span
	next uint32 // the node after this one and all that it holds
	line uint32
}

// A jsonParser lays a document out as a flat list of nodes. Unlike encoding/json
// it keeps lines and the order of keys, takes 16 bytes a value, and accepts what
// scripts and people write: Infinity, comments and a comma after the last item.
type jsonParser struct {
	src       string
	pos, line int
	nodes     []jsonNode
}

// A jsonValue is a node of a parsed document. The zero value is a missing one.
type jsonValue struct {
	p  *jsonParser
	at uint32
}

// parseJSON returns the document's value; several, as in JSON Lines, make an array.
func parseJSON(src string) (jsonValue, error) {
	p := &jsonParser{src: src, line: 1, nodes: []jsonNode{{line: 1}}}
	values := 0
	for p.skipSpace(); p.pos < len(src) || values == 0; p.skipSpace() {
		if err := p.value(1); err != nil {
			return jsonValue{}, err
		}
		values++
	}
	if p.nodes[0].next = uint32(len(p.nodes)); values == 1 {
		return jsonValue{p, 1}, nil
	}
	return jsonValue{p, 0}, nil
}

func (p *jsonParser) skipSpace() {
	for p.pos < len(p.src) {
		switch c := p.src[p.pos]; {
		case c == '\n':
			p.line++
		case c == '/' && strings.HasPrefix(p.src[p.pos:], "//"):
			comment, _, _ := strings.Cut(p.src[p.pos:], "\n")
			p.pos += len(comment) - 1
		case c > ' ':
			return
		}
		p.pos++
	}
}

func (p *jsonParser) expected(what string) error {
	if p.pos >= len(p.src) {
		return text.Errorf(p.line, "the JSON ends where %s should follow", what)
	}
	found, _, _ := strings.Cut(p.src[p.pos:], "\n")
	return text.Errorf(p.line, "invalid JSON: expected %s, found %s", what, text.Quote(found))
}

// take moves past c, and any space before it, if it comes next.
func (p *jsonParser) take(c byte) bool {
	if p.skipSpace(); p.pos < len(p.src) && p.src[p.pos] == c {
		p.pos++
		return true
	}
	return false
}

func (p *jsonParser) value(depth int) (err error) {
	if depth > maxNesting {
		return text.Errorf(p.line, "the JSON is nested deeper than the limit of %d", maxNesting)
	}
	if len(p.nodes) > maxCells {
		return text.Errorf(p.line, "more JSON values than the limit of %d", maxCells)
	}
	p.skipSpace()
	at, start := len(p.nodes), p.pos
	p.nodes = append(p.nodes, jsonNode{line: uint32(p.line)})
	switch {
	case p.take('['):
		err = p.items(']', depth)
	case p.take('{'):
		err = p.items('}', depth)
	case p.take('"'):
		err = p.restOfString()
	default:
		err = p.literal()
	}
	p.nodes[at].span, p.nodes[at].next = span{uint32(start), uint32(p.pos)}, uint32(len(p.nodes))
	return err
}

func (p *jsonParser) items(closer byte, depth int) error {
	for !p.take(closer) {
		if closer == '}' {
			if !strings.HasPrefix(p.src[p.pos:], `"`) {
				return p.expected("a key in double quotes")
			}
			if err := p.value(depth); err != nil {
				return err
			}
			if !p.take(':') {
				return p.expected("a colon")
			}
		}
		if err := p.value(depth + 1); err != nil {
			return err
		}
		if !p.take(',') && (p.pos == len(p.src) || p.src[p.pos] != closer) {
			return p.expected("a comma or " + string(closer))
		}
	}
	return nil
}

func (p *jsonParser) restOfString() error {
	for ; p.pos < len(p.src) && p.src[p.pos] != '\n'; p.pos++ {
		if p.src[p.pos] == '"' {
			p.pos++
			return nil
		}
		if p.src[p.pos] == '\\' && p.pos+1 < len(p.src) {
			p.pos++
		}
	}
	return text.Errorf(p.line, "invalid JSON: a string does not close")
}

func (p *jsonParser) literal() error {
	end := p.pos
	for end < len(p.src) && (p.src[end]-'0' <= 9 || p.src[end]|0x20-'a' < 26 || p.src[end] == '.' || p.src[end] == '-' || p.src[end] == '+') {
		end++
	}
	word := p.src[p.pos:end]
	if _, ok := text.Number(word); !ok && !among(word, "null true false Infinity -Infinity NaN") {
		return p.expected("a value")
	}
	p.pos = end
	return nil
}

func (v jsonValue) exists() bool { return v.p != nil }
func (v jsonValue) line() int    { return int(v.p.nodes[v.at].line) }

// raw returns the value as the file spells it.
func (v jsonValue) raw() string {
	if v.p == nil {
		return ""
	}
	return v.p.src[v.p.nodes[v.at].start:v.p.nodes[v.at].end]
}

func (v jsonValue) isArray() bool  { return v.exists() && (v.at == 0 || v.raw()[0] == '[') }
func (v jsonValue) isObject() bool { return strings.HasPrefix(v.raw(), "{") }

// text returns a string's content, nothing for null, and any other value raw.
func (v jsonValue) text() string {
	raw := v.raw()
	switch {
	case raw == "null":
		return ""
	case !strings.HasPrefix(raw, `"`):
		return raw
	}
	var unescaped string
	if strings.Contains(raw, `\`) && json.Unmarshal([]byte(raw), &unescaped) == nil {
		return unescaped
	}
	return raw[1 : len(raw)-1]
}

// elements yields the elements of an array.
func (v jsonValue) elements() iter.Seq[jsonValue] {
	return func(yield func(jsonValue) bool) {
		for at := v.at + 1; v.isArray() && at < v.p.nodes[v.at].next; at = v.p.nodes[at].next {
			if !yield(jsonValue{v.p, at}) {
				return
			}
		}
	}
}

// first returns the first element of an array.
func (v jsonValue) first() jsonValue {
	for element := range v.elements() {
		return element
	}
	return jsonValue{}
}

// members yields the keys and values of an object.
func (v jsonValue) members() iter.Seq2[string, jsonValue] {
	return func(yield func(string, jsonValue) bool) {
		for at := v.at + 1; v.isObject() && at < v.p.nodes[v.at].next; at = v.p.nodes[at+1].next {
			if !yield(jsonValue{v.p, at}.text(), jsonValue{v.p, at + 1}) {
				return
			}
		}
	}
}

// get returns an object's member, by a key in any letter case.
func (v jsonValue) get(key string) jsonValue {
	for name, member := range v.members() {
		if strings.EqualFold(name, key) {
			return member
		}
	}
	return jsonValue{}
}
