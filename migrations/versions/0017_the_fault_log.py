"""The fault log"""

import sqlalchemy as sa
from alembic import op

revision = "0017"
down_revision = "0016"


def upgrade() -> None:
    op.create_table(
        "faults",
        sa.Column("id", sa.Uuid(), server_default=sa.text("new_id()"), nullable=False),
        sa.Column("external_id", sa.Text(), nullable=True),
        sa.Column("import_key", sa.Uuid(), nullable=True),
        sa.Column("occurred_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("line_id", sa.Uuid(), nullable=True),
        sa.Column("pylon_id", sa.Uuid(), nullable=True),
        sa.Column("component_id", sa.Uuid(), nullable=True),
        sa.Column("feeder", sa.Text(), nullable=True),
        sa.Column("kind", sa.Text(), nullable=True),
        sa.Column("material", sa.Text(), nullable=True),
        sa.Column("cause", sa.Text(), nullable=True),
        sa.Column("cause_class", sa.Text(), nullable=False),
        sa.Column(
            "cause_class_stated", sa.Boolean(), server_default=sa.text("false"), nullable=False
        ),
        sa.Column("planned", sa.Boolean(), server_default=sa.text("false"), nullable=False),
        sa.Column("duration_minutes", sa.Double(), nullable=True),
        sa.Column("cost", sa.Double(), nullable=True),
        sa.Column("customers_interrupted", sa.Integer(), nullable=True),
        sa.Column("customer_minutes", sa.Double(), nullable=True),
        sa.Column("energy_not_supplied_kwh", sa.Double(), nullable=True),
        sa.Column("voltage_kv", sa.Double(), nullable=True),
        sa.Column("area", sa.Text(), nullable=True),
        sa.Column("description", sa.Text(), nullable=True),
        sa.Column("voided_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("void_reason", sa.Text(), nullable=True),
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
            "cause_class IN ('wear', 'random', 'unknown')", name=op.f("ck_faults_cause_class")
        ),
        sa.CheckConstraint(
            "component_id IS NOT NULL OR line_id IS NOT NULL OR feeder IS NOT NULL",
            name=op.f("ck_faults_placed"),
        ),
        sa.ForeignKeyConstraint(
            ["component_id"], ["components.id"], name=op.f("fk_faults_component_id")
        ),
        sa.ForeignKeyConstraint(["line_id"], ["lines.id"], name=op.f("fk_faults_line_id")),
        sa.ForeignKeyConstraint(["pylon_id"], ["pylons.id"], name=op.f("fk_faults_pylon_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_faults")),
        sa.UniqueConstraint("external_id", name=op.f("uq_faults_external_id")),
        sa.UniqueConstraint("import_key", name=op.f("uq_faults_import_key")),
    )
    op.create_index(op.f("ix_faults_component_id"), "faults", ["component_id"], unique=False)
    op.create_index(op.f("ix_faults_feeder"), "faults", ["feeder"], unique=False)
    op.create_index(
        op.f("ix_faults_line_id_occurred_at"), "faults", ["line_id", "occurred_at"], unique=False
    )
    op.create_index(op.f("ix_faults_occurred_at_id"), "faults", ["occurred_at", "id"], unique=False)
    op.execute("CALL track_changes('faults', 'fault')")
