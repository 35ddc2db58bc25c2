"""The mixed-integer model, and everything that calls on HiGHS to solve it.

A `draft` has the columns and `rule_rows` each rule's rows, which `formulation` puts together as a
`linear_model`. `highs` runs that in `highs_worker`'s process. `method` is the method "milp", with
`model_flows` for rules that the flow solvers do not know. `fallback`, `cover` and `service_cover`
help the search and the proof. `overload` serves today's network where that breaks capacities.
"""
