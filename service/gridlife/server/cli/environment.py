"""Checks the settings before anything starts."""

import os
from urllib.parse import urlsplit

import click

DATABASE_URL = "GRIDLIFE_DATABASE_URL"
REDIS_URL = "GRIDLIFE_REDIS_URL"

_FORMS = {
    DATABASE_URL: "postgresql://USER:PASSWORD@HOST:5432/gridlife",
    REDIS_URL: "redis://:PASSWORD@HOST:6379/0",
}
_SCHEMES = {
    DATABASE_URL: {"postgres", "postgresql", "postgresql+psycopg"},
    REDIS_URL: {"redis", "rediss", "redis+socket"},
}


def check_settings(*required: str) -> None:
    """Refuse a missing or malformed setting by its name. Values may be secret and are not shown."""
    faults = [
        f"{name} {fault}. Its form is {_FORMS[name]}"
        for name in required
        if (fault := _fault_in_url(name))
    ]
    if faults:
        raise click.ClickException("\n".join(faults))

    from pydantic import ValidationError

    from gridlife.kit.settings import settings

    try:
        settings()
    except ValidationError as error:
        lines = [
            f"GRIDLIFE_{'_'.join(map(str, fault['loc'])).upper()}: "
            + fault["msg"].removeprefix("Value error, ")
            for fault in error.errors()
        ]
        raise click.ClickException("\n".join(lines)) from None


def _fault_in_url(name: str) -> str | None:
    if not os.environ.get(name):
        return "is not set"
    try:
        url = urlsplit(os.environ[name])
        usable = url.scheme in _SCHEMES[name] and "://" in os.environ[name] and url.port != 0
    except ValueError:
        usable = False
    return None if usable else "is malformed (percent-encode any / ? # or @ in the password)"
