"""A network or any tables, to bytes and to disk.

`export` makes DataFrames of a network, `serialise` makes bytes of DataFrames, and `writer` puts
them on disk. `exact_csv` and `project_file` are saved work, which is read back with no guessing.
"""
