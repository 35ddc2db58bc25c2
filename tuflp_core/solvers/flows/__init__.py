"""The exact cost of an open set.

`evaluate` poses a `flow_problem`, and solves it by `min_cost_flow` where the capacities nest, or
else by `flow_lp` and its `flow_program`. `service` adds a service share to either.
`shortage` finds the demand that no open set can meet.

*Prices* are what a unit pays for using each capacity: a flat array whose parts `Instance.by_limit`
names. They warm-start the next flow, screen the search's moves, and bound the cost.
"""
