"""Files of imports"""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "job_file_chunks",
        sa.Column("job_id", sa.Uuid(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(["job_id"], ["jobs.id"], name=op.f("fk_job_file_chunks_job_id")),
        sa.PrimaryKeyConstraint("job_id", "number", name=op.f("pk_job_file_chunks")),
    )
    # The chunks are compressed already.
    op.execute("ALTER TABLE job_file_chunks ALTER content SET STORAGE EXTERNAL")
