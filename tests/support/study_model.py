"""A textbook model of every rule, which shares no code with the product.

A network here is plain data, laid out as its files are. `tables["dcs"]` is a list of rows, a row is
a dict with no key for a blank cell, and `tables["settings"]` is a dict.
"""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

INF = math.inf
ENDS = {"inbound": ("plant", "dc"), "outbound": ("dc", "client"), "direct": ("plant", "client")}
FREE_SOURCE = {"id": None}


def optimum(tables):
    """The least cost, with penalties and written-off costs. Infinite if there is no plan."""
    return StudyModel(tables).program.minimum()


def highs_minimum(cost, **model):
    """The better answer of presolve on and off, as HiGHS has been seen to miss an optimum."""
    best = INF
    for presolve in (True, False):
        found = milp(cost, options={"mip_rel_gap": 0, "presolve": presolve}, **model)
        assert found.status in (0, 2), found.message
        if found.status == 0:
            best = min(best, found.fun)
    return best


def freight(rate, distance, drop_size=None):
    """What one unit pays under one row of `rates`."""
    loads = [load for load in (rate.get("load"), drop_size) if load is not None]
    units = min(loads, default=1)
    shipment = rate.get("per_shipment", 0) + rate.get("per_distance", 0) * distance
    shipment += units * (rate.get("per_unit", 0) + rate.get("per_unit_distance", 0) * distance)
    return max(rate.get("minimum", 0), shipment) / units


def rows_for(rows, product):
    """The rows that name the product, or else those that name none."""
    named = [row for row in rows if "product" in row and row["product"] == product]
    return named or [row for row in rows if "product" not in row]


def common_row(listed, row):
    """The lane's row for all products that lends `row` a distance: of its mode, or the first."""
    common = [other for other in listed if "product" not in other]
    alike = [other for other in common if other.get("mode") == row.get("mode")]
    return [*alike, *common, {}][0]


def matching(rows, **cells):
    return [row for row in rows if all(row[column] == cell for column, cell in cells.items())]


@dataclass(frozen=True, order=True)
class Haul:
    """One way to move a unit, with CO2 in its cost. Of two that cost alike, the shorter wins."""

    cost: float
    distance: float


class Transport:
    """Prices one lane at a time."""

    def __init__(self, tables):
        self.tables, self.settings = tables, tables.get("settings", {})

    def path(self, plant, dc, client, product):
        """From the plant to the client, with the last lane's distance. None if there is no way."""
        if dc is None:
            return self.lane("direct", plant, client, product)
        if "routes" in self.tables:
            return self.route(plant, dc, client, product)
        last = self.lane("outbound", dc, client, product)
        if plant is FREE_SOURCE or last is None:
            return last
        first = self.lane("inbound", plant, dc, product)
        return first and Haul(first.cost + last.cost, last.distance)

    def route(self, plant, dc, client, product):
        listed = matching(
            self.tables["routes"], plant=plant["id"], dc=dc["id"], client=client["id"]
        )
        rows, last = rows_for(listed, product), straight(dc, client)
        if not rows or self.is_too_far("outbound", last):
            return None
        co2 = self.co2_cost("inbound", straight(plant, dc)) + self.co2_cost("outbound", last)
        return Haul(rows[0]["unit_cost"] + co2, last)

    def lane(self, leg, origin, destination, product):
        ends = dict(zip(ENDS[leg], (origin["id"], destination["id"]), strict=True))
        listed = matching(self.tables.get(leg, []), **ends)
        rows = rows_for(listed, product)
        if not rows and (
            leg not in self.tables or self.settings.get("unlisted_lanes") == "by_rate"
        ):
            rows = [{}]
        hauls = []
        for row in rows:
            distance = (common_row(listed, row) | row).get(
                "distance", straight(origin, destination)
            )
            if self.is_too_far(leg, distance):
                continue
            if "unit_cost" in row:
                hauls.append(Haul(row["unit_cost"] + self.co2_cost(leg, distance), distance))
                continue
            for rate in self.rates(leg, product, row.get("mode"), distance):
                cost = freight(rate, distance, destination.get("load"))
                hauls.append(Haul(cost + self.co2_cost(leg, distance, rate.get("co2")), distance))
        return min(hauls, default=None)

    def rates(self, leg, product, mode, distance):
        if f"{leg}_rate" in self.settings:
            return [{"per_unit_distance": self.settings[f"{leg}_rate"]}]
        return [
            rate
            for rate in rows_for(matching(self.tables.get("rates", []), leg=leg), product)
            if rate.get("min_distance", 0) <= distance <= rate.get("max_distance", INF)
            if mode is None or rate.get("mode", mode) == mode
        ]

    def co2_cost(self, leg, distance, factor=None):
        if factor is None:
            factor = self.settings.get(f"co2_{leg}", 0)
        per_distance = factor * self.settings.get("co2_price", 0)
        return per_distance * distance if per_distance else 0

    def is_too_far(self, leg, distance):
        return leg != "inbound" and distance > self.settings.get("max_distance", INF)


