"""`gridlife migrate`, `api`, `worker` and `check`, on servers named in the environment."""

import os
import sys

import click

from gridlife.kit import startup
from gridlife.server.cli.environment import DATABASE_URL, REDIS_URL, check_settings
from gridlife.server.cli.errors import NOT_MIGRATED
from gridlife.server.cli.options import concurrency_option, port_option
from gridlife.server.monitoring.processes import shared_counters

_THREAD_LIMITS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


@click.command()
def migrate() -> None:
    """Create or upgrade the database. Safe to repeat.

    The first run takes its admin key from GRIDLIFE_ADMIN_KEY, or generates one and shows it once.
    """
    startup.migrating_only = True
    check_settings(DATABASE_URL)
    from gridlife.server.migrate import migrate_database

    key = migrate_database()
    click.echo("The database is up to date.")
    if key:
        click.echo(f"Admin key (shown only this once): {key}")


@click.command()
@click.option("--host", default="127.0.0.1", help="The address to listen on.")
@port_option
@click.option("--processes", type=click.IntRange(min=1), default=1, help="Processes that serve.")
def api(host: str, port: int, processes: int) -> None:
    """Serve the REST API."""
    _one_thread_per_process()
    check_settings(DATABASE_URL, REDIS_URL)
    import uvicorn

    from gridlife.kit import logs
    from gridlife.server.embedded.ports import require_free

    require_free(port, host)
    with shared_counters(processes):
        uvicorn.run(
            "gridlife.server.app:create_app",
            factory=True,
            host=host,
            port=port,
            workers=processes,
            ws="none",
            log_config=logs.CONFIGURATION,
            access_log=False,  # It would show query values. Gridlife writes its own.
            server_header=False,
            # Longer than clients and proxies keep an idle connection, so that they close it first
            # and never send into one that the server is closing.
            timeout_keep_alive=75,
            timeout_graceful_shutdown=8,
            # A process that is loading the app on a busy machine is slow to answer, but not hung.
            timeout_worker_healthcheck=60,
        )


@click.command()
@concurrency_option
def worker(concurrency: int) -> None:
    """Run analyses and imports."""
    _one_thread_per_process()
    check_settings(DATABASE_URL, REDIS_URL)
    # Unbuffered, or a child forked while a thread is logging would wait for ever on the buffer's
    # lock. The express process is forked beside other threads for every job that it takes.
    python = [sys.executable, "-P", "-u"]
    celery = [*python, "-m", "celery", "--quiet", "--app=gridlife_workers.app:app"]
    options = [
        f"--concurrency={concurrency}",
        f"--hostname=worker-{os.getpid()}@%h",
        "--loglevel=INFO",
        # Workers agree through Postgres and need not hear from one another.
        "--without-gossip",
        "--without-mingle",
        "--without-heartbeat",
    ]
    os.execv(sys.executable, [*celery, "worker", *options])


@click.command()
def check() -> None:
    """Fail unless Postgres and Redis answer and the database is up to date."""
    check_settings(DATABASE_URL, REDIS_URL)
    from gridlife.core.jobs import broker
    from gridlife.kit.database import transaction
    from gridlife.kit.migrations import is_current

    with transaction() as session:
        if not is_current(session):
            raise click.ClickException(NOT_MIGRATED)
    if broker.backlog() is None:
        raise click.ClickException(f"Redis does not answer at {REDIS_URL}.")
    click.echo("Postgres and Redis answer, and the database is up to date.")


def _one_thread_per_process() -> None:
    """The processes already fill the cores. Must run before NumPy is imported."""
    for name in _THREAD_LIMITS:
        os.environ[name] = "1"
