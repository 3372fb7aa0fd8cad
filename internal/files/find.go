package files

import (
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/gatespec/gatespec/internal/tree"
)

var (
	extensions     = []string{".yaml", ".yml", ".json", ".template", ".tftpl", ".tpl", ".tmpl"}
	foreignFolders = []string{"node_modules", "vendor"}

	definitionMark = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?m)(^ {0,4}|[{,]\s*)["']?(swagger|openapi)["']?\s*:\s*["']?\d|AWS::(ApiGateway::RestApi|ApiGatewayV2::Api|Serverless::(Http)?Api)\b`)
	})
)

// Candidates lists the files under a folder that may be definitions, in order.
// It skips hidden folders and those of package managers.
func Candidates(folder string) ([]string, error) {
	var paths []string
	// The separator makes a folder that is a symbolic link count as a folder.
	root := strings.TrimSuffix(folder, string(filepath.Separator)) + string(filepath.Separator)
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return describe("read", path, err)
		case entry.IsDir() && path != root && (strings.HasPrefix(entry.Name(), ".") || slices.Contains(foreignFolders, entry.Name())):
			return filepath.SkipDir
		case entry.Type().IsRegular() && slices.Contains(extensions, strings.ToLower(filepath.Ext(path))):
			paths = append(paths, path)
		}
		return nil
	})
	return paths, err
}

// ResemblesDefinition reports whether text that does not parse was meant as a definition.
func ResemblesDefinition(data []byte) bool {
	if file, err := tree.ReadText("", data); err == nil {
		return definitionMark().MatchString(file.Text())
	}
	return definitionMark().Match(data)
}
