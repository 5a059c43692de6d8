"""How fast the gases form, and what kind of fault they point to."""

from gridlife.kit import report
from gridlife.kit.report import Column, Html, Locale, Phrase
from gridlife.kit.report.locale import MISSING
from gridlife.transformers.condition.findings import GasFindings
from gridlife.transformers.report import words

_FAULTS: dict[str, Phrase] = {
    "PD": ("partial discharge", "delutladninger"),
    "D1": ("low-energy discharge", "utladning med lav energi"),
    "D2": ("high-energy discharge", "utladning med høy energi"),
    "T1": ("thermal fault below 300 °C", "termisk feil under 300 °C"),
    "T2": ("thermal fault of 300–700 °C", "termisk feil på 300–700 °C"),
    "T3": ("thermal fault above 700 °C", "termisk feil over 700 °C"),
}
_SIGNS: dict[str, Phrase] = {
    "overheated_paper": ("overheated paper", "overopphetet papir"),
    "overheated_oil": ("overheated oil", "overopphetet olje"),
    "partial_discharge": _FAULTS["PD"],
    "arcing": ("arcing", "lysbue"),
}


def rates(t: Locale, gas: GasFindings) -> Html | None:
    if not gas.rates:
        return None
    yearly = t("ppm/year", "ppm/år")
    columns: list[str | Column] = [
        t("Gas", "Gass"),
        Column(t("Change", "Endring"), yearly),
        Column(t("Typical", "Typisk"), yearly),
        Column(t("Volume", "Volum"), t("ml/day", "ml/døgn")),
        Column(t("Since", "Siden")),
    ]
    rows = (
        [
            words.parameter(t, each.gas),
            words.figure(t, each.ppm_per_year, 3),
            f"{t.exact(each.ppm_per_year.typical_from)}–{t.exact(each.ppm_per_year.typical_to)}",
            words.figure(t, each.ml_per_day, 3) if each.ml_per_day else MISSING,
            words.dated(t, each.from_sampled_on),
        ]
        for each in gas.rates
    )
    fast = [n for n, each in enumerate(gas.rates) if each.ppm_per_year.position == "above"]
    return report.subsection(
        t("Gassing rates", "Gassrater"),
        report.table(columns, rows, highlight=fast),
        report.note(
            t(
                "“Typical” is the range of the values that nine units in ten stay below, in "
                "different surveys. A rate above it is in bold.",
                "«Typisk» er spennet i verdiene som ni av ti enheter holder seg under, i ulike "
                "undersøkelser. En rate over dette er uthevet.",
            )
        ),
    )


def _listed(t: Locale, codes: list[str]) -> str:
    return "; ".join(f"{code}, {t(*_FAULTS[code])}" for code in codes if code in _FAULTS)


def fault_type(t: Locale, gas: GasFindings) -> Html:
    title = t("Fault type", "Feiltype")
    if not gas.fault_types:
        text = t(
            "No level or rate is abnormal, so no fault type is sought.",
            "Ingen nivåer eller rater er unormale, så feiltypen er ikke vurdert.",
        )
        return report.subsection(title, report.paragraph(text))
    found = _listed(t, list(gas.fault_types)) or t(
        "Undetermined: the ratios show none of the types",
        "Ubestemt: forholdstallene viser ingen av typene",
    )
    possible = _listed(t, list(gas.possible_fault_types))
    ratios = "; ".join(f"{words.formula(r.parameter)}: {words.figure(t, r, 3)}" for r in gas.ratios)
    signs = "; ".join(
        f"{words.parameter(t, each.gas)}: {t(*_SIGNS[each.indicates])}" for each in gas.key_gases
    )
    return report.subsection(
        title,
        report.facts(
            [
                (t("By the ratios (IEC 60599)", "Etter forholdstallene (IEC 60599)"), found),
                (t("Not ruled out", "Kan ikke utelukkes"), possible or None),
                (t("Ratios", "Forholdstall"), ratios),
                (t("Raised gases point to", "Forhøyede gasser tyder på"), signs or None),
            ]
        ),
    )
