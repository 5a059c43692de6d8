"""The `gridlife` command. Each command imports what it needs when run, so `--help` is quick."""

import click

from gridlife.server.cli import backup, contract, demo_grid, keys, local, production
from gridlife.server.cli.errors import PlainErrors


@click.group(cls=PlainErrors, context_settings={"show_default": True, "max_content_width": 100})
@click.version_option(package_name="gridlife")
def main() -> None:
    """Gridlife: from inspection grades to repair-or-renew decisions.

    `up` runs everything on this machine. `migrate`, `api` and `worker` run the parts on the
    servers named by GRIDLIFE_DATABASE_URL and GRIDLIFE_REDIS_URL.
    """


main.add_command(local.up)
main.add_command(production.migrate)
main.add_command(production.api)
main.add_command(production.worker)
main.add_command(production.check)
main.add_command(backup.backup)
main.add_command(backup.restore)
main.add_command(keys.keys)
main.add_command(demo_grid.demo_grid)
main.add_command(contract.openapi)
