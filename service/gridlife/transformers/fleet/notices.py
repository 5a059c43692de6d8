"""A ranking's reasons and warnings."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from gridlife.kit.locale import ENGLISH, Phrase
from gridlife.kit.notices import Catalogue, Message
from gridlife.kit.schemas import Notice
from gridlife.reliability.tariffs.weighing import WEIGHED_NOTICES
from gridlife.transformers.names import NAMES_IN_NOTICES, measure_name

TOPICS = {
    "default_consequences": Phrase("default costs of a failure"),
    "rating_unknown": Phrase("no rating"),
    "role_unknown": Phrase("no role"),
    "no_outage_cost": Phrase("no price on an outage"),
    "unknown_measure_costs": Phrase("prices for unknown measures"),
    "doubtful_samples": Phrase("implausible samples"),
    "grade_overridden": Phrase("a grade set by an expert"),
    "partial_samples": Phrase("incomplete samples"),
    "stale_values": Phrase("old values"),
    "only_carbon_oxides": Phrase("a gas grade from CO or CO2 alone"),
    "tap_changer_gas": Phrase("gas shared with the tap changer"),
    "not_sampled": Phrase("missing samples"),
    "estimate_needed": Phrase("alarming samples and no estimate"),
    "spent_oil": Phrase("spent oil"),
    "estimate_outdated": Phrase("an outdated estimate"),
    "outlived_model": Phrase("a life far beyond the model's"),
    "life_not_positive": Phrase("adjustments that leave no life"),
    "no_life_for_grade": Phrase("raised gas that adds no risk"),
    "estimate_set_aside": Phrase("an estimate set aside"),
    "estimate_above_grade": Phrase("an estimate above the grade's"),
    "old_evidence": Phrase("old samples or estimates"),
    "measure_not_credited": Phrase("work since the last sample"),
    "graded_after_treatment": Phrase("a grade from treated oil"),
    "falling_hazard": Phrase("a falling hazard"),
    "cooler_not_credited": Phrase("no credit for running cool"),
    "events_counted_once": Phrase("repeated stress counted once"),
}
"""A unit's gaps by code, each as what the unit has."""

NOTICES = Catalogue(
    {
        "assess_first": Message(
            "critical",
            "Grade {grade} in {model}, and no current estimate of the life that it leaves.",
        ),
        "oil_beyond_curve": Message(
            "critical", "The oil has grade 5, which is beyond the life curve. Grade 4- stands in."
        ),
        "life_beyond_curve": Message(
            "critical", "It has lasted far longer than was last expected for {model}."
        ),
        "risk_unknown": Message(
            "critical", "Its data give no life for the insulation, so the risk is not known."
        ),
        "driven_by_grade": Message("info", "The likeliest failure is {model}, at grade {grade}."),
        "driven_by_estimate": Message(
            "info", "The likeliest failure is {model}, by an expert's estimate."
        ),
        "driven_by_age": Message("info", "The likeliest failure is {model}, judged by age alone."),
        "costly_failure": Message("info", "A failure costs {times:g} times the fleet's median."),
        "measure_pays": Message("info", "{measure} pays best, in {year}."),
        "nothing_pays": Message("info", "No standard measure pays."),
        "default_consequences": Message(
            "warning", "It has no costs of its own, so the defaults are scaled by its rating."
        ),
        "rating_unknown": Message("warning", "It has no rating, and is priced as {mva:g} MVA."),
        "role_unknown": Message("warning", "It has no role, and is priced as a grid transformer."),
        "no_outage_cost": Message("warning", "Its own costs put no price on the outage."),
        "unknown_measure_costs": Message(
            "warning", "It has prices for measures that the parameters lack: {names}."
        ),
        "doubtful_samples": Message(
            "warning",
            "{count} samples look implausible, and still count.",
            one="One sample looks implausible, and still counts.",
        ),
        "grade_overridden": Message("info", "An expert has set a grade."),
        "partial_samples": Message(
            "warning", "Some values are missing or inexact, so a grade may be worse than it looks."
        ),
        "stale_values": Message("warning", "A grade rests on old values."),
        "only_carbon_oxides": Message("info", "Only CO or CO2 raises the gas grade."),
        "tap_changer_gas": Message("warning", "Some of the gas may come from the tap changer."),
        "transformers_need_assessment": Message(
            "critical",
            "{count} transformers need an expert's assessment ({names}). Their risk and the "
            "benefit of work on them are understated, so they rank first.",
            one="One transformer needs an expert's assessment ({names}). Its risk and the benefit "
            "of work on it are understated, so it ranks first.",
        ),
        "example_transformer_costs": Message(
            "warning",
            "The measures' prices and effects, and the default costs of a failure, are examples. "
            "Publish your own transformer-fleet parameters before you spend by them.",
        ),
        "transformers_left_out": Message(
            "warning",
            "{count} chosen transformers are not in service or do not fit the filters.",
            one="One chosen transformer is not in service or does not fit the filters.",
        ),
        "transformers_rest_on": Message(
            "info",
            "{count} of the {total} transformers have {topic}.",
            one="One of the {total} transformers has {topic}.",
            every="All transformers have {topic}.",
        ),
    },
    shown={
        **NAMES_IN_NOTICES,
        "measure": lambda t, values: t.quote(measure_name(t, str(values["measure"]))),
        "topic": lambda t, values: t.named(TOPICS, values["gap"]),
    },
)
notice = NOTICES.notice

_WEIGHTY_TOPICS = {
    code: TOPICS[code]
    for code in (
        "not_sampled",
        "doubtful_samples",
        "old_evidence",
        "rating_unknown",
        "no_outage_cost",
    )
}
# It fits only the gaps that may change the ranks, so that these are not folded away with the rest.
_WEIGHTY = Catalogue(
    {"transformers_rest_on": replace(NOTICES.messages["transformers_rest_on"], severity="warning")},
    shown={"topic": lambda t, values: t(_WEIGHTY_TOPICS[str(values["gap"])])},
)

CATALOGUES = (_WEIGHTY, NOTICES, WEIGHED_NOTICES)
"""All that a ranking's warnings come from."""


def summed_up(by_unit: Sequence[Iterable[Notice]]) -> list[Notice]:
    """A warning for each kind of gap, the commonest first."""
    counts = Counter(code for own in by_unit for code in dict.fromkeys(n.code for n in own))
    return [
        (_WEIGHTY if code in _WEIGHTY_TOPICS else NOTICES).notice(
            "transformers_rest_on",
            gap=code,
            topic=ENGLISH.named(TOPICS, code),
            count=n,
            total=len(by_unit),
        )
        for code, n in counts.most_common()
    ]
