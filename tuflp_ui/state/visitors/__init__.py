"""Who is working on what.

A `visitor` is a browser. Each of its tabs has a `workspace`, which opens on a saved project or on
the `start_network`. The `registry` knows them all, and saves their work.
"""
