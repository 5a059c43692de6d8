"""Planning the components, by the rules of `register/assets.py`."""

from gridlife.assets.register_import import places, succession
from gridlife.assets.register_import.columns import BY_NAME
from gridlife.assets.register_import.staging import (
    Staging,
    is_stated,
    merged,
    numbered_id,
    within,
    year_of,
)


def plan_components(staging: Staging) -> None:
    material, quantity, year, retired_at, reason, attributes = (
        merged(BY_NAME[name])
        for name in (
            "material",
            "quantity",
            "installed_year",
            "retired_at",
            "retirement_reason",
            "attributes",
        )
    )
    staging.table(
        "component_plan",
        f"""
        SELECT coalesce(o.id, s.component_uuid::uuid, {numbered_id("s.n")}) AS id, s.n, s.row,
            o.id IS NULL AS is_new, o.retired_at IS NOT NULL AS was_retired,
            s.retired_at IS NOT NULL AS said_retired, s.retired_at_span, s.placeholder,
            s.replaces, s.in_place, s.replaces_uuid::uuid, false AS linked,
            s.kind <> o.kind OR o.id IS NOT NULL AND (
                s.line_id IS NOT NULL AND s.line_id IS DISTINCT FROM o.line_id
                OR s.pylon_id IS NOT NULL AND s.pylon_id IS DISTINCT FROM o.pylon_id) AS moved,
            coalesce(s.component, o.external_id) AS external_id,
            coalesce(o.line_id, s.line_id) AS line_id, coalesce(o.pylon_id, s.pylon_id) AS pylon_id,
            coalesce(s.site, o.site) AS site, coalesce(o.kind, s.kind) AS kind,
            {material} AS material, coalesce(s.unit, o.unit, k.unit) AS unit,
            coalesce({quantity}, CASE WHEN coalesce(s.unit, o.unit, k.unit) = 'piece'
                AND (o.id IS NULL OR o.quantity IS NOT NULL)
                AND s.replaces IS NULL AND s.in_place IS NULL THEN 1 END) AS quantity,
            s.unit IS NULL AS default_unit,
            {year} AS installed_year,
            CASE WHEN {within("o.installed_at", "s.installed_at")} THEN o.installed_at
                WHEN s.installed_at IS NOT NULL THEN s.installed_at
                WHEN {year} = o.installed_year
                    AND (o.replaces_id IS NOT NULL OR NOT {is_stated("installed_at")}
                        OR s.installed_year_placeholder IS NOT NULL)
                THEN o.installed_at END AS installed_at,
            {retired_at} AS retired_at, {reason} AS retirement_reason, {attributes} AS attributes,
            o.replaces_id, o.original_id
        FROM wanted s LEFT JOIN matched m USING (n) LEFT JOIN components o ON o.id = m.id
        LEFT JOIN kinds k ON k.code = s.kind
        WHERE m.n IS NULL OR m.id IS NOT NULL
        ORDER BY s.n""",
    )
    if staging.used & {"replaces", "in_place", "replaces_uuid"}:
        succession.link(staging)
    succession.follow(staging)
    for parent in ("pylon", "line"):
        if staging.count(f"{parent}_plan WHERE retired_at IS NOT NULL"):
            on = f"component_plan p JOIN {parent}_plan parent ON parent.id = p.{parent}_id"
            staging.refuse(on, places.on_retired(parent, "parent"))
            places.follow_into_retirement(staging, "component", parent)
    _check(staging)


def _check(staging: Staging) -> None:
    staging.refuse(
        "component_plan p",
        (
            "moved",
            "component",
            """'the stored component with this id is of another kind or sits elsewhere. '
            'Retire it, or give this one another id.'""",
        ),
        ("kind IS NULL", "kind", "'a new component needs a kind.'"),
        (
            "line_id IS NULL AND site IS NULL",
            "line",
            "'say where it sits: give a line, a line and a pylon, or a site.'",
        ),
        (
            f"installed_year > {year_of('retired_at')}",
            "installed_year",
            "format('%s is after it was retired.', installed_year)",
        ),
        ("installed_at > retired_at", "installed_at", "'is after it was retired.'"),
        (
            "retired_at IS NULL AND retirement_reason IS NOT NULL",
            "retired_at",
            "'there is a reason for its retirement, so give the year or date too.'",
        ),
    )
    staging.refuse(
        """(SELECT unnest(array_agg(row)) AS row, external_id FROM (
                SELECT row, external_id FROM component_plan WHERE retired_at IS NULL
                UNION ALL SELECT NULL, external_id FROM components o WHERE retired_at IS NULL
                    AND external_id IN (SELECT external_id FROM component_plan)
                    AND NOT EXISTS (SELECT FROM component_plan c WHERE c.id = o.id)
            ) standing WHERE external_id IS NOT NULL GROUP BY 2 HAVING count(*) > 1) p""",
        ("true", "component", "'another component in service has this id.'"),
    )
