"""Planning which component takes the place of which."""

from gridlife.assets.register_import.matching import SAME_PLACE
from gridlife.assets.register_import.staging import Staging, day_of, service_start, year_of

FIELDS = """external_id, line_id, pylon_id, site, kind, material, unit, quantity, installed_year,
    installed_at, retired_at, retirement_reason, attributes"""
"""What an import writes of a component, but for its id and what it replaces."""

_NAMED = [
    "o.id = s.replaces_uuid",
    "o.external_id = s.replaces AND s.replaces_uuid IS NULL",
    *(f"{place} AND o.kind = s.kind AND s.in_place" for place in SAME_PLACE),
]
_UNLINKED = """s.replaces_id IS NULL
    AND (s.replaces IS NOT NULL OR s.in_place OR s.replaces_uuid IS NOT NULL)"""
_ELSEWHERE = """(s.kind <> o.kind OR s.line_id IS NOT NULL AND s.line_id IS DISTINCT FROM o.line_id
    OR s.pylon_id IS NOT NULL AND s.pylon_id IS DISTINCT FROM o.pylon_id)"""


def _named_in(table: str, what: str) -> str:
    return " UNION ALL ".join(
        f"SELECT {what} FROM component_plan s JOIN {table} o ON {join} AND o.id <> s.id "
        f"WHERE {_UNLINKED}"
        for join in _NAMED
    )


def link(staging: Staging) -> None:
    """Find what each row replaces, and retire it. One that no row describes joins the plan."""
    staging.run(f"""
        INSERT INTO component_plan
            (id, is_new, was_retired, linked, replaces_id, original_id, {FIELDS})
        SELECT id, false, retired_at IS NOT NULL, false, replaces_id, original_id, {FIELDS}
        FROM components c WHERE id IN ({_named_in("components", "o.id")})
            AND NOT EXISTS (SELECT FROM component_plan p WHERE p.id = c.id)""")
    staging.analyse("component_plan")
    candidate = f"""s.id, s.row, o.id AS old_id, o.installed_year, o.retired_at,
        coalesce({_ELSEWHERE}, false) AS elsewhere,
        coalesce(o.installed_year > s.installed_year, false) AS younger,
        EXISTS (SELECT FROM components c WHERE c.replaces_id = o.id) AS taken,
        s.in_place AND o.retired_at IS NULL AND NOT o.is_new AS standing"""
    staging.table(
        "links",
        f"""SELECT *, count(*) OVER (PARTITION BY old_id) AS successors FROM (
            SELECT DISTINCT ON (id) *,
                count(*) FILTER (WHERE standing) OVER (PARTITION BY id) AS choices
            FROM ({_named_in("component_plan", candidate)}) candidates
            ORDER BY id, elsewhere, taken, younger, installed_year DESC NULLS LAST, retired_at DESC
        ) best""",
    )
    staging.refuse(
        f"(SELECT id, row FROM component_plan s WHERE {_UNLINKED}) p LEFT JOIN links l USING (id)",
        ("l.id IS NULL", "replaces", "'no such component is stored or in these rows.'"),
        ("elsewhere", "replaces", "'that component is of another kind or sits elsewhere.'"),
        ("choices > 1", "replaces", "'several of this kind stand here. Give the id of one.'"),
        ("taken", "replaces", "'that component has already been replaced by another.'"),
        ("successors > 1", "replaces", "'another row replaces the same component.'"),
        ("younger", "installed_year", "'is before the component it replaces was installed.'"),
    )
    staging.run("DELETE FROM links WHERE elsewhere OR taken OR younger OR successors > 1")
    # Where only the year is known, its grades stay with the old one: they are why it went.
    year_end = "make_timestamptz(s.installed_year, 12, 31, 23, 59, 59, :zone)"
    staging.run(f"""
        UPDATE component_plan o
        SET retired_at = coalesce(s.installed_at, least({year_end}, s.retired_at, :now)),
            retirement_reason = coalesce(o.retirement_reason, 'replaced')
        FROM links l JOIN component_plan s USING (id)
        WHERE o.id = l.old_id AND (o.retired_at IS NULL OR s.installed_at < o.retired_at
            AND date_trunc(o.retired_at_span, s.installed_at, :zone)
                = date_trunc(o.retired_at_span, o.retired_at, :zone))""")
    _inherit(staging)


def _inherit(staging: Staging) -> None:
    """Link one generation at a time. A new component takes what its row leaves out."""
    heir = "s.is_new AND s.replaces_uuid IS NULL"

    def inherited(field: str, when: str = heir) -> str:
        return f"{field} = coalesce(s.{field}, CASE WHEN {when} THEN o.{field} END)"

    while staging.run(f"""
        WITH ready AS (
            DELETE FROM links l WHERE NOT EXISTS (SELECT FROM links e WHERE e.id = l.old_id)
            RETURNING id, old_id)
        UPDATE component_plan s
        SET linked = true, replaces_id = o.id, original_id = coalesce(o.original_id, o.id),
            {", ".join(inherited(f) for f in ("external_id", "material", "quantity"))},
            {", ".join(inherited(f, "true") for f in ("line_id", "pylon_id", "site", "kind"))},
            unit = CASE WHEN {heir} AND s.default_unit THEN o.unit
                ELSE coalesce(s.unit, o.unit) END,
            installed_year = coalesce(s.installed_year, {year_of("o.retired_at")})
        FROM ready JOIN component_plan o ON o.id = ready.old_id WHERE s.id = ready.id""").rowcount:
        pass
    staging.refuse(
        "component_plan p",
        (
            "original_id = id OR id IN (SELECT id FROM links)",
            "replaces",
            "'these components replace each other in a circle.'",
        ),
    )


def follow(staging: Staging) -> None:
    """Two components never stand in one place at once, or a grade would count for both."""
    if staging.table(
        "vacancies",
        """SELECT s.id, coalesce(p.retired_at, o.retired_at) AS vacant FROM component_plan s
        LEFT JOIN component_plan p ON p.id = s.replaces_id
        LEFT JOIN components o ON o.id = s.replaces_id WHERE s.replaces_id IS NOT NULL""",
    ):
        staging.run(f"""
            UPDATE component_plan p SET installed_at = vacant FROM vacancies v
            WHERE v.id = p.id AND installed_at IS NULL AND installed_year = {year_of("vacant")}""")
        staging.refuse(
            "component_plan p JOIN vacancies USING (id)",
            (
                f"coalesce({service_start('p')}, '-infinity') < vacant",
                "installed_year",
                f"""format('it cannot be older than the retirement of the component it replaced, '
                'on %s.', {day_of("vacant")})""",
            ),
        )
    staging.refuse(
        """component_plan p JOIN components s ON s.replaces_id = p.id
            AND NOT EXISTS (SELECT FROM component_plan c WHERE c.id = s.id)""",
        (
            f"coalesce(p.retired_at, 'infinity') > {service_start('s')}",
            "retired_at",
            "format('is after its successor was installed, in %s.', s.installed_year)",
        ),
    )
