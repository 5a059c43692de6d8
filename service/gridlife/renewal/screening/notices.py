"""The reasons for a rank, what it rests on, and the warnings of a whole screening.

What a cost-benefit analysis or a proposal also says of a line has the same code and words here.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from gridlife.kit.schemas import Notice
from gridlife.renewal.cost_benefit.notices import MESSAGES as OF_COST_BENEFIT

REASONS = {
    "share_of_risk": "It carries {percent:.1f} % of the screened lines' risk.",
    "has_grade_5": "Components of grade 5, an immediate danger whatever the rank: {count}.",
    "poor_grades": "Components of grade 4 or 5 ({count}) account for {percent:.0f} % of its risk.",
    "main_kind": "Components of kind {kind} account for {percent:.0f} % of its risk.",
    "mostly_random": (
        "Random failures, which no standard alternative prevents, account for {percent:.0f} % of "
        "its risk."
    ),
    "frequent_failures": "Its components fail {times:.1f} times as often as on the median line.",
    "costly_outages": "An outage costs {times:.1f} times as much as on the median line.",
    "many_components": "It has {times:.1f} times as many components as the median line.",
    "alternative_pays": "'{alternative}' pays best, in {year}.",
    "nothing_pays": "No standard alternative pays in any of the start years.",
}
GAPS = {
    "risk_by_age_alone": "{percent:.0f} % of its risk comes from components without a grade.",
    "example_interruption_cost": (
        "Nothing tells what its interruptions cost, so an example of {cost_per_hour:,.0f} an hour "
        "stands in. Link it to a network, or give interruption_cost_per_hour."
    ),
    "common_interruption_cost": (
        "Its interruptions are priced by the figure for all lines, whoever it supplies."
    ),
    "line_cost_unused": (
        "A network prices its interruptions, so its own costs per hour are not used."
    ),
    "network_assumptions": "The network '{network}' has gaps or assumptions: {codes}.",
    "no_length": (
        "The line has no length in the register, so it has no random failures and no risk per km."
    ),
    "not_priced": "'{alternative}' is left out. {reason}",
    "priced_as_one_piece": "Components with no quantity are priced as one piece each: {count}.",
}
SKIPS = {
    "nothing_modelled": "The line has no component in service of a kind with a lifetime model.",
    "age_unknown": (
        "Neither the line nor any of its components has an installed year. Enter one in the "
        "register, or give assumed_age_years."
    ),
}
WARNINGS = {
    "lines_rest_on": "{topic}: {lines} of {total} lines.",
    "lines_skipped": "Lines that are not ranked, as their risk cannot be told: {count}.",
    "lines_left_out": "Lines in line_ids that are retired or do not fit the filters: {count}.",
    "line_consequences_unused": "Entries in line_consequences for lines not screened: {count}.",
    "random_failures_left_out": (
        "Lines with no rate of random failures, such as from trees and lightning: {count}. Their "
        "risk is from wear alone. The benefits are not affected."
    ),
    "later_first_year": (
        "Every component is taken to last until the start of {year}, and is aged accordingly."
    ),
    "grid_outage_rate_high": (
        "Left as they are, the lines are taken to have {rate:,.1f} wear outages per 100 km in the "
        "first year. Compare that with your fault log before trusting the amounts."
    ),
}
MESSAGES = REASONS | GAPS | SKIPS | WARNINGS

TOPICS = {
    "ungraded": "Components without a grade",
    "risk_by_age_alone": "Much of the risk judged by age alone",
    "old_grades": "Old grades",
    "uncounted_grades": "Grades that are held or misplaced",
    "graded_not_registered": "Grades without a component in the register",
    "undated_given_age": "Ages taken from the request",
    "undated_pylon_age": "Ages taken from the pylon",
    "undated_line_age": "Ages taken from the line",
    "undated_median_age": "Ages taken from other components",
    "material_missing": "Assumed materials",
    "material_without_model": "Materials without a lifetime model",
    "kind_without_model": "Kinds without a lifetime model",
    "quantity_as_one": "Lengths or sets that count as one component",
    "example_interruption_cost": "An example figure for the cost of interruptions",
    "common_interruption_cost": "One common figure for the cost of interruptions",
    "line_cost_unused": "Own costs per hour set aside for a network",
    "network_assumptions": "Gaps or assumptions in the network",
    "network_length_differs": "Another length in the network than in the register",
    "branches_interrupt_nobody": "Branches whose faults cut off nobody",
    "no_length": "No length in the register",
    "not_priced": "An alternative that cannot be priced",
    "priced_as_one_piece": "Missing quantities priced as one piece",
}
"""A heading for each code that a line's `rests_on` can have."""


def notice(code: str, **values: str | int | float) -> Notice:
    text = MESSAGES.get(code) or OF_COST_BENEFIT[code]
    return Notice(code=code, message=text.format(**values), values=values)


def summed_up(rests_on: Sequence[Sequence[Notice]]) -> Iterator[Notice]:
    """A warning for each code among the lines' notices, the commonest first."""
    lines = Counter(code for own in rests_on for code in dict.fromkeys(n.code for n in own))
    for code, count in lines.most_common():
        yield notice(
            "lines_rest_on", gap=code, topic=TOPICS[code], lines=count, total=len(rests_on)
        )
