"""Samples as the rows that `imports/oil-samples` reads."""

from collections.abc import Iterator

from sqlalchemy import Text, cast, select
from sqlalchemy.orm import Session

from gridlife.assets.exports.formats import streamed
from gridlife.assets.register.tables import Component
from gridlife.kit.tables import Json
from gridlife.transformers.oil_samples.readings import Reading, tdcg
from gridlife.transformers.oil_samples.schemas import GASES, OIL_TESTS, OilSampleFilter
from gridlife.transformers.oil_samples.store import conditions
from gridlife.transformers.oil_samples.tables import OilSample

_DETAILS = ("reported_tdcg_ppm", "oil_temperature_c", "laboratory", "remark", "exclusion_reason")
COLUMNS = [
    *("transformer", "transformer_id", "external_id", "sampled_on"),
    *(f"{gas}_ppm" for gas in GASES),
    *("recomputed_tdcg_ppm", *OIL_TESTS, *_DETAILS),
]


def rows(session: Session, query: OilSampleFilter) -> Iterator[Json]:
    found = (
        select(
            Component.external_id.label("transformer"),
            cast(OilSample.transformer_id, Text).label("transformer_id"),
            *(getattr(OilSample, name) for name in ("external_id", "sampled_on", "ppm", "oil")),
            *(getattr(OilSample, name) for name in _DETAILS),
        )
        .join_from(OilSample, Component)
        .where(*conditions(query))
    )
    for row in streamed(session, found.order_by(OilSample.sampled_on, OilSample.id)):
        total = tdcg({gas: Reading.of(written) for gas, written in row["ppm"].items()})
        gases = {f"{gas}_ppm": written for gas, written in row["ppm"].items()}
        yield row | gases | row["oil"] | {"recomputed_tdcg_ppm": total.ppm if total else None}
