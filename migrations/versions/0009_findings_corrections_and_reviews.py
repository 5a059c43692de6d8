"""Findings, corrections and reviews"""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects import postgresql

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.add_column("observation_conflicts", sa.Column("inspector", sa.Text(), nullable=True))
    op.add_column(
        "observation_conflicts", sa.Column("clock_skew_seconds", sa.Double(), nullable=True)
    )
    op.add_column("observation_conflicts", sa.Column("resolution", sa.Text(), nullable=True))
    op.add_column(
        "observation_conflicts", sa.Column("new_observation_id", sa.Uuid(), nullable=True)
    )
    op.add_column("observation_conflicts", sa.Column("reviewed_by", sa.Text(), nullable=True))
    op.add_column(
        "observation_conflicts", sa.Column("reviewed_at", sa.DateTime(timezone=True), nullable=True)
    )
    op.add_column("observation_conflicts", sa.Column("review_remark", sa.Text(), nullable=True))
    op.create_foreign_key(
        op.f("fk_observation_conflicts_new_observation_id"),
        "observation_conflicts",
        "observations",
        ["new_observation_id"],
        ["id"],
    )
    op.add_column(
        "observations",
        sa.Column(
            "unwanted_component", sa.Boolean(), server_default=sa.text("false"), nullable=False
        ),
    )
    op.add_column(
        "observations",
        sa.Column("unwanted_design", sa.Boolean(), server_default=sa.text("false"), nullable=False),
    )
    op.add_column(
        "observations",
        sa.Column("climbing_ban", sa.Boolean(), server_default=sa.text("false"), nullable=False),
    )
    op.add_column(
        "observations",
        sa.Column(
            "danger_to_public", sa.Boolean(), server_default=sa.text("false"), nullable=False
        ),
    )
    op.add_column("observations", sa.Column("latitude", sa.Double(), nullable=True))
    op.add_column("observations", sa.Column("longitude", sa.Double(), nullable=True))
    op.add_column(
        "observations",
        sa.Column(
            "measurements",
            postgresql.JSONB(none_as_null=True, astext_type=sa.Text()),
            nullable=True,
        ),
    )
    op.add_column("observations", sa.Column("corrects_id", sa.Uuid(), nullable=True))
    op.add_column(
        "observations",
        sa.Column("withdraws", sa.Boolean(), server_default=sa.text("false"), nullable=False),
    )
    op.add_column(
        "observations",
        sa.Column("superseded", sa.Boolean(), server_default=sa.text("false"), nullable=False),
    )
    op.add_column("observations", sa.Column("checklist_version", sa.Integer(), nullable=True))
    op.add_column("observations", sa.Column("assignment_id", sa.Uuid(), nullable=True))
    op.add_column("observations", sa.Column("clock_skew_seconds", sa.Double(), nullable=True))
    op.add_column("observations", sa.Column("reviewed_by", sa.Text(), nullable=True))
    op.add_column(
        "observations", sa.Column("reviewed_at", sa.DateTime(timezone=True), nullable=True)
    )
    op.add_column("observations", sa.Column("review_remark", sa.Text(), nullable=True))
    op.create_index(
        op.f("ix_observations_assignment_id"),
        "observations",
        ["assignment_id"],
        unique=False,
        postgresql_where=sa.text("assignment_id IS NOT NULL"),
    )
    op.create_index(
        op.f("ix_observations_corrects_id"),
        "observations",
        ["corrects_id"],
        unique=False,
        postgresql_where=sa.text("corrects_id IS NOT NULL"),
    )
    op.create_index(
        "ix_observations_held",
        "observations",
        ["observed_at"],
        unique=False,
        postgresql_where=sa.text("status = 'held'"),
    )
    op.drop_constraint(op.f("ck_observations_placed"), "observations")
    op.create_check_constraint(
        op.f("ck_observations_placed"),
        "observations",
        "status <> 'accepted' OR pylon_id IS NOT NULL OR component_id IS NOT NULL OR withdraws",
    )
    review = "reviewed_by, reviewed_at, review_remark, version, updated_at"
    for table, changeable in (
        ("observations", "status, pylon_id, component_id, observed_at, superseded"),
        ("observation_conflicts", "resolution, new_observation_id"),
    ):
        op.execute(f"CALL append_only('{table}', '{{{changeable}, {review}}}')")
