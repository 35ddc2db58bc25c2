"""Projects on disk: where they lie, whose they are, their versions, and what may be pruned."""
