"""What the studies' reports and workbooks have in common."""

from collections.abc import Mapping, Sequence

from gridlife.kit import report
from gridlife.kit.report import Html, Locale, Phrase
from gridlife.kit.schemas import Notice
from gridlife.kit.workbook import Sheet, warning_sheet
from gridlife.reliability.indices.inputs import ReliabilityInputs
from gridlife.reliability.studies.base import ReliabilityFigures
from gridlife.reliability.studies.notices import notice_text

_KINDS: dict[str, Phrase] = {
    "fault-rates": ("Fault rates", "Feilrater"),
    "tariffs": ("Tariff", "Kostnadssatser"),
}


def cautions(t: Locale, warnings: Sequence[Notice]) -> Html:
    return report.warnings(t, [notice_text(t, warning) for warning in warnings])


def basis(t: Locale, model: ReliabilityInputs, method: str, *more: tuple[str, str]) -> Html:
    used = [
        (
            t(*_KINDS.get(each.kind, ("Parameter set", "Parametersett"))),
            f"{t.quote(each.name)}, {t('version', 'versjon')} {each.version}",
        )
        for each in model.parameters
    ]
    terms = t(
        "SAIFI is interruptions, and SAIDI hours without supply, per customer and year.",
        "SAIFI er antall avbrudd og SAIDI timer uten strøm, per kunde og år.",
    )
    return report.section(
        t("Assumptions", "Forutsetninger"), report.facts([*more, *used]), report.note(terms, method)
    )


def indices_sheet(cases: Sequence[tuple[str, ReliabilityFigures]]) -> Sheet:
    rows = [[name, *(value for _, value in figures)] for name, figures in cases]
    return Sheet("Indices", ["case", *ReliabilityFigures.model_fields], rows)


def closing_sheets(model: ReliabilityInputs, warnings: Sequence[Notice]) -> list[Sheet]:
    used = [(each.kind, each.name, each.version) for each in model.parameters]
    return [
        Sheet("Parameter sets", ["kind", "name", "version"], used),
        warning_sheet(warnings),
    ]


_WORDS: Mapping[str, Phrase] = {
    "rates_per_100_per_year": ("Fault rate", "Feilrate"),
    "switching_minutes": ("Switching time", "Koblingstid"),
    "repair_minutes": ("Repair time", "Reparasjonstid"),
    "long_faults": ("Long faults", "Lange feil"),
    "factors": ("Factor", "Faktor"),
    "network": ("Given in the network", "Oppgitt i nettet"),
    "register": ("From the register", "Fra registeret"),
    "manual_reclosing_share": ("Share reclosed by hand", "Andel gjeninnkoblet manuelt"),
    "wear_share": ("Share that is wear", "Andel slitasje"),
    "bare_weather": ("bare line, weather", "blank line, vær"),
    "bare_other": ("bare line, other", "blank line, annet"),
    "covered_weather": ("covered line, weather", "belagt line, vær"),
    "covered_other": ("covered line, other", "belagt line, annet"),
    "cable_construction": ("cable, construction work", "kabel, anleggsarbeid"),
    "cable_digging": ("cable, digging", "kabel, graving"),
    "cable_other": ("cable, other", "kabel, annet"),
    "substation_lightning": ("substation, lightning", "nettstasjon, lyn"),
    "substation_animals": ("substation, animals", "nettstasjon, dyr"),
    "substation_other": ("substation, other", "nettstasjon, annet"),
    "switch_animals": ("switch, animals", "bryter, dyr"),
    "switch_other": ("switch, other", "bryter, annet"),
    "other": ("other", "annet"),
    "remote": ("remote", "fjernstyrt"),
    "mixed": ("mixed", "blandet"),
    "manual": ("manual", "manuell"),
    "cable": ("cable", "kabel"),
    "transformer": ("transformer", "transformator"),
    "from_5_to_8_hours": ("5 to 8 h", "5 til 8 t"),
    "from_8_to_12_hours": ("8 to 12 h", "8 til 12 t"),
    "over_12_hours": ("over 12 h", "over 12 t"),
    "mean_minutes": ("duration", "varighet"),
    "share": ("share", "andel"),
    "environment": ("environment", "omgivelser"),
    "field": ("field", "åpent landskap"),
    "roadside": ("roadside", "veikant"),
    "normal_forest": ("normal forest", "vanlig skog"),
    "dense_forest": ("dense forest", "tett skog"),
    "inspection": ("inspection", "befaring"),
    "extended": ("extended", "utvidet"),
    "normal": ("normal", "normal"),
    "reduced": ("reduced", "redusert"),
    "condition": ("condition", "tilstand"),
    "construction": ("construction", "utførelse"),
    "reliable": ("reliable", "solid"),
    "poor": ("poor", "svak"),
    "rates": ("fault rates", "feilrater"),
    "repair_hours": ("repair times", "reparasjonstider"),
    "wear": ("wear", "slitasje"),
}


def parameter_name(t: Locale, path: str) -> str:
    first, *rest = (t(*_WORDS.get(part, (part, part))) for part in path.split("."))
    return f"{first}: {', '.join(rest)}" if rest else first
