"""`gridlife keys`: API keys straight in the database, for whoever has no admin key at hand."""

from pathlib import Path
from uuid import UUID

import click

from gridlife.kit.roles import Role
from gridlife.server.cli.database import data_dir_option, transaction


@click.group()
def keys() -> None:
    """Issue, list and revoke API keys."""


@keys.command()
@click.argument("name")
@click.option(
    "--role",
    "roles",
    type=click.Choice(Role),
    multiple=True,
    required=True,
    help="Repeat for several.",
)
@data_dir_option
def issue(name: str, roles: tuple[Role, ...], data_dir: Path | None) -> None:
    """Make a key for NAME, who or what will use it. Only the key goes to standard output."""
    from pydantic import TypeAdapter, ValidationError

    from gridlife.core.access import keys as access
    from gridlife.kit.schemas import Name

    try:
        name = TypeAdapter(Name).validate_python(name)
    except ValidationError as error:
        raise click.BadParameter(error.errors()[0]["msg"], param_hint="NAME") from None
    with transaction(data_dir) as session:
        key, secret = access.issue(session, name, roles)
    click.echo(f"Issued key {key.id}. It is shown only this once.", err=True)
    click.echo(secret)


@keys.command("list")
@data_dir_option
def list_keys(data_dir: Path | None) -> None:
    """Show all keys, without their secrets: id, day issued, status, roles and name."""
    from sqlalchemy import select

    from gridlife.core.access.tables import ApiKey

    with transaction(data_dir) as session:
        found = session.scalars(select(ApiKey).order_by(ApiKey.id)).all()
    width = max((len(",".join(key.roles)) for key in found), default=0)
    for key in found:
        status = "revoked" if key.revoked_at else "active"
        roles = ",".join(key.roles)
        name = "".join(letter if letter.isprintable() else "?" for letter in key.name)
        click.echo(f"{key.id}  {key.created_at:%Y-%m-%d}  {status:<7}  {roles:<{width}}  {name}")


@keys.command()
@click.argument("id", type=click.UUID)
@data_dir_option
def revoke(id: UUID, data_dir: Path | None) -> None:
    """Shut out the key with this ID, at once and for good."""
    from gridlife.core.access import keys as access

    with transaction(data_dir) as session:
        access.revoke(session, id)
    click.echo(f"Revoked key {id}.")
