"""From Gridlife's own tables to a network's content."""

import re
from collections import defaultdict
from typing import Any

from gridlife.kit.errors import Invalid
from gridlife.reliability.networks.importing.columns import COLUMNS, TABLE_NAMES
from gridlife.reliability.networks.importing.files import Draft, Entry, Part
from gridlife.reliability.networks.notices import notice


def recognised(draft: Draft, parts: list[Part]) -> dict[str, Part]:
    """The files or sheets that are named after a table."""
    found: dict[str, Part] = {}
    for part in parts:
        if (name := TABLE_NAMES.find(part.stem)) in found:
            both = f"'{found[str(name)].name}' and '{part.name}'"
            raise Invalid(f"Both {both} hold {name}. Keep one.", code="ambiguous_table")
        if name:
            found[name] = part
    if not found:
        raise Invalid(
            "State what the table holds with table=NAME, or send a workbook or zip archive whose "
            f"sheets or files are named after the tables: {', '.join(COLUMNS)}.",
            code="unknown_table",
        )
    if others := [part.name for part in parts if part not in found.values()]:
        draft.warnings.append(notice("tables_not_read", others))
    return found


def _branch(values: dict[str, Any]) -> dict[str, Any]:
    for end in ("from", "to"):
        device, prefix = f"{end}_device", f"{end}_device_"
        gear = {k.removeprefix(prefix): values.pop(k) for k in list(values) if k.startswith(prefix)}
        if values.get(device) == "recloser":
            values[device], gear["recloser"] = "breaker", True
        elif values.get(device) == "none":
            del values[device]
        if gear:
            values[f"{end}_switchgear"] = gear
    return values


def _element(table: str, values: dict[str, Any]) -> Any:
    if table in ("sources", "nodes"):
        return values["node"]
    if table == "branches":
        return _branch(values)
    if table == "ties" and values.get("device") in ("recloser", "none"):
        values["device"] = "breaker" if values["device"] == "recloser" else None
    if table == "common_mode_faults":
        for name in values.keys() & {"branches", "nodes"}:
            values[name] = [id.strip() for id in re.split("[,;|]", values[name]) if id.strip()]
    return values


def _key(load: dict[str, Any]) -> str:
    return str(load.get("id") or load["node"])


def _share_out(draft: Draft, entries: list[Entry]) -> None:
    loads = {_key(load): load for load in draft.content["loads"]}
    groups = defaultdict(list)
    for entry in entries:
        if (key := entry.values.pop("load")) in loads:
            groups[key].append(entry.values)
        elif not draft.errors:
            draft.refuse(entry, "load", f"No load has the id '{key}'.")
    for key, load in loads.items():
        load["groups"] = groups[key]
        if groups[key] and "loads" not in draft.origins:
            load.pop("group", None)


def read_tables(draft: Draft, parts: dict[str, Part]) -> None:
    """Each table replaces its part of the draft's content."""
    mixes = {_key(load): load["groups"] for load in draft.content["loads"] if "groups" in load}
    for table in (table for table in COLUMNS if table in parts):
        entries = draft.read(parts[table], COLUMNS[table])
        if table == "customer_groups":
            _share_out(draft, entries)
            continue
        draft.put(table, [(entry, _element(table, entry.values)) for entry in entries])
        if table == "sources":
            limited = [(entry, entry.values) for entry in entries if "capacity_mw" in entry.values]
            draft.put("source_capacities", limited)
        if table == "loads":
            for load in draft.content["loads"]:
                if "group" not in load and _key(load) in mixes:
                    load["groups"] = mixes[_key(load)]
    draft.assumptions = [a for a in draft.assumptions if a.values.get("table") not in parts]
