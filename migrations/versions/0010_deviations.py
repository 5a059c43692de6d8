"""Deviations"""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.create_table(
        "deviations",
        sa.Column("id", sa.Uuid(), server_default=sa.text("new_id()"), nullable=False),
        sa.Column("external_id", sa.Text(), nullable=True),
        sa.Column("line_id", sa.Uuid(), nullable=True),
        sa.Column("pylon_id", sa.Uuid(), nullable=True),
        sa.Column("component_id", sa.Uuid(), nullable=True),
        sa.Column("observation_id", sa.Uuid(), nullable=True),
        sa.Column("checkpoint", sa.Text(), nullable=True),
        sa.Column("grade", sa.Integer(), nullable=True),
        sa.Column("trigger", sa.Text(), nullable=False),
        sa.Column("severity", sa.Text(), nullable=False),
        sa.Column("description", sa.Text(), nullable=True),
        sa.Column("latitude", sa.Double(), nullable=True),
        sa.Column("longitude", sa.Double(), nullable=True),
        sa.Column("observed_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("reported_by", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), server_default="raised", nullable=False),
        sa.Column("withdrawn", sa.Boolean(), server_default=sa.text("false"), nullable=False),
        sa.Column("grounds_gone", sa.Boolean(), server_default=sa.text("false"), nullable=False),
        sa.Column("reason", sa.Text(), nullable=True),
        sa.Column("reviewed_by", sa.Text(), nullable=True),
        sa.Column("reviewed_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("closed_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("digest", sa.Text(), nullable=True),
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
            "line_id IS NOT NULL OR component_id IS NOT NULL", name=op.f("ck_deviations_placed")
        ),
        sa.ForeignKeyConstraint(
            ["component_id"], ["components.id"], name=op.f("fk_deviations_component_id")
        ),
        sa.ForeignKeyConstraint(
            ["line_id", "pylon_id"],
            ["pylons.line_id", "pylons.id"],
            name=op.f("fk_deviations_line_id_pylon_id"),
            onupdate="CASCADE",
        ),
        sa.ForeignKeyConstraint(["line_id"], ["lines.id"], name=op.f("fk_deviations_line_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_deviations")),
        sa.UniqueConstraint("external_id", name=op.f("uq_deviations_external_id")),
    )
    op.create_index(
        op.f("ix_deviations_component_id"), "deviations", ["component_id"], unique=False
    )
    op.create_index(op.f("ix_deviations_line_id_id"), "deviations", ["line_id", "id"], unique=False)
    op.create_index(op.f("ix_deviations_pylon_id"), "deviations", ["pylon_id"], unique=False)
    op.create_index(op.f("ix_deviations_status"), "deviations", ["status"], unique=False)
    op.create_index(op.f("ix_deviations_created_at_id"), "deviations", ["created_at", "id"])
    op.create_index(
        "uq_deviations_open",
        "deviations",
        [sa.literal_column("COALESCE(component_id, pylon_id)"), "checkpoint", "trigger"],
        unique=True,
        postgresql_where=sa.text("status IN ('raised', 'accepted') AND trigger <> 'manual'"),
    )
    op.execute("CALL track_changes('deviations', 'deviation', '{digest}')")
