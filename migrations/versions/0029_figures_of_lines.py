"""A line's own interruption cost, outage duration and survey interval."""

import sqlalchemy as sa
from alembic import op

revision = "0029"
down_revision = "0028"


def upgrade() -> None:
    op.add_column("lines", sa.Column("interruption_cost_per_hour", sa.Double(), nullable=True))
    op.add_column("lines", sa.Column("outage_duration_minutes", sa.Double(), nullable=True))
    op.add_column("lines", sa.Column("survey_interval_years", sa.Integer(), nullable=True))
