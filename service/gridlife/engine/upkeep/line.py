"""What a cost-benefit case knows of a line under upkeep: its outages, and what upkeep pays."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from gridlife.engine.arrays import Floats, Value
from gridlife.engine.distributions import GammaAmount
from gridlife.engine.upkeep.faults import Weather
from gridlife.engine.upkeep.plans import COUNT, SHARE, SIZE, Line, Plan, Round, spans

_TENTHS = np.array([0.1, 0.9])
_USUAL_WEAR = 3.0
"""Of a component in a year, on the high side."""


@dataclass(frozen=True)
class Upkeep:
    line: Line
    cost_factor: float
    """What upkeep pays, where the catalogue's price is 1."""
    weather: Weather

    def outages(self, plan: Plan) -> Floats:
        """From wear, by kind and year."""
        line = self.line
        return np.asarray(
            np.einsum("k,kd,kdn->kn", line.levels, line.paces, line.future(plan).wear)
        )

    def costs(self, plan: Plan) -> Floats:
        """Of its replacements in each year."""
        return self.cost_factor * self.line.future(plan).replaced_worth

    @cached_property
    def _exposure_today(self) -> float:
        ratio, places = (
            self.weather.covered_ratio,
            zip(self.line.items, self.line.amounts, strict=True),
        )
        return float(sum(of[SHARE] * (ratio if item.covered else 1) for item, of in places if item))

    def exposure(self, plan: Plan, covered_ratio: Value | None = None) -> Floats:
        """The factor on today's random failures in each year; for drawn ratios, a row for each."""
        if not self._exposure_today:
            return np.ones(len(plan.surveys))
        future = self.line.future(plan)
        ratio = self.weather.covered_ratio if covered_ratio is None else covered_ratio
        factor = (future.bare + np.multiply.outer(ratio, future.covered)) / self._exposure_today
        if plan.own_rate_from is not None:
            factor[..., plan.own_rate_from :] = 1
        return np.asarray(factor)

    def shares_paid(self, plan: Plan) -> dict[Round, float]:
        """Of the price of work that finds some of its components replaced already."""
        gone = self.line.future(plan).gone if plan.worth else {}
        return {
            done: max(1 - float((self.line.paces * gone[done]).sum()) / worth, 0.0)
            for done, worth in plan.worth.items()
            if worth and done in gone
        }

    def log_no_outage(self, plan: Plan, years: Floats) -> Floats:
        """ln P(no wear outage by each of `years`). A new material has its mean at each pace."""
        total, moments = np.zeros(len(years)), np.arange(len(plan.surveys) + 1)
        for kind, wear in zip(self.line.kinds, self.line.future(plan).wear, strict=True):
            so_far = kind.level * np.pad(wear.cumsum(axis=1), ((0, 0), (1, 0)))
            expected = np.array([np.interp(years, moments, row) for row in so_far])
            given_pace = -kind.shape * np.log1p(expected / kind.shape)
            total += np.log(np.maximum(kind.paces @ np.exp(given_pace), 1e-300))
        return np.minimum(total, 0)

    def draws(self, plans: Sequence[Plan]) -> float:
        """About how many lives and wear outages an iteration takes."""
        line, lives, outages = self.line, 0.0, 0.0
        for place, (item, amounts) in enumerate(zip(line.items, line.amounts, strict=True)):
            hazard = 0.0
            for steps, surveys in {(p.steps.get(place, ()), p.surveys.tobytes()) for p in plans}:
                for what, step, end in spans(item, steps, len(surveys)):
                    lives += amounts[COUNT] * (1 + (end - (step.year if step else 0)) / what.life)
                    hazard = max(hazard, line.kinds[what.kind].level * len(surveys))
            outages += _USUAL_WEAR * hazard * amounts[SIZE]
        return float(round(lives + outages))

    def variants(self) -> Iterator[tuple[str, str, tuple[float, ...], list["Upkeep"]]]:
        """For a tornado: each assumption's name, how far it is moved, its ends, and the result."""
        line, weather = self.line, self.weather
        ends: tuple[float, ...] = (self.cost_factor * 2 / 3, self.cost_factor * 4 / 3)
        yield "unplanned_cost_factor", "wide", ends, [replace(self, cost_factor=e) for e in ends]

        ends = (line.steepness - 1, line.steepness + 1)
        steeper = [replace(self, line=line.with_steepness(end)) for end in ends]
        yield "hazard_per_grade", "wide", ends, steeper

        ends = (0.8, 1.2)
        longer = [replace(self, line=replace(line, stretch=end)) for end in ends]
        yield "lifetime", "plus_minus_20_percent", ends, longer

        weights = line.levels * line.wear_today
        shapes = [kind.shape for kind in line.kinds]
        shape = float(np.average(shapes, weights=weights)) if weights.any() else 2.0
        ends = tuple(GammaAmount(1.0, shape).quantile(_TENTHS).tolist())
        levels = [replace(self, line=line.with_levels_times(end)) for end in ends]
        yield "wear_outage_level", "p10_to_p90", ends, levels

        ends = tuple(self.covered_ratios(special.ndtri(_TENTHS)).tolist())
        covered = [replace(self, weather=replace(weather, covered_ratio=end)) for end in ends]
        yield "covered_ratio", "p10_to_p90", ends, covered

    def covered_ratios(self, normal: Floats) -> Floats:
        """Log-normal, with the model's ratio as the mean."""
        width = self.weather.ratio_uncertainty
        return np.asarray(self.weather.covered_ratio * np.exp(width * normal - width**2 / 2))
