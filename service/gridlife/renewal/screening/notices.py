"""The reasons for a rank, what it rests on, and the warnings of a whole screening.

What a cost-benefit analysis or a proposal also says of a line comes from their catalogues.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gridlife.assets.catalogue.names import NAMES_IN_NOTICES
from gridlife.assets.condition.notices import NOTICES as OF_CONDITION
from gridlife.kit.locale import Phrase
from gridlife.kit.notices import Catalogue, Message
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.condition_models.notices import NOTICES as OF_MODELS
from gridlife.renewal.assumptions.notices import NOTICES as OF_FIGURES
from gridlife.renewal.cost_benefit.notices import CATALOGUES as OF_COST_BENEFIT
from gridlife.renewal.proposals.notices import NOTICES as OF_PROPOSALS

_WEIGHTY_TOPICS = {
    "example_interruption_cost": Phrase("An example figure for the cost of interruptions"),
    "risk_by_age_alone": Phrase("Much of the risk judged by age alone"),
    "uncounted_grades": Phrase("Grades that are held or misplaced"),
    "network_length_differs": Phrase("Another length in the network than in the register"),
    "not_priced": Phrase("An alternative that cannot be priced"),
}
TOPICS = _WEIGHTY_TOPICS | {
    "ungraded": Phrase("Components without a grade"),
    "old_grades": Phrase("Old grades"),
    "graded_not_registered": Phrase("Grades without a component in the register"),
    "undated_given_age": Phrase("Ages taken from the request"),
    "undated_pylon_age": Phrase("Ages taken from the pylon"),
    "undated_line_age": Phrase("Ages taken from the line"),
    "undated_median_age": Phrase("Ages taken from other components"),
    "undated_spread": Phrase("Ages that are not known"),
    "logged_interruption_cost": Phrase("The cost of interruptions taken from the fault log"),
    "material_missing": Phrase("Assumed materials"),
    "material_without_model": Phrase("Materials without a lifetime model"),
    "kind_without_model": Phrase("Kinds without a lifetime model"),
    "quantity_as_one": Phrase("Lengths or sets that count as one component"),
    "common_interruption_cost": Phrase("One common figure for the cost of interruptions"),
    "line_cost_unused": Phrase("Own costs per hour set aside for a network"),
    "network_assumptions": Phrase("Gaps or assumptions in the network"),
    "branches_interrupt_nobody": Phrase("Branches whose faults cut off nobody"),
    "no_length": Phrase("No length in the register"),
    "priced_as_one_piece": Phrase("Missing quantities priced as one piece"),
}
"""A heading for each code that a line's `rests_on` can have."""

_LINES_REST_ON = Message(
    "info",
    "{topic}: this concerns {lines} of the {total} lines.",
    one="{topic}: this concerns one of the {total} lines.",
    every="{topic}: this concerns every line.",
    counted="lines",
    shown={"topic": lambda t, values: t(TOPICS[str(values["gap"])])},
)

