"""After a solve.

The `summary` comes first, with `today` beside it. `results` and `alternatives` give the detail,
`explore` asks questions of the plan, and `share` hands it on.
"""
