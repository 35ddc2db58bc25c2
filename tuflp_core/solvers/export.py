"""Write the model for another solver."""

import errno
import os
import tempfile
from pathlib import Path

import highspy

from tuflp_core.model import InputError, Network
from tuflp_core.solvers.kernels.jit import compile_kernels
from tuflp_core.solvers.milp.formulation import draft_with_rules
from tuflp_core.solvers.milp.linear_model import Model, Names
from tuflp_core.solvers.options import Options
from tuflp_core.solvers.problem.prepare import prepare

LAST_LINES = {".mps": b"\nENDATA\n", ".lp": b"\nend\n"}
TAIL_BYTES = 16  # enough for either last line, with Windows line ends too
PROBE_BYTES = 65_536  # more than is left in a file's last block


def write_model(
    network: Network, path: str | os.PathLike[str], formulation: str = "strong"
) -> None:
    """Write the network's mixed-integer model, with all its rules, for another solver.

    `path` ends in .mps or .lp, which chooses the format. Its folder is made if need be.
    `formulation` is "strong" or "weak". Costs and quantities are in the network's own units.
    Names count table rows from 1: `open_d3` opens the third DC, and `open_d3_s7` does so at
    the size in the seventh row of `sizes`.

    Raises `InputError` for another ending or formulation, or a model that is too large. If the file
    cannot be written whole, `OSError` is raised and an earlier one stays as it was.
    """
    path = Path(path)
    Options(formulation=formulation)  # refuses an unknown one
    if path.suffix.lower() not in LAST_LINES:
        raise InputError(f"{path.name}: a model file has to end in .mps or .lp.")
    compile_kernels()
    draft_model = draft_with_rules(prepare(network), formulation, unit=1.0)
    if path.suffix.lower() == ".lp":
        draft_model.fill_empty_rows()
    highs = _loaded(draft_model.finished())
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder, "model" + path.suffix.lower())
        # A disk that is full only for a moment leaves a hole, which a second writing would lack.
        if _written_size(highs, draft) != _written_size(highs, draft):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        draft.replace(path)


def _loaded(model: Model) -> highspy.Highs:
    """HiGHS with the model and its names, ready to write."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    # By default HiGHS drops tiny coefficients, and refuses huge numbers or takes them as infinite.
    highs.setOptionValue("small_matrix_value", 1e-12)
    for limit in ("infinite_cost", "infinite_bound", "large_matrix_value"):
        highs.setOptionValue(limit, float("inf"))
    highs.passModel(*model.arrays(is_integer=True))
    lp = highs.getLp()
    lp.col_names_ = _names(model.columns)
    lp.row_names_ = _names(model.rows)
    lp.model_name_ = "tuflp"
    highs.passModel(lp)
    return highs


def _written_size(highs: highspy.Highs, draft: Path) -> int:
    """Write the model. HiGHS ignores a write that fails, so the file must show its last word."""
    draft.touch()
    is_written = highs.writeModel(str(draft)) != highspy.HighsStatus.kError
    with draft.open("r+b") as file:
        size = file.seek(0, os.SEEK_END)
        file.seek(max(size - TAIL_BYTES, 0))
        tail = file.read().replace(b"\r\n", b"\n")
        is_whole = is_written and tail.endswith(LAST_LINES[draft.suffix])
        if not is_whole:
            file.write(bytes(PROBE_BYTES))  # so that the system tells us what it told HiGHS
        file.flush()
        os.fsync(file.fileno())
    if not is_whole:
        raise OSError(errno.EIO, "the file came out incomplete")
    return size


def _names(groups: dict[str, Names]) -> list[str]:
    """Ids may hold any character, so the names use positions."""
    names = []
    for group, sites in groups.items():
        # The group "link", by "dc" and "client", has the pattern "link_d{}_c{}".
        pattern = group + "".join("_" + table[0] + "{}" for table in sites)
        numbers = [(positions + 1).tolist() for positions in sites.values()]
        names += [pattern.format(*row) for row in zip(*numbers, strict=True)]
    return names