NOTICES = Catalogue(
    {
        # Reasons for a rank
        "has_grade_5": Message(
            "critical",
            "{count} components are of grade 5, an immediate danger whatever the rank.",
            one="One component is of grade 5, an immediate danger whatever the rank.",
        ),
        "share_of_risk": Message("info", "It carries {percent:.1f}% of the screened lines' risk."),
        "poor_grades": Message(
            "info",
            "{count} components of grade 4 or 5 account for {percent:.0f}% of its risk.",
            one="One component of grade 4 or 5 accounts for {percent:.0f}% of its risk.",
        ),
        "main_kind": Message(
            "info", "Components of kind {kind} account for {percent:.0f}% of its risk."
        ),
        "mostly_random": Message(
            "info",
            "Random failures, which no standard alternative prevents, account for {percent:.0f}% "
            "of its risk.",
        ),
        "mostly_weather": Message(
            "info", "Weather and other chance account for {percent:.0f}% of its risk."
        ),
        "frequent_failures": Message(
            "info", "Its components fail {times:.1f} times as often as on the median line."
        ),
        "costly_outages": Message(
            "info", "An outage costs {times:.1f} times as much as on the median line."
        ),
        "many_components": Message(
            "info", "It has {times:.1f} times as many components as the median line."
        ),
        "alternative_pays": Message("info", "“{alternative}” pays best, in {year}."),
        "nothing_pays": Message("info", "No standard alternative pays in any of the start years."),
        "upkeep_is_cheapest": Message("info", "It is cheapest to leave it to upkeep."),
        # What a rank rests on
        "undated_spread": Message(
            "info",
            "{count} components have no installed year. Each may be as old as its pylon or line, "
            "or a later replacement.",
            one="One component has no installed year. It may be as old as its pylon or line, or a "
            "later replacement.",
        ),
        "logged_interruption_cost": Message(
            "info", "By the fault log, its interruptions cost {cost_per_hour:,.0f} an hour."
        ),
        "risk_by_age_alone": Message(
            "warning", "{percent:.0f}% of its risk comes from components without a grade."
        ),
        "example_interruption_cost": Message(
            "warning",
            "Nothing tells what its interruptions cost, so an example of {cost_per_hour:,.0f} an "
            "hour stands in. Link it to a network, or give interruption_cost_per_hour.",
            plain="Nothing tells what its interruptions cost, so an example of "
            "{cost_per_hour:,.0f} an hour stands in. Link it to a network, or give a cost per "
            "hour.",
        ),
        "common_interruption_cost": Message(
            "info", "Its interruptions are priced by the figure for all lines, whoever it supplies."
        ),
        "line_cost_unused": Message(
            "info", "A network prices its interruptions, so its own costs per hour are not used."
        ),
        "network_assumptions": Message(
            "info", "The network “{network}” has gaps or assumptions: {codes}."
        ),
        "no_length": Message(
            "info",
            "The line has no length in the register, so it has no random failures and no risk per "
            "km.",
        ),
        "priced_as_one_piece": Message(
            "info",
            "{count} components with no quantity are priced as one piece each.",
            one="One component with no quantity is priced as one piece.",
        ),
        # Why a line is not ranked
        "nothing_modelled": Message(
            "critical", "The line has no component in service of a kind with a lifetime model."
        ),
        "age_unknown": Message(
            "critical",
            "Neither the line nor any of its components has an installed year. Enter one in the "
            "register, or give assumed_age_years.",
            plain="Neither the line nor any of its components has an installed year. Enter one in "
            "the register, or give an assumed age.",
        ),
        # The whole screening
        "lines_rest_on": _LINES_REST_ON,
        "upkeep_unpriced": Message(
            "warning",
            "There is no price or no quantity for {kinds}, so upkeep is taken to replace those for "
            "nothing. Complete the unit costs or the register.",
        ),
        "networks_unusable": Message(
            "warning",
            "The stored networks could not price the outages, so costs per hour stand in: {reason}",
        ),
        "lines_skipped": Message(
            "warning",
            "{count} lines are not ranked, as their risk cannot be told.",
            one="One line is not ranked, as its risk cannot be told.",
        ),
        "lines_left_out": Message(
            "warning",
            "{count} lines in line_ids are retired or do not fit the filters.",
            one="One line in line_ids is retired or does not fit the filters.",
            plain="{count} of the chosen lines are retired or do not fit the filters.",
            plain_one="One of the chosen lines is retired or does not fit the filters.",
        ),
        "line_consequences_unused": Message(
            "info",
            "{count} entries in line_consequences are for lines that are not screened.",
            one="One entry in line_consequences is for a line that is not screened.",
            plain="Consequences are given for {count} lines that are not screened.",
            plain_one="Consequences are given for one line that is not screened.",
        ),
        "random_failures_left_out": Message(
            "info",
            "{count} lines have no rate of random failures, such as from trees and lightning. "
            "Their risk is from wear alone. The benefits are not affected.",
            one="One line has no rate of random failures, such as from trees and lightning. Its "
            "risk is from wear alone. The benefits are not affected.",
        ),
        "later_first_year": Message(
            "info",
            "Every component is taken to last until the start of {year}, and is aged accordingly.",
        ),
        "grid_outage_rate_high": Message(
            "warning",
            "Left as they are, the lines are taken to have {rate:,.1f} wear outages per 100 km in "
            "the first year. Compare that with your fault log before trusting the amounts.",
        ),
        # Told by the report alone: in a result, each line has its own count.
        "grade_5_on_lines": Message(
            "critical",
            "{count} components on {lines} are of grade 5. They are an immediate hazard, whatever "
            "the rank and the benefit.",
            one="One component is of grade 5. It is an immediate hazard, whatever the rank and "
            "the benefit.",
            shown={"lines": lambda t, values: t.count(float(values["lines"]), "line", "lines")},
        ),
    },
    shown=NAMES_IN_NOTICES,
)
notice = NOTICES.notice

# It fits only the gaps that may change the ranks, so that these are not folded away with the rest.
_WEIGHTY = Catalogue(
    {
        "lines_rest_on": replace(
            _LINES_REST_ON,
            severity="warning",
            shown={"topic": lambda t, values: t(_WEIGHTY_TOPICS[str(values["gap"])])},
        )
    }
)

CATALOGUES = (
    _WEIGHTY,
    NOTICES,
    *OF_COST_BENEFIT,
    OF_PROPOSALS,
    OF_CONDITION,
    OF_MODELS,
    OF_FIGURES,
)
"""All that a screening's notices come from."""


def summed_up(rests_on: Sequence[Sequence[Notice]]) -> Iterator[Notice]:
    """A warning for each code among the lines' notices, the commonest first."""
    lines = Counter(code for own in rests_on for code in dict.fromkeys(n.code for n in own))
    for code, count in lines.most_common():
        yield (_WEIGHTY if code in _WEIGHTY_TOPICS else NOTICES).notice(
            "lines_rest_on", gap=code, topic=TOPICS[code].english, lines=count, total=len(rests_on)
        )
