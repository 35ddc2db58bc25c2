"""Run as a program: it adds a few declarations and a rule to the source, and nothing else.

Then it follows each from a file to the editor, a scenario, a project and an export.
"""

import sys
import tempfile
from importlib.machinery import PathFinder, SourceFileLoader
from pathlib import Path

IMPORTS = """
from tuflp_core.model.arrays import *
from tuflp_core.model.schema.dimensions import *
from tuflp_core.model.schema.spec import *
"""
# By module: a line of its source, and the declarations that go before it.
ADDED = {
    "tuflp_core.model.schema.sites": (
        '    capacity: Floats = limit(\n        QUANTITY_PER_PERIOD,\n        label="DC capacity"',
        """
    dock_limit: Floats = limit(QUANTITY_PER_PERIOD, label="Dock limit", help="At the doors.")
    is_bonded: Bools = switch(label="Bonded", help="Under customs.")
    landlord: Sequence[str] = text(label="Landlord", help="Who owns it.")
    shift_plan: Sequence[str] = choice(("days", "all_hours"), label="Shifts", help="When.")
""",
    ),
    "tuflp_core.model.schema.lanes": (
        "    distance: Floats = number(",
        """    ferry_count: Floats = number(0.0, WHOLE_NUMBER, label="Ferries", help="Taken.")\n""",
    ),
    "tuflp_core.model.schema.settings": (
        "    currency: str = text(",
        """    reach_goal: float | None = number(None, DISTANCE, label="Goal", help="An aim.")\n""",
    ),
}
RULE = """
from tuflp_core.model.flows import load_by
from tuflp_core.model.rules.base import Dial, Rule

class Docks(Rule):
    name, rank = "docks", 85

    def applies(self, network):
        return network.dcs.has("dock_limit")

    def violations(self, network, flows):
        if (load_by(flows, flows.dc, len(network.dcs)) > network.dcs.dock_limit).any():
            yield "The docks are full."

    def words(self, network):
        yield "dock limits"

    def dials(self, network):
        yield Dial("dcs.dock_limit", "dcs", "dock_limit", 0, [9.0], lambda to: "add a dock")

RULE = Docks()
"""
FILES = {
    "dcs.csv": "Warehouse,Fixed cost,Dock limit (000 t),Is bonded,Landlord,Shift plan\n"
    "North,10,0.004,sí,=Acme,All hours\nSouth,20,unlimited,,,\n",
    "clients.csv": "id,demand\na,2\nb,3\n",
    "outbound.csv": "dc,client,unit_cost,ferry_count\n"
    "North,a,1,2\nNorth,b,9,\nSouth,a,5,\nSouth,b,1,1\n",
    "settings.csv": "key,value\nReach goal,300\n",
}


class Extended(SourceFileLoader):
    def get_code(self, fullname):
        line, declarations = ADDED[fullname]
        source = self.get_source(fullname)
        assert source.count(line) == 1, fullname
        return compile(IMPORTS + source.replace(line, declarations + line), self.path, "exec")


class Finder:
    def __init__(self, rules_folder):
        self.rules_folder = rules_folder

    def find_spec(self, fullname, path, target=None):
        if fullname not in (*ADDED, "tuflp_core.model.rules"):
            return None
        spec = PathFinder.find_spec(fullname, path)
        if fullname in ADDED:
            spec.loader = Extended(fullname, spec.origin)
        else:
            spec.submodule_search_locations.append(self.rules_folder)
        return spec


def read_files(**replaced):
    from tuflp_core.io import Upload, read

    files = FILES | {f"{table}.csv": text for table, text in replaced.items()}
    return read(*(Upload(name, text.encode()) for name, text in files.items()))


def refusal(call, *arguments, **keywords):
    from tuflp_core import InputError

    try:
        call(*arguments, **keywords)
    except InputError as error:
        return str(error)
    return ""


def check_values(network):
    dcs = network.dcs
    assert dcs.dock_limit.tolist() == [4, float("inf")]
    assert dcs.is_bonded.tolist() == [True, False]
    assert dcs.landlord == ("=Acme", "")
    assert dcs.shift_plan == ("all_hours", "days")
    assert network.outbound.ferry_count.tolist() == [2, 0, 0, 1]
    assert network.settings.reach_goal == 300
    assert not dcs.extra
    assert not network.outbound.extra


