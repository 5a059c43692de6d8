"""The warnings of a sojourn-time analysis."""

from gridlife.kit.notices import Catalogue, Message

NOTICES = Catalogue(
    {
        "no_pairs": Message(
            "critical",
            "There is no usable pair: no component was graded on two days, first better than "
            "grade 5, without work or an improvement in between.",
        ),
        "few_exits": Message(
            "warning",
            "Grade {grade} is not estimated: {exits} were seen to leave it, and {needed} are "
            "needed.",
            one="Grade {grade} is not estimated: one was seen to leave it, and {needed} are "
            "needed.",
            counted="exits",
        ),
        "time_not_bounded": Message(
            "warning",
            "Grade {grade} is not estimated: the inspections do not bound its time on both sides.",
        ),
        "no_expert_value": Message(
            "critical",
            "Grade {grade} has no expert value to fall back on, so there is no lifetime.",
        ),
        "expert_value_used": Message(
            "info",
            "Grade {grade} falls back on the given value of {mean_years} years.",
            one="Grade {grade} falls back on the given value of one year.",
            counted="mean_years",
        ),
        "expert_value_contradicted": Message(
            "warning",
            "The value given for grade {grade} lies outside the interval that the inspections "
            "allow.",
        ),
        "grades_improved": Message(
            "warning",
            "{pairs} pairs are left out because the grade improved with no replacement or repair "
            "on record. Check them for unrecorded work and wrong grades.",
            one="One pair is left out because the grade improved with no replacement or repair on "
            "record. Check it for unrecorded work and wrong grades.",
            counted="pairs",
        ),
        "inconsistent_grading": Message(
            "critical",
            "Many grades improved. If inspectors disagree, some of the worsening is disagreement "
            "too, and the times are too short. If the grades run from 5 as new, reverse them.",
        ),
        "much_censored": Message(
            "warning",
            "{count} histories were cut short by replacement, retirement or repair. If that work "
            "followed damage that was never graded, the times are too long.",
            one="One history was cut short by replacement, retirement or repair. If that work "
            "followed damage that was never graded, the times are too long.",
        ),
        "poor_fit": Message(
            "warning",
            "The observed changes of grade differ from the model's by more than chance, so the "
            "times and their intervals are doubtful. The components may age at different speeds, "
            "or the times may be more regular than exponential.",
        ),
        "exponential_assumed": Message(
            "info",
            "Fitted times are assumed exponential, so the 10th percentile is 10.5% of the mean "
            "and is not measured. If ageing is more regular, early failures are overstated.",
        ),
        "ends_at_grade_5": Message(
            "warning",
            "The lifetime ends on reaching grade 5, when the component still stands. Used as a "
            "time to failure it overstates the risk, unless an expert's time in grade 5 is added.",
        ),
        "grade_5_from_expert": Message(
            "info",
            "The {mean_years} years from grade 5 to failure are given, not estimated. They are "
            "part of the lifetime's state 4.",
        ),
    }
)
notice = NOTICES.notice
