// Package jsonpath parses JSONPath as Jayway's library writes it, which differs
// from RFC 9535: the $ is optional, and a name after a dot may hold dashes.
package jsonpath

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Path is a sequence of steps from the root, or in a filter from the current item.
type Path struct {
	Relative bool
	Steps    []Step
}

// Step selects children. With no field set it selects all of them.
type Step struct {
	// Scan applies the step at every depth.
	Scan    bool
	Names   []string
	Indexes []int
	// Slice holds the bounds of [from:to]. A nil one is open.
	Slice  *[2]*int
	Filter *Filter
	// Function is "length" or "size".
	Function string
}

// Filter is a condition: a comparison, a test for presence (Left alone), or
// "&&", "||" or "!" over Operands.
type Filter struct {
	Operator    string
	Left, Right Operand
	Operands    []*Filter
}

// Operand is a path, or else the text of a JSON value or of a /pattern/.
type Operand struct {
	Path *Path
	Text string
}

// Definite reports whether the path names at most one value. Any other gives a list.
func (p Path) Definite() bool {
	for _, step := range p.Steps {
		if step.Scan || step.Function == "" && len(step.Names) == 0 && len(step.Indexes) != 1 {
			return false
		}
	}
	return true
}

type parser struct {
	rest  string
	depth int
}

// Parse reads a path.
func Parse(text string) (Path, error) {
	text = strings.TrimSpace(text)
	switch {
	case text == "":
		return Path{}, errors.New("it is empty")
	case text[0] == '[':
		text = "$" + text
	case text[0] != '$' && text[0] != '@':
		text = "$." + text
	}
	p := parser{rest: text}
	path, err := p.path("")
	if err == nil && p.rest != "" {
		err = fmt.Errorf("expected . or [ before %q", p.rest)
	}
	return path, err
}

func (p *parser) skip(prefix string) (found bool) {
	p.rest, found = strings.CutPrefix(strings.TrimLeft(p.rest, " "), prefix)
	return found
}

// path reads from $ or @. In a filter, a name also ends at one of the stops.
func (p *parser) path(stops string) (Path, error) {
	path := Path{Relative: p.rest[0] == '@'}
	for p.rest = p.rest[1:]; strings.HasPrefix(p.rest, ".") || strings.HasPrefix(p.rest, "["); {
		step := Step{Scan: strings.HasPrefix(p.rest, "..")}
		p.rest = strings.TrimPrefix(strings.TrimPrefix(p.rest, "."), ".")
		var err error
		if strings.HasPrefix(p.rest, "[") {
			err = p.bracket(&step)
		} else {
			err = p.name(&step, stops)
		}
		if err != nil {
			return path, err
		}
		path.Steps = append(path.Steps, step)
	}
	return path, nil
}

func (p *parser) name(step *Step, stops string) error {
	end := strings.IndexAny(p.rest+".", ".[("+stops)
	name := p.rest[:end]
	switch p.rest = p.rest[end:]; {
	case name == "":
		return errors.New("a dot is followed by no name")
	case strings.Contains(name, " "):
		return fmt.Errorf("a name with a space is written ['%s']", name)
	case strings.HasPrefix(p.rest, "("):
		if step.Function = name; name != "length" && name != "size" || !p.skip("()") {
			return fmt.Errorf("the function %s is not supported", name)
		}
	case name != "*":
		step.Names = []string{name}
	}
	return nil
}

