"""Choosing a network from `sources`, and changing it in the `editor` or by its `rules`."""
