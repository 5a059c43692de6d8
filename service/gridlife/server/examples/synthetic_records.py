"""What a company would have on record of a synthetic history, as rows and as files to import."""

import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from uuid import UUID, uuid5

from gridlife.assets.exports.formats import as_csv
from gridlife.assets.register_import.columns import COLUMNS, STORED
from gridlife.kit.tables import Json
from gridlife.server.examples.synthetic_grid import INSPECTOR, LABEL, SyntheticPylon
from gridlife.server.examples.synthetic_history import History, Outage

LABEL_TEXT = json.dumps(LABEL)
_NAMESPACE = UUID("6f1d3c0e-52a7-4b8e-9d44-0b7a5e2c91f3")


def lines(history: History) -> Iterator[Json]:
    for line, cost in zip(history.lines, history.cost_per_hour.tolist(), strict=True):
        fields = {n: json.dumps(v) if isinstance(v, dict) else v for n, v in line.fields.items()}
        yield fields | {"interruption_cost_per_hour": cost}


def position(pylon: SyntheticPylon) -> Json:
    return {"sequence": pylon.sequence, "latitude": pylon.latitude, "longitude": pylon.longitude}


def succession(history: History, place: int) -> Iterator[Json]:
    """The components that have stood in a place, the oldest first."""
    pylon, part = history.held[place]
    name, year, since = f"{pylon.external_id}-{part.kind}", int(history.installed[place]), None
    for number, (until, why) in enumerate([*history.replacements.get(place, ()), (None, None)], 1):
        yield {
            "external_id": f"{name}-{number}" if since else name,
            "kind": part.kind,
            "material": part.material,
            "quantity": 1,
            "unit": "piece",
            "installed_year": since.year if since else year,
            "installed_at": since and since.isoformat(),
            "retired_at": until and until.isoformat(),
            "retirement_reason": why,
            "attributes": LABEL_TEXT,
        }
        since = until


def observations(history: History) -> Iterator[Json]:
    """As a tablet would send them."""
    for survey in sorted(history.surveys, key=lambda survey: survey.line):
        observed_at = f"{survey.at:%Y-%m-%dT%H:%M:%S}Z"
        for place, grade in zip(survey.places, survey.grades, strict=True):
            pylon, part = history.held[place]
            yield {
                "id": str(uuid5(_NAMESPACE, f"{pylon.external_id} {part.kind} {observed_at}")),
                "line_external_id": history.lines[survey.line].fields["external_id"],
                "pylon_external_id": pylon.external_id,
                "checkpoint": part.kind,
                "grade": grade,
                "inspector": INSPECTOR,
                "observed_at": observed_at,
            }


def faults(history: History) -> Iterator[tuple[Outage, Json]]:
    for number, outage in enumerate(history.outages, 1):
        yield (
            outage,
            {
                "external_id": f"{history.lines[outage.line].fields['external_id']}-F{number}",
                "occurred_at": outage.at.isoformat(),
                "kind": None if outage.place is None else history.held[outage.place][1].kind,
                "cause": outage.cause,
                "duration_minutes": outage.minutes,
                "cost": round(outage.minutes / 60 * history.cost_per_hour[outage.line]),
                "description": "Synthetic fault",
            },
        )


def write_files(folder: Path, history: History) -> list[Path]:
    """For `imports/register`, `imports/observations` and `imports/faults`, in that order."""
    folder.mkdir(parents=True, exist_ok=True)
    used = {*next(_register_rows(history)), *next(_component_rows(history))}
    graded = ["id", "line_external_id", "pylon_external_id", "checkpoint", "grade", "inspector"]
    logged = ["external_id", "occurred_at", "line", "pylon", "kind", "cause", "duration_minutes"]
    return [
        _write(
            folder / "synthetic-register.csv",
            [column.name for column in COLUMNS if column.name in used],
            _register_rows(history),
        ),
        _write(
            folder / "synthetic-observations.csv", [*graded, "observed_at"], observations(history)
        ),
        _write(
            folder / "synthetic-faults.csv", [*logged, "cost", "description"], _fault_rows(history)
        ),
    ]


def _register_rows(history: History) -> Iterator[Json]:
    names = {column.field: column.name for column in STORED if column.level == "line"}
    for line in lines(history):
        yield {names[field]: value for field, value in line.items()}
    yield from _component_rows(history)


def _component_rows(history: History) -> Iterator[Json]:
    for place, number in enumerate(history.places.line.tolist()):
        line, pylon, before = history.lines[number].fields, history.held[place][0], None
        where = {"line": line["external_id"], "pylon": pylon.external_id, **position(pylon)}
        where |= {"pylon_installed_year": line["installed_year"], "pylon_attributes": LABEL_TEXT}
        for component in succession(history, place):
            name = component.pop("external_id")
            yield where | component | {"component": name, "replaces": before}
            before = name


def _fault_rows(history: History) -> Iterator[Json]:
    for outage, fields in faults(history):
        pylon = None if outage.place is None else history.held[outage.place][0].external_id
        yield fields | {"line": history.lines[outage.line].fields["external_id"], "pylon": pylon}


def _write(path: Path, columns: Sequence[str], rows: Iterable[Json]) -> Path:
    with path.open("wb") as file:
        file.writelines(as_csv(columns, rows))
    return path
