"""Every rule has its rows in the MILP and its part in the engine, and none is ever dropped."""

import dataclasses
import pkgutil

import highspy
import numpy as np
import pytest

from tests.support.rule_networks import RULES as MIXABLE_RULES, random_rules
from tuflp_core import InputError, lp_bound, solve, write_model
from tuflp_core.model import rules
from tuflp_core.model.flows import load_by
from tuflp_core.model.rules.base import Rule
from tuflp_core.solvers import METHODS, engine_rules
from tuflp_core.solvers.engine_rules import ENGINE_PARTS, LEFT_TO_HIGHS
from tuflp_core.solvers.milp import formulation
from tuflp_core.solvers.milp.linear_model import Term
from tuflp_core.solvers.milp.overload import least_overload
from tuflp_core.solvers.milp.rule_rows import RULE_ROWS


def test_every_rule_has_its_rows_and_its_part_in_the_engine():
    names = {rule.name for rule in rules.RULES}
    assert set(RULE_ROWS) == names, "see solvers/milp/rule_rows.py"
    assert set(ENGINE_PARTS) == names, "see solvers/engine_rules.py"


def test_the_places_named_for_each_rule_exist():
    for part in ENGINE_PARTS.values():
        for place in part.where:
            pkgutil.resolve_name(f"tuflp_core.solvers.{place}")


class Band(Rule):
    """A rule that the engine has never heard of: an open DC handles from `low` to `high`."""

    name = "band"
    rank = 999

    def applies(self, network):
        return "low" in network.dcs.extra

    def violations(self, network, flows):
        low, high = band_of(network)
        load = load_by(flows, flows.dc, len(network.dcs))
        if ((load < low * flows.is_open - 1e-9) | (load > high + 1e-9)).any():
            yield "A DC is outside its band."


def band_of(network):
    return [np.array(network.dcs.extra[end], float) for end in ("low", "high")]


def band_rows(draft):
    if Band().applies(draft.network):
        low, high = np.divide(band_of(draft.network), draft.unit)
        names, opened = {"dc": np.arange(len(low))}, draft.open_dcs
        load = Term(draft.deliveries.dc, draft.deliveries.column, draft.deliveries.volume)
        less_low = Term(opened.site, opened.column, -low[opened.site])
        draft.add_rows("low", names, load, less_low, at_least=0)
        draft.add_rows("high", names, load, at_most=high)


def banded(network, low, high=np.inf, **columns):
    ends = {"low": low, "high": high}
    extra = {
        end: [str(value) for value in np.broadcast_to(values, len(network.dcs))]
        for end, values in ends.items()
    }
    return network.replace(dcs=dataclasses.replace(network.dcs, extra=extra, **columns))


@pytest.fixture
def band(monkeypatch):
    """The rule with its rows, and with no entry for the engine."""
    with_band = (*rules.RULES, Band())
    for module in (rules, engine_rules, formulation):
        monkeypatch.setattr(module, "RULES", with_band)
    monkeypatch.setitem(RULE_ROWS, "band", band_rows)


@pytest.fixture
def north_takes_four(two_dcs, band):
    """Both are open. The best flows cost 35, but two units must go North at 9 instead of 1."""
    return banded(two_dcs, low=[4, 0], status="open")


def test_a_rule_without_rows_is_refused_by_everything(monkeypatch, tmp_path, north_takes_four):
    monkeypatch.delitem(RULE_ROWS, "band")
    for method in METHODS:
        with pytest.raises(InputError, match="no rows for band"):
            solve(north_takes_four, method)
    with pytest.raises(InputError, match="no rows for band"):
        lp_bound(north_takes_four)
    with pytest.raises(InputError, match="no rows for band"):
        write_model(north_takes_four, tmp_path / "model.lp")


@pytest.mark.parametrize("method", ["auto", "grasp", "classic"])
def test_a_rule_with_no_entry_is_refused_only_where_in_force(method, two_dcs, north_takes_four):
    with pytest.raises(InputError, match=rf"method {method} cannot honour band\. Use milp\."):
        solve(north_takes_four, method)
    assert solve(two_dcs, method).solution is not None


def test_auto_runs_the_milp_for_a_rule_left_to_highs(monkeypatch, north_takes_four):
    monkeypatch.setitem(ENGINE_PARTS, "band", LEFT_TO_HIGHS)
    result = solve(north_takes_four, start=["South"])
    assert (result.status, result.cost) == ("optimal", pytest.approx(51))
    for method in ("grasp", "classic"):
        with pytest.raises(InputError, match=r"cannot honour band\. Use auto or milp\."):
            solve(north_takes_four, method)


@pytest.mark.parametrize("unmet_cost", [None, 3, 1e9])
def test_the_milp_and_its_lp_keep_the_rule_at_any_penalty(north_takes_four, unmet_cost):
    network = north_takes_four.with_settings(unmet_cost=unmet_cost)
    result = solve(network, "milp")
    assert (result.status, result.cost) == ("optimal", pytest.approx(51))
    assert lp_bound(network).lower_bound == pytest.approx(51)


def test_the_exported_model_keeps_the_rule(tmp_path, north_takes_four):
    write_model(north_takes_four, tmp_path / "model.mps")
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(tmp_path / "model.mps"))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(51)


def test_with_no_demand_the_rule_still_chooses_the_dc(two_dcs, band):
    idle = two_dcs.replace(clients=dataclasses.replace(two_dcs.clients, demand=0))
    network = banded(idle, low=[4, 0]).with_settings(min_dcs=1)
    assert list(solve(network, "milp").solution.open_dcs) == ["South"]
    assert lp_bound(network).lower_bound == pytest.approx(20)


def test_a_rule_that_leaves_no_plan_is_named(two_dcs, band):
    network = banded(two_dcs, low=[6, 0], status="open")  # all the demand is 5
    for answer in (solve(network, "milp"), lp_bound(network)):
        assert answer.status == "infeasible"
        assert "band" in answer.message


def test_the_least_overload_keeps_the_rule(two_dcs, band):
    """One more unit of capacity would do, but North has to take all five."""
    network = banded(two_dcs, low=[5, 0], status="open", capacity=[3, 1])
    overload = least_overload(network, np.zeros(2, bool), time_limit=60, stop=None)
    assert overload.network.dcs.capacity.tolist() == [5, 1]


@pytest.mark.parametrize("seed", range(6))
def test_dc_capacities_known_only_to_the_milp_give_the_textbook_optimum(band, seed):
    others = np.random.default_rng(seed).choice(MIXABLE_RULES, 4)
    case = random_rules(seed, rules=["dc capacity", *others])
    network = banded(case.network, low=0, high=case.network.dcs.capacity, capacity=np.inf)
    result = solve(network, "milp")
    assert result.status in ("optimal", "infeasible")
    assert (result.cost if result.solution else np.inf) == pytest.approx(case.optimum())
