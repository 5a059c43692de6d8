"""Decisions and plan items"""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects import postgresql

revision = "0015"
down_revision = "0014"

# The foreign key keeps a decision's job from being deleted, and this from being changed.
KEEP_SIGNED_JOB = """
CREATE FUNCTION keep_signed_{table}() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF EXISTS (SELECT FROM decisions WHERE job_id = OLD.{column}) THEN
        RAISE restrict_violation USING MESSAGE = 'a signed decision rests on this job';
    END IF;
    RETURN NEW;
END $$
"""


def upgrade() -> None:
    op.create_table(
        "plan_items",
        sa.Column("id", sa.Uuid(), server_default=sa.text("new_id()"), nullable=False),
        sa.Column("external_id", sa.Text(), nullable=True),
        sa.Column("line_id", sa.Uuid(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("year", sa.Integer(), nullable=False),
        sa.Column("deadline_on", sa.Date(), nullable=True),
        sa.Column("cost", sa.Double(), nullable=False),
        sa.Column("currency", sa.Text(), nullable=False),
        sa.Column("hours", sa.Double(), nullable=True),
        sa.Column("status", sa.Text(), server_default="planned", nullable=False),
        sa.Column("cancellation_reason", sa.Text(), nullable=True),
        sa.Column("decision_id", sa.Uuid(), nullable=True),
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
            "year <= EXTRACT(year FROM deadline_on)", name=op.f("ck_plan_items_in_time")
        ),
        sa.ForeignKeyConstraint(["line_id"], ["lines.id"], name=op.f("fk_plan_items_line_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_plan_items")),
        sa.UniqueConstraint("decision_id", name=op.f("uq_plan_items_decision_id")),
        sa.UniqueConstraint("external_id", name=op.f("uq_plan_items_external_id")),
    )
    op.create_index(op.f("ix_plan_items_line_id"), "plan_items", ["line_id"], unique=False)
    op.create_index(op.f("ix_plan_items_year_id"), "plan_items", ["year", "id"], unique=False)
    op.create_table(
        "decisions",
        sa.Column("id", sa.Uuid(), server_default=sa.text("new_id()"), nullable=False),
        sa.Column("assessment_id", sa.Uuid(), nullable=False),
        sa.Column("line_id", sa.Uuid(), nullable=False),
        sa.Column("job_id", sa.Uuid(), nullable=True),
        sa.Column("alternative", sa.Text(), nullable=False),
        sa.Column("recommended_alternative", sa.Text(), nullable=True),
        sa.Column("follows_recommendation", sa.Boolean(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=True),
        sa.Column("signed_by", sa.Text(), nullable=False),
        sa.Column("signed_by_id", sa.Text(), nullable=False),
        sa.Column("signed_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column(
            "acknowledged_outdated",
            postgresql.JSONB(none_as_null=True, astext_type=sa.Text()),
            nullable=False,
        ),
        sa.Column("follow_up", sa.Text(), nullable=False),
        sa.Column("work_order_id", sa.Uuid(), nullable=True),
        sa.Column("plan_item_id", sa.Uuid(), nullable=True),
        sa.Column("planned_year", sa.Integer(), nullable=True),
        sa.Column("due_on", sa.Date(), nullable=True),
        sa.Column("next_survey_on", sa.Date(), nullable=True),
        sa.Column("supersedes_id", sa.Uuid(), nullable=True),
        sa.Column(
            "earlier_follow_up",
            postgresql.JSONB(none_as_null=True, astext_type=sa.Text()),
            nullable=False,
        ),
        sa.Column(
            "warnings", postgresql.JSONB(none_as_null=True, astext_type=sa.Text()), nullable=False
        ),
        sa.Column("basis_json", sa.Text(), nullable=False),
        sa.Column("basis_sha256", sa.Text(), nullable=False),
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
            "basis_sha256 = encode(sha256(convert_to(basis_json, 'UTF8')), 'hex')",
            name=op.f("ck_decisions_digest"),
        ),
        sa.CheckConstraint(
            "follows_recommendation OR reason IS NOT NULL", name=op.f("ck_decisions_reasoned")
        ),
        sa.CheckConstraint("supersedes_id <> id", name=op.f("ck_decisions_supersedes_another")),
        sa.ForeignKeyConstraint(
            ["assessment_id"], ["assessments.id"], name=op.f("fk_decisions_assessment_id")
        ),
        sa.ForeignKeyConstraint(["job_id"], ["job_data.job_id"], name=op.f("fk_decisions_job_id")),
        sa.ForeignKeyConstraint(
            ["line_id", "supersedes_id"],
            ["decisions.line_id", "decisions.id"],
            name=op.f("fk_decisions_line_id_supersedes_id"),
        ),
        sa.ForeignKeyConstraint(["line_id"], ["lines.id"], name=op.f("fk_decisions_line_id")),
        sa.ForeignKeyConstraint(
            ["plan_item_id"], ["plan_items.id"], name=op.f("fk_decisions_plan_item_id")
        ),
        sa.ForeignKeyConstraint(
            ["work_order_id"], ["work_orders.id"], name=op.f("fk_decisions_work_order_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_decisions")),
        sa.UniqueConstraint("assessment_id", name=op.f("uq_decisions_assessment_id")),
        sa.UniqueConstraint("line_id", "id", name=op.f("uq_decisions_line_id_id")),
        sa.UniqueConstraint("supersedes_id", name=op.f("uq_decisions_supersedes_id")),
    )
    op.create_index(op.f("ix_decisions_job_id"), "decisions", ["job_id"], unique=False)
    op.create_index(
        "uq_decisions_first",
        "decisions",
        ["line_id"],
        unique=True,
        postgresql_where=sa.text("supersedes_id IS NULL"),
    )
    op.create_foreign_key(
        op.f("fk_plan_items_decision_id"),
        "plan_items",
        "decisions",
        ["decision_id"],
        ["id"],
        initially="DEFERRED",
        deferrable=True,
    )
    op.execute("CALL track_changes('plan_items', 'plan_item')")
    op.execute("CALL track_changes('decisions', 'decision', '{basis_json}')")
    op.execute("CALL append_only('decisions')")
    for table, column in (("jobs", "id"), ("job_data", "job_id")):
        op.execute(KEEP_SIGNED_JOB.format(table=table, column=column))
        op.execute(
            f"CREATE TRIGGER keep_signed BEFORE UPDATE ON {table} "
            f"FOR EACH ROW EXECUTE FUNCTION keep_signed_{table}()"
        )
