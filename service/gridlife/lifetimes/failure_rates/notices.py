"""The warnings of the calculations, and those about the log that the back-test shares."""

from gridlife.kit.notices import Catalogue, Message

NOTICES = Catalogue(
    {
        "no_failures": Message(
            "warning", "There are no failures, so only the interval's upper end says anything."
        ),
        "few_failures": Message(
            "warning",
            "The estimate rests on only {count} failures, and may be far off.",
            one="The estimate rests on only one failure, and may be far off.",
        ),
        "pooled_estimate": Message(
            "info",
            "The samples differ no more than chance explains, so they are pooled into one rate.",
        ),
        "few_samples": Message(
            "warning",
            "With only {count} samples, the spread between them is itself very uncertain.",
        ),
        "clustered_faults": Message(
            "warning",
            "The faults vary more from year to year than independent ones would, as with storms. "
            "The interval is too narrow.",
        ),
        "log_shorter_than_period": Message(
            "critical",
            "The log runs from {first} to {last}, well short of the period. If faults were not "
            "logged all through the period, the figures are too low.",
        ),
        "log_empty": Message(
            "critical",
            "The log holds no faults of any kind here. Import it before relying on this.",
        ),
        "faults_without_kind": Message(
            "warning",
            "{count} faults name no kind of component, and are left out. The figures may be too "
            "low.",
            one="One fault names no kind of component, and is left out. The figures may be too "
            "low.",
        ),
        "faults_without_material": Message(
            "warning",
            "{count} faults on this kind name no material, and are left out. The figures may be "
            "too low; leave out the material to count them.",
            one="One fault on this kind names no material, and is left out. The figures may be "
            "too low; leave out the material to count it.",
        ),
        "faults_without_line": Message(
            "warning",
            "{count} faults name only a feeder, which has other lines too, and are left out. The "
            "figures may be too low.",
            one="One fault names only a feeder, which has other lines too, and is left out. The "
            "figures may be too low.",
        ),
        "faults_of_unknown_cause": Message(
            "warning",
            "{count} faults of unknown cause are left out. The figures may be too low.",
            one="One fault of unknown cause is left out. The figures may be too low.",
        ),
        "faults_without_sample": Message(
            "warning",
            "{count} faults name no {group_by}, or one with nothing in service, and are left out. "
            "The figures may be too low.",
            one="One fault names no {group_by}, or one with nothing in service, and is left out. "
            "The figures may be too low.",
        ),
        "feeders_not_in_register": Message(
            "warning",
            "{count} faults name a feeder that no line in the register has. They are counted; if "
            "the log covers more grid than the register, the figures are too high.",
            one="One fault names a feeder that no line in the register has. It is counted; if the "
            "log covers more grid than the register, the figures are too high.",
        ),
        "storms_not_considered": Message(
            "warning",
            "This takes faults to be independent. Storms cluster them, and the stock may then be "
            "far too low. Give the faults' times, or use the stored log.",
        ),
        "poisson_too_low": Message(
            "warning",
            "The Poisson stock of {stock} would have run out in {percent_short:.1f} % of the "
            "log's lead times.",
        ),
        "short_log": Message(
            "warning",
            "The log is {windows:.0f} lead times long; this protection level takes about "
            "{needed:.0f} to judge. A worse storm than any in it is likely.",
        ),
        "worst_window_exceeds_stock": Message(
            "warning",
            "The log's worst lead time had {most} faults, over twice the stock of {stock}. Plan "
            "for such a storm by other means, or raise the protection level.",
        ),
    }
)
notice = NOTICES.notice
