"""What a reader must know about a unit's outlook. `GAPS` make its figures incomplete."""

from gridlife.kit.schemas import Notice

GAPS = {
    "not_sampled": "{model} has no sample and no expert's estimate, so nothing shows that the "
    "unit is sound. Take a sample.",
    "estimate_needed": "{model} has grade {grade}, and no expert has said what life that leaves. "
    "The figures leave this danger out, and the real probability may be far higher. Give an "
    "estimate of mean_years and p10_years.",
    "spent_oil": "The oil has grade 5, which is beyond the life curve. The unit is not taken as "
    "failed: grade 4- stands in until an expert has assessed it.",
    "estimate_outdated": "{model} has grade {grade}, which the estimate of {estimated_on} did not "
    "know of. Have it made again.",
    "outlived_model": "By {model} as it stood on {since}, 999 in 1,000 units would have failed by "
    "now. The figures rest on the curve's far tail. Have the unit assessed again.",
    "life_not_positive": "{reason} Until then insulation_ageing is left out.",
}
_CAUTIONS = {
    "no_life_for_grade": "{model} has grade {grade} and no estimate, so it adds nothing to the "
    "probability. That does not make its risk zero.",
    "estimate_set_aside": "{model} has grade {grade}, which the estimate of {estimated_on} did "
    "not know of. The grade gives the shorter life, and is used.",
    "estimate_above_grade": "The estimate of {estimated_on} is used for {model}, though grade "
    "{grade} gives a shorter life.",
    "old_evidence": "{model} rests on what was known on {since}, {years:g} years ago.",
    "measure_not_credited": "Work was done on {done_on}, after {model} was last judged on "
    "{since}. It counts only through a new sample or estimate.",
    "graded_after_treatment": "The oil was treated on {done_on}. That improves its grade but not "
    "the paper, so the life from the grade may be too long.",
    "falling_hazard": "{model} has a falling hazard: each year survived makes the unit look "
    "safer. Check the 10th percentile.",
}
_MESSAGES = GAPS | _CAUTIONS


def notice(code: str, **values: str | float) -> Notice:
    return Notice(code=code, message=_MESSAGES[code].format(**values), values=values)
