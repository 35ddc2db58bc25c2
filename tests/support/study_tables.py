"""Draws the plain tables of a small network that uses a mix of rules."""

import itertools
import random

from tests.support.study_model import ENDS, INF

OLD_RULES = (
    "dc capacity",
    "min_dcs",
    "max_dcs",
    "max_distance",
    "direct",
    "unmet_cost",
    "single_source",
    "plant choice",
    "dc status",
    "products",
    "supply",
    "co2",
    "routes",
    "missing lanes",
    "no plants",
)
NEW_RULES = (
    "rates",
    "drop sizes",
    "modes",
    "existing",
    "one-off costs",
    "max_openings",
    "max_closures",
    "max_changes",
    "sizes",
    "min_throughput",
    "dc_products",
    "service",
    "client penalties",
)
RULES = OLD_RULES + NEW_RULES

NEEDS = {
    "supply": "products",
    "dc_products": "products",
    "drop sizes": "rates",
    "max_openings": "existing",
    "max_closures": "existing",
    "max_changes": "existing",
}
NEED_PLANTS = {"direct", "plant choice", "supply", "routes"}
RARE = {"routes", "no plants", "max_openings", "max_closures", "max_changes"}
MODES = ("road", "rail", "air")


class RandomTables:
    def __init__(self, seed, rules, most_plants, most_dcs, most_clients):
        self.random = random.Random(seed)
        self.rules = self.choose_rules(rules)
        self.has_ties = self.chance(0.25)
        self.settings = {}
        self.tables = {"settings": self.settings}

        self.add_sites(
            "plant", 0 if "no plants" in self.rules else self.random.randint(1, most_plants)
        )
        self.add_sites("dc", self.random.randint(1, most_dcs))
        self.add_sites("client", self.random.randint(1, most_clients))
        self.add_demand()
        self.describe_plants()
        self.describe_dcs()
        self.add_transport()
        self.add_today()
        self.add_settings()
        self.tables = {name: rows for name, rows in self.tables.items() if rows}

    def choose_rules(self, asked):
        if asked is None:
            share = self.random.choice([0.1, 0.25, 0.45])
            asked = [rule for rule in RULES if self.chance(share / 2 if rule in RARE else share)]
        assert set(asked) <= set(RULES), asked
        rules = set(asked) - (NEED_PLANTS if "no plants" in asked else set())
        return rules | {NEEDS[rule] for rule in rules if rule in NEEDS}

    def chance(self, share):
        return self.random.random() < share

    def amount(self, size=1):
        """Up to 10 × `size`. With ties it is one of three values, and often 0."""
        return size * (
            self.random.choice([0, 2, 4]) if self.has_ties else self.random.uniform(0, 10)
        )

    def distance(self, least, most):
        """With ties it is whole, as some lanes' distances are, so that limits are met exactly."""
        return (
            self.random.randint(least, most) if self.has_ties else self.random.uniform(least, most)
        )

    def some(self, share, **cells):
        """Each cell is filled with that chance."""
        return {column: cell for column, cell in cells.items() if self.chance(share)}

    def capacities(self, count, total, slacks):
        """Whole numbers that add up to about `total` × one of `slacks`. A few are unlimited."""
        weights = [self.random.uniform(1, 4) for _ in range(count)]
        scale = total * self.random.choice(slacks) / sum(weights)
        return [
            self.some(0.9, capacity=int(weight * scale) + self.chance(0.9)) for weight in weights
        ]

    def status(self):
        return self.random.choices(["candidate", "open", "closed"], [0.8, 0.12, 0.08])[0]

    def ids(self, kind):
        return [row["id"] for row in self.tables[f"{kind}s"]]

    def add_sites(self, kind, count):
        """With ties they stand on a line, at whole distances."""
        rows = [{"id": f"{kind[0]}{at}", "x": self.distance(0, 10)} for at in range(count)]
        for row in rows:
            row["y"] = 0 if self.has_ties else self.distance(0, 10)
        self.tables[f"{kind}s"] = rows

    def add_demand(self):
        count = self.random.randint(1, 3) if "products" in self.rules else 0
        self.products = [f"k{at}" for at in range(count)]
        self.tables["demand"] = []
        for client in self.tables["clients"]:
            needs = [self.random.randint(0, 11) for _ in range(count or 1)]
            client["demand"] = sum(needs)
            for product, need in zip(self.products, needs, strict=False):
                order = {"client": client["id"], "product": product, "demand": need}
                self.tables["demand"].append(order)
            if "drop sizes" in self.rules:
                client |= self.some(0.7, load=self.random.choice([0.5, 1, 2, 5, 30]))
            if "client penalties" in self.rules:
                client |= self.some(0.6, unmet_cost=self.random.choice([0, 10, 25, 40, 1000]))
        self.total = sum(client["demand"] for client in self.tables["clients"])

    def describe_plants(self):
        plants = self.tables["plants"]
        if not plants:
            return
        limits = self.capacities(len(plants), self.total, [1, 1.3, 2, 3])
        for plant, limit in zip(plants, limits, strict=True):
            plant |= limit | {"unit_cost": self.amount()}
            if "plant choice" in self.rules:
                plant |= {"fixed_cost": self.amount(10), "status": self.status()}
        if "supply" in self.rules:
            self.tables["supply"] = []
            for product in self.products:
                orders = [row for row in self.tables["demand"] if row["product"] == product]
                makers = [plant for plant in plants if self.chance(0.85)] or plants
                needed = sum(order["demand"] for order in orders)
                limits = self.capacities(len(makers), needed, [1, 1.5, 3])
                self.tables["supply"] += [
                    {"plant": plant["id"], "product": product, "unit_cost": self.amount()} | limit
                    for plant, limit in zip(makers, limits, strict=True)
                ]

    def describe_dcs(self):
        dcs = self.tables["dcs"]
        self.fixed_size = self.random.choice([0, 1, 5, 20])
        self.tables["sizes"], self.tables["dc_products"] = [], []
        limits = self.capacities(len(dcs), self.total, [1, 1.5, 2, 3])
        for dc, limit in zip(dcs, limits, strict=True):
            dc |= {"fixed_cost": self.amount(self.fixed_size), "unit_cost": self.amount()}
            if "dc capacity" in self.rules:
                dc |= limit
            if "dc status" in self.rules:
                dc["status"] = self.status()
            if "min_throughput" in self.rules:
                dc |= self.some(0.7, min_throughput=self.minimum(dc))
            if "sizes" in self.rules and self.chance(0.7):
                names = ["small", "medium", "large"][: self.random.randint(1, 3)]
                sizes = [self.size(dc, name) for name in names]
                self.tables["sizes"] += sizes
                if "min_throughput" in dc:  # some size must be able to reach it
                    largest = max((dc | size).get("capacity", INF) for size in sizes)
                    dc["min_throughput"] = min(dc["min_throughput"], largest)
            if "dc_products" in self.rules:
                handled = [product for product in self.products if self.chance(0.5)]
                self.tables["dc_products"] += [self.handling(dc, product) for product in handled]

    def minimum(self, row):
        wanted = self.random.randint(0, int(self.total * self.random.choice([0.3, 0.6, 1.1])))
        return min(wanted, row.get("capacity", INF))

    def size(self, dc, name):
        row = {"dc": dc["id"], "size": name} | self.some(
            0.7,
            capacity=self.random.choice([self.random.randint(0, self.total + 1)] * 9 + [INF]),
            fixed_cost=self.amount(self.fixed_size),
            unit_cost=self.amount(),
        )
        if "min_throughput" in self.rules:
            row |= self.some(0.5, min_throughput=self.minimum(dc | row))
        if "one-off costs" in self.rules:
            row |= self.some(0.6, opening_cost=self.amount(10))
        return row

    def handling(self, dc, product):
        most = self.random.choice([0, *self.random.choices(range(self.total + 1), k=4)])
        cells = self.some(0.7, capacity=most // len(self.products), unit_cost=self.amount())
        return {"dc": dc["id"], "product": product} | cells

    def add_transport(self):
        self.tables["rates"] = []
        legs = ["inbound", "outbound"] if self.tables["plants"] else ["outbound"]
        if "routes" in self.rules:
            legs = []
            self.tables["routes"] = [
                key | {"unit_cost": self.amount()} for key in self.keys("plant", "dc", "client")
            ]
        for leg in legs + (["direct"] if "direct" in self.rules else []):
            self.add_leg(leg, scale=self.random.choice([1.5, 3]) if leg == "direct" else 1)

    def keys(self, *kinds):
        """The sites and product of each row of a cost table. Some rows are for one product."""
        keys = []
        for sites in itertools.product(*map(self.ids, kinds)):
            key = dict(zip(kinds, sites, strict=True))
            if not (keys and "missing lanes" in self.rules and self.chance(0.2)):
                keys.append(key)
            keys += [key | {"product": product} for product in self.products if self.chance(0.2)]
        return keys

    def add_leg(self, leg, scale):
        if "rates" in self.rules and (leg == "outbound" or self.chance(0.7)):
            self.tables["rates"] += self.rates(leg, scale)
        elif self.chance(0.3):
            self.settings[f"{leg}_rate"] = self.amount(0.2 * scale)
        else:
            self.tables[leg] = self.lanes(leg, scale, share_with_cost=1)
            return
        if self.chance(0.7 if self.rules & {"modes", "missing lanes"} else 0.2):
            self.tables[leg] = self.lanes(leg, scale, share_with_cost=0.4)
            self.settings |= self.some(0.3, unlisted_lanes="by_rate")

    def lanes(self, leg, scale, share_with_cost):
        rows = []
        for key in self.keys(*ENDS[leg]):
            modes = [{}]
            if "modes" in self.rules:
                offered = [{}, *({"mode": mode} for mode in MODES)]
                modes = self.random.sample(offered, self.random.randint(1, 3))
            for mode in modes:
                cost = self.some(share_with_cost, unit_cost=self.amount(scale))
                rows.append(key | mode | cost | self.some(0.3, distance=self.distance(0, 12)))
        return rows

    def rates(self, leg, scale):
        """The first row of each product mostly has no band, so that most lanes have a price."""
        rows = []
        for product in [{}, *({"product": name} for name in self.products if self.chance(0.3))]:
            for at in range(self.random.randint(1, 3)):
                load = self.some(0.7, load=self.random.choice([1, 2, 4, 20]))
                per_load = scale * load.get("load", 1)
                row = {"leg": leg} | product | load
                row |= self.some(0.6, mode=self.random.choice(MODES))
                row |= self.some(
                    0.55,
                    per_distance=self.amount(0.1 * per_load),
                    per_shipment=self.amount(0.3 * per_load),
                    per_unit=self.amount(0.3 * scale),
                    per_unit_distance=self.amount(0.1 * scale),
                    minimum=self.amount(per_load),
                )
                start = self.distance(0, 6)
                band = {"min_distance": start, "max_distance": start + self.distance(0, 8)}
                row |= self.some(0.6 if at else 0.08, **band)
                if "co2" in self.rules:
                    row |= self.some(0.6, co2=self.amount(0.1))
                rows.append(row)
        return rows

    def add_today(self):
        plants, dcs = self.tables["plants"], self.tables["dcs"]
        if "existing" in self.rules:
            told_by = self.random.choice(["column", "current_dc", "both"])
            if told_by != "current_dc":
                for dc in dcs:
                    dc["existing"] = self.chance(0.5)
            today = [dc["id"] for dc in dcs if dc.get("existing", self.chance(0.5))]
            if told_by != "column" and today:
                for client in self.tables["clients"]:
                    client |= self.some(0.8, current_dc=self.random.choice(today))
            if self.chance(0.5):
                for plant in plants:
                    plant["existing"] = self.chance(0.7)
        if "one-off costs" in self.rules:
            size = self.random.choice(
                [2, 20, 100]
            )  # at the largest, to close is dearer than to keep
            for site in plants + dcs:
                site |= self.some(
                    0.75, opening_cost=self.amount(20), closing_cost=self.amount(size)
                )
            self.settings |= self.some(0.8, write_off_periods=self.random.choice([0.5, 1, 3, 10]))

    def add_settings(self):
        count = len(self.tables["dcs"])
        offered = {
            "min_dcs": self.random.randint(0, count),
            "max_dcs": self.random.randint(1 if count > 2 else 0, count),
            "max_distance": self.distance(6, 11),
            "unmet_cost": self.random.choice([0, 10, 25, 40, 1000]),
            "single_source": True,
            "max_openings": self.random.choice([0, 1, 1, 2]),
            "max_closures": self.random.choice([0, 0, 1, 2]),
            "max_changes": self.random.choice([0, 1, 1, 2, 3]),
        }
        self.settings |= {key: value for key, value in offered.items() if key in self.rules}
        if "service" in self.rules:
            self.settings["service_distance"] = self.distance(3, 8)
            self.settings["service_share"] = self.random.choice([0.3, 0.5, 0.75, 0.9, 1])
        if "co2" in self.rules:
            legs = ENDS if self.tables["plants"] else ["outbound"]
            keys = ["co2_price", *(f"co2_{leg}" for leg in legs)]
            self.settings |= self.some(0.85, **{key: self.random.random() for key in keys})
