"""Projects on disk.

`layout` names the files and locks them, and `keys` says whose they are. `store` reads and writes
projects, and keeps their earlier `versions`. `contents` tells what has changed, and `pruning`
removes what is too old.
"""
