"""The warnings of a grid's calibration."""

from gridlife.assets.catalogue.names import NAMES_IN_NOTICES, kind_name
from gridlife.kit.locale import Locale, Phrase, in_sentence
from gridlife.kit.notices import Catalogue, Message, Values

CHECKED: dict[str, Phrase] = {
    "poor_grades": Phrase("Grades 4 and 5"),
    "replacements": Phrase("Replacements"),
    "wear_outages": Phrase("Wear outages"),
    "other_faults": Phrase("Other faults"),
}


def checked(t: Locale, of: str, kind: str | None) -> str:
    name = t.named(CHECKED, of)
    return f"{name}, {in_sentence(kind_name(t, kind))}" if kind else name


def _checked(t: Locale, values: Values) -> str:
    return checked(t, str(values["of"]), str(values.get("kind", "")))


NOTICES = Catalogue(
    {
        "check_failed": Message(
            "critical",
            "{subject}: the models predicted {predicted:.0f} in the held-back data, and there were "
            "{observed:.0f}. Look for a change in how they are recorded.",
        ),
        "check_failed_for_kind": Message(
            "warning",
            "{subject}: the models predicted {predicted:.0f} in the held-back data, and there were "
            "{observed:.0f}. Look for a change in how they are recorded.",
        ),
        "no_lines": Message("critical", "No line is in service, so nothing has been learnt."),
        "attribute_not_found": Message(
            "warning",
            "No component, pylon or line has the attribute “{attribute}”, so it forms no groups.",
        ),
        "quantities_outsized": Message(
            "critical",
            "{count} components have a quantity far too large for their line, as when metres are "
            "given as km. Mend them, or all other lines get too few wear outages.",
            one="One component has a quantity far too large for its line, as when metres are "
            "given as km. Mend it, or all other lines get too few wear outages.",
        ),
        "few_lines": Message(
            "warning",
            "Only {count} lines have grades. They may not be like the rest of the grid.",
            one="Only one line has grades. It may not be like the rest of the grid.",
        ),
        "ungraded_lines": Message(
            "info",
            "{count} lines have no grades, and tell nothing of the lives.",
            one="One line has no grades, and tells nothing of the lives.",
        ),
        "surveyed_once": Message(
            "warning",
            "{count} of the {total} graded lines have been surveyed only once. The pace of ageing "
            "is then read from ages, and not from how grades change.",
            every="No line has been surveyed twice. The pace of ageing is then read from ages, and "
            "not from how grades change.",
        ),
        "undated_components": Message(
            "info",
            "{count} components have no installed year. Each is as old as its pylon or line, or a "
            "successor.",
            one="One component has no installed year. It is as old as its pylon or line, or a "
            "successor.",
        ),
        "no_retired_components": Message(
            "warning",
            "The register keeps no retired components. The fit allows for seeing only those that "
            "have lasted, but the lives are less sure, and replacements cannot be checked.",
        ),
        "retired_components_missing": Message(
            "info",
            "{count} lines have new components, but no record of most that they replaced. The fit "
            "allows for that.",
            one="One line has new components, but no record of most that they replaced. The fit "
            "allows for that.",
        ),
        "lives_mostly_prior": Message(
            "warning", "Too few grades to learn from, so these lives are mostly estimates: {kinds}."
        ),
        "few_wear_faults": Message(
            "warning",
            "The rate of wear outages rests on {count} logged faults, so it is uncertain.",
            one="The rate of wear outages rests on one logged fault, so it is uncertain.",
        ),
        "few_other_faults": Message(
            "warning",
            "The rates of other faults rest on {count} logged faults, so they are uncertain.",
            one="The rates of other faults rest on one logged fault, so they are uncertain.",
        ),
        "faults_unplaced": Message(
            "warning",
            "{count} faults name only a feeder that no line has. They are left out, so the rates "
            "may be too low.",
            one="One fault names only a feeder that no line has. It is left out, so the rates may "
            "be too low.",
        ),
        "faults_without_overhead_line": Message(
            "warning",
            "{count} faults are on lines with no length or no overhead components. They are left "
            "out.",
            one="One fault is on a line with no length or no overhead components. It is left out.",
        ),
        "wear_faults_of_other_kinds": Message(
            "info",
            "{count} wear faults are of kinds that have no model or no components. They are left "
            "out.",
            one="One wear fault is of a kind that has no model or no components. It is left out.",
        ),
        "faults_before_line": Message(
            "info",
            "{count} faults came before their line was built. They are left out.",
            one="One fault came before its line was built. It is left out.",
        ),
        "faults_shared_by_feeder": Message(
            "info",
            "{count} faults name only a feeder. Its lines share them by length.",
            one="One fault names only a feeder. Its lines share it by length.",
        ),
        "faults_of_unknown_cause": Message(
            "info",
            "{count} faults have no known cause. They count as other faults, not as wear.",
            one="One fault has no known cause. It counts as another fault, not as wear.",
        ),
        "durations_left_out": Message(
            "info",
            "{count} durations of over 1,000 hours are left out of the means.",
            one="One duration of over 1,000 hours is left out of the means.",
        ),
        "log_sparse": Message(
            "warning",
            "Besides wear, the log has {count} faults where {usual} would be usual. If it is not "
            "complete, the rates are too low.",
            one="Besides wear, the log has one fault where {usual} would be usual. If it is not "
            "complete, the rates are too low.",
        ),
        "log_misses_years": Message(
            "critical",
            "The log has few faults or none in {years}. If it does not cover that time, the rates "
            "are too low: set log_from_date or as_of.",
            plain="The log has few faults or none in {years}. If it does not cover that time, the "
            "rates are too low.",
        ),
        "log_misses_districts": Message(
            "critical",
            "The log has few faults or none in these districts: {districts}. If it does not cover "
            "them, the rates are too low. Calibrate on the districts that it covers.",
        ),
        "log_misses_lines": Message(
            "warning",
            "{count} of {total} lines have no fault in the log, far more than chance explains. If "
            "it does not cover them, the rates are too low.",
        ),
    },
    shown={"subject": _checked, "kinds": NAMES_IN_NOTICES["kinds"]},
)
notice = NOTICES.notice
