"""One network written in a random mix of the forms that planners' files come in."""

import csv
import io
import random
import unicodedata
from dataclasses import dataclass

import openpyxl

from tests.support.table_files import zipped
from tuflp_core.io import Upload

NAMES = {
    "plants": ["plants", "Factories", "Plantas", "Fábricas", "supplier list"],
    "dcs": ["dcs", "Warehouses", "Bodegas", "Centros de distribución", "Armazéns", "depots 2027"],
    "clients": ["clients", "Customers", "Clientes", "Tiendas", "Lojas", "STORES"],
    "demand": ["demand", "Demanda anual", "customer_demand"],
    "inbound": ["inbound", "Entrada", "Inbound costs"],
    "outbound": ["outbound", "Salida", "Saída", "outbound_costs"],
    "lanes": ["lanes", "Fletes", "Transport costs"],
}
HEADINGS = {
    "id": ["id", "ID", "Código", "Name", "Nombre"],
    "capacity": ["capacity", "Capacidad", "Max capacity", "Capacidade anual"],
    "fixed_cost": ["fixed_cost", "Costo fijo", "Annual Fixed Cost", "Custo fixo"],
    "demand": ["demand", "Demanda", "Total demand", "DEMAND"],
    "lat": ["lat", "Latitude", "Latitud"],
    "lon": ["lon", "Longitude", "Lng", "Longitud"],
    "client": ["client", "Customer ID", "Cliente"],
    "from": ["from", "Origin", "Origen", "Origem"],
    "to": ["to", "Destination", "Destino"],
    "cost": ["unit_cost", "Cost per unit", "Costo unitario", "Custo"],
}
TOWNS = ["Cúcuta", "São Paulo", "Ibagué", "Peña Alta", "Köln", "L'Aquila", "Reno, NV", "Goiânia"]


@dataclass
class Facts:
    """Values by id, and costs by the ids of a lane's ends."""

    capacity: dict
    fixed_cost: dict
    demand: dict
    place: dict
    inbound: dict
    outbound: dict


def facts_of(network):
    def lanes(table, starts, ends):
        rows = zip(table.origin, table.destination, table.unit_cost, strict=True)
        return {(starts.ids[a], ends.ids[b]): cost for a, b, cost in rows}

    plants, dcs, clients = network.plants, network.dcs, network.clients
    return Facts(
        dict(zip(plants.ids, plants.capacity, strict=True)),
        dict(zip(dcs.ids, dcs.fixed_cost, strict=True)),
        dict(zip(clients.ids, clients.demand, strict=True)),
        {
            site: tuple(point.round(6))
            for sites in (plants, dcs, clients)
            for site, point in zip(sites.ids, sites.location, strict=True)
        },
        lanes(network.inbound, plants, dcs),
        lanes(network.outbound, dcs, clients),
    )


def random_facts(rng):
    """Amounts have cents, so that each file shows its number style."""

    def amounts(keys, most):
        return {key: round(rng.randrange(most) + rng.randrange(1, 100) / 100, 2) for key in keys}

    def lanes(starts, ends):
        pairs = [(a, b) for a in starts for b in ends]
        kept = [(a, b) for a, b in pairs if a == starts[0] or b == ends[0] or rng.random() < 0.8]
        return amounts(kept, 50)

    plants = [f"P{at} {town}" for at, town in enumerate(rng.sample(TOWNS, rng.randint(1, 3)))]
    dcs = rng.sample(TOWNS, rng.randint(2, 4))
    pattern = rng.choice(["C{}", "10{}", "Señor {}"])
    clients = [pattern.format(at) for at in range(rng.randint(2, 6))]
    place = {
        site: (-rng.randrange(7300, 7600) / 100, rng.randrange(300, 700) / 100)
        for site in plants + dcs + clients
    }
    values = amounts(plants, 900_000), amounts(dcs, 3_000_000), amounts(clients, 20_000)
    return Facts(*values, place, lanes(plants, dcs), lanes(dcs, clients))


