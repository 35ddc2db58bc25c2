"""The compiled inner loops. They see positions and arrays only.

numba's disk cache notices changes to a kernel's own file only, so kernels that call each other
share a file. Python composes the rest. After a change to `jit.py`, delete `__pycache__` here.
"""
