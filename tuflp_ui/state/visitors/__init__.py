"""Who is working on what.

Each tab has a `workspace`, which opens on a saved project or on the `start_network`. The
`registry` knows them all, and saves their work.
"""