def straight(start, end):
    if "x" not in start or "x" not in end:
        return math.nan
    return math.hypot(start["x"] - end["x"], start["y"] - end["y"])


class Program:
    """A mixed-integer program whose columns and rows have names. A row is ≤ 0 unless it is told."""

    def __init__(self):
        self.columns, self.rows, self.limits = {}, defaultdict(dict), {}
        self.constant = 0

    def column(self, name, cost=0, lower=0, upper=INF, is_integer=False):
        self.columns[name] = cost, lower, upper, is_integer

    def binary(self, name, cost=0, lower=0, upper=1):
        self.column(name, cost, lower, upper, is_integer=True)

    def add(self, row, column, coefficient=1):
        self.rows[row][column] = coefficient

    def limit(self, row, at_least=-INF, at_most=INF):
        self.rows.setdefault(row, {})
        self.limits[row] = at_least, at_most

    def minimum(self):
        position = {name: at for at, name in enumerate(self.columns)}
        entries = [
            (value, at, position[name])
            for at, row in enumerate(self.rows.values())
            for name, value in row.items()
        ]
        values, rows, columns = zip(*entries, strict=True)
        matrix = coo_array((values, (rows, columns)), (len(self.rows), len(position)), dtype=float)
        limits = np.array([self.limits.get(row, (-INF, 0)) for row in self.rows], float)
        cost, lower, upper, integrality = np.array(list(self.columns.values()), float).T
        return self.constant + highs_minimum(
            cost,
            integrality=integrality,
            bounds=Bounds(lower, upper),
            constraints=LinearConstraint(matrix, *limits.T),
        )


