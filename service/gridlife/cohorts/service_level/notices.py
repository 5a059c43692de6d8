"""The service level's warnings."""

from gridlife.kit.locale import Locale
from gridlife.kit.notices import Catalogue, Message


def unit_name(t: Locale, unit: object) -> str:
    return t.within("a unit", "piece") if unit == "piece" else str(unit)


NOTICES = Catalogue(
    {
        "log_does_not_cover_years": Message(
            "warning",
            "The fault log does not seem to cover {years}. Failures then are unknown, not zero. "
            "If those years were quiet, say what it covers with log_first_year and log_last_year.",
        ),
        "years_without_faults": Message(
            "warning",
            "No fault is logged in {years}, though other years have many. They count as zero; if "
            "the log has a gap, the rate is too low.",
        ),
        "faults_in_no_cohort": Message(
            "warning",
            "{count} faults could lie in several cohorts. They count for the network only, so the "
            "cohorts' rates are too low.",
            one="One fault could lie in several cohorts. It counts for the network only, so the "
            "cohorts' rates are too low.",
        ),
        "faults_left_out": Message(
            "warning",
            "{count} faults that name no component, and may or may not concern these cohorts, are "
            "left out. The rates may be too low.",
            one="One fault that names no component, and may or may not concern these cohorts, is "
            "left out. The rates may be too low.",
        ),
        "retirements_not_recorded": Message(
            "warning",
            "The register has no retirement in these cohorts, so the renewal rate is unknown.",
        ),
        "retirements_start_late": Message(
            "info",
            "The register's first retirement is in {year}, so renewal before then is unknown, not "
            "zero. If the records begin earlier, the rate may be too high: give "
            "retirements_first_year.",
        ),
        "failure_years_missing": Message(
            "warning", "The failure rate per {unit} rests on {count} of the last {wanted} years."
        ),
        "renewal_years_missing": Message(
            "warning", "The renewal rate by {unit} rests on {count} of the last {wanted} years."
        ),
        "few_failures": Message(
            "warning",
            "The rate per {unit} rests on only {count} failures, so chance may decide the verdict.",
            one="The rate per {unit} rests on only one failure, so chance may decide the verdict.",
        ),
        "no_target": Message(
            "warning",
            "No target per {unit} is set. The default of 0.05 per km is for water mains only.",
        ),
        "retired_above_stock": Message(
            "warning",
            "{name}: more was retired in a year than stood at its start. Check the units.",
        ),
        "split_on_failure_history": Message(
            "warning",
            "Failure history decides what is in {names}. That lowers the rate of those that have "
            "not failed and inflates that of those that have, so go by the pooled rate.",
        ),
        "leak_detection": Message(
            "info",
            "An active search for leaks raises the count of repairs, though the network is no "
            "worse.",
        ),
        "no_water_grade": Message(
            "warning", "The water benchmark needs both a renewal rate and a repair rate per km."
        ),
    },
    shown={"unit": lambda t, values: unit_name(t, values["unit"])},
)
notice = NOTICES.notice
