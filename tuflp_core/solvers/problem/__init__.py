"""A network as arrays, with no ids.

`prepare` makes an `instance`, with its `lane_costs`. A `plan` is an open set with its flows.
"""
