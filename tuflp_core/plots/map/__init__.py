"""The network on a map, on a plane or in layers.

`placement` says where each site goes, over a `basemap` and within a `view`. `network` stacks the
`layers`, and `changes` marks what differs between plans. `clicks` finds the site at a point.
"""
