"""Files that only their owner may read."""

import os
import secrets
from pathlib import Path


def private_opener(path: str, flags: int) -> int:
    """An `opener` for `open` that creates the file with mode 600."""
    return os.open(path, flags, 0o600)


def write_private(path: Path, text: str) -> None:
    """Replace the file in one step, so that a crash leaves either the old text or the new."""
    draft = path.with_name(f"{path.name}.new")
    with open(draft, "w", encoding="utf-8", opener=private_opener) as file:
        file.write(text)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)


def stored_password(path: Path) -> str:
    """The password kept in the file, which is generated at first use."""
    if not path.exists():
        write_private(path, secrets.token_hex(24))
    return path.read_text(encoding="utf-8").strip()
