"""`gridlife up`."""

from pathlib import Path

import click

from gridlife.server.cli.options import concurrency_option, port_option


@click.command()
@click.option(
    "--data-dir",
    type=click.Path(file_okay=False, path_type=Path),
    default="gridlife-data",
    help="Where the database and the logs are kept. Created if absent.",
)
@port_option
@click.option(
    "--api-processes", type=click.IntRange(min=1), default=1, help="Processes of the API."
)
@concurrency_option
def up(data_dir: Path, port: int, api_processes: int, concurrency: int) -> None:
    """Run Postgres, Valkey, the API and a worker on loopback, until Ctrl-C.

    Needs the `embedded` extra. The first run takes its admin key from GRIDLIFE_ADMIN_KEY, or
    generates one and shows it once.
    """
    from gridlife.server.embedded.service import running, until_signalled

    with (
        until_signalled(),
        running(
            data_dir,
            port=port,
            api_processes=api_processes,
            concurrency=concurrency,
            say=click.echo,
        ) as service,
    ):
        url = service.stack.url
        click.echo(f"Gridlife is ready at {url}, with its documentation at {url}/docs")
        click.echo(f"Data and logs are in {data_dir.absolute()}. Stop with Ctrl-C.")
        service.supervise(lambda message: click.echo(message, err=True))
