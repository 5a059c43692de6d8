"""senders of observations"""

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    op.add_column("observations", sa.Column("sent_by", sa.Text(), nullable=True))
    op.add_column("observations", sa.Column("sent_by_id", sa.Text(), nullable=True))
    op.add_column(
        "observations",
        sa.Column(
            "corrects_own_only", sa.Boolean(), server_default=sa.text("false"), nullable=False
        ),
    )
    # A correction that came before its original may be held when that arrives.
    changeable = (
        "status, held_reason, pylon_id, component_id, observed_at, superseded, "
        "reviewed_by, reviewed_at, review_remark, version, updated_at"
    )
    op.execute(f"CALL append_only('observations', '{{{changeable}}}')")
