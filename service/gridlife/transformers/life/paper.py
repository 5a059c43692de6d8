"""Paper ageing at one temperature, or over a history of them."""

from collections.abc import Iterator

import numpy as np
from sqlalchemy.orm import Session

from gridlife.core.parameters.store import load
from gridlife.engine import paper
from gridlife.engine.arrays import Floats
from gridlife.kit.errors import Invalid, unknown
from gridlife.kit.schemas import Notice
from gridlife.transformers.life.notices import notice
from gridlife.transformers.life.paper_schemas import (
    DpBand,
    PaperAgeing,
    PaperAgeingRequest,
    PaperHistory,
    PaperPeriod,
)
from gridlife.transformers.life.parameters import TRANSFORMER_LIFE, AgeingConstants, PaperCondition

_BUBBLES_C = 140
_LONGEST_CREDIBLE_YEARS = 1000


def calculate(session: Session, request: PaperAgeingRequest) -> PaperAgeing:
    parameters, version = load(session, TRANSFORMER_LIFE, request.parameters)
    limits = np.array(parameters.dp_limits)
    start, end = request.dp_start or limits[0], request.dp_end or limits[-1]
    if start <= end:
        raise Invalid(f"{start:g} must be above dp_end ({end:g}).", field="dp_start")
    known = {x.condition: x for x in parameters.paper_conditions if x.paper == request.paper}

    def constants_of(
        given: PaperAgeingRequest | PaperPeriod, field: str = "condition"
    ) -> AgeingConstants:
        if given.constants:
            return given.constants
        if given.condition is None and given is not request:
            return constants_of(request)
        if given.condition is None:
            raise Invalid(f"give constants, or one of {', '.join(sorted(known))}.", field=field)
        if given.condition not in known:
            raise unknown("paper condition", given.condition, known, field=field)
        return known[given.condition]

    periods = request.history
    used = [constants_of(each, f"history[{n}].condition") for n, each in enumerate(periods)]
    temperatures = [each.hot_spot_c for each in periods]
    if request.hot_spot_c is not None:
        used.append(constants_of(request))
        temperatures.append(request.hot_spot_c)
    rates = paper.rate_per_hour(
        np.array([each.a_per_hour for each in used]),
        np.array([each.ea_kj_per_mol for each in used]),
        np.array(temperatures),
    )
    hours = np.array([each.hours or (each.years or 0) * paper.HOURS_PER_YEAR for each in periods])
    history = _history(start, end, rates[: len(periods)], hours) if periods else None
    dp = history.dp_after_period[-1] if history else start
    steady = request.hot_spot_c is not None
    rate = float(rates[-1] if steady else rates @ (hours / hours.sum()))

    whole = paper.years_between(limits[:-1], limits[1:], rate)
    ahead = paper.years_between(np.minimum(limits[:-1], dp), np.maximum(limits[1:], end), rate)
    remaining = max(float(paper.years_between(np.array(dp), np.array(end), rate)), 0.0)
    return PaperAgeing(
        dp=dp,
        grade=1 + int((dp < limits[1:]).sum()),
        dp_end=end,
        remaining_years=remaining,
        bands=[
            DpBand(
                grade=n + 1,
                dp_from=limits[n],
                dp_to=limits[n + 1],
                years=whole[n],
                years_left=max(ahead[n], 0.0),
            )
            for n in range(len(whole))
        ],
        constants=AgeingConstants(
            a_per_hour=used[-1].a_per_hour, ea_kj_per_mol=used[-1].ea_kj_per_mol
        )
        if steady
        else None,
        history=history,
        parameters=[version],
        warnings=list(_notices(used, max(temperatures), remaining)),
    )


def _history(start: float, end: float, rates: Floats, hours: Floats) -> PaperHistory:
    dp = paper.dp_after(start, rates, hours)
    years = np.concatenate([[0.0], np.cumsum(hours)]) / paper.HOURS_PER_YEAR
    used = np.concatenate([[0.0], np.cumsum(rates * hours)]) / (1 / end - 1 / start)
    return PaperHistory(
        years=years[-1],
        dp_after_period=dp.tolist(),
        life_used=used[-1],
        end_reached_after_years=float(np.interp(1, used, years)) if used[-1] >= 1 else None,
    )


def _notices(used: list[AgeingConstants], hottest: float, remaining: float) -> Iterator[Notice]:
    if remaining == 0:
        yield notice("paper_worn_out")
    if remaining > _LONGEST_CREDIBLE_YEARS:
        yield notice("implausible_life", years=remaining)
    if hottest > _BUBBLES_C:
        yield notice("very_hot", hot_spot_c=hottest)
    doubtful = {x.condition for x in used if isinstance(x, PaperCondition) and not x.verified}
    for condition in sorted(doubtful):
        yield notice("unverified_constants", condition=condition)
