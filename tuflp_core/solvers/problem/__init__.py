"""A network as arrays, with no ids.

`prepare` makes an `instance`, with its `lane_costs`. Its capacities and their prices are kept
`by_limit`. A `plan` is an open set with its flows.
"""
