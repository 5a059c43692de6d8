"""Secrets that Gridlife must be able to read again, encrypted if the operator has set a key.

A column of these types is sealed whenever it is written, but opened only where the secret is used,
so that a lost key costs the secret and not the record.
"""

import hashlib
import json
import logging
from base64 import urlsafe_b64encode
from typing import Any

from cryptography.fernet import Fernet, InvalidToken, MultiFernet
from sqlalchemy import Dialect, Text, TypeDecorator, select, update
from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.orm import Session

from gridlife.kit.errors import Conflict
from gridlife.kit.settings import settings
from gridlife.kit.tables import Base

log = logging.getLogger(__name__)

_MARK = "sealed:"


def _keys() -> list[Fernet]:
    given = (key.get_secret_value().encode() for key in settings().encryption_keys)
    return [Fernet(urlsafe_b64encode(hashlib.sha256(key).digest())) for key in given]


def _is_sealed(value: object) -> bool:
    return isinstance(value, str) and value.startswith(_MARK)


def _open(sealed: str, keys: list[Fernet]) -> Any:
    try:
        return json.loads(MultiFernet(keys).decrypt(sealed.removeprefix(_MARK))) if keys else None
    except InvalidToken:
        return None


def unseal(value: Any) -> Any:
    """What a sealed column was given."""
    if not _is_sealed(value):
        return value
    if (opened := _open(value, _keys())) is None:
        raise Conflict(
            "The stored secret is encrypted with a key that is not in GRIDLIFE_ENCRYPTION_KEYS. "
            "Have the operator add that key, or set the secret anew.",
            code="secret_unreadable",
        )
    return opened


class SealedText(TypeDecorator[Any]):
    impl: Any = Text
    cache_ok = True

    def process_bind_param(self, value: Any, dialect: Dialect) -> Any:
        if value is None or _is_sealed(value) or not (keys := _keys()):
            return value
        return _MARK + keys[0].encrypt(json.dumps(value).encode()).decode()


class SealedJson(SealedText):
    impl = JSONB(none_as_null=True)
    cache_ok = True


def reseal(session: Session) -> None:
    """Bring every stored secret under the first key."""
    if not (keys := _keys()):
        return
    columns = [column for table in Base.metadata.tables.values() for column in table.columns]
    for column in (column for column in columns if isinstance(column.type, SealedText)):
        table = column.table
        stored = select(table.c.id, column).where(column.is_not(None)).with_for_update()
        for id, value in session.execute(stored).all():
            if _is_sealed(value) and _open(value, keys[:1]) is not None:
                continue
            if (plain := _open(value, keys) if _is_sealed(value) else value) is None:
                log.warning("No key opens %s of the record %s", column, id)
            else:
                session.execute(update(table).where(table.c.id == id).values({column: plain}))
