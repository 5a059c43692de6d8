"""The studies' own warnings."""

from gridlife.kit.notices import Catalogue, Message

NOTICES = Catalogue(
    {
        "not_converged": Message(
            "critical",
            "The calibration did not converge: the frequency is {frequency} % off and the "
            "duration {duration} %. No parameter set is offered.",
        ),
        "rate_factor_far": Message(
            "warning",
            "The rates were multiplied by {factor}, which is outside 0.5 to 2. Check that the "
            "statistics cover the same feeders and kinds of outage as the model.",
        ),
        "time_factor_far": Message(
            "warning",
            "The times were multiplied by {factor}, which is outside 0.5 to 2. Check for major "
            "event days in the statistics, and for switches and ties missing from the model.",
        ),
        "rates_outside_the_set": Message(
            "warning",
            "{percent} % of the modelled SAIFI comes from rates given in the network or predicted "
            "from the register. These are not scaled, so the set's rates take up the whole "
            "difference.",
        ),
        "switching_crosses_momentary": Message(
            "warning",
            "Scaling took a switching time across three minutes, which changes what counts as a "
            "sustained interruption. Check that the time is realistic.",
        ),
        "short_repairs_too_long": Message(
            "warning",
            "A mean repair time of faults under five hours has become {minutes} minutes. Long "
            "faults are probably more common than the set assumes.",
        ),
        "customers_differ": Message(
            "warning",
            "The observed figures imply {observed} customers, and the model has {model}. The "
            "calibration meets the index and the total halfway.",
        ),
        "feeders_outside_range": Message(
            "warning",
            "{count} of the {total} feeders have a fault count outside the range that chance "
            "explains. The whole can fit while single feeders do not.",
            one="One of the {total} feeders has a fault count outside the range that chance "
            "explains. The whole can fit while single feeders do not.",
            every="Every feeder has a fault count outside the range that chance explains. The "
            "whole can fit while single feeders do not.",
        ),
        "not_validated": Message(
            "info",
            "The fit has not been tried on other years. A few years of statistics scatter widely.",
        ),
        "validation_off": Message(
            "warning",
            "In the years not fitted to, the frequency is {frequency} % off and the duration "
            "{duration} %.",
        ),
        "changes_limited": Message(
            "info",
            "{count} parameters could not be changed as far as asked. The switching times keep "
            "their order, and shares stay within 100 %.",
            one="One parameter could not be changed as far as asked. The switching times keep "
            "their order, and shares stay within 100 %.",
        ),
        "not_priced": Message(
            "warning",
            "No tariff was chosen, so savings, payback and present value are not calculated.",
        ),
        "measure_without_effect": Message(
            "warning",
            "“{scenario}”: measure {measure} changes nothing. Either the fault-rate set has the "
            "same factor before and after, or the measure restores nobody sooner.",
        ),
        "measure_makes_worse": Message(
            "warning", "“{scenario}”: measure {measure} adds more outage time than it removes."
        ),
        "scenario_without_cost": Message(
            "warning", "“{scenario}”: no cost is given, so the present value is the benefit alone."
        ),
        "clearing_wasted": Message(
            "warning", "“{scenario}”: a corridor is cleared beside a line that is then cabled."
        ),
        "device_never_fails": Message(
            "info", "“{scenario}”: a new device has no fault rate, which overstates its benefit."
        ),
        "repair_time_kept": Message(
            "warning",
            "“{scenario}”: the cable keeps the overhead line's repair time. Cables usually take "
            "longer.",
        ),
        "covered_beats_cable": Message(
            "warning",
            "“{scenario}”: the set lets covered conductor fail less than cable. Its faults are "
            "often logged as those of bare line, so the benefit is probably overstated.",
        ),
        "corridor_upper_bound": Message(
            "warning",
            "“{scenario}”: all weather faults are taken to go, which is the most that clearing "
            "can give.",
        ),
        "wear_held_level": Message(
            "info",
            "“{scenario}”: the wear outages saved are held at today's level in all years, though "
            "both the old line and the new would age. A cost-benefit analysis follows them year "
            "by year.",
        ),
    },
    shown={
        # Rounded first, since an exact fit leaves a residue.
        "frequency": lambda t, values: t.brief(round(float(values["frequency_percent"]), 3)),
        "duration": lambda t, values: t.brief(round(float(values["duration_percent"]), 3)),
    },
)
notice = NOTICES.notice
