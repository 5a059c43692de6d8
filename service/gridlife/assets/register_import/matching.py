"""Finding the stored component that each row describes.

A row is tried by its UUID, then by its external id, then by its place and kind. Several
components may have had one id or one place over the years, so the pairs are ranked by how well
their dates agree, and each row and each component is paired once.
"""

from gridlife.assets.register_import.columns import STORED
from gridlife.assets.register_import.staging import (
    REVIVED,
    Staging,
    is_stated,
    repeats_stored_year,
    year_of,
)

_SAME_YEAR = f"""(s.installed_year IS NOT DISTINCT FROM o.installed_year
    OR {repeats_stored_year("installed_year")}
    OR s.installed_year IS NULL AND NOT {is_stated("installed_year")})"""
_SAME_END = f"{year_of('s.retired_at')} = {year_of('o.retired_at')}"
_REPLACES = "(s.replaces IS NOT NULL OR s.in_place IS NOT NULL)"

# A row that replaces a component of its own name can only be one that has already replaced it.
_RANK = f"""CASE
    WHEN (s.in_place OR s.replaces = s.component)
        AND (o.replaces_id IS NULL OR s.installed_year > o.installed_year AND s.renovation IS NULL)
        THEN NULL
    WHEN s.retired_at IS NOT NULL THEN CASE
        WHEN {_SAME_YEAR} AND {_SAME_END} THEN 1
        WHEN o.retired_at IS NOT NULL AND (s.installed_year = o.installed_year OR {_SAME_END})
            THEN 4
        WHEN o.retired_at IS NULL AND {_SAME_YEAR} THEN 5
        WHEN o.retired_at IS NULL AND coalesce(o.installed_year, 0) < {year_of("s.retired_at")}
            THEN 8 END
    WHEN o.retired_at IS NULL
        THEN CASE WHEN NOT {_SAME_YEAR} THEN 7 WHEN {_REPLACES} THEN 2 ELSE 3 END
    WHEN {_SAME_YEAR} THEN 6
    WHEN {REVIVED} OR coalesce(s.installed_year, 0) < {year_of("o.retired_at")} THEN 9 END"""

SAME_PLACE = [
    "o.pylon_id = s.pylon_id",
    """o.line_id = s.line_id AND o.pylon_id IS NULL AND s.pylon_id IS NULL
        AND (s.site IS NULL OR o.site = s.site)""",
    "o.site = s.site AND o.line_id IS NULL AND s.line_id IS NULL",
]
"""Apart, since Postgres can join by each but not by their disjunction."""


def match_components(staging: Staging) -> None:
    """Fill `wanted` with the rows, and `matched` with the id of each one's stored component."""
    staging.table(
        "wanted",
        """SELECT s.*, l.id AS line_id, p.id AS pylon_id FROM staged s
        LEFT JOIN line_plan l USING (line_key) LEFT JOIN pylon_plan p USING (line_key, pylon_key)
        WHERE subject = 'component'""",
    )
    _drop_repeats(staging)
    staging.table(
        "matched", "SELECT n, o.id FROM wanted s JOIN components o ON o.id = component_uuid::uuid"
    )
    if "component" in staging.used:
        # An id may be used again elsewhere once its first bearer is retired.
        fits = """(o.retired_at IS NULL OR s.line_id IS NULL
            OR o.line_id = s.line_id AND (s.pylon_id IS NULL OR o.pylon_id = s.pylon_id))"""
        _pair(staging, [f"o.external_id = s.component AND {fits}"])
    _pair(staging, [f"{p} AND o.kind = s.kind AND s.component IS NULL" for p in SAME_PLACE])
    if "component" in staging.used:
        unnamed = f"""o.kind = s.kind AND s.component IS NOT NULL AND CASE WHEN {_REPLACES}
            THEN o.replaces_id IS NOT NULL AND {_SAME_YEAR}
                AND (o.external_id IS NULL OR o.external_id = s.replaces)
            ELSE o.external_id IS NULL AND (o.retired_at IS NULL OR {_SAME_YEAR}) END"""
        _pair(staging, [f"{place} AND {unnamed}" for place in SAME_PLACE])


def _drop_repeats(staging: Staging) -> None:
    """Keep the first row about each component. `repeats` holds the others."""
    history = f"""CASE WHEN retired_at IS NOT NULL OR {_REPLACES}
        THEN ROW(installed_year, retired_at, replaces)::text END"""
    key = f"""coalesce(component_uuid, concat(CASE WHEN component IS NOT NULL THEN 'e' || component
        ELSE concat(coalesce(pylon_id, line_id), kind, ' ', site) END, chr(1), {history}))"""
    names = [column.name for column in STORED if column.level == "component"]
    cells = ["line_id", "pylon_id", "extras", "replaces", *names]
    first, later = (f"ROW({', '.join(f'{t}.{cell}' for cell in cells)})" for t in "fs")
    repeats = staging.table(
        "repeats",
        f"""
        WITH keyed AS MATERIALIZED (SELECT n, {key} COLLATE "C" AS key FROM wanted s)
        SELECT s.n, s.row, f.row AS first_row, {first} IS NOT DISTINCT FROM {later} AS identical,
            s.line, s.pylon, s.component, s.kind
        FROM (SELECT key, min(n) AS first FROM keyed GROUP BY key HAVING count(*) > 1) same
        JOIN keyed ON keyed.key = same.key AND keyed.n <> same.first
        JOIN wanted s ON s.n = keyed.n JOIN wanted f ON f.n = same.first""",
    )
    if repeats:
        message = """format('row %s describes the same component differently.', first_row)
            || CASE WHEN component IS NULL
                THEN ' If they are two, give each an id in the column `component`.' ELSE '' END"""
        staging.refuse("repeats p", ("NOT identical", "component", message))
        staging.run("DELETE FROM wanted WHERE n IN (SELECT n FROM repeats)")


def _pair(staging: Staging, joins: list[str]) -> None:
    free = """NOT EXISTS (SELECT FROM matched m WHERE m.n = {}.n)
        AND NOT EXISTS (SELECT FROM matched m WHERE m.id = {}.id)"""
    candidates = " UNION ALL ".join(
        f"""SELECT s.n, s.row, o.id, {_RANK} AS rank FROM wanted s JOIN components o ON {join}
        WHERE {free.format("s", "o")}"""
        for join in joins
    )
    if not staging.table("pairs", candidates):
        return
    for rank in staging.run("SELECT DISTINCT rank FROM pairs WHERE rank > 0 ORDER BY 1").all():
        staging.run(
            f"""
            WITH tried AS (
                SELECT n, row, id, count(*) OVER (PARTITION BY n) > 1
                    OR count(*) OVER (PARTITION BY id) > 1 AS doubtful
                FROM pairs p WHERE rank = :rank AND {free.format("p", "p")}
            ), refused AS (
                INSERT INTO faults
                SELECT DISTINCT row, 'component', :doubt FROM tried WHERE doubtful
            )
            INSERT INTO matched SELECT n, id FROM tried WHERE NOT doubtful
            UNION ALL SELECT DISTINCT n, NULL::uuid FROM tried WHERE doubtful""",
            rank=rank[0],
            doubt="it is not clear which stored component this row is. Give that one's external "
            "id in `component`, or its id in `component_uuid`.",
        )
        staging.analyse("matched")
