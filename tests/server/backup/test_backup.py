"""Backing up a running service, and restoring it into another Postgres cluster."""

import json
import os
import signal
import subprocess
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from types import SimpleNamespace

import psycopg
import pytest
from click.testing import CliRunner
from sqlalchemy import make_url
from sqlalchemy.orm import Session

from gridlife.kit import migrations
from gridlife.kit.database import connect
from gridlife.server.backup import archive, postgres, restoring, saving
from gridlife.server.backup.archive import BackupError
from gridlife.server.cli import main
from gridlife.server.embedded.directory import DataDirectory
from gridlife.server.embedded.stack import GRIDLIFE, Stack
from gridlife.server.embedded.valkey import Valkey
from tests.contract.releases.sample import put_photo, sign
from tests.support import assessments, eventually, http
from tests.support.grid import all_items, make_line, observation, upload
from tests.support.http import finish, ok, problem, unique
from tests.support.peer import Peer
from tests.support.stack import RealStack, clean_environment

pytestmark = pytest.mark.slow

OUTBOUND = {"GRIDLIFE_OUTBOUND_HOSTS": "127.0.0.1:*"}
SCHEMA = """
    SELECT conrelid::regclass || pg_get_constraintdef(oid) FROM pg_constraint
    WHERE connamespace = 'public'::regnamespace
    UNION ALL SELECT pg_get_triggerdef(oid) || tgenabled::text FROM pg_trigger
    WHERE NOT tgisinternal
    UNION ALL SELECT indexdef FROM pg_indexes WHERE schemaname = 'public' ORDER BY 1
"""


def gridlife(*arguments, url=""):
    env = clean_environment(GRIDLIFE_DATABASE_URL=url)
    return subprocess.run([*GRIDLIFE, *arguments], env=env, capture_output=True, text=True)


def query(url, statement):
    with psycopg.connect(url.replace("+psycopg", "")) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else None


def tables_in(url):
    return query(url, "SELECT tablename FROM pg_tables WHERE schemaname = 'public'")


def rows_in(path):
    with archive.reading(path) as saved:
        return {
            name: set(b"".join(saved.content(name)).splitlines()) for name in saved.manifest.tables
        }


@contextmanager
def transaction(url):
    engine = connect(url)
    try:
        with Session(engine) as session, session.begin():
            yield session
    finally:
        engine.dispose()


def load(path, url):
    with archive.reading(path) as saved, transaction(url) as session:
        left_out = restoring.load(session, saved)
        migrations.upgrade(session)
        return left_out


def rewritten(source, target, change):
    """A backup with true checksums, whose manifest and members `change` has edited."""
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        members = {name: old.read(name) for name in old.namelist()}
        change(manifest := json.loads(members[archive.MANIFEST]), members)
        for name, content in (members | {archive.MANIFEST: json.dumps(manifest)}).items():
            new.writestr(name, content)
    return target


@pytest.fixture
def empty(cluster):
    return cluster.postgres.ensure_database(unique("empty"))


@pytest.fixture(scope="module")
def lost(cluster, tmp_path_factory):
    """A service that was backed up while it ran, went on for a while, and is now gone."""
    folder = tmp_path_factory.mktemp("lost")
    with Peer() as receiver:
        with RealStack(cluster, folder, OUTBOUND) as stack:
            api = stack.start().client()
            line, pylons = assessments.graded_line(api, name="Åsen")
            seen = observation(pylons[0], 2, remark='a\tb\nc "\\N" \\. ø')
            upload(api, seen)
            photo = ok(put_photo(api, seen["id"], "green"))
            decision = sign(stack.client_for("approver"), assessments.walk(api, line["id"]))
            [job] = all_items(api, "/v1/jobs")
            hook = {"name": "NIS", "url": receiver.url, "event_types": ["job.succeeded"]}
            ok(api.post("/v1/webhooks", json=hook))
            paths = [f"photos/{photo['id']}/content", f"jobs/{job['id']}/result", "observations"]
            paths += [f"decisions/{decision['id']}{part}" for part in ("", "/basis", "/report")]
            answers = {path: api.get(f"/v1/{path}").raise_for_status().content for path in paths}
            early = ok(api.get("/v1/changes?start=now"))["resume_cursor"]
            unread = make_line(api)
            stack.workers[0].kill()
            waiting = ok(api.post("/v1/imports/register", content="line,pylon,kind\nW,1,pole\n"))

            done = gridlife("backup", folder / "backup", url=stack.database_url)
            assert done.returncode == 0, done.stderr
            make_line(api)
            late = ok(api.get("/v1/changes?start=now"))["resume_cursor"]
        yield SimpleNamespace(
            file=folder / "backup",
            url=stack.database_url,
            key=stack.admin_key,
            **{"answers": answers, "early": early, "late": late, "unread": unread},
            **{"waiting": waiting, "receiver": receiver, "job": job},
        )


