"""The warnings of a fit."""

from gridlife.kit.locale import Locale
from gridlife.kit.notices import Catalogue, Message, Value


def _wear_faults(t: Locale, count: Value) -> str:
    return t.count(float(count), "wear fault", "wear faults")


NOTICES = Catalogue(
    {
        "no_entry_ages": Message(
            "warning",
            "No entry ages are given, so every unit is taken as watched from new. If failures "
            "were recorded only from some date, give each unit's age at that date, or the lives "
            "come out too long.",
        ),
        "empty_entry_ages": Message(
            "warning",
            "{rows} rows have no entry age, and are taken as watched from new.",
            one="One row has no entry age, and is taken as watched from new.",
            counted="rows",
        ),
        "rows_skipped": Message(
            "warning",
            "{rows} bad rows were left out of the table.",
            one="One bad row was left out of the table.",
            counted="rows",
        ),
        "few_failures": Message(
            "warning",
            "The evidence is thin, with {failures:g} failures. The true uncertainty may exceed "
            "the intervals.",
            one="The evidence is thin, with one failure. The true uncertainty may exceed the "
            "intervals.",
            counted="failures",
        ),
        "wide_interval": Message(
            "warning",
            "The records say little: the median life may be anything from {low_years} to "
            "{high_years} years.",
        ),
        "resistance_time_estimated": Message(
            "warning",
            "The age c, before which nothing fails, was estimated and is poorly known. Fix it "
            "with resistance_time_years if you know it.",
        ),
        "outside_model_limits": Message(
            "critical",
            "The curve lies outside what a lifetime model may be, so it cannot be published.",
        ),
        "uncertainty_not_carried": Message(
            "info",
            "A parameter is too close to its limit for a published model to carry its uncertainty.",
        ),
        "no_survivors": Message(
            "warning",
            "Every unit has failed. If units still in service were left out, the lives come out "
            "too short.",
        ),
        "extrapolated": Message(
            "warning",
            "The oldest age observed is {oldest_years} years, and the median life {median_years} "
            "years. Past the oldest age the curve is the family’s form, not evidence.",
        ),
        "no_young_units": Message(
            "info",
            "No unit was watched before the age of {youngest_years} years, by which the curve has "
            "{percent} % fail. That part is not evidence.",
        ),
        "falling_hazard": Message(
            "warning",
            "The fitted hazard falls with age, so renewal by age would not pay. Look for early "
            "failures, mixed populations or faults wrongly classed as wear.",
        ),
        "better_family": Message(
            "warning", "The family {family} fits better, by {difference} in AIC."
        ),
        "poor_fit": Message(
            "warning",
            "The curve misses the records by more than chance explains. At ages {from_years:g} to "
            "{to_years:g} it expects {expected} failures, against {failures:g} recorded.",
        ),
        "small_risk_set": Message(
            "info",
            "At {age_years} years a failure came among only {at_risk:g} at risk. The Kaplan-Meier "
            "estimate is unreliable from there on; the fit suffers far less.",
        ),
        "rests_on_prior": Message(
            "info",
            "The curve combines an expert estimate with the records, which hold {failures:g} "
            "failures.",
            one="The curve combines an expert estimate with the records, which hold one failure.",
            counted="failures",
        ),
        "prior_conflict": Message(
            "critical",
            "The expert curve expects {expected} failures in these records, which hold "
            "{failures:g}. A curve between the two may fit neither. The expert may describe "
            "wear-outs, of which few become outages.",
        ),
        "covariate_extrapolated": Message(
            "warning",
            "The curve is for {name} = {value:g}, outside the records' range of {lowest:g} to "
            "{highest:g}.",
        ),
        "log_empty": Message(
            "critical",
            "The fault log holds nothing for these lines, so every component passes for a "
            "survivor and the lives come out too long. Import the log and fit again.",
        ),
        "log_shorter_than_period": Message(
            "critical",
            "The fault log runs from {first} to {last}, well short of the window. Years that it "
            "lacks pass for years without failures, which distorts the curve. Set "
            "observed_from_date and observed_to_date to the days that it covers.",
        ),
        "kaplan_meier_approximate": Message(
            "info",
            "{failures:g} failures are dated only to a span of over two years. The Kaplan-Meier "
            "estimate puts each in the middle of its span, so it is approximate. The fit uses the "
            "whole span.",
            one="One failure is dated only to a span of over two years. The Kaplan-Meier estimate "
            "puts it in the middle of the span, so it is approximate. The fit uses the whole span.",
            counted="failures",
        ),
        "untied_wear_faults": Message(
            "warning",
            "{untied} wear faults of this kind name no component, beside {failures:g} used. Their "
            "components count as survivors, so the lives come out too long. Tie them to "
            "components and fit again.",
            one="One wear fault of this kind names no component, beside {failures:g} used. Its "
            "component counts as a survivor, so the lives come out too long. Tie it to a "
            "component and fit again.",
            counted="untied",
        ),
        "unclassified_faults": Message(
            "warning",
            "The log has {wear_faults_without_kind} of unknown kind, and {faults_without_cause} "
            "of this kind with unknown cause. If some are wear of these components, the lives "
            "come out too long.",
            shown={
                "wear_faults_without_kind": lambda t, values: _wear_faults(t, values["no_kind"]),
                "faults_without_cause": lambda t, values: t.count(
                    float(values["no_cause"]), "fault", "faults"
                ),
            },
        ),
        "components_dropped": Message(
            "warning",
            "{dropped} of the {components} components were dropped, with {faults} among them.",
            one="One of the {components} components was dropped, with {faults}.",
            counted="dropped",
            shown={"faults": lambda t, values: _wear_faults(t, values["wear_faults"])},
        ),
        "faults_outside_service": Message(
            "warning",
            "{faults} wear faults are dated outside their component's time in service, and are "
            "not used. They may belong to the one that stood there before.",
            one="One wear fault is dated outside its component's time in service, and is not "
            "used. It may belong to the one that stood there before.",
            counted="faults",
        ),
        "no_retirements": Message(
            "warning",
            "The register shows none of these components retired in the window. If replaced ones "
            "are missing from it, so are their failures, and the lives come out too long.",
        ),
        "lengths_ignored": Message(
            "info",
            "{components} components are measured by length. Each counts as one, so the curve "
            "holds for sections of their usual length.",
            one="One component is measured by length. It counts as one, so the curve holds for "
            "sections of that length.",
            counted="components",
        ),
        "outages_only": Message(
            "info",
            "The curve is the age at a wear outage, while worn parts are found and replaced as "
            "they were in these records. It does not show what happens if that upkeep stops, nor "
            "what it costs.",
        ),
        "outage_share_assumed": Message(
            "warning",
            "outage_share is {share:g} and not calibrated for this curve. Estimate it with a "
            "back-test.",
        ),
    }
)
notice = NOTICES.notice
