"""What a result says of the figures that it rests on."""

from collections.abc import Iterable, Iterator

from gridlife.kit.locale import Locale, in_sentence
from gridlife.kit.notices import Catalogue, Message, Values
from gridlife.kit.schemas import Notice
from gridlife.renewal.assumptions.parameters import EXAMPLES
from gridlife.renewal.assumptions.report import figure_name
from gridlife.renewal.assumptions.resolving import COST, DURATION, Resolved
from gridlife.renewal.assumptions.schemas import FigureSource

_FEW_FAULTS = 10


def _names(t: Locale, values: Values) -> str:
    return "; ".join(in_sentence(figure_name(t, n)) for n in str(values["names"]).split(", "))


NOTICES = Catalogue(
    {
        "example_figures": Message(
            "warning",
            "These figures are shipped examples: {names}. Publish the company's own as "
            "parameters/assumptions.",
            plain="These figures are examples, not the company's own: {names}.",
        ),
        "figures_in_other_currency": Message(
            "critical",
            "The analysis is in {currency}, but these amounts are in {other} and were not "
            "converted: {names}.",
        ),
        "few_logged_costs": Message(
            "warning",
            "The cost of an outage rests on only {count} faults in the log.",
            one="The cost of an outage rests on only one fault in the log.",
        ),
        "logged_costs_left_out": Message(
            "warning",
            "{count} logged faults were left out of the cost of an outage, since they lasted over "
            "two weeks or cost over 100 times the usual per hour. Check them.",
            one="One logged fault was left out of the cost of an outage, since it lasted over two "
            "weeks or cost over 100 times the usual per hour. Check it.",
        ),
    },
    shown={"names": _names},
)
notice = NOTICES.notice


def of_figures(resolved: Resolved, sources: Iterable[FigureSource]) -> Iterator[Notice]:
    """`sources` are those that the analysis used, of one line or of many."""
    used = dict.fromkeys((s.name, s.source) for s in sources if s.value != 0 or s.name == COST)
    # An example of 0 adds nothing, and the models have their own notice.
    examples = [n for n, source in used if source == "example" and n not in ("currency", DURATION)]
    if examples:
        yield notice("example_figures", names=", ".join(examples))
    currency = resolved.common["currency"]
    stated = {"example": EXAMPLES.economics.currency, "assumptions": resolved.assumed_currency}
    for source, other in stated.items():
        amounts = [name for name, own in used if own == source and _is_amount(name)]
        if amounts and other != currency:
            names = ", ".join(amounts)
            yield notice(
                "figures_in_other_currency", currency=currency, other=str(other), names=names
            )
    if (log := resolved.log) and (COST, "fault_log") in used:
        if log.faults < _FEW_FAULTS:
            yield notice("few_logged_costs", count=log.faults)
        if log.left_out:
            yield notice("logged_costs_left_out", count=log.left_out)


def _is_amount(name: str) -> bool:
    return "_cost_per_" in name or name.endswith(("_price_per_kwh", ".value"))
