"""The figures of the classroom: the `steps` of a search, and the `experiments` with α."""
