"""What a reader must know about a unit's outlook, and about the ageing of its paper."""

from gridlife.kit.notices import Catalogue, Message
from gridlife.transformers.names import NAMES_IN_NOTICES

GAPS = {
    "not_sampled",
    "estimate_needed",
    "spent_oil",
    "estimate_outdated",
    "outlived_model",
    "life_not_positive",
}
"""The codes that make an outlook's figures incomplete."""

NOTICES = Catalogue(
    {
        "not_sampled": Message(
            "critical",
            "{model} has no sample and no expert's estimate, so nothing shows that the unit is "
            "sound. Take a sample.",
            plain="For {model} there is no sample and no expert's estimate, so nothing shows that "
            "the unit is sound. Take a sample.",
        ),
        "estimate_needed": Message(
            "critical",
            "{model} has grade {grade}, and no expert has said what life that leaves. The figures "
            "leave this danger out, and the real probability may be far higher. Give an estimate "
            "of mean_years and p10_years.",
            plain="The grade for {model} is {grade}, and no expert has said what life that "
            "leaves. The figures leave this danger out, and the real probability may be far "
            "higher. Have the mean remaining life and its 10th percentile estimated.",
        ),
        "spent_oil": Message(
            "critical",
            "The oil has grade 5, which is beyond the life curve. The unit is not taken as "
            "failed: grade 4- stands in until an expert has assessed it.",
            plain="The oil has grade 5, which is beyond the life curve. The unit is not taken as "
            "failed: grade 4− stands in until an expert has assessed it.",
        ),
        "estimate_outdated": Message(
            "critical",
            "{model} has grade {grade}, which the estimate of {estimated_on} did not know of. "
            "Have it made again.",
            plain="The grade for {model} is {grade}, which the estimate of {estimated_on} did not "
            "know of. Have it made again.",
        ),
        "outlived_model": Message(
            "critical",
            "By {model} as it stood on {since}, 999 in 1,000 units would have failed by now. The "
            "figures rest on the curve's far tail. Have the unit assessed again.",
        ),
        "life_not_positive": Message(
            "critical",
            "{reason} Until then insulation_ageing is left out.",
            plain="The adjustments for design and stress leave no life on the curve, so {model} "
            "is left out. Check the unit's data, or have an expert estimate the remaining life.",
        ),
        "no_life_for_grade": Message(
            "info",
            "{model} has grade {grade} and no estimate, so it adds nothing to the probability. "
            "That does not make its risk zero.",
            plain="The grade for {model} is {grade}, with no estimate, so it adds nothing to the "
            "probability. That does not make its risk zero.",
        ),
        "estimate_set_aside": Message(
            "warning",
            "{model} has grade {grade}, which the estimate of {estimated_on} did not know of. The "
            "grade gives the shorter life, and is used.",
            plain="The grade for {model} is {grade}, which the estimate of {estimated_on} did not "
            "know of. The grade gives the shorter life, and is used.",
        ),
        "estimate_above_grade": Message(
            "warning",
            "The estimate of {estimated_on} is used for {model}, though grade {grade} gives a "
            "shorter life.",
        ),
        "old_evidence": Message(
            "warning",
            "{model} rests on what was known on {since}, {years:g} years ago.",
            plain="The view of {model} rests on what was known on {since}, {years:g} years ago.",
        ),
        "measure_not_credited": Message(
            "info",
            "Work was done on {done_on}, after {model} was last judged on {since}. It counts only "
            "through a new sample or estimate.",
        ),
        "graded_after_treatment": Message(
            "warning",
            "The oil was treated on {done_on}. That improves its grade but not the paper, so the "
            "life from the grade may be too long.",
        ),
        "falling_hazard": Message(
            "warning",
            "{model} has a falling hazard: each year survived makes the unit look safer. Check "
            "the 10th percentile.",
            plain="The estimate for {model} makes the unit look safer for each year that it "
            "survives. Check the 10th percentile.",
        ),
        "cooler_not_credited": Message(
            "info",
            "The hot spot of {hot_spot_c:g} °C is below the life curve's {reference_c:g} °C. The "
            "curve is not lengthened for that.",
        ),
        "events_counted_once": Message(
            "info", "{factor} has happened {times} times, but shortens the life curve once."
        ),
        "independent_models": Message(
            "info",
            "The failure models are taken as independent, and the first to fail ends the unit's "
            "life: F = 1 − Π(1 − F_j). In a real unit one kind of damage can hasten another.",
        ),
        "parts_not_modelled": Message(
            "info", "Failures of bushings, the tap changer and the tank are not included."
        ),
        "survival_since": Message(
            "info",
            "Each grade and estimate counts from its own day, given that the unit has not failed "
            "since.",
        ),
        "paper_worn_out": Message(
            "critical", "The paper has passed dp_end. It may not withstand a short circuit."
        ),
        "implausible_life": Message(
            "warning",
            "The paper would last {years} years. Check the temperature and the constants; if they "
            "are right, something else ends the unit's life.",
        ),
        "very_hot": Message(
            "critical",
            "At {hot_spot_c:g} °C gas bubbles may cause a failure at once. The formula covers "
            "slow ageing only.",
        ),
        "unverified_constants": Message(
            "warning", "The constants of '{condition}' have not been checked against known lives."
        ),
    },
    shown=NAMES_IN_NOTICES,
)
notice = NOTICES.notice
