"""Options that several commands have."""

import os

import click


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


port_option = click.option(
    "--port", type=click.IntRange(1, 65535), default=8000, help="The API's port."
)
concurrency_option = click.option(
    "--concurrency",
    type=click.IntRange(min=1),
    # Each costs memory and database connections, which a large machine should not multiply unasked.
    default=lambda: min(usable_cores(), 8),
    show_default="one per core, at most 8",
    help="Processes that run jobs.",
)
