"""A solve while it runs. These are the only parts of a page that poll, and only until it ends."""

import math

import streamlit as st

from tuflp_core import plots
from tuflp_core.analysis import best_spend, spend_bound
from tuflp_core.model import Progress, gap_in_spend
from tuflp_ui import wording
from tuflp_ui.safe_text import Html, tag
from tuflp_ui.state.background.jobs import PATIENCE, Job, SolveJob
from tuflp_ui.state.work.loaded_network import LoadedNetwork
from tuflp_ui.widgets import charts, steady_chart, text
from tuflp_ui.wording import UNKNOWN

POLL_SECONDS = 0.3
CHART_HEIGHT = 440


@st.fragment(run_every=POLL_SECONDS)
def line(loaded: LoadedNetwork) -> None:
    """What the solver is doing, and Stop, over the best cost, the bound and the gap so far."""
    text.stats(*_figures(_status(loaded))[:-1], css="tuflp-small")


@st.fragment(run_every=POLL_SECONDS)
def card(loaded: LoadedNetwork) -> None:
    """The same, larger, while there is no plan to show."""
    with st.container(border=True):
        text.stats(*_figures(_status(loaded)), css="tuflp-column")
        text.note("Stop shows the best plan so far.")


@st.fragment(run_every=POLL_SECONDS)
def search(loaded: LoadedNetwork) -> None:
    """The same, over the convergence chart."""
    job = _status(loaded)
    text.stats(*_figures(job))
    figure = plots.convergence(
        job.trace.table(), dark=charts.is_dark(), penalty=_penalty(job.trace.latest)
    )
    steady_chart.show("live", figure, CHART_HEIGHT)


@st.fragment(run_every=POLL_SECONDS)
def waiting(job: Job, doing: str) -> None:
    """For a job with nothing to show until it ends."""
    status(job, doing)


def status(job: Job, doing: str) -> None:
    """Call it from a polling fragment. When the job ends, it redraws the whole page."""
    if not job.is_running:
        st.rerun()
    if job.is_compiling:
        doing = "Compiling the solver. This happens only on first use, and can take 30 s."
    elif place := job.place:
        doing = f"Waiting for a turn: you are number {place} in the queue."
    elif job.stop_requested.is_set():
        doing = "Stopping…"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        clock = tag("span", f"{job.seconds:,.0f} s", css="tuflp-note")
        st.html(tag("p", tag("span", doing), clock, css="tuflp-busy"))
        hint = "Keeps the best found so far."
        if st.button("Stop", f"stop_{id(job)}", icon=":material/stop:", help=hint):
            job.stop()
            job.wait(PATIENCE)
            st.rerun()


def _status(loaded: LoadedNetwork) -> SolveJob:
    job = loaded.job
    assert job is not None
    latest = job.trace.latest
    is_proving = job.options.method == "auto" and latest and math.isfinite(latest.best)
    method = wording.METHODS[job.options.method]
    status(job, "Improving and proving…" if is_proving else f"Solving with {method}…")
    return job


def _figures(job: SolveJob) -> list[Html]:
    latest, currency = job.trace.latest, job.network.settings.currency
    best, bound = (latest.best, latest.bound) if latest else (math.nan, math.nan)
    spend, penalty = best_spend(latest) if latest else math.nan, _penalty(latest)
    plan = [text.stat("Best cost so far", *_cost(spend, currency))]
    if latest and latest.unmet > 0:
        plan = [
            text.stat("Spend so far", *_cost(spend, currency)),
            text.stat("Unmet demand", wording.figure(latest.unmet), job.network.settings.unit),
        ]
    return [
        *plan,
        text.stat(wording.bound_label(penalty), *_cost(spend_bound(bound, best, spend), currency)),
        text.stat("Gap", wording.gap(gap_in_spend(best, spend, bound))),
        text.stat("Iterations", f"{latest.iteration:,}" if latest else UNKNOWN),
    ]


def _penalty(latest: Progress | None) -> float:
    return latest.best - best_spend(latest) if latest and latest.unmet > 0 else 0.0


def _cost(value: float, currency: str) -> tuple[str, str]:
    return (wording.figure(value), currency) if math.isfinite(value) else (UNKNOWN, "")
