"""`gridlife openapi`."""

import json
from pathlib import Path

import click


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path), required=False)
@click.option("--check", is_flag=True, help="Write nothing, and fail unless FILE is up to date.")
def openapi(file: Path | None, check: bool) -> None:
    """Write the API's contract to FILE, or print it."""
    if check and file is None:
        raise click.UsageError("--check needs a FILE.")
    from gridlife.server.app import create_app

    contract = json.dumps(create_app().openapi(), indent=2, ensure_ascii=False) + "\n"
    if file is None:
        click.echo(contract, nl=False)
    elif not check:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(contract, encoding="utf-8")
    elif not file.exists() or file.read_text(encoding="utf-8") != contract:
        raise click.ClickException(f"{file} is stale. Run: gridlife openapi {file}")
