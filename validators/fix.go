package validators

import (
	"maps"
	"path/filepath"
	"slices"

	"github.com/gatespec/gatespec/internal/tree"
)

// fix is an edit of one written node. Rules see the expanded tree, so a fix
// names its node by place, and is applied to a fresh reading of the source.
type fix struct {
	file   *tree.File
	target tree.Identity
	apply  func(*tree.Node)
}

// edits offers apply as the fix, unless that is nil or n has no text of its own.
func (r *report) edits(n *tree.Node, apply func(*tree.Node)) {
	if file, target := tree.IdentityOf(n); file != nil && file.Format != "" && apply != nil {
		r.fix = &fix{file, target, apply}
	}
}

// replaces offers to change a scalar. One that a variable has filled is left alone.
func (r *report) replaces(n *tree.Node, text string) {
	old := n.Text()
	if span := tree.ValueSpan(n); span.File == nil || !tree.Dynamic(n) && tree.HasPlaceholder(span.File.Text()[span.Start:span.End]) {
		return
	}
	r.edits(n, func(n *tree.Node) {
		if n.Text() == old {
			tree.Replace(n, tree.Str(text))
		}
	})
}

func (r *report) renames(n *tree.Node, key string) {
	old := n.Key()
	r.edits(n.Parent(), func(holder *tree.Node) {
		if entry := holder.Get(old); entry != nil {
			tree.Rename(entry, key)
		}
	})
}

// FixedFile is one source file with its fixes applied.
type FixedFile struct {
	Name string
	// Before and After are the text in UTF-8, and Data is After in the file's own encoding.
	Before, After string
	Data          []byte
	// Fixed counts the findings mended.
	Fixed int
}

// Fix applies the fixes of findings and returns the files that change, sorted
// by name. It touches only the lines at fault, and writes nothing to disk.
func Fix(findings []Finding) ([]FixedFile, error) {
	byFile := map[string][]*fix{}
	for _, finding := range findings {
		if finding.fix != nil {
			name := filepath.Clean(finding.fix.file.Name)
			byFile[name] = append(byFile[name], finding.fix)
		}
	}
	var fixed []FixedFile
	for _, name := range slices.Sorted(maps.Keys(byFile)) {
		file, err := applyFixes(byFile[name])
		if err != nil {
			return nil, err
		}
		if file.Before != file.After {
			fixed = append(fixed, file)
		}
	}
	return fixed, nil
}

func applyFixes(fixes []*fix) (FixedFile, error) {
	file, err := fixes[0].file.Reread()
	if err != nil {
		return FixedFile{}, err
	}
	// An alias shares its anchor's identity, so both change and the alias stays.
	targets := map[tree.Identity][]*tree.Node{}
	for _, f := range fixes {
		targets[f.target] = nil
	}
	for n := range file.Root().All() {
		_, identity := tree.IdentityOf(n)
		if copies, wanted := targets[identity]; wanted {
			targets[identity] = append(copies, n)
		}
		if anchored := tree.AliasTarget(n); anchored != nil {
			if _, identity := tree.IdentityOf(anchored); targets[identity] != nil {
				targets[identity] = append(targets[identity], n)
			}
		}
	}
	result := FixedFile{Name: file.Name, Before: file.Text()}
	for _, f := range fixes {
		edits := file.Edits()
		for _, n := range targets[f.target] {
			f.apply(n)
		}
		if file.Edits() > edits {
			result.Fixed++
		}
	}
	if result.After, err = file.Write(""); err == nil {
		result.Data, err = file.Encoding.Encode(result.After)
	}
	return result, err
}
