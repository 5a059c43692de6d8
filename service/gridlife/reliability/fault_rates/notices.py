"""The warnings of rates predicted from the register, and of rates estimated from the fault log."""

from gridlife.kit.notices import Catalogue, Message

NOTICES = Catalogue(
    {
        "register_uncalibrated": Message(
            "warning",
            "{count} lifetime models have an outage share that is not calibrated against a fault "
            "log. Most worn parts are replaced before they fail, so the wear outages may be far "
            "too many.",
            one="One lifetime model has an outage share that is not calibrated against a fault "
            "log. Most worn parts are replaced before they fail, so the wear outages may be far "
            "too many.",
        ),
        "register_expert_lifetimes": Message(
            "warning",
            "{count} lifetime models are expert estimates, not fitted to failures.",
            one="One lifetime model is an expert estimate, not fitted to failures.",
        ),
        "register_undated": Message(
            "info",
            "{count} components have no installed year. Each takes the age of its pylon, its line "
            "or the line's other components.",
            one="One component has no installed year. It takes the age of its pylon, its line or "
            "the line's other components.",
        ),
        "register_lines_undated": Message(
            "warning",
            "{count} linked lines have no installed year anywhere. They keep the set's rates.",
            one="One linked line has no installed year anywhere. It keeps the set's rates.",
        ),
        "register_age_unknown": Message(
            "warning",
            "{count} components have no installed year, nor have their pylons or lines. They may "
            "be of any usual age, so their wear is uncertain.",
            one="One component has no installed year, nor has its pylon or line. It may be of any "
            "usual age, so its wear is uncertain.",
        ),
        "register_lines_empty": Message(
            "warning",
            "{count} linked lines have no component with a lifetime model. They keep the set's "
            "rates.",
            one="One linked line has no component with a lifetime model. It keeps the set's rates.",
        ),
        "register_lines_incomplete": Message(
            "warning",
            "{count} overhead lines lack conductors, insulators, crossarms or poles in the "
            "register. The wear of what is missing is not counted.",
            one="One overhead line lacks conductors, insulators, crossarms or poles in the "
            "register. The wear of what is missing is not counted.",
        ),
        "register_ungraded": Message(
            "info",
            "{count} components have no grade. They are judged by their age alone.",
            one="One component has no grade. It is judged by its age alone.",
        ),
        "register_old_grades": Message(
            "info",
            "{count} components have an old grade. They are taken to have aged along their curves.",
            one="One component has an old grade. It is taken to have aged along its curve.",
        ),
        "register_material_assumed": Message(
            "info",
            "{count} components have no material, or one without a lifetime model. They take the "
            "commonest on their line, or else the shortest-lived.",
            one="One component has no material, or one without a lifetime model. It takes the "
            "commonest on its line, or else the shortest-lived.",
        ),
        "register_quantity_as_one": Message(
            "warning",
            "{count} components have a quantity that is a length or more than a set. Each counts "
            "as one.",
            one="One component has a quantity that is a length or more than a set. It counts as "
            "one.",
        ),
        "register_without_model": Message(
            "warning",
            "{count} components are of a kind with no lifetime model. Their wear is not counted.",
            one="One component is of a kind with no lifetime model. Its wear is not counted.",
        ),
        "few_faults": Message(
            "warning",
            "Rates that rest on fewer than 10 faults: {rates}. Prefer the company-wide value or a "
            "published one.",
        ),
        "no_exposure": Message(
            "info", "Components with no exposure: {components}. They keep the base set's rates."
        ),
        "faults_without_exposure": Message(
            "warning",
            "{count} faults are on components with no exposure. They are in none of the rates.",
            one="One fault is on a component with no exposure. It is in none of the rates.",
        ),
        "exposure_gap": Message(
            "warning",
            "The exposure of {component} has nothing for {years}, so its rates may be too high.",
        ),
        "years_without_faults": Message(
            "warning",
            "No fault counts in {years}. If the log does not cover that time, the rates are too "
            "low.",
        ),
        "no_major_event_threshold": Message(
            "info",
            "Fewer than two days have customer minutes, so no major event day could be found.",
        ),
        "without_customer_minutes": Message(
            "info",
            "The customer minutes of {count} faults are not known. A storm of such faults is not "
            "seen as a major event.",
            one="The customer minutes of one fault are not known. A storm of such faults is not "
            "seen as a major event.",
        ),
        "major_event_days_removed": Message(
            "warning",
            "{count} faults fell on major event days. The set leaves them out, so it understates "
            "the cost of storms. Use the set with major event days to value weatherproofing.",
            one="One fault fell on a major event day. The set leaves it out, so it understates "
            "the cost of storms. Use the set with major event days to value weatherproofing.",
        ),
        "without_voltage": Message(
            "info",
            "{count} faults have no voltage. They are taken to be within the chosen range.",
            one="One fault has no voltage. It is taken to be within the chosen range.",
        ),
        "without_area": Message(
            "warning",
            "{count} faults have no area. They are left out, so the rates may be too low.",
            one="One fault has no area. It is left out, so the rates may be too low.",
        ),
        "without_duration": Message(
            "info",
            "{count} faults have no duration. They count as sustained, but not in the times.",
            one="One fault has no duration. It counts as sustained, but not in the times.",
        ),
        "uncategorised": Message(
            "info",
            "{count} of the {total} faults have no known component. They are shared out in "
            "proportion.",
            one="One of the {total} faults has no known component. It is shared out in proportion.",
            every="No fault has a known component. The faults are shared out in proportion.",
        ),
        "causes_not_recognised": Message(
            "warning",
            "Causes that are not recognised, and count as other: {causes}. Place them with "
            "cause_groups; weather logged as other understates what weatherproofing gives.",
        ),
        "plausible_durations_dropped": Message(
            "warning",
            "{count} dropped durations are under a week, and may well be real. Without them long "
            "faults seem rarer than they are. Set drop_longest_share to 0 if the log is clean.",
            one="One dropped duration is under a week, and may well be real. Without it long "
            "faults seem rarer than they are. Set drop_longest_share to 0 if the log is clean.",
        ),
        "implausible_durations": Message(
            "warning",
            "{count} durations over 1,000 hours count in the times. The reports may never have "
            "been closed. Mend them or raise drop_longest_share.",
            one="One duration over 1,000 hours counts in the times. The report may never have "
            "been closed. Mend it or raise drop_longest_share.",
        ),
        "covered_beats_cable": Message(
            "warning",
            "Covered conductor seems to fail less often than cable. Its faults are often logged "
            "as faults on bare line.",
        ),
        "kept_from_base": Message(
            "info",
            "The log has too little for these, which keep the base set's values: {parameters}.",
        ),
    }
)
notice = NOTICES.notice
