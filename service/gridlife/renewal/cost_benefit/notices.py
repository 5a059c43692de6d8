"""Every warning that a cost-benefit result can carry: its code and its English text."""

from gridlife.kit.schemas import Notice

MESSAGES = {
    "grade_5": (
        "Components of grade 5, an immediate danger whatever the costs say: {count}. "
        "No alternative that leaves one in place is recommended."
    ),
    "all_leave_grade_5": (
        "Every alternative leaves a component of grade 5 in place ({kinds}), so none is "
        "recommended. Add one that replaces them all."
    ),
    "grade_5_cannot_wait": (
        "{alternative} is cheapest with a start in year {year}, but that is no advice to wait. "
        "Components of grade 5 that would stay in place: {count}."
    ),
    "best_year_drops_actions": (
        "{alternative} looks best with a start in year {year}, but some of its actions then fall "
        "after the period and are not paid for: {count}. With them inside it, the best start is "
        "year {whole_year}, with a saving of {whole_saving}. Try a longer period."
    ),
    "alarp_favours_other": (
        "{alternative} removes more safety and environmental risk than the recommended "
        "alternative, and passes the ALARP test against doing nothing."
    ),
    "grade_5_waits": (
        "Components of grade 5 that {alternative} leaves in place until as late as year {year}: "
        "{count}. It is not recommended unless they go in year 0."
    ),
    "alarp_against_reference": (
        "{alternative} removes more safety and environmental risk than the recommended "
        "alternative, and passes the ALARP test against the reference."
    ),
    "action_beyond_horizon": (
        "Action {number} of {alternative} comes after the horizon, and is not counted."
    ),
    "action_rule_matches_nothing": (
        "Action {number} of {alternative} has an entry that finds no component to replace or "
        "remove."
    ),
    "action_rounds_take_nothing": (
        "Action {number} of {alternative} finds no component in some of its rounds, whose fixed "
        "costs still count. A rule by grade takes today's components once."
    ),
    "action_prices_no_component": (
        "Action {number} of {alternative} has a cost per component, but replaces, removes and "
        "adds none. That cost is not counted."
    ),
    "action_is_free": ("Action {number} of {alternative} puts in new components but has no cost."),
    "removed_line_still_runs": (
        "Action {number} of {alternative} removes every component, but some of the old line's "
        "losses, inspections and random failures go on. State them in its operation."
    ),
    "added_without_model": (
        "{alternative} adds components of kind {kind}, which has no lifetime model. They are "
        "taken never to wear out, so the saving may be too high."
    ),
    "series_unchanged": (
        "{alternative} replaces or removes components, but keeps the baseline's failure series. "
        "Give it its own if the work changes those failures."
    ),
    "series_missing": (
        "{alternative} has no failure series although others have, so it may look too cheap."
    ),
    "series_on_top": (
        "The failure series come on top of the components' own failures. Check that none is "
        "counted twice."
    ),
    "no_components": "The line has no components in service, so no wear failures are counted.",
    "ungraded": "Components without a grade: {count}. They are judged by their age alone.",
    "old_grades": (
        "Components whose grade is more than {years:g} years old: {count}. They are taken to have "
        "aged along their curves since."
    ),
    "undated_given_age": (
        "Components without an installed year: {count}. They are taken to be {age_years:g} years "
        "old, as the request says."
    ),
    "undated_pylon_age": (
        "Components without an installed year: {count}. Each is taken to be as old as its pylon."
    ),
    "undated_line_age": (
        "Components without an installed year: {count}. They are taken to be as old as the line, "
        "{age_years:g} years."
    ),
    "undated_median_age": (
        "Components without an installed year: {count}. They are taken to be {age_years:g} years "
        "old, the median of the line's dated components."
    ),
    "material_missing": (
        "Components of kind {kind} without a material: {count}. They are taken to be {assumed}."
    ),
    "material_without_model": (
        "Components of kind {kind} made of {material}, which has no lifetime model: {count}. "
        "The model of {assumed} is used for them."
    ),
    "kind_without_model": (
        "Components of kind {kind}, which has no lifetime model: {count}. Their failures are not "
        "in the costs."
    ),
    "graded_not_registered": (
        "Graded checkpoints that have no component in the register: {count}. They are not in the "
        "costs, but a grade 5 among them counts as a danger."
    ),
    "uncounted_grades": (
        "Grades not counted: {count}. They are held for review, or were given to something "
        "retired or not yet installed. One of them may be a grade 5."
    ),
    "quantity_as_one": (
        "Components whose quantity is a length or more than a set: {count}. Each counts as one "
        "unit that fails as a whole. Register the parts one by one for a true figure."
    ),
    "line_retired": "The line had been retired by the day of the analysis.",
    "replacement_is_free": "{alternative} replaces components but has no investment.",
    "length_unknown": (
        "The line has no length in the register, so inspections and surveys are not in the costs."
    ),
    "replacement_matches_nothing": (
        "Entry {number} in what {alternative} replaces adds no component."
    ),
    "tariff_prices_not_indexed": (
        "Outages are priced at the tariff's {price_year} level, and all else at today's, so their "
        "cost is too low. Give the tariff a price index."
    ),
    "mix_load_differs": (
        "A fault cuts off {after_kw:,.0f} kW with {alternative}, and {before_kw:,.0f} kW today. "
        "Check that no customers were left out or counted twice."
    ),
    "network_length_differs": (
        "The line is {line_km:g} km long, but its branches in the network add up to "
        "{network_km:g} km. Check that they are the right ones."
    ),
    "branches_interrupt_nobody": (
        "Branches of the line whose faults cut off no load: {count} of {total}. They lie in a "
        "closed ring, or are not supplied. Outages from two faults at once are not counted."
    ),
    "reference_load_missing": (
        "Affected load points without a load at the reference time: {count}. Their average load "
        "is priced instead, so the cost of outages is too low."
    ),
    "voltage_not_checked": "Back-up supply was checked for capacity, but not for voltage.",
    "device_chances_differ": (
        "The fuses, or the ties, differ in their chance of working. The lowest is used for all, so "
        "the cost of outages may be too high."
    ),
    "edits_change_nothing": (
        "What {alternative} changes in the network has no effect on this line's outages."
    ),
    "edits_count_for_line_only": (
        "What {alternative} changes in the network is valued for faults on this line only. Faults "
        "elsewhere, and in the new equipment, are left out."
    ),
    "normal_cut_at_zero": (
        "The normal distribution of {input} is cut off at zero, which lifts its mean from "
        "{given:,.2f} to {used:,.2f}."
    ),
    "falling_hazard": (
        "By its lifetime model, {kind} of {material} fails less often as it ages, so replacing it "
        "early may raise the risk. Check the model."
    ),
    "grade_curves_cross": (
        "The curves for {kind} of {material} cross: grade {better_grade} is likelier than grade "
        "{worse_grade} to have failed by some year after the inspection, first by year "
        "{first_year} and last by year {last_year}. Check the 10th percentiles."
    ),
    "lifetime_of_outages": (
        "The lifetime model for {kind} of {material} was fitted to outages alone. Worn parts "
        "replaced in time are in neither the failures nor the costs, and a poor grade is read on "
        "a curve that leaves them out, so the savings may be far too low."
    ),
    "age_beyond_records": (
        "Components of kind {kind} made of {material} that pass {oldest_years:g} years within the "
        "horizon, by age or by grade: {count}. Their lifetime model was fitted to none so old."
    ),
    "expert_lifetimes": (
        "Lifetime models that are expert estimates, not fitted to failures: {count} of the "
        "{total} used."
    ),
    "lifetimes_taken_as_certain": (
        "Lifetime models with no stated uncertainty: {count} of the {total} used. They are taken "
        "as certain, so the true spread is wider than shown."
    ),
    "parameter_uncertainty_unused": (
        "Lifetime models whose uncertainty is known but left out of the spread: {count}. Set "
        "parameter_uncertainty to include it."
    ),
    "outage_share_uncalibrated": (
        "The share of wear-outs that cause an outage is not calibrated against a fault log. Most "
        "worn parts are replaced before they fail, so the savings may be far too high."
    ),
    "outage_rate_high": (
        "Left as it is, the line is taken to have {rate:,.1f} wear outages per 100 km a year. The "
        "grid behind the default models logged about {logged:g}."
    ),
    "spreadsheet_method": (
        "The spreadsheet method lets components fail that were just seen standing, and so "
        "overstates savings. Use it only to reconcile with the old tool."
    ),
    "few_iterations": (
        "With {iterations} iterations the spreads and probabilities are rough. Use at least "
        "{advised}."
    ),
}


def notice(code: str, **values: str | int | float) -> Notice:
    return Notice(code=code, message=MESSAGES[code].format(**values), values=values)
