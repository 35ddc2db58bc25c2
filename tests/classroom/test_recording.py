from collections import Counter

import numpy as np
import pytest
from scipy import stats

from tuflp_core import InputError, generate_geo, generate_paper, read, solve
from tuflp_core.classroom import demonstration, lesson
from tuflp_core.classroom.steps import PHASES, replayed
from tuflp_core.model.check import violations
from tuflp_core.plots.classroom.steps import step_chart, step_map
from tuflp_core.solvers import Options, solve_with
from tuflp_core.solvers.runtime.events import Draw, Recorder

TEACHING = read("example:teaching")


def recorded(network, **options):
    recorder = Recorder(network, wants_draws=True)
    result = solve_with(network, Options(**options), recorder=recorder)
    draws = [event for event in recorder.events if isinstance(event, Draw)]
    return result, draws, [event for event in recorder.events if not isinstance(event, Draw)]


def test_first_steps_equal_the_calculation_by_hand():
    """Ash needs 10. A score is 10 × (inbound + outbound) + the fixed cost."""
    inbound = np.array([[4, 4, 6, 9, 8], [9, 9, 6, 3, 4]])  # West and East, to A B C D E
    to_ash, to_birch = np.array([4, 13, 11, 15, 18]), np.array([13, 6, 7, 14, 6])
    fixed = np.array([400, 300, 300, 200, 400])
    listed, drawn, second = lesson(TEACHING, alpha=0.3, seed=0)[:3]
    scores = [480, 470, 470, 440, 660, 530, 520, 470, 380, 620]
    assert (
        listed.draw.score.tolist() == (10 * (inbound + to_ash) + fixed).ravel().tolist() == scores
    )
    assert listed.draw.threshold == 380 + 0.3 * (660 - 380) == 464
    east_d = (1 / 380) / (1 / 380 + 1 / 440)
    assert listed.draw.probability == pytest.approx([0, 0, 0, 1 - east_d, 0, 0, 0, 0, east_d, 0])
    assert "380 + 0.3 × (660 − 380) = 464, so the list holds 2 of 10" in listed.sentence
    assert (drawn.plan.open_dcs, drawn.demand_left, drawn.capacity_left.sum()) == (["D"], 290, 340)
    fixed[3] = 0
    assert second.draw.score.tolist() == (10 * (inbound + to_birch) + fixed).ravel().tolist()


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("network", [TEACHING, generate_paper(3, 4, 9), generate_geo(0, 5, 12)])
def test_replaying_the_draws_gives_the_solvers_plan(network, seed):
    options = {"method": "classic", "alpha": 0.2 * seed, "seed": seed, "iterations": 1}
    result, draws, (routed,) = recorded(network, **options)
    built, unrecorded = replayed(network, draws), solve(network, **options)
    assert violations(built) == []
    assert built.cost == pytest.approx(unrecorded.trace["constructed"].iloc[0])
    assert routed.solution.flows.equals(unrecorded.solution.flows)
    assert set(result.solution.open_dcs) <= set(built.open_dcs)


@pytest.mark.parametrize("seed", range(4))
def test_recorded_moves_are_the_searchs_own(seed):
    network, options = generate_paper(3, 12, 20), {"method": "grasp", "iterations": 9, "seed": seed}
    _, _, events = recorded(network, **options)
    trace = solve(network, **options).trace
    for row in trace.itertuples():
        own = [
            e for e in events if e.iteration == row.iteration and e.phase in ("start", "descent")
        ]
        assert own[0].solution.cost == pytest.approx(row.constructed)
        assert min(event.solution.cost for event in own) == pytest.approx(row.improved)


@pytest.mark.slow
@pytest.mark.parametrize("draw", ["weighted", "uniform"])
def test_draws_follow_their_stated_probabilities(draw):
    _, draws, _ = recorded(TEACHING, method="classic", alpha=1, iterations=3000, draw=draw)
    last = [each for each in draws if each.client == 9 and each.wanted == 50]
    firsts = [each for each in draws if each.client == 0]
    counts = Counter(each.chosen for each in firsts)
    observed = [counts[candidate] for candidate in range(10)]
    assert stats.chisquare(observed, len(firsts) * firsts[0].probability).pvalue > 0.01
    # Late in the construction the scores differ more, so a wrong rule would show more.
    chances = np.array([each.probability.max() for each in last])
    hits = sum(each.chosen == each.probability.argmax() for each in last)
    assert abs(hits - chances.sum()) < 3 * np.sqrt((chances * (1 - chances)).sum())


def test_default_lesson_has_every_phase_and_savings_that_add_up():
    steps = lesson(TEACHING)
    assert list(dict.fromkeys(step.phase for step in steps)) == list(PHASES)
    moves = [step for step in steps if step.phase == "Local search" and step.before]
    assert [step.sentence.split()[0] for step in moves] == ["Swapping", "Dropping"]
    for step in moves:
        assert f"saves {step.before.cost - step.plan.cost:g}," in step.sentence
    assert len(steps[-1].profile) >= 3


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["teaching", "paper-3-9-4-1", "geo-0-3-2-0"])
def test_every_step_can_be_drawn(name):
    for step in lesson(demonstration(name), alpha=0.6):
        assert step_map(step).data
        assert len(step_chart(step).data[0].y) == (
            len(step.draw.dc) if step.draw else step.place + 1
        )


@pytest.mark.parametrize("name", ["../x", "example:colombia", "tests", "geo-999-999-999-0"])
def test_a_link_names_no_path_and_nothing_large(name):
    with pytest.raises(InputError):
        demonstration(name)
