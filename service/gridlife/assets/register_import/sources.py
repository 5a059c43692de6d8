"""What each source has delivered, and retiring what it no longer has."""

from gridlife.assets.register_import.notices import notice
from gridlife.assets.register_import.staging import Staging
from gridlife.assets.register_import.tables import Delivery
from gridlife.assets.register_import.writing import Counts
from gridlife.kit.schemas import Notice

_MENTIONED = """SELECT id FROM line_plan UNION ALL SELECT id FROM pylon_plan
    UNION ALL SELECT id FROM component_plan WHERE row IS NOT NULL"""


def remember(staging: Staging) -> None:
    """A line or pylon that was there already, and that rows merely sit on, is not the source's."""
    staging.run("""
        INSERT INTO register_deliveries (source, record_id)
        SELECT :source, id FROM (
            SELECT id FROM line_plan WHERE own OR is_new
            UNION ALL SELECT id FROM pylon_plan WHERE own OR is_new
            UNION ALL SELECT id FROM component_plan WHERE row IS NOT NULL) delivered
        ON CONFLICT DO NOTHING""")


def retire_absent(staging: Staging, counts: Counts) -> list[Notice]:
    """Spares what another source delivers, and a line or pylon with something left on it."""
    staging.analyse(Delivery.__tablename__)
    staging.table(
        "absent",
        f"""SELECT record_id AS id, EXISTS (SELECT FROM register_deliveries other
                WHERE other.record_id = d.record_id AND other.source <> d.source) AS shared
        FROM register_deliveries d WHERE source = :source
            AND NOT EXISTS (SELECT FROM ({_MENTIONED}) here WHERE here.id = d.record_id)""",
    )
    bears = "EXISTS (SELECT FROM {} c WHERE c.{} = o.id AND c.retired_at IS NULL)"
    occupied = {
        "component": "false",
        "pylon": bears.format("components", "pylon_id"),
        "line": f"{bears.format('components', 'line_id')} OR {bears.format('pylons', 'line_id')}",
    }
    spared = 0
    for level in ("component", "pylon", "line"):
        gone = "a.id = o.id AND NOT a.shared AND o.retired_at IS NULL"
        counts[level].retired += staging.run(f"""
            UPDATE {level}s o
            SET retired_at = :now, retirement_reason = left(:absent || :source, 200)
            FROM absent a WHERE {gone} AND NOT ({occupied[level]})""").rowcount
        spared += staging.run(f"DELETE FROM absent a USING {level}s o WHERE {gone}").rowcount
    # What was retired stays the source's own, in case it comes back.
    staging.run("""DELETE FROM register_deliveries d USING absent a
        WHERE d.source = :source AND d.record_id = a.id AND a.shared""")
    return [notice("absent_but_in_use", count=spared)] if spared else []
