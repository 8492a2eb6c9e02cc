package stories

import (
	"errors"
	"io/fs"
	"path/filepath"

	"cookieclash/internal/rig/replay"
	"cookieclash/internal/rig/story"
)

// The names of the recordings, which begin their rows in the table of grades.
const plain, scrambled = "stories", "scrambled"

const (
	recordings   = "recordings"
	recordedSeed = 1
)

// loadSets gives the stories of each recording.
func loadSets(folder string) (map[string][]story.Story, error) {
	all, err := story.Load(folder)
	sets := map[string][]story.Story{plain: all}
	for _, s := range all {
		sets[scrambled] = append(sets[scrambled], s.Scrambled(recordedSeed))
	}
	return sets, err
}

// loadRecording gives an empty one for a set that was never recorded.
func loadRecording(folder, name string) (*replay.Recording, error) {
	r, err := replay.Load(filepath.Join(folder, recordings, name+replay.Extension))
	if errors.Is(err, fs.ErrNotExist) {
		return &replay.Recording{Name: name}, nil
	}
	return r, err
}

// hasAnswer is false of a story that is only about what the clicks do.
func hasAnswer(right story.Right) bool {
	return right.Healthy || right.Finding != "" || right.NoTick || right.Says != "" || right.Never != ""
}