def check_refusals():
    def of_dcs(column, cell):
        return refusal(read_files, dcs=f"id,fixed_cost,{column}\nNorth,10,\nSouth,20,{cell}\n")

    for column, cell in [("dock_limit", -1), ("is_bonded", "maybe"), ("shift_plan", "never")]:
        assert of_dcs(column, cell).startswith(f'dcs.csv, row 3, column "{column}": '), column
    half_a_ferry = refusal(read_files, outbound=FILES["outbound.csv"].replace("1,1", "1,1.5"))
    assert half_a_ferry.startswith('outbound.csv, row 5, column "ferry_count": 1.5')
    assert "Enter a distance" in refusal(read_files, settings="key,value\nreach_goal,-1\n")


def check_writing(network, folder):
    import pickle

    from tuflp_core.analysis import Project
    from tuflp_core.io import read, template_tables, write

    for name in ("network.xlsx", "network.zip"):
        write(network, folder / name)
        check_values(read(folder / name))
    Project(network).save(folder / "network.tuflp")
    check_values(Project.open(folder / "network.tuflp").network)
    assert {"dock_limit", "landlord"} <= set(template_tables()["dcs"])
    assert "ferry_count" in template_tables()["direct"]
    released = pickle.loads((Path(__file__).parents[1] / "released/objects.pickle").read_bytes())
    assert released["network"].dcs.landlord == ("", "")


def check_editing(network):
    from tuflp_core.analysis import Edit, sweep_keys
    from tuflp_ui.rule_wording import GENERAL_SETTINGS
    from tuflp_ui.state.work.draft import Draft

    draft = Draft(network)
    check_values(draft.commit())
    draft.put("dcs", draft.tables["dcs"].assign(dock_limit=[7.0, 8.0]))
    assert draft.commit().dcs.dock_limit.tolist() == [7, 8]
    assert "reach_goal" in GENERAL_SETTINGS

    doubled = Edit("dcs.dock_limit", times=2, among=["North"])
    assert str(doubled) == 'Dock limit at "North" +100%'
    assert doubled.apply(network).dcs.dock_limit[0] == 8
    assert Edit("dcs.is_bonded", to=True).apply(network).dcs.is_bonded.all()
    assert Edit("dcs.shift_plan", to="days").apply(network).dcs.shift_plan == ("days", "days")
    assert Edit("reach_goal", times=2).apply(network).settings.reach_goal == 600
    assert {"dcs.dock_limit_factor", "reach_goal"} <= set(sweep_keys(network))


def check_rule_and_results(network):
    from tuflp_core import Solution, solve
    from tuflp_core.analysis.infeasibility.relaxations import dials
    from tuflp_core.analysis.results.site_tables import dc_table
    from tuflp_core.cli.network_prose import describe_network
    from tuflp_core.model.check import violations
    from tuflp_ui.rule_wording import in_force

    flows = {"plant": -1, "dc": 0, "client": [0, 1], "quantity": [2, 3], "unit_cost": [1, 9]}
    north_alone = Solution(network=network, is_open=[True, False], **flows)
    assert violations(north_alone) == ["The docks are full."]
    assert dc_table(north_alone)["landlord"].tolist() == ["=Acme", ""]
    assert in_force(network) == ["dock limits"]
    assert "dock limits" in describe_network(network)
    assert [dial.rule for dial in dials(network)] == ["dcs.dock_limit"]
    # No solver has been taught the rule, so none may answer as if it were not there.
    for method in ("auto", "grasp", "classic", "milp"):
        assert "docks" in refusal(solve, network, method), method


def check_docs():
    from scripts.build_tables import PAGE, page

    written = page(PAGE.read_text("utf-8"))
    assert "| `dcs` | `dock_limit` | a quantity per period | no limit | At the doors. |" in written
    assert "| `reach_goal` | a distance | none | An aim. |" in written


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "docks.py").write_text(RULE)
        sys.meta_path.insert(0, Finder(name))
        network = read_files()
        check_values(network)
        check_refusals()
        check_writing(network, folder)
        check_editing(network)
        check_docs()
        check_rule_and_results(network)
    print("Every declaration went the whole way.")
