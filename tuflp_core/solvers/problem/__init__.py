"""A network as arrays, with no ids.

`prepare` makes an `instance`, with its `lane_costs` and the DCs and plants in `candidates`. Its
capacities and their prices are kept `by_limit`, and `siting` says which DCs may be open together.
A `plan` is an open set with its flows.
"""
