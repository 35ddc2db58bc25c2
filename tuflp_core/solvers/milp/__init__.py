"""The mixed-integer model, and everything that calls on HiGHS to solve it.

`formulation` builds a `linear_model`, and `highs` runs it in `highs_worker`'s process. `method` is
the method "milp". `fallback` and `cover` help the search and the proof. `overload` serves today's
network where that breaks capacities.
"""
