"""Plans"""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects import postgresql

revision = "0020"
down_revision = "0019"


def upgrade() -> None:
    op.create_table(
        "plans",
        sa.Column("id", sa.Uuid(), server_default=sa.text("new_id()"), nullable=False),
        sa.Column("external_id", sa.Text(), nullable=True),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("currency", sa.Text(), nullable=False),
        sa.Column(
            "limits", postgresql.JSONB(none_as_null=True, astext_type=sa.Text()), nullable=False
        ),
        sa.Column("job_id", sa.Uuid(), nullable=False),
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
        sa.ForeignKeyConstraint(["job_id"], ["job_data.job_id"], name=op.f("fk_plans_job_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_plans")),
        sa.UniqueConstraint("external_id", name=op.f("uq_plans_external_id")),
    )
    op.create_index(op.f("ix_plans_job_id"), "plans", ["job_id"], unique=False)
    op.create_table(
        "plan_adoptions",
        sa.Column("id", sa.Uuid(), server_default=sa.text("new_id()"), nullable=False),
        sa.Column("plan_id", sa.Uuid(), nullable=False),
        sa.Column("job_id", sa.Uuid(), nullable=False),
        sa.Column("adopted_by", sa.Text(), nullable=False),
        sa.Column("created", sa.Integer(), nullable=False),
        sa.Column("kept", sa.Integer(), nullable=False),
        sa.Column("replaced", sa.Integer(), nullable=False),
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
            ["job_id"], ["job_data.job_id"], name=op.f("fk_plan_adoptions_job_id")
        ),
        sa.ForeignKeyConstraint(["plan_id"], ["plans.id"], name=op.f("fk_plan_adoptions_plan_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_plan_adoptions")),
        sa.UniqueConstraint("plan_id", "job_id", name=op.f("uq_plan_adoptions_plan_id_job_id")),
    )
    op.create_index(op.f("ix_plan_adoptions_job_id"), "plan_adoptions", ["job_id"], unique=False)
    op.add_column("plan_items", sa.Column("plan_id", sa.Uuid(), nullable=True))
    op.add_column("plan_items", sa.Column("component_id", sa.Uuid(), nullable=True))
    op.add_column("plan_items", sa.Column("district", sa.Text(), nullable=True))
    op.add_column("plan_items", sa.Column("benefit", sa.Double(), nullable=True))
    op.add_column("plan_items", sa.Column("estimated_for_year", sa.Integer(), nullable=True))
    op.add_column(
        "plan_items",
        sa.Column("revised", sa.Boolean(), server_default=sa.text("false"), nullable=False),
    )
    op.add_column(
        "plan_items",
        sa.Column("locked", sa.Boolean(), server_default=sa.text("false"), nullable=False),
    )
    op.add_column("plan_items", sa.Column("work_order_id", sa.Uuid(), nullable=True))
    op.add_column("plan_items", sa.Column("job_id", sa.Uuid(), nullable=True))
    op.add_column("plan_items", sa.Column("replaced_by_job_id", sa.Uuid(), nullable=True))
    op.add_column("plan_items", sa.Column("candidate_id", sa.Text(), nullable=True))
    op.add_column("plan_items", sa.Column("alternative", sa.Text(), nullable=True))
    op.add_column("plan_items", sa.Column("group", sa.Text(), nullable=True))
    op.add_column(
        "plan_items",
        sa.Column(
            "options",
            postgresql.JSONB(none_as_null=True, astext_type=sa.Text()),
            server_default=sa.text("'[]'::jsonb"),
            nullable=False,
        ),
    )
    op.add_column(
        "plan_items",
        sa.Column(
            "tasks", postgresql.JSONB(none_as_null=True, astext_type=sa.Text()), nullable=True
        ),
    )
    op.alter_column("plan_items", "line_id", existing_type=sa.UUID(), nullable=True)
    op.create_index(
        op.f("ix_plan_items_component_id"), "plan_items", ["component_id"], unique=False
    )
    op.create_index(op.f("ix_plan_items_job_id"), "plan_items", ["job_id"], unique=False)
    op.create_index(op.f("ix_plan_items_plan_id"), "plan_items", ["plan_id"], unique=False)
    op.create_unique_constraint(
        op.f("uq_plan_items_work_order_id"), "plan_items", ["work_order_id"]
    )
    op.create_foreign_key(
        op.f("fk_plan_items_replaced_by_job_id"),
        "plan_items",
        "job_data",
        ["replaced_by_job_id"],
        ["job_id"],
    )
    op.create_foreign_key(
        op.f("fk_plan_items_job_id"), "plan_items", "job_data", ["job_id"], ["job_id"]
    )
    op.create_foreign_key(
        op.f("fk_plan_items_work_order_id"), "plan_items", "work_orders", ["work_order_id"], ["id"]
    )
    op.create_foreign_key(
        op.f("fk_plan_items_component_id"), "plan_items", "components", ["component_id"], ["id"]
    )
    op.create_foreign_key(op.f("fk_plan_items_plan_id"), "plan_items", "plans", ["plan_id"], ["id"])
    op.create_check_constraint(
        op.f("ck_plan_items_one_place"), "plan_items", "line_id IS NULL OR component_id IS NULL"
    )
    op.execute("CALL track_changes('plans', 'plan')")
    op.execute("CALL track_changes('plan_adoptions', 'plan_adoption')")
    op.execute("CALL append_only('plan_adoptions')")