func (p *parser) bracket(step *Step) (err error) {
	p.skip("[")
	switch {
	case p.skip("*"):
	case p.skip("?"):
		if step.Filter, err = p.filter(); err != nil {
			return err
		}
	case strings.HasPrefix(p.rest, "'") || strings.HasPrefix(p.rest, `"`):
		for more := true; more; more = p.skip(",") {
			p.skip("")
			quoted := p.quoted()
			if quoted == "" {
				return errors.New("a name's quotes are not closed")
			}
			step.Names = append(step.Names, strings.NewReplacer(`\'`, "'", `\"`, `"`, `\\`, `\`).Replace(quoted[1:len(quoted)-1]))
		}
	default:
		inside, _, _ := strings.Cut(p.rest, "]")
		if p.rest = p.rest[len(inside):]; !readNumbers(step, inside) {
			return fmt.Errorf("[%s] is not an index, a slice or a quoted name", inside)
		}
	}
	if !p.skip("]") {
		return errors.New("a [ is not closed")
	}
	return nil
}

func readNumbers(step *Step, text string) bool {
	if from, to, isSlice := strings.Cut(text, ":"); isSlice {
		step.Slice = &[2]*int{}
		for i, bound := range []string{from, to} {
			if n, err := strconv.Atoi(strings.TrimSpace(bound)); err == nil {
				step.Slice[i] = &n
			} else if strings.TrimSpace(bound) != "" {
				return false
			}
		}
		return true
	}
	for part := range strings.SplitSeq(text, ",") {
		n, err := strconv.Atoi(strings.TrimSpace(part))
		if step.Indexes = append(step.Indexes, n); err != nil {
			return false
		}
	}
	return true
}

// quoted takes text up to the next unescaped match of its first character, or gives "".
func (p *parser) quoted() string {
	for at := 1; at < len(p.rest); at++ {
		switch p.rest[at] {
		case '\\':
			at++
		case p.rest[0]:
			text := p.rest[:at+1]
			p.rest = p.rest[at+1:]
			return text
		}
	}
	return ""
}

func (p *parser) filter() (*Filter, error) {
	const maxDepth = 50
	if p.depth++; p.depth > maxDepth {
		return nil, errors.New("filters nest too deeply")
	}
	defer func() { p.depth-- }()
	switch {
	case p.skip("!"):
		inner, err := p.filter()
		return &Filter{Operator: "!", Operands: []*Filter{inner}}, err
	case p.skip("("):
		inner, err := p.joined("||", func() (*Filter, error) { return p.joined("&&", p.filter) })
		if err == nil && !p.skip(")") {
			err = errors.New("a filter's ( is not closed")
		}
		return inner, err
	}
	f := &Filter{}
	var err error
	if f.Left, err = p.operand(); err != nil {
		return nil, err
	}
	for _, operator := range []string{"==", "!=", "<=", ">=", "=~", "<", ">", "in ", "nin ", "contains ", "size ", "empty "} {
		if p.skip(operator) {
			f.Operator = strings.TrimSpace(operator)
			f.Right, err = p.operand()
			break
		}
	}
	return f, err
}

func (p *parser) joined(operator string, next func() (*Filter, error)) (*Filter, error) {
	f := &Filter{Operator: operator}
	for more := true; more; more = p.skip(operator) {
		operand, err := next()
		if err != nil {
			return nil, err
		}
		f.Operands = append(f.Operands, operand)
	}
	return f, nil
}

func (p *parser) operand() (Operand, error) {
	const stops = " )=!<>&|"
	p.skip("")
	var text string
	switch {
	case p.rest == "":
	case p.rest[0] == '@' || p.rest[0] == '$':
		path, err := p.path(stops)
		return Operand{Path: &path}, err
	case strings.ContainsAny(p.rest[:1], `'"/`):
		if text = p.quoted(); strings.HasPrefix(text, "/") && p.skip("i") {
			text = "/(?i)" + text[1:]
		}
	case p.rest[0] == '[':
		text, p.rest = p.rest[:strings.IndexByte(p.rest, ']')+1], p.rest[strings.IndexByte(p.rest, ']')+1:]
	default:
		end := strings.IndexAny(p.rest+" ", stops)
		text, p.rest = p.rest[:end], p.rest[end:]
	}
	if text == "" {
		return Operand{}, errors.New("a filter lacks a value")
	}
	return Operand{Text: text}, nil
}
