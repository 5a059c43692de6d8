"""The files of SINTEF's CINELDI MV reference system: MATPOWER tables with reliability data."""

from collections import Counter
from typing import Any

from gridlife.kit.errors import Invalid
from gridlife.kit.tabular import Boolean, Column, Identifier, Integer, Number, Text, Year, fold
from gridlife.reliability.networks.importing.columns import GROUP
from gridlife.reliability.networks.importing.files import Draft, Entry, Part
from gridlife.reliability.networks.importing.schemas import NetworkImportOptions
from gridlife.reliability.networks.notices import notice

_INFEED = 3
_MOMENTARY_HOURS = 3 / 60
_COVERED = ("BLX", "BLL", "EXCEL")
_BUS = Column("bus_i", Identifier(), required=True)
_ENDS = [Column(name, Identifier(), required=True) for name in ("f_bus", "t_bus")]


def _numbers(*names: str, required: bool = True) -> list[Column]:
    return [Column(name, Number(minimum=0), required=required) for name in names]


_FILES = {
    "bus": [_BUS, Column("bus_type", Integer(), required=True), *_numbers("Pd")],
    "branch": [*_ENDS, Column("br_status", Boolean())],
    "branch_extra": [Column("type"), *_numbers("length_km"), Column("installation_year", Year())],
    "reldata": [
        *_ENDS,
        *_numbers("lambda_perm", "r_perm"),
        *_numbers("lambda_temp", "r_temp", "sectioning_time", required=False),
    ],
    "switchgear": [
        *_ENDS,
        Column("circuit_breaker", Boolean(), required=True),
        Column("disconnector_closed", Boolean(), required=True),
    ],
    "load_point": [_BUS, Column("customer_type", GROUP)],
    "line_types_in_reference_grid": [
        Column(n, Text(), required=True) for n in ("type", "main_type")
    ],
}
Tables = dict[str, list[Entry]]
Branches = list[tuple[Entry, dict[str, Any]]]


def recognised(parts: list[Part]) -> dict[str, Part]:
    """The files by the ends of their names; none unless there is a table of buses."""
    matches = {n: [p for p in parts if fold(p.stem).endswith(fold(n))] for n in _FILES}
    if not matches["bus"]:
        return {}
    for name, found in matches.items():
        if len(found) > 1:
            raise Invalid(f"Several files are named …{name}. Keep one.", code="ambiguous_table")
    needed = ["branch", "switchgear", "reldata" if not matches["branch_extra"] else "bus"]
    if missing := [f"…{name}.csv" for name in needed if not matches[name]]:
        raise Invalid(f"The CINELDI files lack {' and '.join(missing)}.", code="missing_table")
    return {name: found[0] for name, found in matches.items() if found}


def _kind(conductor: str, main_type: str) -> str | None:
    if "overhead" in main_type.lower():
        return "covered_overhead" if conductor.upper().startswith(_COVERED) else "bare_overhead"
    return "cable" if "cable" in main_type.lower() else None


def _branches(draft: Draft, tables: Tables) -> Branches:
    """`branch_extra` and `reldata` go row by row with `branch`."""
    for name in ("branch_extra", "reldata"):
        if name in tables and len(tables[name]) != len(tables["branch"]):
            counts = f"{len(tables[name])} rows for {len(tables['branch'])} branches"
            raise Invalid(f"…{name} has {counts}. Give a row for each.", code="rows_differ")
    types = tables.get("line_types_in_reference_grid", [])
    main_types = {entry.values["type"]: entry.values["main_type"] for entry in types}
    seen: Counter[str] = Counter()
    branches = []
    for index, entry in enumerate(tables["branch"]):
        start, end = entry.values["f_bus"], entry.values["t_bus"]
        extra = tables["branch_extra"][index].values if "branch_extra" in tables else {}
        seen[id := f"{start}-{end}"] += 1
        length, conductor = extra.get("length_km", 0), extra.get("type", "")
        branch = {
            "id": id if seen[id] == 1 else f"{id} ({seen[id]})",
            "from_node": start,
            "to_node": end,
            "length_km": length,
            "installed_year": extra.get("installation_year"),
            "kind": _kind(conductor, main_types.get(conductor, "")),
        }
        if "reldata" in tables:
            rates = tables["reldata"][index]
            if {rates.values["f_bus"], rates.values["t_bus"]} != {start, end}:
                draft.refuse(rates, "f_bus", f"Branch {id} is expected here, as in {entry.table}.")
            branch["repair_hours"] = rates.values["r_perm"]
            if length:
                branch["faults_per_km_year"] = rates.values["lambda_perm"] / length
                branch["temporary_faults_per_km_year"] = rates.values.get("lambda_temp", 0) / length
            else:
                branch["faults_per_year"] = rates.values["lambda_perm"]
        branches.append((entry, branch))
    return branches


