"""After a solve.

The `summary` comes first, with `today`, the `changes` from it and the `cost_parts`. `results` and
`alternatives` give the detail. `explore` shows the plan's `service` and asks questions of it, and
`share` hands it on.
"""
