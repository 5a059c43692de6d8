"""Lifetime records as the API writes them, and the checks that they must pass."""

from collections.abc import Iterator, Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from gridlife.kit.errors import Cause, Invalid
from gridlife.kit.schemas import Name, Schema

MOST_RECORDS = 2_000_000
MOST_COVARIATES = 10
OLDEST_YEARS = 1000
LARGEST_WEIGHT = 1e7
LARGEST_COVARIATE = 1e9
_NAMED = 10

Figure = Annotated[float, Field(strict=True)]
Figures = Annotated[list[Figure], Field(max_length=MOST_RECORDS)]


class LifetimeRecords(Schema):
    """Arrays of equal length, with one place for each unit."""

    age_years: Annotated[Figures, Field(min_length=1)]
    """The age at failure, or when last seen working; at most 1,000."""
    failed: Annotated[list[bool], Field(max_length=MOST_RECORDS)]
    """False for a unit still in service, or taken out before it failed."""
    entry_age_years: Figures | None = None
    """The age from which a failure would have been recorded; 0 if absent."""
    last_working_age_years: (
        Annotated[list[Figure | None], Field(max_length=MOST_RECORDS)] | None
    ) = None
    """For a failure known only to lie between this age and `age_years`; null for other units."""
    count: Figures | None = None
    """How many alike units the record stands for; 1 if absent. Not a length: metres of one cable
    do not fail independently."""
    covariates: Annotated[dict[Name, Figures], Field(max_length=MOST_COVARIATES)] = {}
    """Figures that may bear on the hazard, such as the distance to the coast."""


def flaws(records: LifetimeRecords) -> Iterator[tuple[str, str, NDArray[np.intp]]]:
    """Each broken rule: the field, what is wrong, and the places of the records that break it."""
    age, failed = np.array(records.age_years), np.array(records.failed)
    entry = np.array(records.entry_age_years or np.zeros_like(age))
    last = np.array(records.last_working_age_years or np.full_like(age, np.nan), dtype=float)
    count = np.array(records.count or np.ones_like(age))
    working = "last_working_age_years"
    rules = [
        ("age_years", "is negative", age < 0),
        ("age_years", "is over 1,000 (give the age in years, not a date)", age > OLDEST_YEARS),
        ("age_years", "is 0 at a failure (give the part of a year it lasted)", failed & (age == 0)),
        ("entry_age_years", "is negative", entry < 0),
        ("entry_age_years", "is after the age at exit", (entry > age) & (age >= 0)),
        (
            "entry_age_years",
            "equals the age at failure (a unit must be seen working before it fails)",
            failed & (entry == age) & (age > 0),
        ),
        (working, "is after the age at failure", failed & (last > age)),
        (working, "is before the age at entry", failed & (last < entry)),
        (
            working,
            "differs from the age of a unit that has not failed",
            ~failed & (abs(last - age) > 0),
        ),
        ("count", "is not from 1 to 10,000,000", (count < 1) | (count > LARGEST_WEIGHT)),
    ]
    rules += [
        (f"covariates.{name}", "is beyond ±1e9", np.abs(values) > LARGEST_COVARIATE)
        for name, values in records.covariates.items()
    ]
    for field, message, broken in rules:
        if broken.any():
            yield field, message, np.flatnonzero(broken)


def check(records: LifetimeRecords) -> None:
    """Refuse inline records that cannot be true, naming them by their place from 0."""
    arrays: dict[str, Sequence[object] | None] = {
        "failed": records.failed,
        "entry_age_years": records.entry_age_years,
        "last_working_age_years": records.last_working_age_years,
        "count": records.count,
    }
    arrays |= {f"covariates.{name}": values for name, values in records.covariates.items()}
    for name, values in arrays.items():
        if values is not None and len(values) != len(records.age_years):
            raise Invalid(
                f"has {len(values):,} values, but age_years has {len(records.age_years):,}. "
                "Give one for each record.",
                code="unequal_lengths",
                field=f"records.{name}",
            )
    sentences, causes = [], []
    for field, message, places in flaws(records):
        named = ", ".join(map(str, places[:_NAMED]))
        more = f" and {len(places) - _NAMED:,} more" if len(places) > _NAMED else ""
        noun = "record" if len(places) == 1 else "records"
        sentences.append(f"{field} {message} in {noun} {named}{more}.")
        causes += [Cause(field=f"records.{field}.{at}", message=message) for at in places[:100]]
    if causes:
        detail = f"{' '.join(sentences)} Records are counted from 0."
        raise Invalid(detail, code="bad_records", errors=causes)
