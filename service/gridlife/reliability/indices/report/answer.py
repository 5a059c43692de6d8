"""The top of the report: the answer in a sentence, and each index explained."""

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Html, KeyFigure
from gridlife.reliability.indices.report import words
from gridlife.reliability.indices.result import ReliabilityResult


def _how_often(t: Locale, saifi: float) -> str:
    if saifi < 0.5:
        years = t.brief(1 / saifi, 2)
        return t("once in {years} years", years=years)
    times = t.brief(saifi)
    if times == "1":
        return t("once a year")
    return t("{times} times a year", times=times)


def lead(t: Locale, result: ReliabilityResult) -> Html:
    indices = result.indices
    if indices.saifi is None or indices.saidi_hours is None:
        return report.lead(
            t("No customer has supply in the normal state, so there are no customer indices."),
            tone="caution",
        )
    if not indices.saifi:
        return report.lead(
            t("No fault in the model interrupts a customer for more than three minutes.")
        )
    often, long = _how_often(t, indices.saifi), words.duration(t, indices.saidi_hours)
    text = t(
        "The average customer can expect to lose supply {often}, and to be without it for "
        "{long} a year.",
        often=often,
        long=long,
    )
    if indices.interruption_cost and result.currency:
        cost = words.a_year(t, t.money(indices.interruption_cost, result.currency))
        text += " " + t("The interruptions cost {cost}.", cost=cost)
    if indices.compensation and result.currency:
        paid = words.a_year(t, t.money(indices.compensation, result.currency))
        text += " " + t("Compensation adds {paid}.", paid=paid)
    return report.lead(text)


def _availability(t: Locale, asai: float) -> str:
    """With enough decimals that a network which does fail is not shown as 100 %."""
    decimals = next((n for n in range(3, 9) if 100 * (1 - asai) >= 10 ** (1 - n)), 8)
    return t.percent(asai, 0 if asai == 1 else decimals)


def key_figures(t: Locale, result: ReliabilityResult) -> list[Html]:
    indices = result.indices

    # With no temporary faults in the model, a MAIFI of 0 says nothing of the network.
    momentary = indices.maifi or any(c.temporary_faults_per_year for c in result.caused.causes)

    def time(hours: float | None) -> str | None:
        return None if hours is None else words.duration(t, hours)

    rows = [
        [
            (
                "SAIFI",
                None if indices.saifi is None else t.brief(indices.saifi),
                t("Interruptions of more than three minutes, per customer and year."),
            ),
            (
                "SAIDI",
                time(indices.saidi_hours),
                t("Time without supply, per customer and year."),
            ),
            (
                "CAIDI",
                time(indices.caidi_hours),
                t("How long a customer's interruption lasts on average."),
            ),
        ],
        [
            (
                t("ENS"),
                t.measure(indices.ens_mwh, "MWh"),
                t("Energy not supplied in a year, at the average load."),
            ),
            (
                "ASAI",
                None if indices.asai is None else _availability(t, indices.asai),
                t("The part of the year that the average customer has supply."),
            ),
            (
                "MAIFI",
                t.brief(indices.maifi) if momentary else None,
                t("Interruptions of three minutes or less, per customer and year."),
            ),
        ],
    ]
    cards = ([KeyFigure(n, value, meaning) for n, value, meaning in row if value] for row in rows)
    return [report.key_figures(*row) for row in cards if row]
