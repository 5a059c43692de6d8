"""Advice and warnings about a transformer's condition."""

from gridlife.kit.notices import Catalogue, Message
from gridlife.transformers.names import NAMES_IN_NOTICES, figures

NOTICES = Catalogue(
    {
        "acidity_acceptable": Message("info", "Acidity {value} is below {limit}: no treatment."),
        "acidity_monitor": Message(
            "warning", "Acidity {value} has reached {limit}: sample more often."
        ),
        "acidity_regenerate": Message(
            "warning", "Acidity {value} has reached {limit}: regenerate the oil."
        ),
        "acidity_regenerate_at_once": Message(
            "critical", "Acidity {value} is above {limit}: regenerate the oil at once."
        ),
        "acidity_assess": Message(
            "critical",
            "Acidity {value} is above {limit}: the oil is badly degraded. Have the unit assessed.",
        ),
        "oxidation_acceptable": Message(
            "info", "The oxidation index {value} is above {limit}: no treatment."
        ),
        "oxidation_regenerate": Message(
            "warning", "The oxidation index {value} is at most {limit}: regenerate the oil."
        ),
        "oxidation_change_oil": Message(
            "warning", "The oxidation index {value} is below {limit}: change the oil."
        ),
        "oxidation_undetermined": Message(
            "info", "The oxidation index is undetermined, as the acidity is zero."
        ),
        "advice_undetermined": Message(
            "warning",
            "{parameter} is {value}, which may lie on either side of {limit}. Measure it more "
            "finely.",
        ),
        "inhibitor_top_up": Message(
            "warning",
            "Inhibitor {value} % is at most {limit} %: top it up if the oil is inhibited.",
        ),
        "inhibitor_best_time": Message(
            "info",
            "With inhibitor {value} % and acidity below {limit}, regenerating now gives near-new "
            "oil.",
        ),
        "inhibitor_depleted": Message(
            "info",
            "Inhibitor {value} % is below {limit} %: regenerated oil lasts 30–50 % as long as new.",
        ),
        "colour_dark": Message(
            "info", "Colour {value} is above {limit}. This alone is not critical."
        ),
        "confirm_before_acting": Message(
            "warning", "Confirm with a new sample before treating the oil."
        ),
        "water_uncorrected": Message(
            "info",
            "Water is graded as measured, not corrected to 60 °C. A cold sample looks too dry.",
        ),
        "spent_oil_not_failure": Message(
            "warning", "Oil grade 5 means spent oil, not a failed unit. Have an expert assess it."
        ),
        "parameters_missing": Message(
            "warning", "Not reported: {parameters}. The grade could be worse."
        ),
        "grade_open": Message(
            "warning",
            "{parameter} is known only within bounds. It counts as grade {grade}, but may be "
            "{worst}.",
        ),
        "acetylene_needs_review": Message(
            "critical",
            "Acetylene {value} ppm is above {limit}, beyond the core criteria. Ask an expert.",
        ),
        "core_not_proven": Message(
            "info",
            "The gases meet the criteria for core grade {grade}, but cannot show where the fault "
            "is.",
        ),
        "very_hot_fault": Message(
            "critical", "Acetylene is rising under a T3 fault, which suggests more than 1000 °C."
        ),
        "only_carbon_oxides": Message(
            "info", "Only CO or CO2 is abnormal, so the fault type rests on gases at normal levels."
        ),
        "tap_changer_gas": Message(
            "warning",
            "The tap changer shares gas with the tank. The level limits and ratios assume it does "
            "not.",
        ),
        "no_oil_mass": Message(
            "warning",
            "Without the oil's mass there are no rates in ml/day, so the core grade could be "
            "worse.",
        ),
        "no_rates": Message(
            "warning", "No two samples give a gassing rate, so the core grade could be worse."
        ),
        "short_interval": Message(
            "info",
            "A rate rests on samples {days} days apart, so measuring errors weigh heavily.",
            one="A rate rests on samples one day apart, so measuring errors weigh heavily.",
            counted="days",
        ),
        "no_samples": Message("warning", "No sample gives {model} a grade."),
        "stale_values": Message(
            "warning",
            "More than {years} years old, but still counted: {parameters}.",
            one="More than one year old, but still counted: {parameters}.",
            counted="years",
        ),
        "treated_since_sample": Message(
            "warning",
            "The oil was treated on {treated_on}, after these were measured: {parameters}. They "
            "count until they are measured again.",
        ),
        "override_superseded": Message(
            "warning",
            "The sample of {sampled_on} gives {model} grade {computed}, which is worse than the "
            "override {grade} and takes its place.",
        ),
        "override_predates_sample": Message(
            "warning",
            "The override {grade} of {model} still counts, but the newer sample of {sampled_on} "
            "gives grade {computed}. Confirm or withdraw it.",
        ),
    },
    shown={**NAMES_IN_NOTICES, **figures("value", "limit", "years", digits=5)},
)
notice = NOTICES.notice
