"""A fault-rate set with all its rates times one factor, and all its times by another."""

from gridlife.engine.reliability_studies import scaled_long_minutes, scaled_shares
from gridlife.reliability.fault_rates.schemas import FaultRateSet

_MOST_RATE, _MOST_MINUTES = 1_000_000, 525_600


def scaled(rates: FaultRateSet, rate_factor: float, time_factor: float) -> FaultRateSet:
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
