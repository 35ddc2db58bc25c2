"""Which table each sheet is: by the user's choice, its name, its columns, or its ids."""

from collections.abc import Sequence

from tuflp_core.io.feedback.report import Report, quoted
from tuflp_core.io.language.kinds import IGNORE, KINDS, LANE_KINDS, LEGS, SITE_TABLES, TIERS
from tuflp_core.io.language.table_names import is_aside, kind_of, named_kind
from tuflp_core.io.language.vocabulary import cell_meaning, folded, meaning
from tuflp_core.io.recognition.roles import LAST_RANK, columns_for, rank, tier_named
from tuflp_core.io.recognition.settings import setting_named
from tuflp_core.io.recognition.sheet import Sheet, is_amount
from tuflp_core.text import USERS_VALUE, Message, Remedy

NEVER_EMPTY = (*SITE_TABLES, "inbound", "outbound", "routes", "lanes")  # a failed export
SAMPLE_COLUMNS = 30
BY_NAME, BY_COLUMNS, BY_IDS = "by its name", "by its columns", "by its ids"


def recognise(sheets: Sequence[Sheet], report: Report) -> None:
    """Give each sheet its `tables`, or none. A matrix gets its orientation later."""
    for sheet in sheets:
        _recognise(sheet, report)
    for sheet in sheets:
        if not sheet.tables and not sheet.reason:
            _by_ids(sheet, sheets)
    for sheet in sheets:
        if not sheet.tables and not sheet.reason:
            _pass_over(sheet, sheets, report)


def _recognise(sheet: Sheet, report: Report) -> None:
    chosen, named = sheet.choices.tables, named_kind(sheet.grid.name)
    if IGNORE in chosen:
        sheet.reason = "left out by your choice"
        report.note(sheet.where(), f"{sheet.reason}.")
    elif not sheet.written:
        sheet.reason = "empty"
        if chosen or named in NEVER_EMPTY:
            is_past_end = len(sheet.grid.cells)
            fault = "it has no rows from the header row on" if is_past_end else "it is empty"
            report.refuse(sheet.where(), f"{fault}. Fill it in, or remove it.")
            sheet.is_broken = True
        else:
            report.skip(sheet.where(), "it is empty.")
    elif chosen:
        sheet.tables, sheet.reason = chosen, "by your choice"
    elif not is_aside(sheet.grid.name) and (kind := _kind(sheet, named)):
        sheet.tables, sheet.reason = (kind,), BY_NAME if kind == named else BY_COLUMNS
    if sheet.kind in LANE_KINDS:
        is_list = _has_ends(sheet, sheet.kind) or bool(sheet.choices.columns)
        is_matrix = not is_list and _is_matrix(sheet)
        sheet.layout = sheet.choices.layout or ("matrix" if is_matrix else "list")


def _kind(sheet: Sheet, named: str | None) -> str | None:
    is_plain = meaning(sheet.grid.name).is_known
    if named == "settings" or _has_settings(sheet):
        return "settings" if len(sheet.written) > 1 else None
    if named in SITE_TABLES and is_plain:
        return named
    tiers = tuple(tier for tier in TIERS if _has_tier(sheet, tier))
    is_priced = any(_has(sheet, role, "lanes") for role in ("unit_cost", "rate", "distance"))
    has_demand = _has(sheet, "demand", "clients")
    if tiers == TIERS:
        return "routes"
    if named in LEGS and _has_ends(sheet, named):
        return named
    if len(tiers) == 2 and (is_priced or not (has_demand or named in SITE_TABLES)):
        return next(leg for leg, ends in LEGS.items() if ends == tiers)
    if _has_ends(sheet, "lanes") and (is_priced or named in (*LANE_KINDS, "routes")):
        return "lanes"
    if named in (*LANE_KINDS, "routes") and _is_matrix(sheet):
        return named if named in LEGS else "lanes"
    if named in ("demand", "supply") and not _has_places(sheet):
        return named if is_plain or any(map(sheet.has_amounts, sheet.written)) else None
    if kind := _site_kind(sheet, named, tiers):
        return kind
    if _is_matrix(sheet) and sheet.names[sheet.label_column].concepts & {"from", "to"}:
        return "lanes"
    return named if is_plain and named != "sites" and len(sheet.written) > 1 else None


def _site_kind(sheet: Sheet, named: str | None, tiers: tuple[str, ...]) -> str | None:
    for at in columns_for(sheet, "type", ["sites"]):
        kinds = [tier_named(cell) for cell in sheet.sample(at)]
        if 2 * sum(map(bool, kinds)) > len(kinds) and len(set(kinds) - {""}) > 1:
            return "sites"
    if named in SITE_TABLES and _has(sheet, "id", named):
        return named
    if not len(sheet.body) or (not tiers and _has(sheet, "product", "clients")):
        return None
    if len(tiers) == 1:
        kind = f"{tiers[0]}s"
        roles = ("demand", "capacity", "fixed_cost", "unit_cost", "status")
        is_described = _has_places(sheet) or any(_has(sheet, role, kind) for role in roles)
        return kind if is_described or len(sheet.written) == 1 else None
    if any(name.near >= {"demand"} and sheet.has_amounts(at) for at, name in sheet.names.items()):
        return "clients"
    return "dcs" if _has(sheet, "fixed_cost", "dcs") else None


