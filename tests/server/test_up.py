"""`gridlife up`, started and ended as an operator does."""

import re
import signal
import stat
import sys

import psutil
import pytest

from tests.support import eventually, http, ok
from tests.support.processes import Up, alive, family, gridlife

pytestmark = pytest.mark.slow


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


def child_named(up, word):
    [child] = [each for each in psutil.Process(up.pid).children() if word in each.name()]
    return child


def test_a_data_directory_survives_a_stop_and_a_kill_which_leave_no_process(tmp_path):
    """One story, since every start takes seconds."""
    closed = tmp_path / "closed home"
    closed.mkdir(mode=0o700)
    data = closed / "grid data"
    modes_before = {path: mode(path) for path in data.parents}

    with Up(data, tmp_path / "up.log") as up:
        [key] = re.findall(r"Admin key .*: (\S+)", up.log())
        with http.client(up.url, key) as api:
            line = ok(api.post("/v1/lines", json={"external_id": "L1", "name": "Åsen"}))

        [worker] = [p for p in psutil.Process(up.pid).children() if "worker" in p.cmdline()]
        assert {each.nice() for each in (worker, *worker.children())} == {10}
        assert child_named(up, "valkey").nice() == psutil.Process().nice()

        second = gridlife("up", "--data-dir", data, "--port", up.port)
        assert second.returncode == 1
        assert f"in use by another Gridlife (process {up.pid})" in second.stderr

        issued = gridlife("keys", "issue", "tablet", "--role", "inspector", "--data-dir", data)
        tablet_key = issued.stdout.strip()
        with http.client(up.url, tablet_key) as tablet:
            identity = ok(tablet.get("/v1/me"))
        assert identity["roles"] == ["inspector"]

        processes = family(up.pid)
        assert up.end_with(signal.SIGTERM) == 0
        assert alive(processes) == []

        up.start()
        assert "Admin key" not in up.log()
        child_named(up, "valkey").kill()
        eventually(lambda: (data / "valkey" / "valkey.log").read_text().count("Ready to") == 3)
        assert "Valkey stopped and is being restarted" in up.log()
        with http.client(up.url, key) as api:
            assert ok(api.get(f"/v1/lines/{line['id']}")) == line

        processes = family(up.pid)
        up.end_with(signal.SIGKILL if sys.platform == "linux" else signal.SIGINT)
        eventually(lambda: not alive(processes), 20)

    assert identity["id"] in gridlife("keys", "list", "--data-dir", data).stdout
    assert {path: mode(path) for path in data.parents} == modes_before
    assert [path for path in [data, *data.rglob("*")] if mode(path) & 0o077] == []
    assert [path for path in data.rglob("*.log") if key in path.read_text()] == []


@pytest.mark.parametrize(
    ("moment", "number"),
    [("postgres/data.new", signal.SIGTERM), ("valkey/valkey.log", signal.SIGINT)],
)
def test_an_interrupted_first_start_leaves_nothing_running(tmp_path, moment, number):
    data = tmp_path / "data"
    up = Up(data, tmp_path / "up.log")
    up.launch()
    try:
        eventually(lambda: (data / moment).exists() or (data / "logs").exists())
        processes = family(up.pid)
        assert up.end_with(number) == 0
        eventually(lambda: not alive(processes), 5)
        assert "Traceback" not in up.log()
    finally:
        up.stop()
