"""Planning the lines and pylons, each of which many rows may describe."""

from pydantic_core import to_json

from gridlife.assets.register import geometry
from gridlife.assets.register_import.columns import BIT, STORED, Level
from gridlife.assets.register_import.staging import Staging, day_of, merged, year_of

_KEYS = {"line": "line_key", "pylon": "line_key, pylon_key"}
_LONGEST_LINE_KM = 10_000


def plan_lines(staging: Staging) -> None:
    _name_by_uuid(staging, "line")
    _share_out_municipalities(staging)
    _gather(staging, "line")
    staging.table(
        "line_plan",
        f"""
        SELECT s.line_key, {_identity("line")}, {_fields("line")},
            s.length_km IS NULL AS unmeasured
        FROM said s
        LEFT JOIN lines named ON named.external_id = s.line
        LEFT JOIN lines known ON known.id = s.line_uuid::uuid
        LEFT JOIN lines o ON o.id = {_MATCH.format(level="line", fits="true")}
        ORDER BY s.row
        """,
    )
    _measure(staging)
    staging.refuse("line_plan p", *_dates("line_"))
    _check_what_sits_on(staging, "line")


def plan_pylons(staging: Staging) -> None:
    _name_by_uuid(staging, "pylon")
    _gather(staging, "pylon")
    staging.table(
        "pylon_plan",
        f"""
        SELECT s.line_key, s.pylon_key, l.id AS line_id, {_identity("pylon")}, {_fields("pylon")},
            s.pylon IS NULL AND known.line_id <> l.id AS elsewhere
        FROM said s JOIN line_plan l USING (line_key)
        LEFT JOIN pylons named ON named.external_id = s.pylon AND named.line_id = l.id
        LEFT JOIN pylons known ON known.id = s.pylon_uuid::uuid
        LEFT JOIN pylons o ON o.id = {_MATCH.format(level="pylon", fits="known.line_id = l.id")}
        ORDER BY s.row
        """,
    )
    staging.refuse(
        "pylon_plan p JOIN line_plan l ON l.id = p.line_id",
        ("p.elsewhere", "pylon_uuid", "'this pylon is on another line.'"),
        on_retired("line", "l"),
    )
    follow_into_retirement(staging, "pylon", "line")
    staging.refuse("pylon_plan p", *_dates("pylon_"))
    _check_what_sits_on(staging, "pylon")


def on_retired(level: Level, parent: str) -> tuple[str, str, str]:
    """The rule that nothing is put in service on what was retired earlier."""
    return (
        f"p.retired_at IS NULL AND {parent}.was_retired AND {parent}.retired_at IS NOT NULL",
        level,
        f"format('the {level} was retired on %s.', {day_of(f'{parent}.retired_at')})",
    )


def follow_into_retirement(staging: Staging, level: Level, parent: Level) -> None:
    staging.run(f"""
        UPDATE {level}_plan p
        SET retired_at = parent.retired_at, retirement_reason = parent.retirement_reason
        FROM {parent}_plan parent
        WHERE parent.id = p.{parent}_id AND parent.retired_at IS NOT NULL AND p.retired_at IS NULL
        """)


def _dates(prefix: str) -> list[tuple[str, str, str]]:
    return [
        (
            f"p.installed_year > {year_of('p.retired_at')}",
            f"{prefix}installed_year",
            "format('%s is after it was retired.', p.installed_year)",
        ),
        (
            "p.retired_at IS NULL AND p.retirement_reason IS NOT NULL",
            f"{prefix}retired_at",
            "'there is a reason for its retirement, so give the year or date too.'",
        ),
    ]


def _check_what_sits_on(staging: Staging, level: Level) -> None:
    staging.refuse(
        f"""{level}_plan p JOIN components c ON c.{level}_id = p.id AND c.retired_at IS NULL
            AND p.retired_at IS NOT NULL""",
        (
            f"c.installed_year > {year_of('p.retired_at')} OR c.installed_at > p.retired_at",
            f"{level}_retired_at",
            "format('is before a component''s installation, in %s.', c.installed_year)",
        ),
    )


# The external id decides. A UUID finds only a record that has no other name.
_MATCH = """coalesce(named.id, CASE WHEN known.external_id IS NULL AND {fits}
    AND (s.{level} IS NULL OR s.own_uuid) THEN known.id END)"""


def _identity(level: Level) -> str:
    return f"""s.row, s.own, o.id IS NULL AS is_new, o.retired_at IS NOT NULL AS was_retired,
        s.{level}_retired_at IS NOT NULL AS said_retired,
        coalesce(o.id, CASE WHEN known.id IS NULL AND (s.{level} IS NULL OR s.own_uuid)
            THEN s.{level}_uuid::uuid END, new_id()) AS id"""


def _fields(level: Level) -> str:
    columns = [c for c in STORED if c.level == level and c.field != "id"]
    return ", ".join(f"{merged(column)} AS {column.field}" for column in columns)


