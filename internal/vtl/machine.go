package vtl

import (
	"strings"
	"time"

	"github.com/gatespec/gatespec/internal/vtl/syntax"
)

// machine is the state of one run. A fault ends it through a panic that Run catches.
type machine struct {
	request   Request
	variables map[string]value
	context   *dict
	body      value // parsed on first use
	out       *strings.Builder

	where        syntax.Span
	steps, depth int
	matching     time.Duration
}

// jump is a #break or #stop on its way out. One without a loop ends the nearest scope.
type jump struct {
	loop *loop
	stop bool
}

func newMachine(request Request) *machine {
	return &machine{request: request, variables: map[string]value{}, out: &strings.Builder{}}
}

func (m *machine) top(block syntax.Block) { m.scope(block, func(jump) bool { return true }) }

// scope runs a block, and reports whether a jump that it catches ended it.
func (m *machine) scope(block syntax.Block, catches func(jump) bool) (jumped bool) {
	out := m.out
	defer func() {
		if fault := recover(); fault != nil {
			if j, isJump := fault.(jump); !isJump || !catches(j) {
				panic(fault)
			}
			m.out, jumped = out, true
		}
	}()
	m.run(block)
	return false
}

func (m *machine) write(text string) {
	m.spend(len(text) / bytesPerStep)
	m.checkLength(m.out.Len() + len(text))
	m.out.WriteString(text)
}

func (m *machine) run(statements syntax.Block) {
	defer m.nest()()
	for _, statement := range statements {
		m.where = statement.Where()
		m.spend(1)
		switch n := statement.(type) {
		case *syntax.Text:
			m.write(n.Value)
		case *syntax.Reference:
			m.print(n)
		case *syntax.Set:
			// A failed calculation leaves the old value.
			if v := m.evaluate(n.Value); v != nil {
				m.assign(n.Target, v)
			}
		case *syntax.If:
			m.choose(n)
		case *syntax.Foreach:
			m.foreach(n)
		case *syntax.Define:
			m.variables[n.Variable] = &block{body: n.Body}
		case *syntax.Directive:
			m.directive(n)
		}
	}
}

func (m *machine) print(n *syntax.Reference) {
	v := m.resolve(n, len(n.Steps))
	switch defined, isBlock := v.(*block); {
	case n.Escaped:
		m.write(n.Prefix + n.Source)
	case isBlock:
		m.render(defined)
	default:
		m.write(n.Prefix)
		m.writeValue(v)
	}
}

// render runs a #define block. Velocity lets one call itself only once.
func (m *machine) render(b *block) {
	if b.depth++; b.depth <= 2 {
		defer func() { b.depth-- }()
		m.scope(b.body, func(j jump) bool { return j.loop == nil && !j.stop })
		return
	}
	b.depth--
}

func (m *machine) choose(n *syntax.If) {
	for _, branch := range n.Branches {
		if branch.Condition == nil || m.test(branch.Condition) {
			m.run(branch.Body)
			return
		}
	}
}

func (m *machine) foreach(n *syntax.Foreach) {
	items := m.iterate(m.evaluate(n.Items))
	if items == nil {
		return
	}
	names := [...]string{n.Variable, "foreach", "velocityCount", "velocityHasNext"}
	var saved [len(names)]value
	for i, name := range names {
		saved[i] = m.variables[name]
	}
	defer func() {
		for i, name := range names {
			m.variables[name] = saved[i]
		}
	}()
	state := &loop{index: -1}
	state.parent, _ = saved[1].(*loop)
	m.variables["foreach"] = state
	for items.hasNext() {
		if m.where = n.Span; state.index+1 == MaxRounds {
			m.fail("#foreach passes API Gateway's quota of %d rounds", MaxRounds)
		}
		m.spend(1)
		m.variables[n.Variable] = items.next(m)
		state.index, state.hasNext = state.index+1, items.hasNext()
		m.variables["velocityCount"], m.variables["velocityHasNext"] = integer(state.index+1), boolean(state.hasNext)
		if m.scope(n.Body, func(j jump) bool { return !j.stop && (j.loop == nil || j.loop == state) }) {
			return
		}
	}
}

func (m *machine) directive(n *syntax.Directive) {
	switch {
	case n.Unknown:
		m.write(n.Source)
	case n.Name == "stop":
		panic(jump{stop: true})
	case n.Name == "break" && len(n.Arguments) == 0:
		panic(jump{})
	case n.Name == "break":
		target, isLoop := m.evaluate(n.Arguments[0]).(*loop)
		if !isLoop {
			m.fail("#break takes a loop, such as $foreach.parent")
		}
		panic(jump{loop: target})
	case n.Name == "parse", n.Name == "include" && len(n.Arguments) > 0:
		m.fail("#%s is not available: a mapping template cannot read files", n.Name)
	}
}
