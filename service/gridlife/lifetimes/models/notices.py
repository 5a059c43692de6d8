"""What a reader must know about a lifetime, wherever it is used."""

from collections.abc import Iterator

from gridlife.engine.lifetimes import Lifetime, crossings
from gridlife.kit.schemas import Notice


def falling_hazard(lifetime: Lifetime, name: str) -> Iterator[Notice]:
    if not lifetime.wears_out:
        yield Notice(
            code="falling_hazard",
            message=f"'{name}' has a falling hazard: at some ages an old component is safer than "
            "a younger one, and replacing it early does not help. Check the figures.",
            values={"name": name},
        )


def grade_curves_cross(lifetime: Lifetime, name: str, horizon: int) -> Iterator[Notice]:
    for crossing in crossings(lifetime, horizon):
        better, worse, first, last = crossing
        when = f"year {first}" if first == last else f"years {first} to {last}"
        yield Notice(
            code="grade_curves_cross",
            message=f"The curves of '{name}' cross: grade {better} is likelier than grade {worse} "
            f"to have failed by {when} after the inspection. Check the 10th percentiles.",
            values={"name": name, **crossing._asdict()},
        )
