import copy
import dataclasses
import json
import pickle
from collections.abc import Mapping

import numpy as np
import pytest

from tuflp_core import read, solve
from tuflp_core.model import Dcs

COPIES = {
    "itself": lambda value: value,
    "copy": copy.copy,
    "deepcopy": copy.deepcopy,
    "pickle 4": lambda value: pickle.loads(pickle.dumps(value, 4)),
    "pickle 5": lambda value: pickle.loads(pickle.dumps(value, 5)),
}


def parts_of(value):
    """All that it holds, caches too."""
    yield value
    if dataclasses.is_dataclass(value):
        for part in vars(value).values():
            yield from parts_of(part)
    elif isinstance(value, tuple):
        for part in value:
            yield from parts_of(part)


@pytest.fixture(scope="module")
def plan():
    return solve(read("example:rules"), "grasp", iterations=1).solution


@pytest.mark.parametrize("how", COPIES)
def test_nothing_in_a_copy_of_a_plan_or_its_network_can_be_written(plan, how):
    twin = COPIES[how](plan)
    assert (twin.cost, twin.open_dcs) == (plan.cost, plan.open_dcs)
    assert twin.network.dcs.positions == plan.network.dcs.positions
    assert twin.network.supply.repeated_rows().size == 0  # which fills its caches
    parts = list(parts_of(twin))
    assert sum(isinstance(part, np.ndarray) for part in parts) > 20
    for part in parts:
        assert not isinstance(part, list | set)
        if isinstance(part, np.ndarray):
            with pytest.raises(ValueError, match="read-only"):
                part[...] = 0
            with pytest.raises(ValueError, match="WRITEABLE"):
                part.setflags(write=True)
        elif isinstance(part, Mapping):
            with pytest.raises(TypeError, match="replace"):
                part["new"] = 0
        elif dataclasses.is_dataclass(part):
            with pytest.raises(dataclasses.FrozenInstanceError):
                part.positions = {}


@pytest.mark.parametrize("how", COPIES)
def test_a_changed_copy_is_solved_with_its_own_costs(two_dcs, how):
    assert solve(two_dcs).cost == 33
    twin = COPIES[how](two_dcs)
    assert solve(twin.replace(dcs=dataclasses.replace(twin.dcs, fixed_cost=[10, 99]))).cost == 39


def test_other_columns_still_read_as_a_dict():
    dcs = Dcs(ids=["a"], extra={"region": ["west"]})
    assert json.dumps(dcs.extra | {"zip": ["1"]}) == '{"region": ["west"], "zip": ["1"]}'
    assert dataclasses.asdict(dcs)["extra"] == {"region": ("west",)}
