"""Work orders"""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects import postgresql

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.create_table(
        "work_orders",
        sa.Column("id", sa.Uuid(), server_default=sa.text("new_id()"), nullable=False),
        sa.Column("external_id", sa.Text(), nullable=True),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("description", sa.Text(), nullable=True),
        sa.Column("line_id", sa.Uuid(), nullable=True),
        sa.Column("site", sa.Text(), nullable=True),
        sa.Column("status", sa.Text(), server_default="planned", nullable=False),
        sa.Column("contractor", sa.Text(), nullable=True),
        sa.Column("due_on", sa.Date(), nullable=True),
        sa.Column("needs_disconnection", sa.Boolean(), nullable=False),
        sa.Column("estimated_cost", sa.Double(), nullable=True),
        sa.Column("estimated_hours", sa.Double(), nullable=True),
        sa.Column("actual_cost", sa.Double(), nullable=True),
        sa.Column("actual_hours", sa.Double(), nullable=True),
        sa.Column("origin_kind", sa.Text(), nullable=True),
        sa.Column("origin_id", sa.Text(), nullable=True),
        sa.Column("ordered_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("done_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("cancelled_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("cancellation_reason", sa.Text(), nullable=True),
        sa.Column("task_count", sa.Integer(), server_default=sa.text("0"), nullable=False),
        sa.Column("open_task_count", sa.Integer(), server_default=sa.text("0"), nullable=False),
        sa.Column("done_task_count", sa.Integer(), server_default=sa.text("0"), nullable=False),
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
            "(line_id IS NULL) <> (site IS NULL)", name=op.f("ck_work_orders_placed")
        ),
        sa.ForeignKeyConstraint(["line_id"], ["lines.id"], name=op.f("fk_work_orders_line_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_work_orders")),
        sa.UniqueConstraint("external_id", name=op.f("uq_work_orders_external_id")),
    )
    op.create_index(op.f("ix_work_orders_line_id"), "work_orders", ["line_id"], unique=False)
    op.create_index(
        op.f("ix_work_orders_origin_kind_origin_id"),
        "work_orders",
        ["origin_kind", "origin_id"],
        unique=False,
    )
    op.create_index(
        op.f("ix_work_orders_status_due_on"), "work_orders", ["status", "due_on"], unique=False
    )
    op.create_table(
        "work_order_reminders",
        sa.Column("work_order_id", sa.Uuid(), nullable=False),
        sa.Column("due_on", sa.Date(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("sent_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["work_order_id"],
            ["work_orders.id"],
            name=op.f("fk_work_order_reminders_work_order_id"),
        ),
        sa.PrimaryKeyConstraint("work_order_id", name=op.f("pk_work_order_reminders")),
    )
    op.create_table(
        "work_tasks",
        sa.Column("id", sa.Uuid(), server_default=sa.text("new_id()"), nullable=False),
        sa.Column("work_order_id", sa.Uuid(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("pylon_id", sa.Uuid(), nullable=True),
        sa.Column("component_id", sa.Uuid(), nullable=True),
        sa.Column("deviation_ids", postgresql.ARRAY(sa.Uuid()), nullable=False),
        sa.Column("description", sa.Text(), nullable=True),
        sa.Column("material", sa.Text(), nullable=True),
        sa.Column("quantity", sa.Double(), nullable=True),
        sa.Column("status", sa.Text(), server_default="open", nullable=False),
        sa.Column("done_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("new_component_id", sa.Uuid(), nullable=True),
        sa.Column("remark", sa.Text(), nullable=True),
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
            ["component_id"], ["components.id"], name=op.f("fk_work_tasks_component_id")
        ),
        sa.ForeignKeyConstraint(
            ["new_component_id"], ["components.id"], name=op.f("fk_work_tasks_new_component_id")
        ),
        sa.ForeignKeyConstraint(["pylon_id"], ["pylons.id"], name=op.f("fk_work_tasks_pylon_id")),
        sa.ForeignKeyConstraint(
            ["work_order_id"], ["work_orders.id"], name=op.f("fk_work_tasks_work_order_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_work_tasks")),
    )
    op.create_index(
        op.f("ix_work_tasks_component_id"), "work_tasks", ["component_id"], unique=False
    )
    op.create_index(
        op.f("ix_work_tasks_deviation_ids"),
        "work_tasks",
        ["deviation_ids"],
        unique=False,
        postgresql_using="gin",
    )
    op.create_index(
        "ix_work_tasks_open",
        "work_tasks",
        ["work_order_id"],
        unique=False,
        postgresql_where=sa.text("status = 'open'"),
    )
    op.create_index(op.f("ix_work_tasks_pylon_id"), "work_tasks", ["pylon_id"], unique=False)
    op.create_index(
        op.f("ix_work_tasks_work_order_id_id"), "work_tasks", ["work_order_id", "id"], unique=False
    )
    op.execute("CALL track_changes('work_orders', 'work_order')")
    op.execute("CALL track_changes('work_tasks', 'work_task')")
