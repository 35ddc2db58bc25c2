"""Many solves of one network.

`trials` solves it once for each list of edits, as a `batch` that can resume, on `executors`.
"""
