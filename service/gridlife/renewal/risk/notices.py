"""What an evaluation, or a draft of the FMECA, can say."""

from gridlife.kit.locale import Phrase, in_sentence
from gridlife.kit.notices import Catalogue, Message, Shown
from gridlife.kit.report.matrix import ZONES

_DIMENSIONS = {
    "safety": Phrase("safety", "a dimension of risk"),
    "security_of_supply": Phrase("security of supply", "a dimension of risk"),
    "quality_of_supply": Phrase("quality of supply", "a dimension of risk"),
    "reputation": Phrase("reputation", "a dimension of risk"),
    "environment": Phrase("the environment", "a dimension of risk"),
}

RISK_NAMES: Shown = {
    "dimension_name": lambda t, values: t.named(_DIMENSIONS, values["dimension"]),
    "zone": lambda t, values: in_sentence(t.named(ZONES, values["zone"])),
}

NOTICES = Catalogue(
    {
        # Why an alternative is acceptable, or is not
        "hazard_red": Message("critical", "“{hazard}” is red for {dimension_name}."),
        "alarp_not_shown": Message(
            "critical",
            "“{hazard}” is yellow for {dimension_name}, and is not shown to be as low as "
            "reasonably practicable. Justify it, or test further measures.",
        ),
        "practicable_measure_remains": Message(
            "critical",
            "“{hazard}” is yellow for {dimension_name}, and “{measure}” is reasonably practicable.",
        ),
        "redesign_required": Message(
            "critical",
            "No maintenance task will do for “{failure_mode}”, and this does not redesign it.",
        ),
        "alarp_justified": Message(
            "info", "“{hazard}” is yellow for {dimension_name}, and justified: {justification}"
        ),
        "no_practicable_measure": Message(
            "info",
            "“{hazard}” is yellow for {dimension_name}, and every further measure costs out of "
            "proportion.",
        ),
        "all_green": Message("info", "Every rated hazard is green."),
        # What must be mended before a decision
        "safety_unrated": Message("critical", "No safety hazard is rated. Rate at least one."),
        "level_outside_matrix": Message(
            "critical",
            "“{hazard}” has probability {probability} and consequence {consequence}, but the "
            "matrix for {dimension_name} has {rows} by {columns} levels. Rate it again.",
        ),
        "row_not_followed_up": Message(
            "critical",
            "The {sheet} row “{row}” is ranked {zone}. Name in its `hazards` one that is rated so.",
            plain="The {sheet} row “{row}” is ranked {zone}. Link it to a hazard that is rated so.",
        ),
        "rcm_incomplete": Message(
            "critical", "The RCM judgement of “{failure_mode}” has tasks left to judge."
        ),
        "rating_needs_review": Message(
            "critical",
            "The rating of “{hazard}” ({dimension_name}) after “{alternative}” is copied. Review "
            "it, and clear `needs_review`.",
            plain="The rating of “{hazard}” ({dimension_name}) after “{alternative}” is copied. "
            "Review it.",
        ),
        "tree_needs_review": Message(
            "critical",
            "The event tree after “{alternative}” is copied. Review it, and clear `needs_review`.",
            plain="The event tree after “{alternative}” is copied. Review it.",
        ),
        "worse_rating_unused": Message(
            "critical",
            "“{hazard}” gets worse after “{alternative}”, which is not an alternative. Correct "
            "the name, or remove the rating.",
        ),
        "no_baseline_tree": Message(
            "critical",
            "“{alternative}” has an event tree and the baseline has none, so only it bears harms.",
        ),
        # Warnings
        "example_matrices": Message(
            "warning", "The risk matrices are an example, not the company's own limits."
        ),
        "unknown_alternative": Message(
            "warning",
            "The analysis names “{alternative}”, which is not an alternative. That part is not "
            "used.",
        ),
        "dimension_unrated": Message(
            "warning", "No hazard is rated for {dimension_name}: it is unrated, not green."
        ),
        "alternative_not_rated": Message(
            "info",
            "“{alternative}” has no rating after for {count} hazards, and keeps those before.",
            one="“{alternative}” has no rating after for one hazard, and keeps the one before.",
        ),
        # A draft
        "kind_not_in_library": Message(
            "warning", "The library has no failure modes for “{kind}”. Add rows of your own."
        ),
        "no_components": Message("warning", "The line has no components."),
    },
    shown=RISK_NAMES,
)
notice = NOTICES.notice
