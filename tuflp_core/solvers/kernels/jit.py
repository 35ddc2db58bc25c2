"""How kernels are compiled, cached and interrupted."""

import inspect
import threading
from collections.abc import Callable
from typing import Annotated, Any, TypeVar, cast, get_args

import numba
import numpy as np
from numba.core import event
from numba.extending import intrinsic
from numpy.typing import NDArray

from tuflp_core.solvers.kernels.disk_cache import keep_on_disk

Floats = Annotated[NDArray[np.float64], numba.float64[::1]]
Matrix = Annotated[NDArray[np.float64], numba.float64[:, ::1]]
Cube = Annotated[NDArray[np.float64], numba.float64[:, :, ::1]]
Ints = Annotated[NDArray[np.int64], numba.int64[::1]]
IntMatrix = Annotated[NDArray[np.int64], numba.int64[:, ::1]]
Codes = Annotated[NDArray[np.int8], numba.int8[::1]]
Shorts = Annotated[NDArray[np.int32], numba.int32[::1]]
ShortMatrix = Annotated[NDArray[np.int32], numba.int32[:, ::1]]
Bools = Annotated[NDArray[np.bool_], numba.bool_[::1]]
Flag = Annotated[NDArray[np.uint8], numba.uint8[::1]]
SCALARS = {int: numba.int64, float: numba.float64, bool: numba.bool_}

BLOCK = 32
"""Neighbouring clients that are skipped together when a DC is too dear for all of them."""

# Sums may be reordered so that they vectorise. Infinity keeps its meaning: no lane.
OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"reassoc", "nsz"}}

Function = TypeVar("Function", bound=Callable[..., Any])
_uncompiled: list[Any] = []
_lock = threading.Lock()


def kernel(function: Function) -> Function:
    """A function that Python calls. `compile_kernels` compiles it for its annotated types."""
    compiled = numba.njit(**OPTIONS)(function)
    keep_on_disk(compiled)
    _uncompiled.append(compiled)
    return cast(Function, compiled)


def step(function: Function) -> Function:
    """A part of a kernel. It is inlined, and cannot allocate, so it counts no references."""
    options: dict[str, Any] = {
        "_nrt": False,
        "forceinline": True,
        "no_cpython_wrapper": True,
        "no_cfunc_wrapper": True,
    }
    return cast(Function, numba.njit(**options, **OPTIONS)(function))


unsigned = cast(Callable[[int], int], np.uint64)
"""Spares an index the check for counting from the end, which keeps a loop from vectorising."""
short = cast(Callable[[int], int], np.int32)


@step
def members(block: int, clients: int) -> range:
    """The clients of a block."""
    return range(unsigned(block * BLOCK), unsigned(min(clients, (block + 1) * BLOCK)))


def _atomic_read(typing_context: Any, flag: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(flag)(context, builder, arguments[0]).data
        return builder.load_atomic(data, "monotonic", 1)

    return numba.uint8(flag), generate


is_raised = cast(Callable[[Flag], bool], intrinsic(_atomic_read))
"""Read a flag that another thread sets. A plain read could be moved out of its loop."""


class _FirstCompilation(event.Listener):
    def __init__(self, announce: Callable[[], None] | None) -> None:
        self.announce = announce

    def on_start(self, _: event.Event) -> None:
        announce, self.announce = self.announce, None
        if announce:
            announce()

    def on_end(self, _: event.Event) -> None:
        pass


def compile_kernels(on_compile: Callable[[], None] | None = None) -> None:
    """Load the kernels from the disk cache, or compile them after calling `on_compile` once."""
    with _lock:
        if not _uncompiled:
            return
        with event.install_listener("numba:compile", _FirstCompilation(on_compile)):
            while _uncompiled:
                compiled = _uncompiled[-1]
                hints = [p.annotation for p in inspect.signature(compiled).parameters.values()]
                compiled.compile(tuple(SCALARS.get(hint) or get_args(hint)[1] for hint in hints))
                compiled.disable_compile()  # other types are a bug, not a surprise pause
                _uncompiled.pop()
