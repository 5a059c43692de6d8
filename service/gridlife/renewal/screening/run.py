"""Ranks the lines of a screening, and tells the result."""

import math
from collections.abc import Iterator

from gridlife.core.jobs.kinds import Progress
from gridlife.engine.arrays import Floats, Ints
from gridlife.renewal.screening import by_condition, by_lifetimes
from gridlife.renewal.screening.figures import Figures, first_work
from gridlife.renewal.screening.inputs import ScreeningInputs
from gridlife.renewal.screening.notices import notice, summed_up
from gridlife.renewal.screening.reasons import Reasons
from gridlife.renewal.screening.result import (
    ScreenedAlternative,
    ScreenedLine,
    ScreeningLineFacts,
    ScreeningOffer,
    ScreeningResult,
    ScreeningRiskParts,
    ScreeningTotals,
)

_FACTS, _OFFER = tuple(ScreeningLineFacts.model_fields), tuple(ScreeningOffer.model_fields)
_EVENTS = ("wear_outages", "weather_faults", "replacements")


def run(inputs: ScreeningInputs, progress: Progress) -> ScreeningResult:
    method = by_condition if inputs.condition else by_lifetimes
    figures = method.figures_of(inputs, lambda share: progress(share / 2))
    reasons, first_of = Reasons(inputs, figures), first_work(inputs)
    lines = []
    for rank, row in enumerate(_order(inputs, figures, first_of), 1):
        progress(0.5 + rank / len(inputs.lines) / 2)
        alternatives = list(_alternatives(inputs, figures, row, int(first_of[row])))
        lines.append(_line(inputs, figures, reasons, row, rank, alternatives))
    first = inputs.first_year
    return ScreeningResult(
        method="condition" if inputs.condition else "standard",
        as_of=inputs.as_of,
        first_year=first,
        currency=inputs.economics.currency,
        rank_by=inputs.rank_by,
        years=list(range(first, first + inputs.economics.horizon_years)),
        start_years=list(range(first, first + inputs.plan_years)),
        totals=_totals(lines, figures, first),
        lines=lines,
        skipped=inputs.skipped,
        sources=inputs.sources,
        parameters=inputs.parameters,
        warnings=[
            *figures.warnings,
            *inputs.warnings,
            *summed_up([line.rests_on for line in lines]),
        ],
    )


def _order(inputs: ScreeningInputs, figures: Figures, first_of: Ints) -> list[int]:
    """A line that lacks the measure comes last. Equals go by their risk, then by external id."""

    def key(row: int) -> tuple[float, float]:
        risk = measure = float(figures.parts[row].sum())
        if inputs.rank_by == "risk_per_km":
            length = inputs.lines[row].length_km
            measure = risk / length if length else -math.inf
        elif inputs.rank_by == "benefit":
            own = figures.work.benefits[first_of[row] : first_of[row + 1]]
            measure = own.max(initial=-math.inf)
        return -round(measure, 2), -round(risk, 2)

    return sorted(range(len(inputs.lines)), key=key)


def _money(amounts: Floats) -> list[float]:
    rounded: list[float] = amounts.round(2).tolist()
    return rounded


def _events(numbers: Floats) -> list[float]:
    rounded: list[float] = numbers.round(9).tolist()
    return rounded


def _alternatives(
    inputs: ScreeningInputs, figures: Figures, row: int, first: int
) -> Iterator[ScreenedAlternative]:
    for index, work in enumerate(inputs.lines[row].alternatives, first):
        benefits = _money(figures.work.benefits[index])
        yield ScreenedAlternative(
            **{name: getattr(work, name) for name in _OFFER},
            benefits=benefits,
            costs=_money(figures.work.costs[index]),
            hours=_money(figures.work.hours[index]),
            best_year=inputs.first_year + benefits.index(max(benefits)),
            best_benefit=max(benefits),
            risk_removed=_money(figures.work.removed[index]),
            risk_added=_money(figures.work.added[index]),
        )


def _line(
    inputs: ScreeningInputs,
    figures: Figures,
    reasons: Reasons,
    row: int,
    rank: int,
    alternatives: list[ScreenedAlternative],
) -> ScreenedLine:
    line = inputs.lines[row]
    paying = (each for each in alternatives if each.best_benefit > 0)
    best = max(paying, key=lambda each: each.best_benefit, default=None)
    why = list(reasons.of(row))
    if best:
        why.append(notice("alternative_pays", alternative=best.name, year=str(best.best_year)))
    elif alternatives:
        why.append(notice("upkeep_is_cheapest" if inputs.condition else "nothing_pays"))
    interruptions, repairs, safety, environment = _money(figures.parts[row])
    return ScreenedLine(
        **{name: getattr(line, name) for name in _FACTS},
        rank=rank,
        failures=_events(figures.failures[row]),
        outages=_events(figures.wear_outages[row] + figures.weather_faults[row]),
        **{name: _events(getattr(figures, name)[row]) for name in _EVENTS},
        upkeep=figures.upkeep[row] if figures.upkeep else None,
        risk_cost=_money(figures.risk[row]),
        risk_present_value=round(figures.parts[row].sum(), 2),
        risk_parts=ScreeningRiskParts(
            interruptions=interruptions, repairs=repairs, safety=safety, environment=environment
        ),
        cost_per_outage=round(figures.per_outage[row], 2),
        alternatives=alternatives,
        best_alternative=best.name if best else None,
        best_year=best.best_year if best else None,
        best_benefit=best.best_benefit if best else None,
        reasons=why,
        rests_on=[*reasons.gaps(row), *line.rests_on],
    )


def _totals(lines: list[ScreenedLine], figures: Figures, first_year: int) -> ScreeningTotals:
    best = [a for line in lines for a in line.alternatives if a.name == line.best_alternative]
    prices = [each.price(each.best_year - first_year) for each in best]
    return ScreeningTotals(
        lines=len(lines),
        components=sum(line.components for line in lines),
        length_km=math.fsum(line.length_km or 0 for line in lines),
        failures=_events(figures.failures.sum(0)),
        outages=_events((figures.wear_outages + figures.weather_faults).sum(0)),
        **{name: _events(getattr(figures, name).sum(0)) for name in _EVENTS},
        risk_cost=_money(figures.risk.sum(0)),
        risk_present_value=round(figures.parts.sum(), 2),
        lines_that_pay=len(best),
        best_benefit=round(math.fsum(each.best_benefit for each in best), 2),
        best_cost=round(math.fsum(cost for cost, _ in prices), 2),
        best_crew_hours=round(math.fsum(hours for _, hours in prices), 2),
    )