def _name_by_uuid(staging: Staging, level: Level) -> None:
    """Give all rows about one record the same key."""
    if f"{level}_uuid" in staging.used:
        staging.run(f"""
            UPDATE staged s SET {level} = names.name FROM (
                SELECT {level}_uuid AS uuid, coalesce(min({level}), min(o.external_id)) AS name
                FROM staged LEFT JOIN {level}s o ON o.id = {level}_uuid::uuid GROUP BY 1
            ) names
            WHERE s.{level} IS NULL AND s.{level}_uuid = names.uuid AND names.name IS NOT NULL""")


def _share_out_municipalities(staging: Staging) -> None:
    """A line may cross a border: a pylon outside its line's municipality gets its own.

    Rows about pylons move a stored line only if they take every one of its pylons elsewhere.
    """
    if "municipality" not in staging.used or "pylon_municipality" in staging.used:
        return
    staging.run(f"""
        WITH given AS (
            SELECT line_key, min(line) AS line, min(line_uuid) AS uuid,
                min(municipality) FILTER (WHERE pylon_key IS NULL) AS own,
                mode() WITHIN GROUP (ORDER BY municipality) AS commonest,
                array_agg(DISTINCT municipality) AS named, array_agg(DISTINCT pylon) AS pylons
            FROM staged WHERE municipality IS NOT NULL GROUP BY 1
        ), chosen AS (
            SELECT line_key, coalesce(own, CASE WHEN o.municipality = ANY(named) OR EXISTS (
                SELECT FROM pylons p WHERE p.line_id = o.id AND p.retired_at IS NULL
                    AND p.municipality IS NULL AND (p.external_id = ANY(pylons)) IS NOT TRUE
            ) THEN o.municipality END, commonest) AS municipality
            FROM given LEFT JOIN lines named_line ON named_line.external_id = given.line
            LEFT JOIN lines o ON o.id = coalesce(named_line.id, given.uuid::uuid)
        )
        UPDATE staged s SET pylon_municipality = nullif(s.municipality, chosen.municipality),
            municipality = chosen.municipality, stated = stated | {BIT["pylon_municipality"]}
        FROM chosen WHERE s.line_key = chosen.line_key AND s.municipality IS NOT NULL
            AND s.pylon_key IS NOT NULL""")
    staging.used.add("pylon_municipality")


def _gather(staging: Staging, level: Level) -> None:
    """Fill `said` with one row for each record, and refuse rows that contradict an earlier one."""
    keys = _KEYS[level]
    names = [column.name for column in STORED if column.level == level]
    own = f"subject = '{level}'"
    remarks = [f"{level}_retired_at_span", f"{level}_installed_year_placeholder"]
    cells = {name: name for name in [*names, *remarks]} | {
        name: f"CASE WHEN {own} THEN {name} END" for name in ("extras", "blank_extras")
    }
    compared = [
        n for n in [*names, "extras"] if n in staging.used and n not in (level, f"{level}_uuid")
    ]
    differs = " OR ".join(f"min({cells[name]}) <> max({cells[name]})" for name in compared)
    staging.table(
        "said",
        f"""
        SELECT *, count(*) OVER (PARTITION BY {level}_uuid) = 1 AS own_uuid FROM (
            SELECT {keys}, coalesce(min(row) FILTER (WHERE {own}), min(row)) AS row,
                bool_or({own}) AS own, bit_or(stated) AS stated, {differs or "false"} AS differs,
                {", ".join(f"min({cell}) AS {name}" for name, cell in cells.items())}
            FROM staged WHERE {level}_key IS NOT NULL GROUP BY {keys}
        ) gathered""",
    )
    if not staging.count("said WHERE differs"):
        return
    for name in compared:
        shown = "'something else'" if name == "extras" else "left(first::text, 60)"
        staging.refuse(
            f"""(SELECT row, cell, first_value(cell) OVER record AS first,
                    first_value(row) OVER record AS first_row
                FROM (SELECT {keys}, n, row, {cells[name]} AS cell FROM staged
                    WHERE ({keys}) IN (SELECT {keys} FROM said WHERE differs)) cells
                WHERE cell IS NOT NULL WINDOW record AS (PARTITION BY {keys} ORDER BY n)) p""",
            (
                "cell <> first",
                level if name == "extras" else name,
                f"format('contradicts row %s, which gives %s for this {level}.', "
                f"first_row, {shown})",
            ),
        )


def _measure(staging: Staging) -> None:
    """A line's length follows its geometry, unless somebody has stated another."""
    lengths = []
    for line in staging.stream("""
        SELECT p.id, p.geometry, p.length_km, o.geometry AS earlier
        FROM line_plan p LEFT JOIN lines o USING (id)
        WHERE p.unmeasured AND p.geometry IS NOT NULL
            AND (p.length_km IS NULL OR p.geometry <> o.geometry)"""):
        if line.length_km is None or abs(line.length_km - geometry.length_km(line.earlier)) < 1e-6:
            lengths.append({"id": line.id, "km": geometry.length_km(line.geometry) or None})
    staging.run(
        """UPDATE line_plan p SET length_km = km
        FROM json_to_recordset(CAST(:lengths AS json)) AS m (id uuid, km float8)
        WHERE m.id = p.id""",
        lengths=to_json(lengths).decode(),
    )
    too_long = f"'the line is longer than {_LONGEST_LINE_KM:,} km.'"
    staging.refuse("line_plan p", (f"length_km > {_LONGEST_LINE_KM}", "line_geometry", too_long))
