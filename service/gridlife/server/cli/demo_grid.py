"""`gridlife demo-grid`: a synthetic grid to try Gridlife on."""

from pathlib import Path

import click

from gridlife.server.cli.database import data_dir_option, transaction


@click.command("demo-grid")
@click.option("--pylons", type=click.IntRange(2, 1_000_000), required=True, help="Its size.")
@click.option(
    "--seed", type=click.IntRange(0, 10**9), default=1, help="Another gives another grid."
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="Write files to import into this folder, and leave the database alone.",
)
@data_dir_option
def demo_grid(pylons: int, seed: int, out: Path | None, data_dir: Path | None) -> None:
    """Add a synthetic grid and its history to the register. Running it again changes nothing.

    Assets are never deleted and these count in every total, so keep it out of a real register.
    """
    from gridlife.server.examples import demo_grid as grid

    if out is not None:
        if data_dir is not None:
            raise click.UsageError("Give --out or --data-dir, not both.")
        for path in grid.write_files(out, pylons, seed):
            click.echo(f"Wrote {path} (synthetic).")
        return
    with transaction(data_dir) as session:
        added = grid.load(session, pylons, seed)
    if not added.lines:
        click.echo("This synthetic grid is in the register already. Nothing was changed.")
        return
    click.echo(
        f"Added a synthetic grid: {added.lines:,} lines, {added.pylons:,} pylons, "
        f"{added.components:,} components, {added.replaced:,} replacements, "
        f"{added.observations:,} observations and {added.faults:,} faults."
    )
