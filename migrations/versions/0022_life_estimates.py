"""Life estimates"""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects import postgresql

revision = "0022"
down_revision = "0021"


def upgrade() -> None:
    now = sa.text("now()")
    op.create_table(
        "life_estimates",
        sa.Column("id", sa.Uuid(), server_default=sa.text("new_id()"), nullable=False),
        sa.Column("transformer_id", sa.Uuid(), nullable=False),
        sa.Column("model", sa.Text(), nullable=False),
        sa.Column("state", postgresql.JSONB(none_as_null=True), nullable=True),
        sa.Column("estimated_on", sa.Date(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("expert", sa.Text(), nullable=True),
        sa.Column("grade_then", sa.Integer(), nullable=True),
        sa.Column("created_by", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), server_default=sa.text("1"), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), server_default=now, nullable=False),
        sa.Column("updated_at", sa.DateTime(timezone=True), server_default=now, nullable=False),
        sa.ForeignKeyConstraint(
            ["transformer_id"], ["components.id"], name=op.f("fk_life_estimates_transformer_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_life_estimates")),
    )
    op.create_index(
        op.f("ix_life_estimates_transformer_id_model_estimated_on"),
        "life_estimates",
        ["transformer_id", "model", "estimated_on"],
    )
    op.execute("CALL track_changes('life_estimates', 'life_estimate')")
    op.execute("CALL append_only('life_estimates')")
