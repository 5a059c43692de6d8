"""Scales rates to the observed frequency and times to the observed duration, in turn."""

from collections.abc import Iterator
from dataclasses import dataclass

from sqlalchemy.orm import Session

from gridlife.core.jobs.kinds import Frozen, Progress
from gridlife.engine.reliability_studies import (
    count_interval,
    misfit,
    scaled_long_minutes,
    scaled_shares,
)
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice
from gridlife.reliability.fault_rates.schemas import FaultRateSet
from gridlife.reliability.networks.feeders import feeders_of
from gridlife.reliability.studies.base import ReliabilityFigures, gather_model
from gridlife.reliability.studies.calibration.schemas import (
    CalibrationTerms,
    ReliabilityCalibratedSet,
    ReliabilityCalibrationInputs,
    ReliabilityCalibrationRequest,
    ReliabilityCalibrationResult,
    ReliabilityCalibrationRound,
    ReliabilityFeederCheck,
    ReliabilityFit,
    ReliabilityObserved,
)
from gridlife.reliability.studies.evaluation import Feeder, Study
from gridlife.reliability.studies.notices import notice

_LEAST_FACTOR, _MOST_FACTOR = 0.01, 100.0
_MOMENTARY_MINUTES = 3
_SHORT_FAULT_MINUTES = 300
_CUSTOMERS_DIFFER = 0.02
_VALIDATION_ERROR = 0.2
_MOST_RATE, _MOST_MINUTES = 1_000_000, 525_600


def gather(
    session: Session, request: ReliabilityCalibrationRequest
) -> Frozen[ReliabilityCalibrationInputs]:
    model = gather_model(session, request)
    feeders = feeders_of(model.network)
    loads = zip(model.network.loads, feeders.load_supplied, strict=True)
    if not any(load.customers and supplied for load, supplied in loads):
        message = "the network supplies no customers, so it has no SAIFI or SAIDI."
        raise Invalid(message, code="no_customers", field="network")
    names = {feeder.name for feeder in feeders.feeders}
    for field, observed in (("observed", request.observed), ("validation", request.validation)):
        if observed:
            _check_feeders(observed, names, field)
    terms = {name: getattr(request, name) for name in CalibrationTerms.model_fields}
    return Frozen(ReliabilityCalibrationInputs(model=model, **terms), parameters=model.parameters)


def _check_feeders(observed: ReliabilityObserved, names: set[str], field: str) -> None:
    if observed.feeders and observed.years is None:
        raise Invalid("say how many years the feeders' faults cover.", field=f"{field}.years")
    seen = set()
    for index, feeder in enumerate(observed.feeders):
        place = f"{field}.feeders.{index}.id"
        if feeder.id not in names:
            some = ", ".join(sorted(names)[:20])
            message = f"the network has no feeder '{feeder.id}'. Among its feeders: {some}."
            raise Invalid(message, code="unknown_feeder", field=place)
        if feeder.id in seen:
            raise Invalid(f"feeder '{feeder.id}' is given twice.", code="duplicate_id", field=place)
        seen.add(feeder.id)


def scaled(rates: FaultRateSet, rate_factor: float, time_factor: float) -> FaultRateSet:
    """The set with all its rates times one factor, and all its times by another."""
    content = rates.model_dump()
    for group, factor, most in (
        ("rates_per_100_per_year", rate_factor, _MOST_RATE),
        ("switching_minutes", time_factor, _MOST_MINUTES),
        ("repair_minutes", time_factor, _MOST_MINUTES),
    ):
        content[group] = {name: min(value * factor, most) for name, value in content[group].items()}
    classes = list(content["long_faults"].values())
    means = scaled_long_minutes([each["mean_minutes"] for each in classes], time_factor)
    shares = scaled_shares([each["share"] for each in classes], time_factor)
    for each, mean, share in zip(classes, means, shares, strict=True):
        each.update(mean_minutes=min(mean, _MOST_MINUTES), share=share)
    return FaultRateSet.model_validate(content)


def misfits(model: ReliabilityFigures, observed: ReliabilityObserved) -> tuple[float, float]:
    """Modelled over observed: of the frequency, and of the duration."""

    def of(*names: str) -> float:
        pairs = [(getattr(model, name) or 0.0, getattr(observed, name)) for name in names]
        return misfit([pair for pair in pairs if pair[1] is not None])

    return of("saifi", "customer_interruptions"), of("saidi_hours", "customer_hours")


@dataclass(frozen=True)
class _Trial:
    factors: tuple[float, float]
    rates: FaultRateSet
    figures: ReliabilityFigures
    misfits: tuple[float, float]

    def within(self, tolerance: float) -> bool:
        return all(abs(ratio - 1) <= tolerance for ratio in self.misfits)


