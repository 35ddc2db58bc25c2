"""What would change the answer. Every figure comes from solving a changed network.

`margins` values each site, `spreads` each kind of figure, and `sweeps` runs through ranges of
settings. `sampling` tries a plan in the futures of `uncertainty`, where the demand of `regions`
moves together. `curves` traces service and changes, from `curve_points`, in `curve_wording`.
"""
