"""Live workers and long steps."""

import sqlalchemy as sa
from alembic import op

revision = "0027"
down_revision = "0026"


def upgrade() -> None:
    op.create_table(
        "job_workers",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column(
            "seen_at", sa.DateTime(timezone=True), server_default=sa.text("now()"), nullable=False
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_job_workers")),
    )
    op.add_column(
        "job_steps",
        sa.Column("is_long", sa.Boolean(), server_default=sa.text("false"), nullable=False),
    )
