"""Power transformers"""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects import postgresql

revision = "0021"
down_revision = "0020"

# However a transformer is replaced, its successor keeps what belongs to the place.
HAND_ON = """
CREATE FUNCTION hand_on_transformer_place() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO transformer_designs
        (id, name, district, role, voltage_kv, secondary_voltage_kv, surge_arrester)
    SELECT NEW.id, name, district, role, voltage_kv, secondary_voltage_kv, surge_arrester
    FROM transformer_designs WHERE id = NEW.replaces_id
    ON CONFLICT (id) DO NOTHING;
    RETURN NULL;
END $$
"""
ON_REPLACEMENT = """
CREATE TRIGGER hand_on_transformer_place AFTER INSERT OR UPDATE OF replaces_id ON components
FOR EACH ROW WHEN (NEW.kind = 'power_transformer' AND NEW.replaces_id IS NOT NULL)
EXECUTE FUNCTION hand_on_transformer_place()
"""


def upgrade() -> None:
    op.create_table(
        "transformer_terms",
        sa.Column("id", sa.Uuid(), server_default=sa.text("new_id()"), nullable=False),
        sa.Column("category", sa.Text(), nullable=False),
        sa.Column("models", postgresql.ARRAY(sa.Text()), nullable=False),
        sa.Column("leads_to", postgresql.ARRAY(sa.Text()), nullable=False),
        sa.Column("treats_oil", sa.Boolean(), server_default=sa.text("false"), nullable=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("name_en", sa.Text(), nullable=False),
        sa.Column("name_nb", sa.Text(), nullable=False),
        sa.Column("aliases", postgresql.ARRAY(sa.Text()), nullable=False),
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
        sa.PrimaryKeyConstraint("id", name=op.f("pk_transformer_terms")),
        sa.UniqueConstraint("code", name=op.f("uq_transformer_terms_code")),
    )
    op.create_table(
        "transformer_designs",
        sa.Column("id", sa.Uuid(), nullable=False),
        sa.Column("name", sa.Text(), nullable=True),
        sa.Column("district", sa.Text(), nullable=True),
        sa.Column("manufacturer", sa.Text(), nullable=True),
        sa.Column("serial_number", sa.Text(), nullable=True),
        sa.Column("role", sa.Text(), nullable=True),
        sa.Column("rating_mva", sa.Double(), nullable=True),
        sa.Column("voltage_kv", sa.Double(), nullable=True),
        sa.Column("secondary_voltage_kv", sa.Double(), nullable=True),
        sa.Column("oil_mass_kg", sa.Double(), nullable=True),
        sa.Column("oil_density_kg_m3", sa.Double(), nullable=True),
        sa.Column("paper", sa.Text(), nullable=True),
        sa.Column("breathing", sa.Text(), nullable=True),
        sa.Column("cooling", sa.Text(), nullable=True),
        sa.Column("hot_spot_c", sa.Double(), nullable=True),
        sa.Column("inhibited_oil", sa.Boolean(), nullable=True),
        sa.Column("corrosive_oil", sa.Boolean(), nullable=True),
        sa.Column("passivated_oil", sa.Boolean(), nullable=True),
        sa.Column("leakage_flux", sa.Boolean(), nullable=True),
        sa.Column("tap_changer", sa.Text(), nullable=True),
        sa.Column("tap_changer_gas_exchange", sa.Boolean(), nullable=True),
        sa.Column("core_steel", sa.Text(), nullable=True),
        sa.Column("core_through_bolts", sa.Boolean(), nullable=True),
        sa.Column("surge_arrester", sa.Boolean(), nullable=True),
        sa.Column("barriers", postgresql.ARRAY(sa.Text()), nullable=True),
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
        sa.ForeignKeyConstraint(["id"], ["components.id"], name=op.f("fk_transformer_designs_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_transformer_designs")),
    )
    op.create_table(
        "transformer_events",
        sa.Column("id", sa.Uuid(), server_default=sa.text("new_id()"), nullable=False),
        sa.Column("occurred_on", sa.Date(), nullable=False),
        sa.Column("duration_minutes", sa.Double(), nullable=True),
        sa.Column("external_id", sa.Text(), nullable=True),
        sa.Column("transformer_id", sa.Uuid(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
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
        sa.ForeignKeyConstraint(
            ["kind"], ["transformer_terms.code"], name=op.f("fk_transformer_events_kind")
        ),
        sa.ForeignKeyConstraint(
            ["transformer_id"], ["components.id"], name=op.f("fk_transformer_events_transformer_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_transformer_events")),
        sa.UniqueConstraint("external_id", name=op.f("uq_transformer_events_external_id")),
    )
    op.create_index(
        op.f("ix_transformer_events_transformer_id_occurred_on"),
        "transformer_events",
        ["transformer_id", "occurred_on"],
        unique=False,
    )
    op.create_table(
        "transformer_measures",
        sa.Column("id", sa.Uuid(), server_default=sa.text("new_id()"), nullable=False),
        sa.Column("done_on", sa.Date(), nullable=False),
        sa.Column("cost", sa.Double(), nullable=True),
        sa.Column("external_id", sa.Text(), nullable=True),
        sa.Column("transformer_id", sa.Uuid(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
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
        sa.ForeignKeyConstraint(
            ["kind"], ["transformer_terms.code"], name=op.f("fk_transformer_measures_kind")
        ),
        sa.ForeignKeyConstraint(
            ["transformer_id"],
            ["components.id"],
            name=op.f("fk_transformer_measures_transformer_id"),
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_transformer_measures")),
        sa.UniqueConstraint("external_id", name=op.f("uq_transformer_measures_external_id")),
    )
    op.create_index(
        op.f("ix_transformer_measures_transformer_id_done_on"),
        "transformer_measures",
        ["transformer_id", "done_on"],
        unique=False,
    )
    op.execute("CALL track_changes('transformer_designs', 'transformer_design')")
    op.execute("CALL track_changes('transformer_terms', 'transformer_term')")
    op.execute("CALL track_changes('transformer_events', 'transformer_event')")
    op.execute("CALL track_changes('transformer_measures', 'transformer_measure')")
    op.execute(HAND_ON)
    op.execute(ON_REPLACEMENT)
