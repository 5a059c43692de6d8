"""How fast the gases form, and what kind of fault they point to."""

from gridlife.kit import report
from gridlife.kit.locale import MISSING, Locale, Phrase
from gridlife.kit.report import Column, Html
from gridlife.transformers.condition.findings import GasFindings
from gridlife.transformers.names import (
    formula,
    parameter_name,
)
from gridlife.transformers.report import words

_FAULTS: dict[str, Phrase] = {
    "PD": Phrase("partial discharge"),
    "D1": Phrase("low-energy discharge"),
    "D2": Phrase("high-energy discharge"),
    "T1": Phrase("thermal fault below 300 °C"),
    "T2": Phrase("thermal fault of 300–700 °C"),
    "T3": Phrase("thermal fault above 700 °C"),
}
_SIGNS: dict[str, Phrase] = {
    "overheated_paper": Phrase("overheated paper"),
    "overheated_oil": Phrase("overheated oil"),
    "partial_discharge": _FAULTS["PD"],
    "arcing": Phrase("arcing"),
}


def rates(t: Locale, gas: GasFindings) -> Html | None:
    if not gas.rates:
        return None
    yearly = t("ppm/year")
    columns: list[str | Column] = [
        t("Gas"),
        Column(t("Change"), yearly),
        Column(t("Typical"), yearly),
        Column(t("Volume"), t("ml/day")),
        Column(t("Since")),
    ]
    rows = (
        [
            parameter_name(t, each.gas),
            words.figure(t, each.ppm_per_year, 3),
            f"{t.exact(each.ppm_per_year.typical_from)}–{t.exact(each.ppm_per_year.typical_to)}",
            words.figure(t, each.ml_per_day, 3) if each.ml_per_day else MISSING,
            words.dated(t, each.from_sampled_on),
        ]
        for each in gas.rates
    )
    fast = [n for n, each in enumerate(gas.rates) if each.ppm_per_year.position == "above"]
    return report.subsection(
        t("Gassing rates"),
        report.table(columns, rows, highlight=fast),
        report.note(
            t(
                "“Typical” is the range of the values that nine units in ten stay below, in "
                "different surveys. A rate above it is in bold."
            )
        ),
    )


def _listed(t: Locale, codes: list[str]) -> str:
    return "; ".join(f"{code}, {t(_FAULTS[code])}" for code in codes if code in _FAULTS)


def fault_type(t: Locale, gas: GasFindings) -> Html:
    title = t("Fault type")
    if not gas.fault_types:
        text = t("No level or rate is abnormal, so no fault type is sought.")
        return report.subsection(title, report.paragraph(text))
    found = _listed(t, list(gas.fault_types)) or t(
        "Undetermined: the ratios show none of the types"
    )
    possible = _listed(t, list(gas.possible_fault_types))
    ratios = "; ".join(f"{formula(r.parameter)}: {words.figure(t, r, 3)}" for r in gas.ratios)
    signs = "; ".join(
        f"{parameter_name(t, each.gas)}: {t(_SIGNS[each.indicates])}" for each in gas.key_gases
    )
    return report.subsection(
        title,
        report.facts(
            [
                (t("By the ratios (IEC 60599)"), found),
                (t("Not ruled out"), possible or None),
                (t("Ratios"), ratios),
                (t("Raised gases point to"), signs or None),
            ]
        ),
    )
