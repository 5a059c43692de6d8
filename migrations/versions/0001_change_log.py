"""Ids, record versions and the change log."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0001"
down_revision = None

# UUID version 7: 48 bits of milliseconds, the version, 12 bits of fraction, then random bits.
NEW_ID = """
CREATE FUNCTION new_id() RETURNS uuid LANGUAGE plpgsql VOLATILE AS $$
DECLARE
    micros bigint := date_part('epoch', clock_timestamp()) * 1000000;
BEGIN
    RETURN encode(
        int8send(((micros / 1000) << 16) | 28672 | (mod(micros, 1000) * 4096 / 1000))
        || substring(uuid_send(gen_random_uuid()) FROM 9), 'hex');
END $$
"""

CURRENT_CHANGE_SET = """
CREATE FUNCTION current_change_set() RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
    set_id bigint := nullif(current_setting('gridlife.change_set', true), '');
BEGIN
    IF set_id IS NULL THEN
        INSERT INTO change_sets (actor, actor_id) VALUES (
            coalesce(nullif(current_setting('gridlife.actor', true), ''), session_user),
            nullif(current_setting('gridlife.actor_id', true), ''))
        RETURNING id INTO set_id;
        PERFORM set_config('gridlife.change_set', set_id::text, true);
    END IF;
    RETURN set_id;
END $$
"""

RAISE_VERSION = """
CREATE FUNCTION raise_version() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF NEW IS DISTINCT FROM OLD THEN
        NEW.version := OLD.version + 1;
        NEW.updated_at := now();
    END IF;
    RETURN NEW;
END $$
"""

# Once per statement, so that an import is logged in one insert. The arguments are the resource's
# name and the columns whose values must stay out of the log.
LOG_CHANGES = """
CREATE FUNCTION log_changes() RETURNS trigger LANGUAGE plpgsql SET enable_nestloop = off AS $$
DECLARE
    unlogged text[] := TG_ARGV[1]::text[] || ARRAY['version', 'updated_at'];
    set_id bigint;
BEGIN
    IF NOT EXISTS (SELECT FROM changed) THEN
        RETURN NULL;
    END IF;
    set_id := current_change_set();
    IF TG_OP = 'INSERT' THEN
        INSERT INTO changes (change_set_id, resource, record_id, action)
        SELECT set_id, TG_ARGV[0], id, 'created' FROM changed;
    ELSIF TG_OP = 'DELETE' THEN
        INSERT INTO changes (change_set_id, resource, record_id, action, before)
        SELECT set_id, TG_ARGV[0], id, 'deleted', to_jsonb(changed) - unlogged FROM changed;
    ELSE
        -- EXECUTE plans it anew each time: a plan kept from one row would be wrong for a million.
        EXECUTE $query$
            INSERT INTO changes (change_set_id, resource, record_id, action, before, after)
            SELECT $1, $2, id,
                CASE WHEN before -> 'retired_at' = 'null' THEN 'retired' ELSE 'updated' END,
                before, after
            FROM (
                SELECT id, to_jsonb(unchanged) AS was, to_jsonb(changed) - $3 AS became
                FROM changed JOIN unchanged USING (id)
                WHERE changed.version <> unchanged.version OFFSET 0
            ) AS pair, LATERAL (
                SELECT jsonb_object_agg(key, was -> key) AS before,
                    jsonb_object_agg(key, value) AS after
                FROM jsonb_each(became) WHERE value <> was -> key
            ) AS difference
        $query$ USING set_id, TG_ARGV[0], unlogged;
    END IF;
    RETURN NULL;
END $$
"""

TRACK_CHANGES = """
CREATE PROCEDURE track_changes(tracked regclass, resource text, unlogged text[] DEFAULT '{}')
LANGUAGE plpgsql AS $$
DECLARE
    logging text := 'FOR EACH STATEMENT EXECUTE FUNCTION log_changes('
        || quote_literal(resource) || ', ' || quote_literal(unlogged) || ')';
BEGIN
    EXECUTE 'CREATE OR REPLACE TRIGGER raise_version BEFORE UPDATE ON ' || tracked
        || ' FOR EACH ROW EXECUTE FUNCTION raise_version()';
    EXECUTE 'CREATE OR REPLACE TRIGGER log_insert AFTER INSERT ON ' || tracked
        || ' REFERENCING NEW TABLE AS changed ' || logging;
    EXECUTE 'CREATE OR REPLACE TRIGGER log_update AFTER UPDATE ON ' || tracked
        || ' REFERENCING OLD TABLE AS unchanged NEW TABLE AS changed ' || logging;
    EXECUTE 'CREATE OR REPLACE TRIGGER log_delete AFTER DELETE ON ' || tracked
        || ' REFERENCING OLD TABLE AS changed ' || logging;
END $$
"""

REFUSE_CHANGE = """
CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP = 'UPDATE'
        AND to_jsonb(NEW) - TG_ARGV[0]::text[] = to_jsonb(OLD) - TG_ARGV[0]::text[] THEN
        RETURN NEW;
    END IF;
    RAISE restrict_violation USING MESSAGE = TG_TABLE_NAME || ' is append-only';
END $$
"""

# Rows of such a table are never deleted, and only the named columns may change.
APPEND_ONLY = """
CREATE PROCEDURE append_only(guarded regclass, changeable text[] DEFAULT '{}')
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE 'CREATE OR REPLACE TRIGGER append_only BEFORE UPDATE OR DELETE ON ' || guarded
        || ' FOR EACH ROW EXECUTE FUNCTION refuse_change(' || quote_literal(changeable) || ')';
    EXECUTE 'CREATE OR REPLACE TRIGGER never_emptied BEFORE TRUNCATE ON ' || guarded
        || ' EXECUTE FUNCTION refuse_change()';
END $$
"""


def upgrade() -> None:
    op.create_table(
        "change_sets",
        sa.Column("id", sa.BigInteger, sa.Identity(), primary_key=True),
        sa.Column("position", sa.BigInteger, unique=True),
        sa.Column("actor", sa.Text, nullable=False),
        sa.Column("actor_id", sa.Text),
        sa.Column(
            "changed_at", sa.DateTime(timezone=True), server_default=sa.func.now(), nullable=False
        ),
    )
    op.create_index(
        "ix_change_sets_id", "change_sets", ["id"], postgresql_where=sa.text("position IS NULL")
    )
    op.create_table(
        "changes",
        sa.Column("change_set_id", sa.BigInteger, primary_key=True),
        sa.Column("id", sa.BigInteger, sa.Identity(), primary_key=True),
        sa.Column("resource", sa.Text, nullable=False),
        sa.Column("record_id", sa.Uuid, nullable=False, index=True),
        sa.Column("action", sa.Text, nullable=False),
        sa.Column("before", JSONB),
        sa.Column("after", JSONB),
    )
    for routine in (
        NEW_ID,
        CURRENT_CHANGE_SET,
        RAISE_VERSION,
        LOG_CHANGES,
        TRACK_CHANGES,
        REFUSE_CHANGE,
        APPEND_ONLY,
    ):
        op.execute(routine)
    op.execute("CALL append_only('changes')")
    op.execute("CALL append_only('change_sets', '{position}')")
