"""Fixtures that run Gridlife for real. A test that asks for none of them starts nothing."""

from contextlib import ExitStack
from pathlib import Path

import pytest

pytest.register_assert_rewrite("tests.support")

from tests.support.paths import ROOT  # noqa: E402
from tests.support.peer import Peer  # noqa: E402
from tests.support.stack import Cluster, RealStack  # noqa: E402

SHARED_DATA = ROOT.parent / "shared" / "data"

# For each log, how much of it was there when the current test began.
LOG_STARTS = pytest.StashKey[dict[Path, int]]()
OWN_STACKS = pytest.StashKey[list[RealStack]]()


@pytest.fixture(scope="session")
def cluster(tmp_path_factory):
    """The session's Postgres; `cluster.new_database()` gives a migrated database's URL."""
    with Cluster(tmp_path_factory.mktemp("postgres")) as cluster:
        yield cluster


@pytest.fixture(scope="session")
def stack(cluster, tmp_path_factory, pytestconfig):
    """The API and a worker that most tests share. Use unique ids on it, and do not stop it."""
    env = {"GRIDLIFE_OUTBOUND_HOSTS": "127.0.0.1:*", "GRIDLIFE_WEBHOOK_RETRY_SECONDS": "0.1,0.2"}
    with RealStack(cluster, tmp_path_factory.mktemp("stack"), env) as stack:
        stack.start(concurrency=2)
        _watch_logs(pytestconfig, stack.log_paths())
        yield stack


@pytest.fixture(scope="session")
def api(stack):
    """An httpx client with the admin key."""
    return stack.client()


@pytest.fixture(scope="session")
def client_for(stack):
    """`client_for("reader", "planner")` gives a client whose new key has just those roles."""
    return stack.client_for


@pytest.fixture(scope="session")
def database_engine(stack):
    from sqlalchemy import create_engine

    engine = create_engine(stack.database_url)
    yield engine
    engine.dispose()


@pytest.fixture
def db(database_engine):
    """A SQLAlchemy session on the shared stack's database. The API sees what it commits."""
    from sqlalchemy.orm import Session

    with Session(database_engine) as session:
        yield session


@pytest.fixture
def new_stack(request, tmp_path_factory):
    """Makes stacks with a fresh database and their own Valkey, for a test to stop and kill.

        own = new_stack(workers=0, env={"GRIDLIFE_JOB_HEARTBEAT_SECONDS": 0.2})
        api = own.client()
        own.start_worker(concurrency=2).kill()
        own.api.restart()

    A test that stops Postgres must ask for `own_postgres=True`.
    """
    with ExitStack() as made:

        def make(*, api=True, workers=1, concurrency=1, env=None, own_postgres=False):
            directory = tmp_path_factory.mktemp("stack")
            if own_postgres:
                cluster = made.enter_context(Cluster(directory / "postgres"))
            else:
                cluster = request.getfixturevalue("cluster")
            stack = made.enter_context(RealStack(cluster, directory, env))
            _watch_logs(request.config, [stack.postgres.log_path])
            request.node.stash.setdefault(OWN_STACKS, []).append(stack)
            return stack.start(api=api, workers=workers, concurrency=concurrency)

        yield make


@pytest.fixture
def new_peer():
    """Makes loopback servers for Gridlife to call. The shared stack may call them all."""
    with ExitStack() as made:
        yield lambda *answer: made.enter_context(Peer(*answer))


@pytest.fixture(scope="session")
def shared_data():
    """The folder of other people's data sets, which lies outside the project."""
    if not SHARED_DATA.is_dir():
        pytest.skip(f"The data sets are not part of the project, and {SHARED_DATA} is absent.")
    return SHARED_DATA


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Starting a stack takes seconds, so a test with one of its own is slow without saying so."""
    for item in items:
        if "new_stack" in item.fixturenames or item.path.is_relative_to(ROOT / "tests" / "system"):
            item.add_marker(pytest.mark.slow)


def _watch_logs(config, paths):
    """Show these logs, from their present end, if the test fails."""
    config.stash.setdefault(LOG_STARTS, {}).update({path: path.stat().st_size for path in paths})


def pytest_runtest_setup(item):
    _watch_logs(item.config, item.config.stash.get(LOG_STARTS, {}))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """Add to a failure's report what the servers logged during the test."""
    report = yield
    if report.failed:
        own = [path for stack in item.stash.get(OWN_STACKS, []) for path in stack.log_paths()]
        for path, start in (dict.fromkeys(own, 0) | item.config.stash.get(LOG_STARTS, {})).items():
            if path.exists() and (written := path.read_bytes()[start:]):
                report.sections.append((str(path), written[-8000:].decode(errors="replace")))
    return report