def _switch(draft: Draft, tables: Tables, branches: Branches) -> Branches:
    """Sets the devices, which stand at `f_bus`, and gives the ties.

    A branch that is open at one end stays live from the other, so it ends in a node of its own.
    """
    ends: dict[tuple[str, str], list[tuple[dict[str, Any], str]]] = {}
    opened = {}
    for entry, branch in branches:
        ends.setdefault((branch["from_node"], branch["to_node"]), []).append((branch, "from"))
        ends.setdefault((branch["to_node"], branch["from_node"]), []).append((branch, "to"))
        if entry.values.get("br_status") is False:
            opened[branch["id"], "to"] = entry, branch
    brief = [e.values["r_temp"] for e in tables.get("reldata", []) if "r_temp" in e.values]
    for entry in tables["switchgear"]:
        at, towards = entry.values["f_bus"], entry.values["t_bus"]
        if (at, towards) not in ends:
            draft.refuse(entry, "t_bus", f"No branch joins the buses {at} and {towards}.")
        for branch, end in ends.get((at, towards), []):
            if entry.values["circuit_breaker"]:
                branch[f"{end}_device"] = "breaker"
                if brief and max(brief) <= _MOMENTARY_HOURS:
                    branch[f"{end}_switchgear"] = {"recloser": True}
            branch.setdefault(f"{end}_device", "manual")
            if not entry.values["disconnector_closed"]:
                if opened.get((branch["id"], "to"), (entry,))[0].table != entry.table:
                    del opened[branch["id"], "to"]
                opened[branch["id"], end] = entry, branch
    ties = []
    for (id, end), (entry, branch) in opened.items():
        bus, stub = branch[f"{end}_node"], f"{id} at {branch[f'{end}_node']}"
        device = branch.pop(f"{end}_device", "manual")
        branch.pop(f"{end}_switchgear", None)
        branch[f"{end}_node"] = stub
        ties.append((entry, {"id": stub, "from_node": stub, "to_node": bus, "device": device}))
    return ties


def _loads(draft: Draft, tables: Tables, load_factor: float) -> Branches:
    buses = {entry.values["bus_i"] for entry in tables["bus"]}
    groups = {}
    for entry in tables.get("load_point", []):
        if (bus := entry.values["bus_i"]) not in buses or bus in groups:
            draft.refuse(entry, "bus_i", f"Bus {bus} is unknown, or is given twice.")
        groups[bus] = entry.values.get("customer_type")
    loads = []
    for entry in tables["bus"]:
        bus, peak = entry.values["bus_i"], entry.values["Pd"]
        if peak or bus in groups:
            power = {"average_mw": peak * load_factor, "reference_mw": peak}
            loads.append((entry, {"node": bus, "customers": 1, "group": groups.get(bus), **power}))
    return loads


def read_cineldi(draft: Draft, parts: dict[str, Part], options: NetworkImportOptions) -> None:
    """Replaces the draft's content whole."""
    tables = {name: draft.read(part, _FILES[name], quiet=True) for name, part in parts.items()}
    if draft.errors:
        return
    branches = _branches(draft, tables)
    ties = _switch(draft, tables, branches)
    loads = _loads(draft, tables, options.load_factor)
    buses = [(entry, entry.values["bus_i"]) for entry in tables["bus"]]
    infeeds = [(entry, bus) for entry, bus in buses if entry.values["bus_type"] == _INFEED]
    used = {branch[end] for _, branch in branches for end in ("from_node", "to_node")}
    used |= {load["node"] for _, load in loads} | {bus for _, bus in infeeds}
    empty = {tie["to_node"] for _, tie in ties} - used if options.backup_supplies else set()
    backups = [(entry, bus) for entry, bus in buses if bus in empty]

    draft.content = {}
    draft.put("sources", infeeds + backups)
    draft.put("nodes", buses + [(entry, tie["from_node"]) for entry, tie in ties])
    draft.put("branches", branches)
    draft.put("ties", ties)
    draft.put("loads", loads)

    draft.assumptions = [
        notice("assumed_customers", table="loads"),
        notice("assumed_load", percent=round(100 * options.load_factor, 6), table="loads"),
        notice("assumed_switchgear", table="branches"),
        notice("ratings_and_costs_not_stored"),
    ]
    if backups:
        names = [bus for _, bus in backups]
        draft.assumptions.append(notice("assumed_backup_supplies", names, table="sources"))
    if "branch_extra" not in tables:
        draft.assumptions.append(notice("assumed_lengths", table="branches"))
    if any(branch["kind"] == "bare_overhead" for _, branch in branches):
        draft.assumptions.append(notice("assumed_bare_conductors", table="branches"))
    if times := {e.values.get("sectioning_time", 0) for e in tables.get("reldata", [])} - {0}:
        minutes = [f"{60 * hours:g}" for hours in sorted(times)]
        draft.assumptions.append(notice("sectioning_time_not_stored", minutes))
