"""How kernels are compiled, cached and interrupted.

A `kernel` is compiled for its annotations: `int`, `float`, `bool`, one of the array types below, or
a `NamedTuple` of those. Arrays must be contiguous and writable. Nothing inside a `NamedTuple` is
converted, so a field marked `float` must not be given an `int`.
"""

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
BoolMatrix = Annotated[NDArray[np.bool_], numba.bool_[:, ::1]]
Flag = Annotated[NDArray[np.uint8], numba.uint8[::1]]  # one byte, which another thread may set
SCALARS = {int: numba.int64, float: numba.float64, bool: numba.bool_}

BLOCK = 32
"""Neighbouring orders that are skipped together when a DC is too dear for all of them."""

OPTIONS: dict[str, Any] = {
    "nogil": True,  # so that threads run kernels side by side
    "error_model": "numpy",  # dividing by zero gives infinity or NaN, with no test in the loop
    # Sums may be reordered so that they vectorise. Infinity keeps its meaning: no lane.
    "fastmath": {"reassoc", "nsz"},
    "no_cfunc_wrapper": True,  # nothing calls them through a C pointer
}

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
    """A part of a kernel. It is inlined, and cannot allocate, so it counts no references.

    Only compiled code can call it. It is compiled when a kernel that calls it is.
    """
    options: dict[str, Any] = {"_nrt": False, "forceinline": True, "no_cpython_wrapper": True}
    compiled: Any = numba.njit(**options, **OPTIONS)(function)
    compile_for = compiled.get_call_template

    def compile_for_plain_types(types: Any, keywords: Any) -> Any:
        # numba gives each constant a type of its own, and would compile a step again for each.
        return compile_for(tuple(numba.types.unliteral(each) for each in types), keywords)

    compiled.get_call_template = compile_for_plain_types
    return cast(Function, compiled)


unsigned = cast(Callable[[int], int], np.uint64)
"""Spares an index the check for counting from the end, which keeps a loop from vectorising."""
short = cast(Callable[[int], int], np.int32)
"""Keeps a sum in 32 bits, so that twice as many fit in a vector. numba would widen it to 64."""


@step
def members(block: int, orders: int) -> range:
    """The orders of a block, where there are so many `orders` in all."""
    return range(unsigned(block * BLOCK), unsigned(min(orders, (block + 1) * BLOCK)))


@step
def block_maximum(by_order: Floats, block: int) -> float:
    highest = -np.inf
    for order in members(block, len(by_order)):
        highest = max(highest, by_order[order])
    return highest


def _atomic_read(typing_context: Any, flag: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(flag)(context, builder, arguments[0]).data
        return builder.load_atomic(data, "monotonic", 1)

    return numba.uint8(flag), generate


is_raised = cast(Callable[[Flag], bool], intrinsic(_atomic_read))
"""Read a flag that another thread sets. A plain read could be moved out of its loop."""


class _FirstCompilation(event.Listener):
    """Calls `announce` when numba first starts to compile, which loading from disk does not."""

    def __init__(self, announce: Callable[[], None] | None) -> None:
        self.announce = announce

    def on_start(self, _: event.Event) -> None:
        announce = self.announce
        self.announce = None
        if announce:
            announce()

    def on_end(self, _: event.Event) -> None:
        pass


def _numba_type(annotation: Any) -> Any:
    if annotation in SCALARS:
        return SCALARS[annotation]
    if hasattr(annotation, "_fields"):  # a NamedTuple
        fields = [_numba_type(field) for field in annotation.__annotations__.values()]
        return numba.types.BaseTuple.from_types(fields, annotation)
    _, array_type = get_args(annotation)
    return array_type


def compile_kernels(on_compile: Callable[[], None] | None = None) -> None:
    """Make the solver's compiled code ready, so that a later solve does not wait for it.

    The code is loaded from the disk cache. On first use, and after an update, it is compiled
    instead, which can take a minute. `on_compile` is then called once, with no arguments, before
    that starts: use it to tell the user. `solve` calls this function itself. Any thread may call
    it, and a second call returns at once.
    """
    with _lock:
        if not _uncompiled:
            return
        with event.install_listener("numba:compile", _FirstCompilation(on_compile)):
            while _uncompiled:
                compiled = _uncompiled[-1]
                parameters = inspect.signature(compiled).parameters.values()
                compiled.compile(tuple(_numba_type(each.annotation) for each in parameters))
                compiled.disable_compile()  # other types are a bug, not a surprise pause
                _uncompiled.pop()