class Writer:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.is_workbook = rng.random() < 0.25
        self.has_typed_numbers = self.is_workbook and rng.random() < 0.7
        self.decimal = rng.choice(".,")
        self.group = rng.choice(["", "", " ", "," if self.decimal == "." else "."])
        self.money = rng.choice(["{}", "{}", "${}", "{} €"])

    def files(self, facts):
        rng = self.rng
        tables = {rng.choice(NAMES[kind]): rows for kind, rows in self._tables(facts).items()}
        if self.is_workbook:
            return [self._workbook(tables)]
        files = [self._text_file(name, rows) for name, rows in tables.items()]
        rng.shuffle(files)
        if rng.random() < 0.3:
            return [zipped({f"export/{f.name}": f.data for f in files} | {".DS_Store": b"\0"})]
        return files

    def _tables(self, facts):
        tables = {
            "plants": self._sites(facts, "capacity"),
            "dcs": self._sites(facts, "fixed_cost"),
            "clients": self._sites(facts, "demand"),
        }
        if self.rng.random() < 0.3:
            tables["clients"] = self._list(
                {"id": list(facts.demand)} | self._places(facts, "demand")
            )
            amounts = [self._number(each) for each in facts.demand.values()]
            tables["demand"] = self._list({"client": list(facts.demand), "demand": amounts})
        if self.rng.random() < 0.3:
            return tables | {"lanes": self._lane_list(facts.inbound | facts.outbound)}
        for leg in ("inbound", "outbound"):
            tables[leg] = self.rng.choice([self._lane_list, self._matrix])(getattr(facts, leg))
        return tables

    def _sites(self, facts, role):
        values = getattr(facts, role)
        show = self._cost if role == "fixed_cost" else self._number
        columns = {"id": list(values), role: [show(each) for each in values.values()]}
        total = {"id": self.rng.choice(["Total", "TOTAL"]), role: show(sum(values.values()))}
        return self._list(columns | self._places(facts, role), total)

    def _places(self, facts, role):
        show = self.rng.choice([self._degrees, self._compass, self._sexagesimal])
        points = [facts.place[site] for site in getattr(facts, role)]
        return {
            "lat": [show(lat, "N") for _, lat in points],
            "lon": [show(lon, "W") for lon, _ in points],
        }

    def _degrees(self, value, _):
        return self._number(value)

    def _compass(self, value, side):
        return f"{abs(value)} {side}".replace(".", self.decimal)

    def _sexagesimal(self, value, side):
        minutes, seconds = divmod(round(abs(value) * 3600), 60)
        return f"{minutes // 60}°{minutes % 60}'{seconds}\"{side}"

    def _lane_list(self, costs):
        starts, ends = zip(*costs, strict=True)
        return self._list({"from": starts, "to": ends, "cost": [*map(self._cost, costs.values())]})

    def _matrix(self, costs):
        if self.rng.random() < 0.5:
            costs = {(end, start): cost for (start, end), cost in costs.items()}
        side, top = (list(dict.fromkeys(ids)) for ids in zip(*costs, strict=True))
        absent = self.rng.choice(["", "-"])
        return [["", *top]] + [
            [a, *(self._cost(costs[a, b]) if (a, b) in costs else absent for b in top)]
            for a in side
        ]

    def _list(self, columns, total=None):
        rng = self.rng
        roles = rng.sample(list(columns), len(columns))
        rows = [[rng.choice(HEADINGS[role]) for role in roles]]
        rows += map(list, zip(*(columns[role] for role in roles), strict=True))
        if rng.random() < 0.2:
            rows = [[str(at - 1) if at else "", *row] for at, row in enumerate(rows)]
        elif total and rng.random() < 0.3:
            rows.append([total.get(role, "") for role in roles])
        if rng.random() < 0.2:
            rows.insert(rng.randint(1, len(rows)), [""] * len(rows[0]))
        return [["Network review"], []] * (rng.random() < 0.3) + rows

    def _number(self, value):
        if self.has_typed_numbers:
            return round(value, 2)
        return f"{value:,.2f}".translate({ord(","): self.group, ord("."): self.decimal})

    def _cost(self, value):
        number = self._number(value)
        return number if self.has_typed_numbers else self.money.format(number)

    def _text_file(self, name, rows):
        rng, stream = self.rng, io.StringIO()
        separator, line_end = rng.choice(",;\t"), rng.choice(["\n", "\r\n", "\r"])
        if separator != "\t" and rng.random() < 0.1:
            stream.write(f"sep={separator}{line_end}")
        padding = rng.choice(["", "", " "])
        padded = [[cell and cell + padding for cell in row] for row in rows]
        csv.writer(stream, delimiter=separator, lineterminator=line_end).writerows(padded)
        encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252", "mac-roman"])
        form = rng.choice(["NFC", "NFD"]) if "utf" in encoding else "NFC"
        data = unicodedata.normalize(form, stream.getvalue()).encode(encoding)
        return Upload(name + rng.choice([".csv", ".txt", ".tsv", ".CSV"]), data)

    def _workbook(self, tables):
        book, stream = openpyxl.Workbook(), io.BytesIO()
        book.active.title = "Notes"
        book.active["A1"] = "Figures from finance, March."
        for name, rows in tables.items():
            sheet = book.create_sheet(name)
            margin = [None] * self.rng.randint(0, 1)
            for row in rows:
                cells = [int(cell) if str(cell).isdigit() else cell or None for cell in row]
                sheet.append(margin + cells)
        book.save(stream)
        return Upload("plan.xlsx", stream.getvalue())
