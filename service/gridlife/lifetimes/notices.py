"""What a reader must know about a lifetime, wherever it is used."""

from collections.abc import Iterator

from gridlife.engine.lifetimes import Lifetime
from gridlife.kit.schemas import Notice


def falling_hazard(lifetime: Lifetime, name: str) -> Iterator[Notice]:
    if not lifetime.wears_out:
        yield Notice(
            code="falling_hazard",
            message=f"'{name}' has a falling hazard: at some ages an old component is safer than "
            "a younger one, and replacing it early does not help. Check the figures.",
            values={"name": name},
        )