def _by_ids(sheet: Sheet, sheets: Sequence[Sheet]) -> None:
    """A matrix over known sites, or a list of the sites that a cost table names."""
    if is_aside(sheet.grid.name) or not len(sheet.body) or len(sheet.written) < 2:
        return
    labels = {folded(cell) for cell in sheet.sample(sheet.label_column)}
    across = {folded(text) for at, text in sheet.written.items() if at > sheet.label_column}
    ids = _ids_by_tier(sheets)
    known = set().union(*ids.values())
    has_roles = _has_places(sheet) or any(
        _has(sheet, role, "sites") for role in ("demand", "capacity", "fixed_cost", "unit_cost")
    )
    if _is_matrix(sheet) and (across & known or (labels & known and not has_roles)):
        if 2 * len(across & known) >= len(across) or len(across) > 1:
            is_over_sites = across & known or not ids["dc"] or not ids["plant"]
            if is_over_sites and not any(
                sheet.names[at].is_known for at in list(sheet.written)[2:3]
            ):
                sheet.tables, sheet.reason = ("lanes",), BY_IDS
                sheet.layout = sheet.choices.layout or "matrix"
    elif has_roles:
        tiers = [tier for tier in TIERS if 2 * len(labels & ids[tier]) > len(labels)]
        if not tiers and _has(sheet, "capacity", "plants") and ids["dc"] and not ids["plant"]:
            tiers = ["plant"] if labels & _ends(sheets) and not labels & known else []
        if len(tiers) == 1:
            sheet.tables, sheet.reason = (f"{tiers[0]}s",), BY_IDS


def _ids_by_tier(sheets: Sequence[Sheet]) -> dict[str, set[str]]:
    ids: dict[str, set[str]] = {tier: set() for tier in TIERS}
    for sheet in (each for each in sheets if each.tables and not each.is_matrix):
        for tier in TIERS:
            if f"{tier}s" in sheet.tables or sheet.kind == "sites":
                columns = columns_for(sheet, "id", sheet.tables) or [sheet.label_column]
            elif tier in LEGS.get(sheet.kind, ()) or (sheet.kind, tier) == ("demand", "client"):
                columns = columns_for(sheet, tier, sheet.tables)
            else:
                columns = columns_for(sheet, tier, sheet.tables) if sheet.kind == "routes" else []
            ids[tier] |= {folded(cell) for at in columns for cell in sheet.body[at].unique()}
    return ids


def _ends(sheets: Sequence[Sheet]) -> set[str]:
    """The ids in cost tables that do not say which tier they are of."""
    found: set[str] = set()
    for sheet in (each for each in sheets if each.kind in LANE_KINDS):
        columns = [sheet.label_column] if sheet.is_matrix else columns_for(sheet, "from", ["lanes"])
        found.update(cell for at in columns for cell in sheet.body[at].unique())
        found.update(sheet.written.values() if sheet.is_matrix else ())
    return set(map(folded, found))


def _pass_over(sheet: Sheet, sheets: Sequence[Sheet], report: Report) -> None:
    """Leave a sheet out, unless it may be a table that is missing."""
    name, sheet.reason = sheet.grid.name, "not recognised"
    present = {kind for each in sheets for kind in each.tables}
    likely = [kind_of(meaning(name).near)]
    if likely[0] in (None, "sites"):
        has_limit = _has(sheet, "capacity", "plants") or _has(sheet, "unit_cost", "plants")
        likely = [*SITE_TABLES] if _has_places(sheet) else ["plants", "dcs"] * has_limit
        if not likely and _is_matrix(sheet) and not present & {*LANE_KINDS, "routes"}:
            likely = ["lanes"] * (not sheet.written[sheet.label_column])
    lacking = [kind for kind in likely if kind and kind not in present]
    if lacking and len(sheet.body) and len(sheet.written) > 1 and not is_aside(name):
        options = [sheet.option(KINDS[kind], tables=[kind]) for kind in lacking]
        options.append(sheet.option("Leave it out", tables=[IGNORE]))
        text = f"{quoted(name)} is not the name of a table. Did you mean {quoted(lacking[0])}?"
        report.ask(sheet.where(), text, options, sheet.grid.key)
        sheet.is_broken = True
    else:
        change = sheet.change(tables=[USERS_VALUE])
        remedy = Remedy("name_table", "To use it, say which table it is.", change, needs="table")
        reason = Message("it is no table that we know.", "unknown_table", remedies=(remedy,))
        report.skip(sheet.where(), reason)


def _has(sheet: Sheet, role: str, kind: str) -> bool:
    return bool(columns_for(sheet, role, [kind]))


def _has_tier(sheet: Sheet, tier: str) -> bool:
    return any(
        tier in name.concepts and rank(sheet, at, tier, ["routes"]) not in (None, LAST_RANK)
        for at, name in sheet.names.items()
    )


def _has_ends(sheet: Sheet, kind: str) -> bool:
    first, second = (columns_for(sheet, end, [kind]) for end in LEGS.get(kind, ("from", "to")))
    return bool(first and second) and first != second


def _has_places(sheet: Sheet) -> bool:
    return any(_has(sheet, role, "sites") for role in ("lat", "x", "coordinates", "city"))


def _has_settings(sheet: Sheet) -> bool:
    if not 1 < len(sheet.written) < 5:
        return False
    keys = sheet.sample(sheet.label_column)[:SAMPLE_COLUMNS]
    return 2 * sum(setting_named(key) is not None for key in keys) > len(keys)


def _is_matrix(sheet: Sheet) -> bool:
    """Whether there are numbers to the right of a column of labels."""
    columns = [at for at in sheet.written if at > sheet.label_column][:SAMPLE_COLUMNS]
    samples = [sheet.sample(at)[:SAMPLE_COLUMNS] for at in columns]
    fits = [[is_amount(x) or bool(cell_meaning(x, "no_lane")) for x in cells] for cells in samples]
    if not any(fits) or (fits[0] and not any(fits[0])):
        return False
    return sum(map(sum, fits)) >= 0.6 * sum(map(len, fits))
