package files

import (
	"context"
	"os"
	"time"
)

// Watch notices when files change. It polls, which also works on network
// drives, in containers, and with editors that save by renaming.
type Watch struct{ seen map[string]stamp }

// stamp is zero for a file that is missing.
type stamp struct{ modified, size int64 }

func stampOf(path string) stamp {
	info, err := os.Stat(path)
	if err != nil {
		return stamp{}
	}
	return stamp{info.ModTime().UnixNano(), info.Size()}
}

// Add watches more files, from their state now.
func (w *Watch) Add(paths ...string) {
	if w.seen == nil {
		w.seen = map[string]stamp{}
	}
	for _, path := range paths {
		if _, watched := w.seen[path]; !watched {
			w.seen[path] = stampOf(path)
		}
	}
}

// Run calls changed after each change, until ctx ends. It waits for a quiet
// moment, so that a file is not read while it is being saved.
func (w *Watch) Run(ctx context.Context, changed func()) {
	ticker := time.NewTicker(100 * time.Millisecond)
	defer ticker.Stop()
	for pending := false; ; {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		moving := false
		for path, old := range w.seen {
			w.seen[path] = stampOf(path)
			moving = moving || w.seen[path] != old
		}
		if pending && !moving {
			changed()
		}
		pending = moving
	}
}