def test_a_round_trip_into_another_cluster_loses_nothing_and_works_on(lost, tmp_path):
    assert lost.file.stat().st_mode & 0o777 == 0o600
    done = gridlife("restore", lost.file, "--data-dir", tmp_path / "data")
    assert done.returncode == 0, done.stderr
    assert "Admin key" not in done.stdout

    with DataDirectory(tmp_path / "data").serve() as (_, url), Valkey(tmp_path / "valkey") as redis:
        done = gridlife("backup", tmp_path / "again", "--data-dir", tmp_path / "data")
        assert done.returncode == 0, done.stderr
        before, after = rows_in(lost.file), rows_in(tmp_path / "again")
        [mark_of_restore] = after["change_sets"] - before["change_sets"]
        after["change_sets"].remove(mark_of_restore)
        assert after == before
        assert query(url, SCHEMA) == query(lost.url, SCHEMA)
        with pytest.raises(psycopg.errors.RestrictViolation):
            query(url, "DELETE FROM photos")

        stack = Stack(url, redis.url, tmp_path / "logs", env=clean_environment(**OUTBOUND))
        with stack, http.client(stack.start().url, lost.key) as api:
            assert {path: api.get(f"/v1/{path}").content for path in lost.answers} == lost.answers
            assert finish(api, lost.waiting)["status"] == "succeeded"
            eventually(
                lambda: any(lost.waiting["id"].encode() in c.body for c in lost.receiver.calls)
            )

            [imported] = all_items(api, "/v1/lines", external_id="W")
            new = [make_line(api)["id"] for _ in range(5)]
            assert ok(api.patch(f"/v1/lines/{new[0]}", json={"name": "New"}))["version"] == 2
            feed = all_items(api, "/v1/changes", cursor=lost.early, resource="line", limit=2)
            expected = [lost.unread["id"], imported["id"], *new, new[0]]
            assert [change["record_id"] for change in feed] == expected
            # More has now been written than was lost, yet a cursor into the loss is still known.
            problem(api.get("/v1/changes", params={"cursor": lost.late}), 422, "cursor_ahead")


def test_a_backup_is_of_one_instant_and_holds_up_no_writer(cluster, tmp_path):
    url = cluster.new_database()
    with psycopg.connect(url.replace("+psycopg", "")) as writer, ThreadPoolExecutor(1) as pool:
        # The backup stops at this table, which comes after `changes` and before `lines`.
        writer.execute("LOCK TABLE faults")
        saved = pool.submit(saving.save, url, tmp_path / "backup")
        try:
            waiting = "SELECT FROM pg_locks WHERE NOT granted AND relation = 'faults'::regclass"
            eventually(lambda: writer.execute(waiting).rowcount)
            query(url, "UPDATE materials SET updated_at = now()")
            assert not (tmp_path / "backup").exists()
        finally:
            writer.commit()
        saved.result()
    saving.save(url, tmp_path / "after")
    versions = []
    for name in ("backup", "after"):
        with archive.reading(tmp_path / name) as backup:
            column = backup.manifest.tables["materials"].columns.index("version")
        versions.append({row.split(b"\t")[column] for row in rows_in(tmp_path / name)["materials"]})
    assert versions == [{b"1"}, {b"2"}]


