"""The compiled inner loops. They see positions and arrays only, laid out as `Instance` describes.

- `jit` says how to write one, and `disk_cache` keeps the machine code.
- `costs` reduces the cost arrays.
- `screening` costs every add, drop and swap at fixed prices, `greedy` builds an open set, and
  `tabu` searches on from one. `classic` is the published construction.
- `assignment` gives each client a single source.
- `transport` finds the exact flows of an open set, and `lagrangian` bounds the cost of all sets.

A kernel may use the files of its own folder and of this one. The disk cache watches just those.
Loops over orders are written without branches where that lets them vectorise.
"""
