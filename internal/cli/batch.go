package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/gatespec/gatespec/internal/files"
	"github.com/gatespec/gatespec/openapi"
	"github.com/gatespec/gatespec/validators"
)

// job is one file to validate.
type job struct {
	path     string
	inFolder bool // it was found, not named, so it may be no definition

	name     string
	skipped  bool
	parts    []string // the other files that it read
	included []string // those of them that are whole definitions
	lifted   bool     // it has an API made of resources
	findings []validators.Finding
	err      error
}

// batch is the outcome of validating many files.
type batch struct {
	// files were judged, and parts were read on their behalf.
	files, parts []string
	// unfixable are the files with an API made of resources.
	unfixable []string
	findings  []validators.Finding
}

func listJobs(args []string) ([]*job, error) {
	var jobs []*job
	seen := map[string]*job{}
	add := func(path string, inFolder bool) {
		if earlier := seen[filepath.Clean(path)]; earlier != nil {
			earlier.inFolder = earlier.inFolder && inFolder
			return
		}
		seen[filepath.Clean(path)] = &job{path: path, inFolder: inFolder}
		jobs = append(jobs, seen[filepath.Clean(path)])
	}
	for _, arg := range args {
		if info, err := os.Stat(arg); arg == "-" || err != nil || !info.IsDir() {
			add(arg, false)
			continue
		}
		paths, err := files.Candidates(arg)
		if err != nil {
			return nil, err
		}
		for _, path := range paths {
			add(path, true)
		}
	}
	return jobs, nil
}

// validateAll judges files in parallel, and reports them in the order given.
func (a *app) validateAll(args []string, from *source, skipOthers bool) (batch, error) {
	jobs, err := listJobs(args)
	if err != nil {
		return batch{}, err
	}
	queue := make(chan *job, len(jobs))
	for _, j := range jobs {
		j.inFolder = j.inFolder || skipOthers
		queue <- j
	}
	close(queue)
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(jobs)) {
		workers.Go(func() {
			for j := range queue {
				a.runJob(j, from)
			}
		})
	}
	workers.Wait()
	result, err := gather(jobs)
	if err == nil && len(result.files) == 0 && !skipOthers {
		err = fmt.Errorf("found no definition in %s", strings.Join(args, ", "))
	}
	return result, err
}

func (a *app) runJob(j *job, from *source) {
	var data []byte
	if j.name, data, j.err = a.read(j.path); j.err != nil {
		return
	}
	doc, err := openapi.Parse(j.name, data, from.load)
	switch {
	case err != nil:
		j.skipped = j.inFolder && (errors.Is(err, openapi.ErrNoDefinition) || !files.ResemblesDefinition(data))
		j.findings = validators.FromError(err)
	case j.inFolder && isFragment(doc):
		j.skipped = true
	default:
		j.included, j.lifted = doc.Files(), slices.ContainsFunc(doc.APIs(), isFromResources)
		j.findings = validators.ExpandAndCheck(doc, from.expand)
		j.parts = doc.Files()
	}
}

// isFragment reports whether a file holds only a part of some definition.
func isFragment(doc *openapi.Document) bool {
	root := doc.Root()
	standalone := len(doc.APIs()) == 1 && doc.APIs()[0].Resource == nil
	return standalone && (root.Get("swagger") == nil && root.Get("openapi") == nil || root.Get("paths") == nil && root.Get("info") == nil)
}

func gather(jobs []*job) (batch, error) {
	var result batch
	// A definition that a template takes in is judged there, where SAM's additions are known.
	takenIn := map[string]bool{}
	for _, j := range jobs {
		if j.err != nil {
			return batch{}, j.err
		}
		for _, name := range j.included {
			takenIn[name] = true
		}
		result.parts = append(result.parts, j.parts...)
	}
	type place struct {
		file, rule, message string
		line, column        int
	}
	reported := map[place]bool{}
	for _, j := range jobs {
		if j.skipped || j.inFolder && takenIn[filepath.Clean(j.path)] {
			continue
		}
		if result.files = append(result.files, j.name); j.lifted {
			result.unfixable = append(result.unfixable, j.name)
		}
		result.findings = append(result.findings, slices.DeleteFunc(j.findings, func(f validators.Finding) bool {
			at := place{filepath.Clean(f.File), f.Rule, f.Message, f.Line, f.Column}
			again := reported[at]
			reported[at] = true
			return again
		})...)
	}
	return result, nil
}
