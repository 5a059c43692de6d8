"""The comparison's warnings, and the changes in its reruns."""

from gridlife.kit.notices import Catalogue, Message
from gridlife.transformers.names import NAMES_IN_NOTICES

NOTICES = Catalogue(
    {
        "probability_sum_above_one": Message(
            "critical",
            "{alternative}: the failure probabilities sum to {percent:g}%, because each measure "
            "starts afresh as if no failure had come. Read the simulation instead.",
        ),
        "high_failure_probability": Message(
            "warning",
            "{alternative}: failure is likely ({percent:g}%), and the deterministic form counts "
            "nothing that follows one. Read the simulation beside it.",
        ),
        "effect_beyond_economic_life": Message(
            "warning",
            "{alternative}: {measure} is paid for {life:g} years, but its effect is credited for "
            "{years}. Repeat the measure, or give lasts_years.",
            plain="{alternative}: {measure} is paid for {life:g} years, but its effect is "
            "credited for {years}. Repeat the measure, or state how long the effect lasts.",
        ),
        "grade_better_than_paper": Message(
            "warning",
            "{measure} is taken to give grade {grade}, but paper with DP {dp:g} is in grade "
            "{paper_grade}, and treating the oil does not restore paper.",
        ),
        "paper_not_checked": Message(
            "warning",
            "{measure} is taken to give grade {grade}. Treating the oil does not restore paper: "
            "give paper_dp to check that the paper allows it.",
            plain="{measure} is taken to give grade {grade}. Treating the oil does not restore "
            "paper: give the paper's DP to check that the paper allows it.",
        ),
        "grade_restored_repeatedly": Message(
            "warning",
            "{alternative} returns to grade {grade} or better more than once on the same paper. "
            "Paper ageing cannot be undone, so that is optimistic.",
        ),
        "measure_shortens_life": Message(
            "warning",
            "{alternative}: {measure} leaves a mean life of {after:g} years for {model}, against "
            "{before:g} without it. Check the state after the measure.",
        ),
        "measure_better_than_new": Message(
            "warning",
            "{measure} leaves a mean life of {after:g} years for {model}, but a new unit is given "
            "only {new:g}. Check the state after the measure, and the new unit's.",
        ),
        "measure_not_counted": Message(
            "warning",
            "{measure} bears only on failures that are not counted, so it has its cost and no "
            "benefit.",
        ),
        "known_risk_left_out": Message(
            "critical",
            "The stored data give {model} a mean life of {mean:g} years, but it is left out. The "
            "unit looks safer than it is.",
        ),
        "risk_before_first_year": Message(
            "warning",
            "The unit is taken to last until {first_year}, but fails before then with a "
            "probability of {percent:g}%. That risk is in none of the figures.",
        ),
        "years_start_late": Message(
            "info",
            "Time runs from the day of the data, so a measure falls {months} months after 1 "
            "January of its year. Make {next_year} the first year to follow the calendar.",
        ),
        "model_not_counted": Message(
            "warning", "Failures from {model} are not counted, which undervalues replacement."
        ),
        "models_independent": Message(
            "info",
            "The failure models are taken to be independent, although one damage can lead to "
            "another.",
        ),
        "new_unit_assumed": Message(
            "info",
            "For {model}, a new unit is given the study's example: a mean life of {mean:g} years "
            "and a 10th percentile of {p10:g}. Give new_unit to use your own.",
            plain="For {model}, a new unit is given the study's example: a mean life of {mean:g} "
            "years and a 10th percentile of {p10:g}.",
        ),
        "no_outage_cost": Message(
            "warning",
            "A failure has no outage cost. Give interruption, production or outage_cost.",
            plain="A failure has no outage cost. Give the interruption cost or the lost "
            "production.",
        ),
        "failure_renews_cheaply": Message(
            "warning",
            "In the simulation, {scenario} leaves the unit as new for {repair:.0f}, while a "
            "replacement costs {replacement:.0f}. That favours waiting; set unit_replaced to "
            "false for a repair.",
            plain="In the simulation, {scenario} leaves the unit as new for {repair:.0f}, while a "
            "replacement costs {replacement:.0f}. That favours waiting; if it is only a repair, "
            "state that.",
        ),
        "close_in_cost_not_in_risk": Message(
            "warning",
            "{other} costs only {percent:g}% more than {cheapest}, with a failure probability of "
            "{other_risk}% against {risk}%. Safety, environment and reputation are not priced.",
        ),
        "cheapest_depends_on_judgement": Message(
            "warning",
            "{other} is cheaper than {cheapest} in {count} of the {total} reruns with one "
            "judgement changed.",
        ),
        "ranking_depends_on_judgement": Message(
            "info",
            "The order of the alternatives changes in {count} of the {total} reruns, but "
            "{cheapest} stays the cheapest.",
        ),
        "simulation_disagrees": Message(
            "critical",
            "{cheapest} is the cheapest in the deterministic form, but {other} is in the "
            "simulation, which also counts what follows a failure.",
        ),
        # What a rerun changes.
        "grade_today": Message("info", "The grade today is {grade}"),
        "grade_after_measure": Message("info", "Grade after a measure: {grades}"),
        "effect_share": Message(
            "info", "Measures change the consequences by {percent:g}% of what is assumed"
        ),
        "effect_for_economic_life": Message(
            "info", "Measures change the consequences only during their economic life"
        ),
        "life_today": Message(
            "info", "The remaining life for {model} is {percent:g}% of the estimate"
        ),
        "p10_today": Message(
            "info", "The 10th percentile for {model} is {percent:g}% of the estimate"
        ),
        "life_after_measure": Message(
            "info", "The life after a measure for {model} is {percent:g}% of the estimate"
        ),
        "p10_after_measure": Message(
            "info",
            "The 10th percentile after a measure for {model} is {percent:g}% of the estimate",
        ),
    },
    shown=NAMES_IN_NOTICES,
)
notice = NOTICES.notice
