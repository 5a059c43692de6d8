"""Every warning that a cost-benefit result can carry."""

from gridlife.assets.catalogue.names import NAMES_IN_NOTICES
from gridlife.kit.notices import Catalogue, Message
from gridlife.lifetimes.condition_models.notices import NOTICES as OF_CALIBRATION
from gridlife.lifetimes.notices import NOTICES as OF_COMPONENTS
from gridlife.reliability.line_outages.notices import NOTICES as OF_LINE_OUTAGES
from gridlife.reliability.networks.notices import NOTICES as OF_NETWORKS
from gridlife.reliability.tariffs.weighing import WEIGHED_NOTICES
from gridlife.renewal.assumptions.notices import NOTICES as OF_FIGURES
from gridlife.renewal.cost_benefit import words
from gridlife.renewal.cost_benefit.condition.notices import NOTICES as OF_CONDITION
from gridlife.renewal.proposals.notices import NOTICES as OF_PROPOSALS

NOTICES = Catalogue(
    {
        # Safety
        "grade_5": Message(
            "critical",
            "{count} components are of grade 5, an immediate danger whatever the costs say. No "
            "alternative that leaves one in place is recommended.",
            one="One component is of grade 5, an immediate danger whatever the costs say. No "
            "alternative that leaves it in place is recommended.",
        ),
        "all_leave_grade_5": Message(
            "critical",
            "Every alternative leaves a component of grade 5 in place ({kinds}), so none is "
            "recommended. Add one that replaces them all.",
        ),
        "alarp_favours_other": Message(
            "critical",
            "{alternative} removes more safety and environmental risk than the recommended "
            "alternative, and passes the ALARP test against doing nothing.",
            plain="{alternative} removes more risk to people and the environment than the "
            "recommended alternative, at a cost in reasonable proportion to that risk (the ALARP "
            "principle).",
        ),
        "alarp_against_reference": Message(
            "critical",
            "{alternative} removes more safety and environmental risk than the recommended "
            "alternative, and passes the ALARP test against the reference.",
        ),
        "grade_5_waits": Message(
            "critical",
            "{alternative} leaves {count} components of grade 5 in place until as late as year "
            "{year}. It is not recommended unless they go in year 0.",
            one="{alternative} leaves one component of grade 5 in place until year {year}. It is "
            "not recommended unless that goes in year 0.",
        ),
        "grade_5_cannot_wait": Message(
            "critical",
            "{alternative} is cheapest with a start in year {year}, but that is no advice to "
            "wait: {count} components of grade 5 would stay in place.",
            one="{alternative} is cheapest with a start in year {year}, but that is no advice to "
            "wait: one component of grade 5 would stay in place.",
        ),
        # The alternatives
        "replacement_is_free": Message(
            "warning", "{alternative} replaces components but has no investment."
        ),
        "replacement_matches_nothing": Message(
            "warning",
            "Entry {number} in what {alternative} replaces adds no component.",
            plain="Item {number} in the list of what {alternative} replaces covers no further "
            "component.",
        ),
        "best_year_drops_actions": Message(
            "warning",
            "{alternative} looks best with a start in year {year}, but {count} of its actions "
            "then fall after the period and are not paid for. With them inside it, the best start "
            "is year {whole_year}, with a saving of {whole_saving}. Try a longer period.",
            one="{alternative} looks best with a start in year {year}, but one of its actions "
            "then falls after the period and is not paid for. With that inside it, the best start "
            "is year {whole_year}, with a saving of {whole_saving}. Try a longer period.",
        ),
        "action_beyond_horizon": Message(
            "warning",
            "Action {number} of {alternative} comes after the horizon, and is not counted.",
        ),
        "action_rule_matches_nothing": Message(
            "warning",
            "Action {number} of {alternative} has an entry that finds no component to replace or "
            "remove.",
        ),
        "action_rounds_take_nothing": Message(
            "warning",
            "Action {number} of {alternative} finds no component in some of its rounds, whose "
            "fixed costs still count. A rule by grade takes today's components once.",
        ),
        "action_prices_no_component": Message(
            "warning",
            "Action {number} of {alternative} has a cost per component, but replaces, removes and "
            "adds none. That cost is not counted.",
        ),
        "action_is_free": Message(
            "warning", "Action {number} of {alternative} puts in new components but has no cost."
        ),
        "removed_line_still_runs": Message(
            "warning",
            "Action {number} of {alternative} removes every component, but some of the old line's "
            "losses, inspections and random failures go on. State them in its operation.",
        ),
        "added_without_model": Message(
            "warning",
            "{alternative} adds components of kind {kind}, which has no lifetime model. They are "
            "taken never to wear out, so the saving may be too high.",
        ),
        "removed_line_still_costs": Message(
            "warning",
            "Action {number} of {alternative} removes every component, but some of the old line's "
            "losses, inspections and surveys go on. State them in its operation.",
        ),
        "added_without_ageing": Message(
            "warning",
            "{alternative} adds components of kind {kind}, which has no condition model. They "
            "cause no outages, so the saving may be too high.",
        ),
        "series_unchanged": Message(
            "warning",
            "{alternative} replaces or removes components, but keeps the baseline's failure "
            "series. Give it its own if the work changes those failures.",
        ),
        "series_missing": Message(
            "warning",
            "{alternative} has no failure series although others have, so it may look too cheap.",
        ),
        "series_on_top": Message(
            "info",
            "The failure series come on top of the components' own failures. Check that none is "
            "counted twice.",
        ),
        # The line
        "no_components": Message(
            "critical", "The line has no components in service, so no wear failures are counted."
        ),
        "line_retired": Message(
            "critical", "The line had been retired by the day of the analysis."
        ),
        "length_unknown": Message(
            "warning",
            "The line has no length in the register, so inspections and surveys are not in the "
            "costs.",
        ),
        "ungraded": Message(
            "warning",
            "{count} components have no grade. They are judged by their age alone.",
            one="One component has no grade. It is judged by its age alone.",
        ),
        "old_grades": Message(
            "info",
            "{count} components have a grade that is more than {years:g} years old. They are "
            "taken to have aged along their curves since.",
            one="One component has a grade that is more than {years:g} years old. It is taken to "
            "have aged along its curve since.",
        ),
        "kind_without_model": Message(
            "warning",
            "{count} components are of kind {kind}, which has no lifetime model. Their failures "
            "are not in the costs.",
            one="One component is of kind {kind}, which has no lifetime model. Its failures are "
            "not in the costs.",
        ),
        "graded_not_registered": Message(
            "warning",
            "{count} graded checkpoints have no component in the register. They are not in the "
            "costs, but a grade 5 among them counts as a danger.",
            one="One graded checkpoint has no component in the register. It is not in the costs, "
            "but a grade 5 there counts as a danger.",
        ),
        "uncounted_grades": Message(
            "warning",
            "{count} grades are not counted. They are held for review, or were given to something "
            "retired or not yet installed. One of them may be a grade 5.",
            one="One grade is not counted. It is held for review, or was given to something "
            "retired or not yet installed. It may be a grade 5.",
        ),
        "quantity_as_one": Message(
            "warning",
            "{count} components have a quantity that is a length or more than a set. Each counts "
            "as one unit that fails as a whole. Register the parts one by one for a true figure.",
            one="One component has a quantity that is a length or more than a set. It counts as "
            "one unit that fails as a whole. Register the parts one by one for a true figure.",
        ),
        # The cost of an outage
        "mix_load_differs": Message(
            "warning",
            "A fault cuts off {after_kw:g} kW with {alternative}, and {before_kw:g} kW today. "
            "Check that no customers were left out or counted twice.",
        ),
        "network_not_used": Message(
            "warning",
            "A stored network has the line, but could not price its outages, so they are priced "
            "per hour. The cause: {reason}",
            plain="A stored network has the line, but could not price its outages, so they are "
            "priced per hour.",
        ),
        "edits_change_nothing": Message(
            "warning",
            "What {alternative} changes in the network has no effect on this line's outages.",
        ),
        "edits_count_for_line_only": Message(
            "info",
            "What {alternative} changes in the network is valued for faults on this line only. "
            "Faults elsewhere, and in the new equipment, are left out.",
        ),
        # The models and the method
        "spreadsheet_method": Message(
            "critical",
            "The spreadsheet method lets components fail that were just seen standing, and so "
            "overstates savings. Use it only to reconcile with the old tool.",
        ),
        "falling_hazard": Message(
            "warning",
            "By its lifetime model, {kind} of {material} fails less often as it ages, so "
            "replacing it early may raise the risk. Check the model.",
        ),
        "grade_curves_cross": Message(
            "warning",
            "The curves for {kind} of {material} cross: grade {better_grade} is likelier than "
            "grade {worse_grade} to have failed by some year after the inspection, first by year "
            "{first_year} and last by year {last_year}. Check the 10th percentiles.",
        ),
        "lifetime_of_outages": Message(
            "warning",
            "The lifetime model for {kind} of {material} was fitted to outages alone. Worn parts "
            "replaced in time are in neither the failures nor the costs, and a poor grade is read "
            "on a curve that leaves them out, so the savings may be far too low.",
        ),
        "age_beyond_records": Message(
            "warning",
            "{count} components of kind {kind} made of {material} pass {oldest_years:g} years "
            "within the horizon, by age or by grade. Their lifetime model was fitted to none so "
            "old.",
            one="One component of kind {kind} made of {material} passes {oldest_years:g} years "
            "within the horizon, by age or by grade. Its lifetime model was fitted to none so old.",
        ),
        "expert_lifetimes": Message(
            "info",
            "{count} of the {total} lifetime models used are expert estimates, not fitted to "
            "failures.",
            one="One of the {total} lifetime models used is an expert estimate, not fitted to "
            "failures.",
            every="Every lifetime model used is an expert estimate, not fitted to failures.",
        ),
        "lifetimes_taken_as_certain": Message(
            "info",
            "{count} of the {total} lifetime models used have no stated uncertainty. They are "
            "taken as certain, so the true spread is wider than shown.",
            one="One of the {total} lifetime models used has no stated uncertainty. It is taken "
            "as certain, so the true spread is wider than shown.",
            every="No lifetime model used has a stated uncertainty. Lifetimes are taken as "
            "certain, so the true spread is wider than shown.",
        ),
        "parameter_uncertainty_unused": Message(
            "info",
            "{count} lifetime models have a known uncertainty that is left out of the spread. Set "
            "parameter_uncertainty to include it.",
            one="One lifetime model has a known uncertainty that is left out of the spread. Set "
            "parameter_uncertainty to include it.",
            plain="{count} lifetime models have a known uncertainty that is left out of the "
            "spread. The analysis can be run again with it.",
            plain_one="One lifetime model has a known uncertainty that is left out of the spread. "
            "The analysis can be run again with it.",
        ),
        "outage_share_uncalibrated": Message(
            "warning",
            "The share of wear-outs that cause an outage is not calibrated against a fault log. "
            "Most worn parts are replaced before they fail, so the savings may be far too high.",
            plain="The share of wear failures that cause an outage has not been checked against a "
            "fault log. Most worn parts are replaced before they fail, so the savings may be far "
            "too high.",
        ),
        "outage_rate_high": Message(
            "warning",
            "Left as it is, the line is taken to have {rate} wear outages per 100 km a year. The "
            "grid behind the default models logged about {logged:g}.",
        ),
        "normal_cut_at_zero": Message(
            "info",
            "The normal distribution of {input} is cut off at zero, which lifts its mean from "
            "{given:,.2f} to {used:,.2f}.",
            plain="The estimate of {input} is so uncertain that it could be negative. Negative "
            "values are left out, which lifts its average from {given:,.2f} to {used:,.2f}.",
        ),
        "few_iterations": Message(
            "warning",
            "With {iterations} iterations the spreads and probabilities are rough. Use at least "
            "{advised}.",
            plain="With {iterations} simulations the spreads and chances are rough. Use at least "
            "{advised}.",
        ),
    },
    shown={
        **NAMES_IN_NOTICES,
        "alternative": lambda t, values: words.quoted(t, str(values["alternative"])),
        "input": lambda t, values: t.quote(words.input_name(t, str(values["input"]))),
    },
)
notice = NOTICES.notice

CATALOGUES = (
    *(NOTICES, OF_CONDITION, OF_COMPONENTS, OF_LINE_OUTAGES, OF_NETWORKS, WEIGHED_NOTICES),
    *(OF_CALIBRATION, OF_FIGURES, OF_PROPOSALS),
)
"""All that a result's warnings come from."""
