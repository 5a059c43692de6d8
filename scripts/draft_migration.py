"""Draft the next migration from the difference between the tables and the migrations so far.

    .venv/bin/python scripts/draft_migration.py "What it adds" [TABLE ...]

Naming tables limits the draft to them. Read the draft: triggers and data are yours to add.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from alembic import command
from alembic.script import ScriptDirectory

import gridlife.server.app  # noqa: F401  (loads every table)
from gridlife.kit.database import connect
from gridlife.kit.migrations import configuration
from gridlife.server.embedded.postgres import Postgres


def main(message: str, *tables: str) -> None:
    config = configuration()
    with tempfile.TemporaryDirectory() as folder, Postgres(Path(folder), durable=False) as server:
        with connect(server.ensure_database("draft")).begin() as connection:
            config.attributes.update(connection=connection, tables=tables)
            command.upgrade(config, "head")
            number = int(ScriptDirectory.from_config(config).get_current_head() or 0) + 1
            draft = command.revision(config, message, autogenerate=True, rev_id=f"{number:04}")
        path = Path(draft.path)
    lines = path.read_text().splitlines(keepends=True)
    path.write_text("".join(line for line in lines if "# ###" not in line))
    for step in (["check", "--fix-only"], ["format"]):
        subprocess.run([sys.executable, "-m", "ruff", *step, "--quiet", path], check=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
