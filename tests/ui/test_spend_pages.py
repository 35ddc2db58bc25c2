"""The pages, where demand goes unmet. The figures are those of `short_network`."""

from dataclasses import replace

import pytest

from tests.reports.test_spend_shown import REASON, words as plain
from tests.support.short_networks import short_network
from tests.ui.driving import load_and_solve, opened, words
from tuflp_core.analysis import Today
from tuflp_core.model import Progress
from tuflp_core.solvers import solve
from tuflp_ui import shell
from tuflp_ui.state.background import jobs
from tuflp_ui.state.work.loaded_network import LoadedNetwork


@pytest.mark.slow
@pytest.mark.parametrize(
    ("today", "unmet_cost", "headline"),
    [
        ("small", 1e6, "Spends more, with 3 t less unmet 18"),
        ("big", 5, "Spends less, with 3 t more unmet 18"),
        ("dear", 1e6, "Saving 1 3.4%"),
    ],
)
def test_neither_a_penalty_nor_delivering_less_is_a_saving(
    monkeypatch, today, unmet_cost, headline
):
    network = short_network(unmet_cost)
    before = solve(network.with_status({today: "open"}))
    monkeypatch.setattr(
        "tuflp_ui.state.work.loaded_network.today", lambda *_, stop: Today(before, ())
    )
    loaded = load_and_solve(network)
    loaded.mark_today([today])
    assert loaded.today().wait(60)
    assert headline in plain(words(opened(loaded)))


@pytest.mark.slow
def test_a_proof_that_arithmetic_cannot_carry_is_explained_and_not_given_more_time(monkeypatch):
    network = short_network(1000)
    ending = {"status": "feasible", "stopped_by": "precision", "message": REASON}
    result = replace(solve(network), lower_bound=2021, **ending)
    monkeypatch.setattr(jobs, "solve", lambda *arguments, **options: result)
    app = opened(load_and_solve(network))
    assert REASON in words(app)
    assert "Solve for longer" not in [button.label for button in app.button]
    assert "Spend 28 Bound, delivering as much 21 Gap 25%" in plain(
        words(app.switch_page(shell.SOLVE).run())
    )


def test_a_running_solve_shows_spend_and_its_gap(monkeypatch, gate):
    row = Progress(1, 0.1, 2e12 + 28, 2e12 + 28, best=2e12 + 28, bound=2e12 + 21)
    row.spend, row.unmet = 28, 2

    def held(network, **options):
        gate.wait()
        return solve(short_network(1000))

    monkeypatch.setattr(jobs, "solve", held)
    loaded = LoadedNetwork(short_network())
    loaded.solve()
    loaded.job.trace.add(row)
    shown = plain(words(opened(loaded)))
    assert "Spend so far 28 Unmet demand 2 t Bound, delivering as much 21 Gap 25%" in shown
    gate.set()
    assert loaded.job.wait(60)
