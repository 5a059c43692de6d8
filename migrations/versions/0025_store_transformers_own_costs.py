"""Store transformers' own costs"""

revision = "0025"
down_revision = "0024"


def upgrade() -> None:
    pass
    op.execute("CALL track_changes('transformer_costs', 'transformer_costs')")
