"""A network with its scenarios and results, in one file.

`project` is that file, and `stored` the form of its results. `old_edits` and `old_proofs` correct
results that an earlier release saved wrongly.
"""
