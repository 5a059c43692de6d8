"""An index of flagged observations"""

import sqlalchemy as sa
from alembic import op

revision = "0016"
down_revision = "0015"


def upgrade() -> None:
    op.create_index(
        "ix_observations_flagged",
        "observations",
        ["id"],
        unique=False,
        postgresql_where=sa.text(
            "danger_to_public OR climbing_ban OR unwanted_component OR unwanted_design"
        ),
    )
