"""Where a tariff does not price what was asked of it."""

from gridlife.kit.notices import Catalogue, Message

NOTICES = Catalogue(
    {
        "no_cost_rates": Message(
            "warning", "The tariff {tariff} holds compensation only, so interruption cost is 0."
        ),
        "tariff_prices_not_indexed": Message(
            "warning",
            "Interruption costs are in {price_year} prices. Give a price_index to compare them "
            "with today's amounts.",
        ),
        "tariff_not_in_force": Message(
            "warning", "The tariff {tariff} was not in force on {date}."
        ),
        "no_compensation_rules": Message(
            "warning", "The tariff {tariff} has no compensation rules, so compensation is 0."
        ),
        "compensation_not_capped": Message(
            "warning",
            "Compensation to the group {group} is capped by what a customer pays for the network "
            "in a year. Give annual_network_tariff to apply the cap.",
        ),
    }
)
notice = NOTICES.notice
