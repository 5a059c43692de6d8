"""Job retention and request ids."""

import sqlalchemy as sa
from alembic import op

revision = "0028"
down_revision = "0027"

LINK_EARLIER_JOBS = """
INSERT INTO job_links (job_id, rests_on_id)
SELECT id, rerun_of_id FROM jobs WHERE rerun_of_id IS NOT NULL
UNION
SELECT own.job_id, jobs.id
FROM job_data AS own, regexp_matches(own.inputs, 'job_id":"([0-9a-f-]{36})"', 'g') AS named
JOIN jobs ON jobs.id::text = named[1]
"""


def upgrade() -> None:
    op.add_column("jobs", sa.Column("request_id", sa.Text(), nullable=True))
    op.add_column("jobs", sa.Column("pruned_at", sa.DateTime(timezone=True), nullable=True))
    op.create_table(
        "job_links",
        sa.Column("job_id", sa.Uuid(), nullable=False),
        sa.Column("rests_on_id", sa.Uuid(), nullable=False),
        sa.ForeignKeyConstraint(["job_id"], ["jobs.id"], name=op.f("fk_job_links_job_id")),
        sa.ForeignKeyConstraint(
            ["rests_on_id"], ["job_data.job_id"], name=op.f("fk_job_links_rests_on_id")
        ),
        sa.PrimaryKeyConstraint("job_id", "rests_on_id", name=op.f("pk_job_links")),
    )
    op.create_index(op.f("ix_job_links_rests_on_id"), "job_links", ["rests_on_id"], unique=False)
    op.execute(sa.text(LINK_EARLIER_JOBS.replace(":", r"\:")))
