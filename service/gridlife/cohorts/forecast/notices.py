"""The warnings of a cohort forecast."""

from gridlife.kit.notices import Catalogue, Message

NOTICES = Catalogue(
    {
        "bands_are_convention": Message(
            "info",
            "The bands move the lives by {years:g} years. That is a convention, not a confidence "
            "interval: the real uncertainty is larger, and the bands can cross.",
            one="The bands move the lives by one year. That is a convention, not a confidence "
            "interval: the real uncertainty is larger, and the bands can cross.",
            counted="years",
        ),
        "no_bands": Message(
            "info",
            "There are no bands: the curve of '{name}' cannot be moved by {years:g} years. Lower "
            "band_shift_years, or give the cohort's band curves.",
        ),
        "falling_hazard": Message(
            "warning",
            "'{name}' has a falling hazard: at some ages an old asset is safer than a younger "
            "one. Check the figures.",
        ),
        "grade_curves_cross": Message(
            "warning",
            "The curves of '{name}' cross: grade {better_grade} is likelier than grade "
            "{worse_grade} to be gone by some year after the inspection, first by year "
            "{first_year} and last by year {last_year}. Check the 10th percentiles.",
        ),
        "first_year_losses": Message(
            "warning",
            "The curve of '{name}' loses {percent} % in the year of installation. Yearly steps "
            "leave that out, so re-renewal is understated.",
        ),
        "stock_outlives_curve": Message(
            "warning",
            "{percent} % of '{name}' is older than its curve lets one in a hundred become. It "
            "falls due early in the forecast; check whether the curve is too short.",
        ),
        "unlike_units": Message(
            "info",
            "Pieces and lengths are not added: quantities are totalled for each unit, and only "
            "money and hours for the whole.",
        ),
        "lengths_in_km": Message(
            "info", "Some cohorts are in m and some in km. All lengths are shown in km."
        ),
        "unit_cost_missing": Message(
            "warning", "No unit cost for {names}, so total costs and present values are unknown."
        ),
        "crew_hours_missing": Message(
            "info", "No crew hours for {names}, so total crew hours are unknown."
        ),
        "repair_cost_missing": Message(
            "warning",
            "No repair cost for {names}, so total costs and present values are unknown. Give one, "
            "even if it is 0.",
        ),
        "repairs_not_priced": Message(
            "warning",
            "Without a repair cost, costs and present values cover renewals alone, which favours "
            "doing little.",
        ),
        "failure_rate_missing": Message(
            "warning",
            "No failure rate for {names}, so total failures and repair costs are unknown.",
        ),
        "new_failure_rate_missing": Message(
            "warning",
            "Renewals in {names} stay in the cohort, whose failure rate is that of old assets. "
            "Failures after the first renewal are unknown: give new_failures_per_unit_year or "
            "replaced_by.",
        ),
        "new_fail_like_old": Message(
            "info",
            "New assets in {names} start at the failure rate of the cohort's present stock. Give "
            "new_failures_per_unit_year if they are better.",
        ),
        "zero_failure_rate": Message(
            "warning",
            "The failure rate of {names} is 0, and stays so. A cohort of assets that never failed "
            "has that rate by construction; use the rate pooled with those that did.",
        ),
        "grades_not_used": Message(
            "info",
            "The stock has grades, but the forecast goes by age alone. Set use_grades to use them.",
        ),
        "no_grades": Message(
            "info", "None of the stock has a grade, so the forecast goes by age alone."
        ),
        "grade_5_stock": Message(
            "critical",
            "Some of {names} has grade 5. The forecast spreads it over its remaining life, but an "
            "immediate danger cannot wait for that.",
        ),
        "grades_double_lives": Message(
            "warning",
            "Good grades at a high age more than double the life of {percent} % of '{name}'. That "
            "postpones much of its need; compare with a forecast by age alone.",
        ),
        "lifetime_from_models": Message(
            "info", "The lifetimes of {names} are taken from the stored lifetime models."
        ),
        "late_first_year": Message(
            "warning",
            "The forecast starts in {year} from today's stock. What falls due before then is left "
            "out.",
        ),
        "backlog_not_priced": Message(
            "warning", "'{name}' ends with a backlog, whose renewal is not in its present value."
        ),
        "target_unreachable": Message(
            "critical",
            "No budget holds the target from {year} on, not even renewing all that falls due. Try "
            "a later from_year or a milder target.",
        ),
    }
)
notice = NOTICES.notice