def test_a_failed_backup_leaves_the_earlier_file_and_no_other(empty, tmp_path):
    (file := tmp_path / "backup").write_text("earlier")
    with pytest.raises(BackupError, match="holds no Gridlife data"):
        saving.save(empty, file)
    assert (list(tmp_path.iterdir()), file.read_text()) == ([file], "earlier")
    with pytest.raises(BackupError, match=r"Cannot write .*absent/backup: No such file"):
        saving.save(empty, tmp_path / "absent" / "backup")
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(BackupError, match="not a regular file"):
        saving.save(empty, tmp_path / "pipe")


def test_a_wrong_password_is_not_shown(empty, tmp_path):
    url = make_url(empty).set(password="not-the-password").render_as_string(hide_password=False)
    done = gridlife("backup", tmp_path / "backup", url=url)
    assert done.returncode == 1
    assert "Cannot use the database" in done.stderr
    assert "not-the-password" not in done.stdout + done.stderr


def test_a_database_that_is_not_empty_is_refused(lost, empty):
    query(empty, "CREATE TABLE theirs (n int)")
    for url in (empty, lost.url):
        with pytest.raises(BackupError, match="not empty"):
            load(lost.file, url)
    assert tables_in(empty) == [("theirs",)]


def test_a_damaged_or_later_file_is_refused_before_anything_is_made(lost, tmp_path, request):
    handler = signal.getsignal(signal.SIGTERM)
    request.addfinalizer(lambda: signal.signal(signal.SIGTERM, handler))
    file, whole = tmp_path / "file", lost.file.read_bytes()

    def refusal():
        done = CliRunner().invoke(main, ["restore", str(file), f"--data-dir={tmp_path / 'data'}"])
        assert (done.exit_code, list(tmp_path.iterdir())) == (1, [file])
        return done.output

    at = whole.index(b"tables/photos.tsv") + 100
    flipped = whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :]
    for content in (b"", b"line,pylon\n", whole[: len(whole) // 2], whole[:-30], flipped):
        file.write_bytes(content)
        assert "is damaged" in refusal()
    rewritten(lost.file, file, lambda _, members: members.pop("tables/photos.tsv"))
    assert "is damaged" in refusal()
    for later in ({"release": "999.0.0"}, {"revision": "9999"}, {"format": 999}):
        rewritten(lost.file, file, lambda manifest, _, later=later: manifest.update(later))
        assert "from a later Gridlife" in refusal()
    assert "is whole" in CliRunner().invoke(main, ["restore", str(lost.file), "--check"]).output


def test_a_restore_that_fails_at_the_end_changes_nothing(lost, empty, tmp_path):
    def without_lines(manifest, members):
        manifest["tables"]["lines"]["rows"], members["tables/lines.tsv"] = 0, b""

    with pytest.raises(BackupError, match="violates foreign key"):
        load(rewritten(lost.file, tmp_path / "file", without_lines), empty)
    assert tables_in(empty) == []


def test_an_older_backup_is_migrated_by_a_user_who_only_owns_the_database(cluster, empty, tmp_path):
    with transaction(empty) as session:
        migrations.upgrade(session, "0003")
    query(empty, "INSERT INTO lines (external_id) VALUES ('Old'); CREATE TABLE theirs (n int)")
    assert "photos" not in saving.save(empty, tmp_path / "old").tables

    name = unique("owner").replace("-", "_")
    url = cluster.postgres.ensure_database(name)
    query(url, f"CREATE ROLE {name} LOGIN PASSWORD '{name}'; ALTER DATABASE {name} OWNER TO {name}")
    url = make_url(url).set(username=name, password=name).render_as_string(hide_password=False)
    assert load(tmp_path / "old", url) == ["theirs"]
    assert query(url, "SELECT external_id, geometry FROM lines") == [("Old", None)]
    with transaction(url) as session, postgres.cursor_of(session) as cursor:
        assert migrations.is_current(session)
        assert "photos" in postgres.tables(cursor)
