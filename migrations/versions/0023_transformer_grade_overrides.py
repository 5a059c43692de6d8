"""Transformer grade overrides"""

import sqlalchemy as sa
from alembic import op

revision = "0023"
down_revision = "0022"


def upgrade() -> None:
    op.create_table(
        "transformer_grade_overrides",
        sa.Column("id", sa.Uuid(), server_default=sa.text("new_id()"), nullable=False),
        sa.Column("transformer_id", sa.Uuid(), nullable=False),
        sa.Column("model", sa.Text(), nullable=False),
        sa.Column("grade", sa.Text(), nullable=True),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("assessed_on", sa.Date(), nullable=False),
        sa.Column("computed_grade", sa.Integer(), nullable=True),
        sa.Column("latest_sampled_on", sa.Date(), nullable=True),
        sa.Column("created_by", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), server_default=sa.text("1"), nullable=False),
        sa.Column(
            "created_at",
            sa.DateTime(timezone=True),
            server_default=sa.text("now()"),
            nullable=False,
        ),
        sa.Column(
            "updated_at",
            sa.DateTime(timezone=True),
            server_default=sa.text("now()"),
            nullable=False,
        ),
        sa.ForeignKeyConstraint(
            ["transformer_id"],
            ["components.id"],
            name=op.f("fk_transformer_grade_overrides_transformer_id"),
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_transformer_grade_overrides")),
    )
    op.create_index(
        op.f("ix_transformer_grade_overrides_transformer_id"),
        "transformer_grade_overrides",
        ["transformer_id"],
        unique=False,
    )
    op.execute("CALL track_changes('transformer_grade_overrides', 'transformer_grade_override')")
    op.execute("CALL append_only('transformer_grade_overrides')")
