"""Solve a network and use its pages, without a browser."""

from pathlib import Path

from streamlit.testing.v1 import AppTest

from tuflp_core.solvers import Options
from tuflp_ui import shell
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.state.work.loaded_network import LoadedNetwork

APP = Path(__file__).parents[2] / "app.py"


def opened(loaded, page=shell.PLAN):
    app = AppTest.from_file(APP, default_timeout=60)
    app.session_state.workspace = Workspace(loaded, "0" * 32)
    app.run().switch_page(page).run()
    assert not app.exception
    return app


def load_and_solve(network, **options):
    loaded = LoadedNetwork(network)
    loaded.solve(Options(**options))
    assert loaded.job.wait(60)
    return loaded


def words(app):
    assert not app.exception
    return " ".join(element.proto.body for element in app.get("html"))


def press(app, label):
    next(button for button in app.button if button.label == label).click().run()
    assert app.session_state.workspace.loaded.job.wait(60)
    return app.run()
