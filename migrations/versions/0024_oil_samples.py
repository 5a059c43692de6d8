"""Oil samples"""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects import postgresql

revision = "0024"
down_revision = "0023"


def upgrade() -> None:
    op.create_table(
        "oil_samples",
        sa.Column("id", sa.Uuid(), server_default=sa.text("new_id()"), nullable=False),
        sa.Column("external_id", sa.Text(), nullable=True),
        sa.Column("transformer_id", sa.Uuid(), nullable=False),
        sa.Column("sampled_on", sa.Date(), nullable=False),
        sa.Column(
            "ppm",
            postgresql.JSONB(none_as_null=True, astext_type=sa.Text()),
            server_default=sa.text("'{}'::jsonb"),
            nullable=False,
        ),
        sa.Column(
            "oil",
            postgresql.JSONB(none_as_null=True, astext_type=sa.Text()),
            server_default=sa.text("'{}'::jsonb"),
            nullable=False,
        ),
        sa.Column("reported_tdcg_ppm", sa.Double(), nullable=True),
        sa.Column("oil_temperature_c", sa.Double(), nullable=True),
        sa.Column("laboratory", sa.Text(), nullable=True),
        sa.Column("remark", sa.Text(), nullable=True),
        sa.Column("excluded_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("exclusion_reason", sa.Text(), nullable=True),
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
        sa.CheckConstraint(
            "(excluded_at IS NULL) = (exclusion_reason IS NULL)",
            name=op.f("ck_oil_samples_reasoned"),
        ),
        sa.ForeignKeyConstraint(
            ["transformer_id"], ["components.id"], name=op.f("fk_oil_samples_transformer_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_oil_samples")),
        sa.UniqueConstraint("external_id", name=op.f("uq_oil_samples_external_id")),
    )
    op.create_index(
        op.f("ix_oil_samples_sampled_on_id"), "oil_samples", ["sampled_on", "id"], unique=False
    )
    op.create_index(
        op.f("ix_oil_samples_transformer_id_sampled_on"),
        "oil_samples",
        ["transformer_id", "sampled_on"],
        unique=False,
    )
    op.create_index(
        "uq_oil_samples_unnumbered",
        "oil_samples",
        ["transformer_id", "sampled_on"],
        unique=True,
        postgresql_where=sa.text("external_id IS NULL"),
    )
    op.execute("CALL track_changes('oil_samples', 'oil_sample')")
