"""The course of a line"""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0004"
down_revision = "0003"

# The smallest box around a GeoJSON geometry, with longitude as x.
BOUNDS_OF = """
CREATE FUNCTION bounds_of(shape jsonb) RETURNS box
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 1000 AS $$
    SELECT box(point(min(x), min(y)), point(max(x), max(y)))
    FROM jsonb_path_query(shape, CASE shape ->> 'type'
            WHEN 'LineString' THEN 'strict $.coordinates[*]'::jsonpath
            ELSE 'strict $.coordinates[*][*]'::jsonpath END) AS vertex,
        LATERAL (SELECT (vertex -> 0)::float8 AS x, (vertex -> 1)::float8 AS y) AS place
$$
"""


def upgrade() -> None:
    op.add_column("lines", sa.Column("geometry", JSONB(none_as_null=True), nullable=True))
    op.execute(BOUNDS_OF)
    op.create_index(
        "ix_lines_bounds", "lines", [sa.text("bounds_of(geometry)")], postgresql_using="gist"
    )
