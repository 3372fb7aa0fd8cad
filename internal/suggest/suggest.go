// Package suggest finds what a misspelt word was meant to be.
package suggest

import (
	"strings"

	"github.com/agnivade/levenshtein"
)

// Closest returns the one candidate that word is a near miss of, or "".
// Case, hyphens and underscores do not count as differences.
func Closest(word string, candidates []string) string {
	word = fold(word)
	best, bestDistance, tied := "", min(2, len(word)/4)+1, false
	for _, candidate := range candidates {
		folded := fold(candidate)
		if len(folded) > len(word)+bestDistance || len(word) > len(folded)+bestDistance {
			continue
		}
		distance := levenshtein.ComputeDistance(word, folded)
		if distance == 2 && swapped(word, folded) {
			distance = 1
		}
		if distance < bestDistance {
			best, bestDistance, tied = candidate, distance, false
		} else if distance == bestDistance && candidate != best {
			tied = true
		}
	}
	if tied {
		return ""
	}
	return best
}

func fold(word string) string {
	return strings.ReplaceAll(strings.ReplaceAll(strings.ToLower(word), "-", ""), "_", "")
}

// swapped reports whether two neighbouring letters changed places.
func swapped(a, b string) bool {
	for i := 0; len(a) == len(b) && i+1 < len(a); i++ {
		if a[i] != b[i] {
			return a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:]
		}
	}
	return false
}

// Help says "did you mean" for a near miss, and otherwise lists the choices.
func Help(word string, candidates []string) string {
	if closest := Closest(word, candidates); closest != "" {
		return "did you mean " + closest + "?"
	}
	const shown = 12
	switch {
	case len(candidates) == 0:
		return ""
	case len(candidates) > shown:
		return "use one of " + strings.Join(candidates[:shown], ", ") + ", ..."
	}
	return "use " + Or(candidates)
}

// Or joins words as "a, b or c".
func Or(words []string) string { return join(words, " or ") }

// And joins words as "a, b and c".
func And(words []string) string { return join(words, " and ") }

func join(words []string, last string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + last + words[len(words)-1]
}