class StudyModel:
    """A binary for each site, size and sole source, and a flow for each product and whole path."""

    def __init__(self, tables):
        self.tables, self.settings = tables, tables.get("settings", {})
        self.program, self.transport = Program(), Transport(tables)
        self.one_off_weight = 1 / self.settings.get("write_off_periods", INF)
        self.plants = tables.get("plants") or [FREE_SOURCE]
        orders = tables.get("demand") or [
            {"client": client["id"], "product": None, "demand": client["demand"]}
            for client in tables["clients"]
        ]
        self.total_demand = sum(order["demand"] for order in orders)

        for plant in self.plants:
            self.add_plant(plant)
        for dc in tables["dcs"]:
            self.add_dc(dc)
        self.limit_dcs()
        for order in orders:
            if order["demand"]:
                self.add_order(order)
        near = self.settings.get("service_share", 0) * self.total_demand
        self.program.limit("near", at_least=near)

    def exists(self, kind, site):
        if any("existing" in row for row in self.tables.get(f"{kind}s", [])):
            return site.get("existing", False)
        today = [client.get("current_dc") for client in self.tables["clients"]]
        return kind == "plant" or site["id"] in today

    def add_site(self, kind, site, fixed_cost):
        """Its binary. A site that exists is charged its closing cost, and gets it back if kept."""
        if self.exists(kind, site):
            closing = self.one_off_weight * site.get("closing_cost", 0)
            self.program.constant += closing
            cost = fixed_cost - closing
        else:
            cost = fixed_cost + self.one_off_weight * site.get("opening_cost", 0)
        status = site.get("status")
        self.program.binary((kind, site["id"]), cost, status == "open", status != "closed")

    def add_plant(self, plant):
        self.add_site("plant", plant, plant.get("fixed_cost", 0))
        most = min(plant.get("capacity", INF), self.total_demand)
        self.program.add(("made", plant["id"]), ("plant", plant["id"]), -most)

    def add_dc(self, dc):
        """A DC with no sizes has one, all blank. What it handles is booked to the size it takes."""
        program, at = self.program, dc["id"]
        self.add_site("dc", dc, 0)
        program.add(("one size", at), ("dc", at), -1)
        program.limit(("one size", at), 0, 0)
        program.limit(("handled", at), 0, 0)
        for row in matching(self.tables.get("sizes", []), dc=at) or [{"size": None}]:
            size = dc | row
            takes, handles = ("takes", at, row["size"]), ("handles", at, row["size"])
            one_off = self.one_off_weight * row.get("opening_cost", 0)
            program.binary(takes, size.get("fixed_cost", 0) + one_off)
            program.column(handles, size.get("unit_cost", 0))
            program.add(("one size", at), takes)
            program.add(("handled", at), handles, -1)
            program.add(("most", takes), handles)
            program.add(("most", takes), takes, -min(size.get("capacity", INF), self.total_demand))
            program.add(("least", takes), handles, -1)
            program.add(("least", takes), takes, size.get("min_throughput", 0))

    def limit_dcs(self):
        program, settings, existing = self.program, self.settings, 0
        for dc in self.tables["dcs"]:
            is_open = "dc", dc["id"]
            program.add("count", is_open)
            if self.exists("dc", dc):
                existing += 1
                program.add("closures", is_open, -1)
                program.add("changes", is_open, -1)
            else:
                program.add("openings", is_open)
                program.add("changes", is_open)
        program.limit("count", settings.get("min_dcs", 0), settings.get("max_dcs", INF))
        program.limit("openings", at_most=settings.get("max_openings", INF))
        program.limit("closures", at_most=settings.get("max_closures", INF) - existing)
        program.limit("changes", at_most=settings.get("max_changes", INF) - existing)

    def add_order(self, order):
        (client,) = matching(self.tables["clients"], id=order["client"])
        met = "met", client["id"], order["product"]
        self.program.limit(met, order["demand"], order["demand"])
        penalty = client.get("unmet_cost", self.settings.get("unmet_cost"))
        if penalty is not None:
            self.program.column(("unmet", met), penalty)
            self.program.add(met, ("unmet", met))
        for plant in self.plants:
            for dc in [*self.tables["dcs"], None]:
                if haul := self.transport.path(plant, dc, client, order["product"]):
                    self.add_flow(order, plant, dc, haul, met)

    def add_flow(self, order, plant, dc, haul, met):
        program, product, client = self.program, order["product"], order["client"]
        way = dc["id"] if dc else None
        flow = "flow", product, plant["id"], way, client
        cost = haul.cost + plant.get("unit_cost", 0)

        if "supply" in self.tables:
            made = matching(self.tables["supply"], plant=plant["id"], product=product)
            if not made:
                return
            cost += made[0].get("unit_cost", 0)
            program.add(("supply", plant["id"], product), flow)
            program.limit(("supply", plant["id"], product), at_most=made[0].get("capacity", INF))
        program.add(met, flow)
        program.add(("made", plant["id"]), flow)
        if haul.distance <= self.settings.get("service_distance", -INF):
            program.add("near", flow)
        if dc:
            program.add(("handled", way), flow)
            program.add(("link", met, way), flow)
            program.add(("link", met, way), ("dc", way), -order["demand"])
        for row in matching(self.tables.get("dc_products", []), dc=way, product=product):
            cost += row.get("unit_cost", 0)
            program.add(("dc product", way, product), flow)
            program.limit(("dc product", way, product), at_most=row.get("capacity", INF))
        if self.settings.get("single_source"):
            program.binary(("source", client, way))
            program.add(("through source", met, way), flow)
            program.add(("through source", met, way), ("source", client, way), -order["demand"])
            program.add(("one source", client), ("source", client, way))
            program.limit(("one source", client), at_most=1)
        program.column(flow, cost)
