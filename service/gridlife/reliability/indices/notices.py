"""The warnings of a network's reliability."""

from collections.abc import Sequence

from gridlife.kit.notices import Catalogue, Message
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.condition_models.notices import NOTICES as OF_CONDITION_MODELS
from gridlife.reliability.fault_rates.notices import NOTICES as OF_FAULT_RATES
from gridlife.reliability.fault_rates.parameters import CAVEATS
from gridlife.reliability.networks.notices import NOTICES as OF_NETWORKS
from gridlife.reliability.networks.notices import some
from gridlife.reliability.tariffs.notices import NOTICES as OF_TARIFFS

NOTICES = Catalogue(
    {
        "rates_from_set": Message(
            "warning",
            "{count} branches have no fault rate of their own. They take those of the set {name}.",
            one="One branch has no fault rate of its own. It takes those of the set {name}.",
        ),
        "equipment_faults_inferred": Message(
            "warning",
            "{count} switches, breakers and substations are taken to fail at the rates of the set "
            "{name}, since equipment_faults was not given. Set it to false to leave them out, or "
            "to true to confirm.",
            one="One switch, breaker or substation is taken to fail at the rates of the set "
            "{name}, since equipment_faults was not given. Set it to false to leave that out, or "
            "to true to confirm.",
        ),
        "branches_never_fail": Message(
            "warning",
            "{count} branches ({ids}) have a length but never fail, since the set gives them a "
            "rate of 0. Give each another kind or a rate of its own.",
            one="One branch ({ids}) has a length but never fails, since the set gives it a rate "
            "of 0. Give it another kind or a rate of its own.",
        ),
        "register_wear_length_mismatch": Message(
            "warning",
            "On {count} lines ({ids}) the linked branches differ from the registered length by "
            "more than 10 %. All of a line's wear is put on its linked branches, so a partly "
            "linked line makes them fail too often. Link all of it, or correct the lengths.",
            one="On one line ({ids}) the linked branches differ from the registered length by "
            "more than 10 %. All of a line's wear is put on its linked branches, so a partly "
            "linked line makes them fail too often. Link all of it, or correct the lengths.",
        ),
        "register_wear_length_unknown": Message(
            "info",
            "{count} lines ({ids}) have no length or geometry in the register. Their linked "
            "branches are taken to be the whole line, and get all its wear.",
            one="One line ({ids}) has no length or geometry in the register. Its linked branches "
            "are taken to be the whole line, and get all its wear.",
        ),
        "no_compensation_rules": Message(
            "warning",
            "The tariff {tariff} has no compensation rules, so compensation is 0 however long the "
            "interruptions are.",
        ),
        "loads_compensation_not_capped": Message(
            "warning",
            "At {count} load points ({ids}) compensation is not capped, and so may be too high. "
            "Give annual_tariff_per_customer, or the tariff's annual_network_tariff.",
            one="At one load point ({ids}) compensation is not capped, and so may be too high. "
            "Give annual_tariff_per_customer, or the tariff's annual_network_tariff.",
        ),
        "yearly_cap_per_interruption": Message(
            "info",
            "At {count} load points ({ids}) the yearly cap on compensation is applied to each "
            "interruption by itself. With several long interruptions in a year, the amount is too "
            "high.",
            one="At one load point ({ids}) the yearly cap on compensation is applied to each "
            "interruption by itself. With several long interruptions in a year, the amount is too "
            "high.",
        ),
        "repair_times_from_set": Message(
            "info",
            "{count} branches ({ids}) have their own fault rate but no repair time. They take the "
            "durations of the set {name}.",
            one="One branch ({ids}) has its own fault rate but no repair time. It takes the "
            "durations of the set {name}.",
        ),
        "switching_times_from_set": Message(
            "info",
            "No switching times were given. Those of the set {name} are used: {remote:g}, "
            "{mixed:g} and {manual:g} minutes.",
        ),
        "fault_rate_caveat": Message(
            "warning",
            "The set {name}: {text}",
            shown={"text": lambda t, values: t.named(CAVEATS, values["text"])},
        ),
        "condition_without_effect": Message(
            "info",
            "Branches have a condition, but the set {name} has the same factor for every "
            "condition.",
        ),
        "register_wear_unlinked": Message(
            "info",
            "{count} branches ({ids}) are linked to no line, and so get no wear from the register.",
            one="One branch ({ids}) is linked to no line, and so gets no wear from the register.",
        ),
        "register_wear_overridden": Message(
            "info",
            "{count} linked branches ({ids}) use their own fault rate, so grades do not move it.",
            one="One linked branch ({ids}) uses its own fault rate, so grades do not move it.",
        ),
        "average_load_as_reference": Message(
            "warning",
            "{count} load points ({ids}) have no reference load. Their average load is priced, "
            "which understates the cost. Give reference_mw or reference_load_factor.",
            one="One load point ({ids}) has no reference load. Its average load is priced, which "
            "understates the cost. Give reference_mw or reference_load_factor.",
        ),
        "lowest_fuse_probability": Message(
            "info",
            "The fuses have different success probabilities. The lowest, {value:g}, is used for "
            "all.",
        ),
        "lowest_transfer_probability": Message(
            "info",
            "The ties have different transfer probabilities. The lowest, {value:g}, is used for "
            "all.",
        ),
        "voltage_not_checked": Message(
            "info",
            "Back-up supply is limited by capacity at the average load. Voltage was not checked.",
        ),
        "often_under_repair": Message(
            "warning",
            "{count} components ({ids}) are under repair more than 1 % of the year. The method "
            "takes faults to be rare, so check their rates and repair times.",
            one="One component ({ids}) is under repair more than 1 % of the year. The method "
            "takes faults to be rare, so check its rate and repair time.",
        ),
        "overlaps_left_out": Message(
            "warning",
            "The network has closed loops, but overlapping faults were left out. Loads with two "
            "supplies look better than they are.",
        ),
        "no_customers_supplied": Message(
            "critical",
            "No customer is supplied in the normal state, so there are no customer indices.",
        ),
        "few_simulated_years": Message(
            "warning",
            "With {years} simulated years the percentiles are rough. Use at least {advised}.",
            one="With one simulated year the percentiles are rough. Use at least {advised}.",
            counted="years",
        ),
    }
)
notice = NOTICES.notice

CATALOGUES = (NOTICES, OF_TARIFFS, OF_FAULT_RATES, OF_NETWORKS, OF_CONDITION_MODELS)
"""Of all the warnings that a network's model can give."""


def about(code: str, ids: Sequence[str], **values: str) -> list[Notice]:
    """One warning for all these elements, or none if there are none."""
    return [notice(code, count=len(ids), ids=some(ids), **values)] if ids else []
