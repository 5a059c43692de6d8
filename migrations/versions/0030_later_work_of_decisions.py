"""A decision may call for work in several years."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects import postgresql

revision = "0030"
down_revision = "0029"


def upgrade() -> None:
    op.add_column(
        "decisions",
        sa.Column(
            "later_work",
            postgresql.JSONB(none_as_null=True),
            server_default=sa.text("'[]'::jsonb"),
            nullable=False,
        ),
    )
    op.drop_constraint(op.f("uq_plan_items_decision_id"), "plan_items", type_="unique")
    op.create_index(op.f("ix_plan_items_decision_id"), "plan_items", ["decision_id"])
