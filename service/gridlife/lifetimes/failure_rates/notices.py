"""The warnings of the calculations, and those about the log that the back-test shares."""

from gridlife.kit.schemas import Notice

MESSAGES = {
    "no_failures": "There are no failures, so only the interval's upper end says anything.",
    "few_failures": "The estimate rests on few failures ({count}), and may be far off.",
    "pooled_estimate": (
        "The samples differ no more than chance explains, so they are pooled into one rate."
    ),
    "few_samples": "With only {count} samples, the spread between them is itself very uncertain.",
    "clustered_faults": (
        "The faults vary more from year to year than independent ones would, as with storms. "
        "The interval is too narrow."
    ),
    "log_shorter_than_period": (
        "The log runs from {first} to {last}, well short of the period. If faults were not "
        "logged all through the period, the figures are too low."
    ),
    "log_empty": "The log holds no faults of any kind here. Import it before relying on this.",
    "faults_without_kind": (
        "Faults that name no kind of component are left out ({count}). The figures may be too low."
    ),
    "faults_without_material": (
        "Faults on this kind that name no material are left out ({count}). The figures may be "
        "too low; leave out the material to count them."
    ),
    "faults_without_line": (
        "Faults that name only a feeder, which has other lines too, are left out ({count}). The "
        "figures may be too low."
    ),
    "faults_of_unknown_cause": (
        "Faults of unknown cause are left out ({count}). The figures may be too low."
    ),
    "faults_without_sample": (
        "Faults that name no {group_by}, or one with nothing in service, are left out ({count}). "
        "The figures may be too low."
    ),
    "feeders_not_in_register": (
        "Some faults name a feeder that no line in the register has ({count}). They are counted; "
        "if the log covers more grid than the register, the figures are too high."
    ),
    "storms_not_considered": (
        "This takes faults to be independent. Storms cluster them, and the stock may then be far "
        "too low. Give the faults' times, or use the stored log."
    ),
    "poisson_too_low": (
        "The Poisson stock of {stock} would have run out in {percent_short:.1f} % of the log's "
        "lead times."
    ),
    "short_log": (
        "The log is {windows:.0f} lead times long; this protection level takes about {needed:.0f} "
        "to judge. A worse storm than any in it is likely."
    ),
    "worst_window_exceeds_stock": (
        "The log's worst lead time had {most} faults, over twice the stock of {stock}. Plan for "
        "such a storm by other means, or raise the protection level."
    ),
}


def notice(code: str, **values: str | int | float) -> Notice:
    return Notice(code=code, message=MESSAGES[code].format(**values), values=values)