def run(inputs: ReliabilityCalibrationInputs, progress: Progress) -> ReliabilityCalibrationResult:
    study = Study(inputs.model)

    def attempt(rate_factor: float, time_factor: float) -> _Trial:
        rates = scaled(inputs.model.fault_rates, rate_factor, time_factor)
        figures = study.figures(rates)
        return _Trial((rate_factor, time_factor), rates, figures, misfits(figures, inputs.observed))

    def step(trial: _Trial, which: int) -> _Trial:
        """A factor that moves nothing is left alone, rather than sent off to its limit."""
        ratio, factors = trial.misfits[which], list(trial.factors)
        if ratio == 0 or abs(ratio - 1) <= inputs.tolerance:
            return trial
        factors[which] = min(max(factors[which] / ratio, _LEAST_FACTOR), _MOST_FACTOR)
        moved = attempt(*factors)
        return moved if abs(moved.misfits[which] / ratio - 1) > 1e-12 else trial

    trials = [attempt(1, 1)]
    while len(trials) <= inputs.max_rounds and not trials[-1].within(inputs.tolerance):
        progress(len(trials) / (inputs.max_rounds + 1))
        following = step(step(trials[-1], 0), 1)
        if following is trials[-1]:
            break
        trials.append(following)

    last = trials[-1]
    converged, feeders = last.within(inputs.tolerance), study.by_feeder(last.rates)
    fit = _fit(last.figures, feeders, inputs.observed, inputs.confidence)
    held_out = inputs.validation
    validation = _fit(last.figures, feeders, held_out, inputs.confidence) if held_out else None
    fixed = study.figures(scaled(inputs.model.fault_rates, 0, 1))
    return ReliabilityCalibrationResult(
        converged=converged,
        rate_factor=last.factors[0],
        time_factor=last.factors[1],
        before=trials[0].figures,
        after=last.figures,
        rounds=[
            ReliabilityCalibrationRound(
                round=number,
                rate_factor=trial.factors[0],
                time_factor=trial.factors[1],
                saifi=trial.figures.saifi,
                saidi_hours=trial.figures.saidi_hours,
            )
            for number, trial in enumerate(trials)
        ],
        fit=fit,
        validation=validation,
        parameter_set=_to_publish(inputs, last) if converged else None,
        parameters=inputs.model.parameters,
        warnings=[
            *_about_the_set(inputs, trials[0], last, fixed),
            *_about_the_fit(inputs.observed, last.figures, fit, validation),
            *study.warnings(last.rates),
        ],
    )


def _fit(
    figures: ReliabilityFigures,
    feeders: dict[str, Feeder],
    observed: ReliabilityObserved,
    confidence: float,
) -> ReliabilityFit:
    checks = []
    for seen in observed.feeders:
        model = feeders.get(seen.id, Feeder())
        expected = model.faults_per_year * (observed.years or 0)
        low, high = count_interval(expected, confidence)
        checks.append(
            ReliabilityFeederCheck(
                id=seen.id,
                observed_faults=seen.faults,
                expected_faults=expected,
                low_faults=low,
                high_faults=high,
                within_range=low <= seen.faults <= high,
                observed_saifi=seen.saifi,
                saifi=model.saifi,
                observed_saidi_hours=seen.saidi_hours,
                saidi_hours=model.saidi_hours,
            )
        )
    frequency, duration = misfits(figures, observed)
    return ReliabilityFit(
        frequency_error=frequency - 1, duration_error=duration - 1, feeders=checks
    )


def _to_publish(inputs: ReliabilityCalibrationInputs, trial: _Trial) -> ReliabilityCalibratedSet:
    used = [each for each in inputs.model.parameters if each.kind == "fault-rates"]
    origin = "".join(f" from {each.name} version {each.version}" for each in used)
    return ReliabilityCalibratedSet(
        name=inputs.publish_as,
        description=f"Calibrated{origin} to SAIFI {inputs.observed.saifi:g} and SAIDI "
        f"{inputs.observed.saidi_hours:g} h: rates times {trial.factors[0]:.4g}, times and "
        f"shares of long faults times {trial.factors[1]:.4g}.",
        content=trial.rates,
    )


def _about_the_set(
    inputs: ReliabilityCalibrationInputs, first: _Trial, last: _Trial, fixed: ReliabilityFigures
) -> Iterator[Notice]:
    if not last.within(inputs.tolerance):
        frequency, duration = (100 * (ratio - 1) for ratio in last.misfits)
        yield notice("not_converged", frequency_percent=frequency, duration_percent=duration)
    for code, factor in zip(("rate_factor_far", "time_factor_far"), last.factors, strict=True):
        if not 0.5 <= factor <= 2:
            yield notice(code, factor=factor)
    if fixed.saifi and first.figures.saifi:
        yield notice("rates_outside_the_set", percent=100 * fixed.saifi / first.figures.saifi)
    times = zip(first.rates.switching_minutes, last.rates.switching_minutes, strict=True)
    if any((a <= _MOMENTARY_MINUTES) != (b <= _MOMENTARY_MINUTES) for (_, a), (_, b) in times):
        yield notice("switching_crosses_momentary")
    longest = max(minutes for _, minutes in last.rates.repair_minutes)
    if last.factors[1] > 1 and longest >= _SHORT_FAULT_MINUTES:
        yield notice("short_repairs_too_long", minutes=longest)


def _about_the_fit(
    observed: ReliabilityObserved,
    model: ReliabilityFigures,
    fit: ReliabilityFit,
    validation: ReliabilityFit | None,
) -> Iterator[Notice]:
    for total, index in (
        (observed.customer_interruptions, observed.saifi),
        (observed.customer_hours, observed.saidi_hours),
    ):
        if total and abs(total / index / model.customers - 1) > _CUSTOMERS_DIFFER:
            yield notice("customers_differ", observed=round(total / index), model=model.customers)
            break
    if outside := sum(not check.within_range for check in fit.feeders):
        yield notice("feeders_outside_range", count=outside, total=len(fit.feeders))
    if validation is None:
        yield notice("not_validated")
    elif max(abs(validation.frequency_error), abs(validation.duration_error)) > _VALIDATION_ERROR:
        yield notice(
            "validation_off",
            frequency_percent=100 * validation.frequency_error,
            duration_percent=100 * validation.duration_error,
        )
