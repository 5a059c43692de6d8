"""The warnings of a calibration."""

from gridlife.kit.notices import Catalogue, Message

NOTICES = Catalogue(
    {
        "circular": Message(
            "critical",
            "The method is circular: the curve largely mirrors the renewal rate put in, and "
            "{simulated_percent:g} % of the quantity behind it is retired by simulation. It "
            "expresses a policy, not physical life. A forecast from it cannot justify that rate, "
            "and need not return it.",
        ),
        "few_assets": Message(
            "warning",
            "Only {count} assets are in service. Single assets decide the curve.",
            one="Only one asset is in service. Single assets decide the curve.",
        ),
        "lifetime_from_models": Message(
            "info",
            "The cohort has no lifetime of its own, so the expert's curve is the stored lifetime "
            "model for its kind and material.",
        ),
        "no_history": Message(
            "warning",
            "No retirements are recorded, so the curve rests on the rate and the ages alone.",
        ),
        "window_assumed": Message(
            "warning",
            "Retirements are taken as fully recorded from {year}, the year of the first. If not, "
            "give observed_from_year: it changes the maximum-likelihood and Kaplan-Meier curves.",
        ),
        "retired_before_window": Message(
            "info",
            "{count} retirements before {year} are left out of every curve.",
            one="One retirement before {year} is left out of every curve.",
        ),
        "earlier_retirements_unknown": Message(
            "info",
            "Assets retired before {year} are missing from the calibrated curve, which makes no "
            "correction for them. The oldest asset was then {age_years:g} years old.",
        ),
        "records_end_early": Message(
            "warning",
            "No retirement is recorded after {year}. If the records stop there, set first_year to "
            "the year after, or the lives come out too long.",
        ),
        "year_not_over": Message(
            "info",
            "The records count as complete through {year}, which is not over. Retirements still "
            "to come would shorten the lives.",
        ),
        "chosen_by_failures": Message(
            "warning",
            "The cohort is chosen by failure history, yet its assets count as members all their "
            "lives. That biases the maximum-likelihood and Kaplan-Meier curves.",
        ),
        "youngest_first": Message(
            "warning",
            "In {percent} % of the draws the selection band gave no centre, and the method then "
            "retires the youngest first. Widen the band, and keep lower_percent well above 0.",
        ),
        "few_replications": Message(
            "warning",
            "Only {count} replications were run. The medians and ranges depend on the seed.",
            one="Only one replication was run. The medians and ranges depend on the seed.",
        ),
        "no_usable_curve": Message(
            "critical",
            "No Herz curve passes through the ages {t100_years:g}, {t50_years:g} and "
            "{t10_years:g} years. They must rise, and the last must be less than 9 times as far "
            "from the first as the middle one is, yet not almost at the middle one.",
        ),
        "falling_hazard": Message(
            "warning", "The calibrated curve has a hazard that falls with age."
        ),
        "poor_herz_shape": Message(
            "warning",
            "The curve through the three ages is up to {points} percentage points from the "
            "simulated one. Compare them before using it.",
        ),
        "differs_from_records": Message(
            "warning",
            "The calibrated median life, {calibrated_years:g} years, lies outside the "
            "{low_years:g} to {high_years:g} years that the records alone support.",
        ),
        "thin_risk_set": Message(
            "info",
            "The Kaplan-Meier curve has {thin_steps} resting on fewer than ten assets, and "
            "{empty_spans} with no asset observed.",
            shown={
                "thin_steps": lambda t, values: t.count(float(values["steps"]), "step", "steps"),
                "empty_spans": lambda t, values: t.count(
                    float(values["gaps"]), "span of age", "spans of age"
                ),
            },
        ),
        "few_failures": Message(
            "info",
            "The maximum-likelihood estimate rests on few retirements, and may be less sure than "
            "its interval says.",
        ),
        "wide_interval": Message(
            "warning",
            "The records say little: the maximum-likelihood median is unsure by over a factor of "
            "3.",
        ),
        "extrapolated": Message(
            "info", "The maximum-likelihood median lies beyond the oldest age observed."
        ),
        "no_young_units": Message(
            "info",
            "No young assets were observed, so the start of the maximum-likelihood curve is "
            "assumed.",
        ),
        "resistance_time_estimated": Message(
            "info",
            "The maximum-likelihood c is estimated from the earliest retirement, and errs high. "
            "Fix it with resistance_time_years if you know it.",
        ),
    }
)
notice = NOTICES.notice
