// Package files reads and writes users' files safely.
package files

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/gatespec/gatespec/internal/tree"
)

// maxFiles bounds how many files one definition may bring in.
const maxFiles = 5000

// Read returns a file's content, stopping just past the size that parsing refuses.
func Read(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, describe("read", path, err)
	}
	defer file.Close()
	var data []byte
	if info, statErr := file.Stat(); statErr == nil && info.Mode().IsRegular() && info.Size() > 0 {
		data = make([]byte, min(info.Size(), tree.MaxFileSize+1))
		_, err = io.ReadFull(file, data)
	} else {
		data, err = ReadAll(file)
	}
	if err != nil {
		return nil, describe("read", path, err)
	}
	return data, nil
}

// ReadAll is Read for a stream.
func ReadAll(source io.Reader) ([]byte, error) {
	return io.ReadAll(io.LimitReader(source, tree.MaxFileSize+1))
}

// describe names the user's path once, and not a temporary one.
func describe(action, path string, err error) error {
	if inner := errors.Unwrap(err); inner != nil {
		err = inner
	}
	return fmt.Errorf("cannot %s %s: %w", action, path, err)
}

// Confined reads the files that a definition names, from allowed folders only,
// so that a definition from elsewhere cannot pull secrets into its output.
type Confined struct {
	definition string
	extra      []string
	roots      []string
	read       []string
	bytes      int
}

// Confine allows the current folder, the definition's folder, its git work
// tree, and the extra roots.
func Confine(definition string, extra []string) *Confined {
	return &Confined{definition: definition, extra: extra}
}

// Locate returns the path that location means inside the file from.
func (c *Confined) Locate(from, location string) string {
	if location = filepath.FromSlash(location); filepath.IsAbs(location) {
		return filepath.Clean(location)
	}
	return filepath.Join(filepath.Dir(from), location)
}

// Read returns the path and content of the file that location means inside from.
func (c *Confined) Read(from, location string) (string, []byte, error) {
	path := c.Locate(from, location)
	resolved, err := realPath(path)
	if err != nil {
		return "", nil, describe("read", path, err)
	}
	if !c.allows(resolved) {
		return "", nil, fmt.Errorf("%s is outside the current folder, the definition's folder and its git work tree; allow it with --root", path)
	}
	if info, err := os.Stat(resolved); err == nil && !info.Mode().IsRegular() {
		return "", nil, describe("read", path, errors.New("not a regular file"))
	}
	if len(c.read) >= maxFiles {
		return "", nil, fmt.Errorf("the definition names more than the limit of %d files", maxFiles)
	}
	if c.bytes > tree.MaxFileSize {
		return "", nil, fmt.Errorf("the files that the definition names exceed the limit of %d MiB in all", tree.MaxFileSize>>20)
	}
	data, err := Read(resolved)
	c.read, c.bytes = append(c.read, path), c.bytes+len(data)
	return path, data, err
}

// Paths lists the files read so far.
func (c *Confined) Paths() []string { return slices.Clone(c.read) }

func realPath(path string) (string, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(absolute)
}

func (c *Confined) allows(resolved string) bool {
	if c.roots == nil {
		folder := filepath.Dir(c.definition)
		for _, root := range append([]string{".", folder, WorkTree(folder)}, c.extra...) {
			if resolvedRoot, err := realPath(root); err == nil && root != "" {
				c.roots = append(c.roots, resolvedRoot)
			}
		}
	}
	return slices.ContainsFunc(c.roots, func(root string) bool {
		relative, err := filepath.Rel(root, resolved)
		return err == nil && filepath.IsLocal(relative)
	})
}

// WorkTree returns the top of the git work tree that holds folder, or "".
func WorkTree(folder string) string {
	folder, err := filepath.Abs(folder)
	for err == nil {
		if _, statErr := os.Lstat(filepath.Join(folder, ".git")); !errors.Is(statErr, fs.ErrNotExist) {
			if statErr == nil {
				return folder
			}
			break
		}
		if filepath.Dir(folder) == folder {
			break
		}
		folder = filepath.Dir(folder)
	}
	return ""
}

// Parse reads a YAML or JSON file.
func Parse(path string) (*tree.File, error) {
	data, err := Read(path)
	if err != nil {
		return nil, err
	}
	return tree.Parse(path, data)
}

// Relative returns path as seen from folder, with forward slashes on every system.
func Relative(folder, path string) string {
	from, _ := filepath.Abs(folder)
	to, _ := filepath.Abs(path)
	if relative, err := filepath.Rel(from, to); err == nil {
		path = relative
	}
	return filepath.ToSlash(path)
}
