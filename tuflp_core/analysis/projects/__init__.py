"""A network with its scenarios and results, in one file.

`project` is that file, and `stored` the form of its results. Two modules correct, on opening, what
an earlier release saved wrongly: `recheck_proofs` keeps a plan and tests its claim to be optimal,
and `redo_plant_edits` replaces the results of scenarios whose edits now mean something else.
"""
