"""Carrying out a plan. A record that would stay the same is not touched."""

from gridlife.assets.register_import import succession
from gridlife.assets.register_import.columns import STORED, Level
from gridlife.assets.register_import.schemas import RegisterCounts
from gridlife.assets.register_import.staging import Staging
from gridlife.core.jobs.kinds import Progress

Counts = dict[Level, RegisterCounts]

_MANY = 1_000
_SITS_ON: list[tuple[Level, Level]] = [
    ("component", "pylon"),
    ("component", "line"),
    ("pylon", "line"),
]


def write(staging: Staging, progress: Progress) -> Counts:
    counts: Counts = {}
    for level in ("line", "pylon"):
        fields = [c.field for c in STORED if c.level == level and c.field and c.field != "id"]
        counts[level] = _write(staging, level, fields, ["line_id"] if level == "pylon" else [])
    progress(0.7)
    fields = [field.strip() for field in succession.FIELDS.split(",")]
    counts["component"] = _write(staging, "component", fields, ["replaces_id", "original_id"])
    progress(0.95)
    if staging.used & {"replaces", "in_place", "replaces_uuid"}:
        _link_stored(staging)
    for level, parent in _SITS_ON:
        counts[level].retired += staging.run(f"""
            UPDATE {level}s o SET retired_at = p.retired_at, retirement_reason = p.retirement_reason
            FROM {parent}_plan p
            WHERE p.id = o.{parent}_id AND p.retired_at IS NOT NULL AND o.retired_at IS NULL
            """).rowcount
    return counts


def _write(
    staging: Staging, level: Level, fields: list[str], at_birth: list[str]
) -> RegisterCounts:
    names = ", ".join(fields)
    old, new = (", ".join(f"{table}.{field}" for field in fields) for table in "op")
    linked = "p.linked" if level == "component" else "false"
    # Updates come first, since a retirement frees an external id for the successor.
    updated, retired = staging.run(f"""
        WITH changed AS (
            UPDATE {level}s o SET ({names}) = ({new}) FROM {level}_plan p
            WHERE p.id = o.id AND NOT p.is_new AND (({old}) IS DISTINCT FROM ({new}) OR {linked})
            RETURNING p.row)
        SELECT count(row), count(*) - count(row) FROM changed""").one()
    names = ", ".join(["id", *fields, *at_birth])
    created = staging.run(
        f"INSERT INTO {level}s ({names}) SELECT {names} FROM {level}_plan WHERE is_new"
    ).rowcount
    if created >= _MANY:
        # The foreign keys of the next level are checked row by row, by a plan made once.
        staging.run(f"ANALYZE (SKIP_LOCKED) {level}s")
    unchanged = staging.count(f"{level}_plan WHERE row IS NOT NULL") - created - updated
    return RegisterCounts(created=created, updated=updated, unchanged=unchanged, retired=retired)


def _link_stored(staging: Staging) -> None:
    """A stored component may be told what it replaced, which may be new."""
    staging.run("""
        UPDATE components o SET replaces_id = p.replaces_id, original_id = p.original_id
        FROM component_plan p WHERE p.id = o.id AND p.linked AND NOT p.is_new""")
    staging.run("""
        UPDATE components o SET original_id = p.original_id FROM component_plan p
        WHERE coalesce(o.original_id, o.id) = p.id AND p.linked AND NOT p.is_new""")
