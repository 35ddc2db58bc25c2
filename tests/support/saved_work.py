"""Servers and tabs without Streamlit, for tests of saved work."""

import secrets
from pathlib import Path

from tuflp_ui.state.visitors.registry import Registry
from tuflp_ui.state.visitors.start_network import StartNetwork

ME, YOU = "a" * 32, "b" * 32

# What version 0.1.0 saved for the browser with this key: "Two DCs", with the scenario "Both".
RELEASED_KEY, RELEASED_ID = "0123456789abcdef" * 2, "7b629afea488"
RELEASED = Path(__file__).parents[1] / "ui" / f"3eb1bd439947eb762998e566-{RELEASED_ID}.tuflp"


class Server:
    """A new one stands for a restart after a kill, or for a second server on the same home."""

    def __init__(self, **options):
        self.registry, self.start_network = Registry(**options), StartNetwork()

    def tab(self, key=ME, link=""):
        return self.draw(self.registry.open(link, key, self.start_network))

    def draw(self, tab):
        """As a page run does, and the saving thread after it."""
        self.registry.keep(tab, tab.session or secrets.token_hex(4), self.start_network)
        assert tab.loaded.job.wait(60)
        self.registry.tend()
        return tab

    def load(self, network, key=ME):
        tab = self.tab(key)
        tab.load(network)
        return self.draw(tab)

    def add_scenario(self, tab, name="Scenario"):
        tab.loaded.scenario_set.create(name=name)
        return self.draw(tab)


def listed(tab):
    return sorted(entry.details.name for entry in tab.projects.entries())


def scenarios(tab):
    return tab.loaded.scenario_set.names[1:]
