"""The tariff of an analysis that weighs interruptions against other amounts."""

from sqlalchemy.orm import Session

from gridlife.kit.errors import Invalid
from gridlife.kit.notices import Catalogue, Message
from gridlife.kit.schemas import Notice, ParameterVersion
from gridlife.reliability.tariffs.pricing import FrozenTariff, resolve
from gridlife.reliability.tariffs.schemas import TariffChoice

WEIGHED_NOTICES = Catalogue(
    {
        "tariff_prices_not_indexed": Message(
            "warning",
            "Outages are priced at the tariff's {price_year} level, and all else at today's, so "
            "their cost is too low. Give the tariff a price index.",
        )
    }
)


def usable_tariff(
    session: Session, choice: TariffChoice, currency: str, field: str
) -> tuple[FrozenTariff, ParameterVersion, list[Notice]]:
    """Refuses one that prices no load, or is in another currency."""
    tariff, version = resolve(session, choice, field)
    content = tariff.content
    if not content.groups:
        message = f"the tariff {tariff.name} holds compensation only, and prices no load."
        raise Invalid(message, code="no_cost_rates", field=field)
    if content.currency != currency:
        message = f"the tariff {tariff.name} is in {content.currency}, the analysis in {currency}."
        raise Invalid(message, code="currency_mismatch", field=field)
    warnings = []
    if tariff.price_year and tariff.price_year == content.price_year:
        warnings.append(
            WEIGHED_NOTICES.notice("tariff_prices_not_indexed", price_year=str(tariff.price_year))
        )
    return tariff, version, warnings
