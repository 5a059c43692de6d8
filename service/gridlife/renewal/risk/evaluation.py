"""Whether each alternative's risk is acceptable. Whatever is in doubt counts against it."""

from collections.abc import Iterable, Iterator

from gridlife.kit.schemas import Notice
from gridlife.renewal.consequences.alarp import judge
from gridlife.renewal.consequences.trees import price
from gridlife.renewal.cost_benefit.request import BASELINE
from gridlife.renewal.rcm.menu import decide
from gridlife.renewal.risk import gaps
from gridlife.renewal.risk.matrices import DIMENSIONS, ZONES, RiskMatrices, Zone
from gridlife.renewal.risk.notices import notice
from gridlife.renewal.risk.schemas import (
    AlternativeRisk,
    Hazard,
    RatedHazard,
    Rating,
    RiskContent,
    RiskEvaluation,
)


def evaluate(
    content: RiskContent, matrices: RiskMatrices, alternative_names: Iterable[str]
) -> RiskEvaluation:
    """The baseline comes first, whether or not it is named."""
    names = [name for name in dict.fromkeys(alternative_names) if name != BASELINE]
    rated = {hazard.dimension for hazard in content.hazards}
    unrated = [dimension for dimension in DIMENSIONS if dimension not in rated]
    outcomes = [decide(row) for row in content.rcm]

    blocking = [notice("safety_unrated")] if "safety" in unrated else []
    blocking += gaps.rows_not_followed_up(content, matrices)
    redesigns = []
    for number, (row, outcome) in enumerate(zip(content.rcm, outcomes, strict=True), 1):
        mode = row.failure_mode or f"RCM {number}"
        if outcome.outcome == "incomplete":
            blocking.append(notice("rcm_incomplete", failure_mode=mode))
        elif outcome.outcome == "redesign_required":
            redesigns.append((row.redesigned_by, notice("redesign_required", failure_mode=mode)))

    harms = {tree.alternative: price(tree) for tree in content.event_trees}
    alternatives = []
    for name in [BASELINE, *names]:
        judged = [_judge(hazard, name, matrices) for hazard in content.hazards]
        hazards = [hazard for hazard, _ in judged]
        against = [why for hazard, why in judged if why and not hazard.acceptable]
        against += [why for redesigners, why in redesigns if name not in redesigners]
        against += blocking
        alternatives.append(
            AlternativeRisk(
                name=name,
                zones={d: _worst(h for h in hazards if h.dimension == d) for d in DIMENSIONS},
                worst_zone=_worst(hazards),
                acceptable=not against,
                reasons=against or [why for _, why in judged if why] or [notice("all_green")],
                hazards=hazards,
                harms=harms.get(name, harms.get(BASELINE)),
            )
        )

    warnings = [notice("example_matrices")] if matrices.is_example else []
    warnings += [notice("dimension_unrated", dimension=d) for d in unrated if d != "safety"]
    warnings += _about_alternatives(content, names)
    warnings += [warning for outcome in outcomes for warning in outcome.warnings]
    return RiskEvaluation(
        alternatives=alternatives,
        unrated_dimensions=unrated,
        rcm=outcomes,
        lacks=[
            *blocking,
            *gaps.outside_matrix(content, matrices),
            *gaps.doubtful_ratings(content, matrices, names),
            *(
                notice("no_baseline_tree", alternative=name)
                for name in names
                if name in harms and BASELINE not in harms
            ),
        ],
        warnings=warnings,
    )


def _worst(hazards: Iterable[RatedHazard]) -> Zone | None:
    return max((hazard.zone for hazard in hazards), key=ZONES.index, default=None)


def _judge(hazard: Hazard, name: str, matrices: RiskMatrices) -> tuple[RatedHazard, Notice | None]:
    """The hazard under this alternative, and what decides it unless it is green."""
    before = _place(hazard, hazard.before, matrices, kept=name != BASELINE)
    rating = next((rating for rating in hazard.after if rating.alternative == name), None)
    if rating is None:
        return before
    after = _place(hazard, rating, matrices, kept=False)
    if not rating.needs_review:
        return after
    return max(before, after, key=lambda it: (ZONES.index(it[0].zone), not it[0].acceptable))


def _place(
    hazard: Hazard, rating: Rating, matrices: RiskMatrices, *, kept: bool
) -> tuple[RatedHazard, Notice | None]:
    zone = gaps.zone_of(hazard, rating, matrices)
    acceptable, why = _verdict(hazard, rating, zone)
    placed = RatedHazard(
        name=hazard.name,
        dimension=hazard.dimension,
        probability=rating.probability,
        consequence=rating.consequence,
        zone=zone,
        kept_from_before=kept,
        acceptable=acceptable,
        alarp_justification=rating.alarp_justification,
    )
    return placed, why


def _verdict(hazard: Hazard, rating: Rating, zone: Zone) -> tuple[bool, Notice | None]:
    about = {"hazard": hazard.name, "dimension": hazard.dimension}
    if zone == "green":
        return True, None
    if zone == "red":
        return False, notice("hazard_red", **about)
    for measure in rating.further_measures:
        test = judge(measure.net_cost, measure.risk_reduction, measure.disproportion_factor)
        if test.reasonably_practicable:
            return False, notice("practicable_measure_remains", measure=measure.name, **about)
    if justification := (rating.alarp_justification or "").strip():
        return True, notice("alarp_justified", justification=justification, **about)
    if rating.further_measures:
        return True, notice("no_practicable_measure", **about)
    return False, notice("alarp_not_shown", **about)


def _about_alternatives(content: RiskContent, names: list[str]) -> Iterator[Notice]:
    for name in gaps.alternatives_named(content):
        if name not in names:
            yield notice("unknown_alternative", alternative=name)
    for name in names:
        count = sum(all(r.alternative != name for r in h.after) for h in content.hazards)
        if count:
            yield notice("alternative_not_rated", alternative=name, count=count)
