"""What is doubtful in the rows without being wrong."""

from itertools import chain

import numpy as np

from gridlife.assets.register import geometry
from gridlife.assets.register_import.columns import STORED
from gridlife.assets.register_import.notices import notice
from gridlife.assets.register_import.schemas import MOST_LISTED, RegisterFinding, RegisterQuality
from gridlife.assets.register_import.staging import Staging, is_stated
from gridlife.kit.schemas import Notice

COUNTERS = {
    "missing_year": "missing_years",
    "placeholder_year": "placeholder_years",
    "duplicate_row": "duplicate_rows",
    "duplicate_position": "duplicate_positions",
    "far_from_line": "pylons_far_from_line",
}
"""For each kind of finding, the field that counts it, which is also the code of its notice."""
_GIVEN = ("id", "external_id", "attributes")
"""The fields that even a bare line has."""
_EARTH_RADIUS_M = 6_371_000
_LONGEST_SPAN_M = 2_000


class Findings:
    def __init__(self) -> None:
        self.quality = RegisterQuality()
        self.misplaced: dict[str, str] = {}
        """Known columns in rows that name no record for them, and what each is about."""

    def add(self, code: str, **where: object) -> None:
        counter = COUNTERS[code]
        count = getattr(self.quality, counter) + 1
        setattr(self.quality, counter, count)
        if count <= MOST_LISTED:
            self.quality.findings.append(RegisterFinding.model_validate({"code": code, **where}))

    def notices(self) -> list[Notice]:
        return [
            notice(counter, count=count)
            for counter in COUNTERS.values()
            if (count := getattr(self.quality, counter))
        ] + [
            notice("kept_as_attribute", column=column, level=level)
            for column, level in sorted(self.misplaced.items())
        ]


def examine(staging: Staging, findings: Findings, far_m: float) -> None:
    where = "s.row, s.line, s.pylon, coalesce(s.component, s.kind) AS component"
    undated = " OR ".join(
        f"{is_stated(name)} AND s.{name} IS NULL"
        for name in ("line_installed_year", "pylon_installed_year")
    )
    for row in staging.stream(f"""
        SELECT {where} FROM component_plan p JOIN staged s USING (n)
        WHERE p.installed_year IS NULL AND p.placeholder IS NULL
        UNION ALL SELECT {where} FROM staged s WHERE ({undated}) AND placeholder IS NULL
        ORDER BY row"""):
        findings.add("missing_year", **row._asdict())
    for row in staging.stream(f"""
        SELECT DISTINCT ON (row) {where}, first_row AS value FROM repeats s WHERE identical
        UNION ALL SELECT row, line, pylon, NULL, first_row FROM (
            SELECT row, line, pylon, min(row) OVER (PARTITION BY line_key, pylon_key) AS first_row
            FROM staged WHERE subject <> 'component') s
        WHERE row <> first_row AND row NOT IN (SELECT row FROM faults)"""):
        findings.add("duplicate_row", **row._asdict())
    if staging.used & {"latitude", "line_geometry"}:
        _examine_positions(staging, findings, far_m)


def bare_lines(staging: Staging) -> list[Notice]:
    """A note under a table stands in its first column, and so reads as the id of a new line."""
    if not staging.used & {"pylon", "kind", "component", "length_km", "line_installed_year"}:
        return []
    said = ", ".join(f"l.{c.field}" for c in STORED if c.level == "line" and c.field not in _GIVEN)
    first = staging.run(f"""
        SELECT row, external_id, count(*) OVER () AS total FROM line_plan l
        WHERE is_new AND external_id IS NOT NULL AND num_nonnulls({said}) = 0
            AND attributes = '{{}}'
            AND id IN (SELECT id FROM line_plan EXCEPT SELECT line_id FROM pylon_plan
                EXCEPT SELECT line_id FROM component_plan)
        ORDER BY row LIMIT 1""").first()
    if first is None:
        return []
    return [notice("bare_lines", count=first.total, row=first.row, line=first.external_id)]


def _examine_positions(staging: Staging, findings: Findings, far_m: float) -> None:
    """A line with no geometry is known by its pylons: one far from all the others is reported."""
    from scipy.spatial import KDTree

    count = staging.table(
        "positions",
        """SELECT row_number() OVER (ORDER BY l.id, p.row) - 1 AS number,
            dense_rank() OVER (ORDER BY l.id) AS line_number, l.id AS line_id,
            CASE WHEN p.row IS NOT NULL OR l.own THEN coalesce(p.row, l.row) END AS row,
            l.external_id AS line, p.external_id AS pylon, longitude, latitude
        FROM (SELECT row, line_id, external_id, longitude, latitude, retired_at FROM pylon_plan
            UNION ALL SELECT NULL, line_id, external_id, longitude, latitude, retired_at
            FROM pylons o WHERE NOT EXISTS (SELECT FROM pylon_plan p WHERE p.id = o.id)) p
        JOIN line_plan l ON l.id = p.line_id WHERE latitude IS NOT NULL AND p.retired_at IS NULL""",
    )
    if not count:
        return
    rows = staging.stream("SELECT line_number, longitude, latitude FROM positions ORDER BY number")
    lines, longitudes, latitudes = np.fromiter(chain.from_iterable(rows), float).reshape(-1, 3).T
    east, north = np.radians(longitudes), np.radians(latitudes)
    # A fourth axis sets the lines farther apart than any two places on Earth.
    points = _EARTH_RADIUS_M * np.column_stack(
        [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north), 10 * lines]
    )
    metres = np.asarray(KDTree(points).query(points, k=2)[0])[:, 1]
    shared = metres < 0.01
    has_company = np.bincount(lines.astype(int))[lines.astype(int)] > 2
    far = has_company & (metres > max(far_m, _LONGEST_SPAN_M))
    for shape, first, last in staging.stream("""
        SELECT geometry, first, last FROM line_plan l JOIN (
            SELECT line_id AS id, min(number) AS first, max(number) AS last
            FROM positions GROUP BY 1) ranges USING (id) WHERE geometry IS NOT NULL"""):
        own = slice(first, last + 1)
        metres[own] = geometry.distances_to_line_m(shape, longitudes[own], latitudes[own])
        far[own] = metres[own] > far_m
    for code, found in (("duplicate_position", shared), ("far_from_line", far)):
        for number, row, line, pylon in staging.run(
            """SELECT number, row, line, pylon FROM positions
            JOIN unnest(CAST(:numbers AS bigint[])) AS number USING (number)
            WHERE row IS NOT NULL ORDER BY row""",
            numbers=np.flatnonzero(found).tolist(),
        ):
            value = round(metres[number]) if code == "far_from_line" else None
            findings.add(code, row=row, line=line, pylon=pylon, value=value)
