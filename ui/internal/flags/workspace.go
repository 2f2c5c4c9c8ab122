package flags

import (
	"errors"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"unblend/ui/internal/store"
)

// Workspace is the flags that choose a workspace and its shared settings.
type Workspace struct{ store.Options }

// AddWorkspace adds --workspace, --settings and --preset.
func AddWorkspace(cmd *cobra.Command) *Workspace {
	w := &Workspace{}
	AddWorkspaceDir(cmd, &w.Dir)
	Group(cmd, "Workspace", func(set *pflag.FlagSet) {
		set.StringVar(&w.SettingsFile, "settings", "", "TOML `FILE` of settings and presets, read after the workspace's own")
		set.StringVar(&w.Preset, "preset", "", "apply the preset of this `NAME`")
	})
	return w
}

// AddWorkspaceDir adds --workspace alone.
func AddWorkspaceDir(cmd *cobra.Command, dir *string) {
	Group(cmd, "Workspace", func(set *pflag.FlagSet) {
		set.StringVar(dir, "workspace", "", "the `DIR` that holds priors, decisions and results (default .unblend beside the catalog)")
	})
	_ = cmd.MarkFlagDirname("workspace") // fails only for an unknown flag
}

// AddNoSave adds --no-save.
func (w *Workspace) AddNoSave(cmd *cobra.Command) {
	Group(cmd, "Workspace", func(set *pflag.FlagSet) {
		set.BoolVar(&w.NoSave, "no-save", false, "write nothing to the workspace")
	})
}

// Open opens the workspace of the catalog at paths.
func (w *Workspace) Open(paths []string) (*store.Store, error) {
	s, err := store.Open(paths, w.Options)
	if errors.Is(err, store.ErrNoPreset) {
		err = Usagef("%w", err)
	}
	return s, err
}
