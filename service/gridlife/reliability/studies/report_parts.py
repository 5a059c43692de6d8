"""What the studies' reports and workbooks have in common."""

from collections.abc import Mapping, Sequence

from gridlife.kit import report
from gridlife.kit.locale import Locale, Phrase
from gridlife.kit.report import Html
from gridlife.kit.schemas import Notice
from gridlife.kit.workbook import Sheet, warning_sheet
from gridlife.reliability.indices.inputs import ReliabilityInputs
from gridlife.reliability.indices.notices import CATALOGUES
from gridlife.reliability.studies.base import ReliabilityFigures
from gridlife.reliability.studies.notices import NOTICES

_KINDS: dict[str, Phrase] = {
    "fault-rates": Phrase("Fault rates"),
    "tariffs": Phrase("Tariff"),
}


def cautions(t: Locale, warnings: Sequence[Notice]) -> Html:
    return report.warnings(t, warnings, NOTICES, *CATALOGUES)


def basis(t: Locale, model: ReliabilityInputs, method: str, *more: tuple[str, str]) -> Html:
    used = [
        (
            t(_KINDS.get(each.kind, Phrase("Parameter set"))),
            t("{name}, version {version}", name=t.quote(each.name), version=each.version),
        )
        for each in model.parameters
    ]
    terms = t("SAIFI is interruptions, and SAIDI hours without supply, per customer and year.")
    return report.section(
        t("Assumptions"), report.facts([*more, *used]), report.note(terms, method)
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
    "rates_per_100_per_year": Phrase("Fault rate"),
    "switching_minutes": Phrase("Switching time"),
    "repair_minutes": Phrase("Repair time"),
    "long_faults": Phrase("Long faults"),
    "factors": Phrase("Factor"),
    "network": Phrase("Given in the network"),
    "register": Phrase("From the register"),
    "manual_reclosing_share": Phrase("Share reclosed by hand"),
    "wear_share": Phrase("Share that is wear"),
    "bare_weather": Phrase("bare line, weather"),
    "bare_other": Phrase("bare line, other"),
    "covered_weather": Phrase("covered line, weather"),
    "covered_other": Phrase("covered line, other"),
    "cable_construction": Phrase("cable, construction work"),
    "cable_digging": Phrase("cable, digging"),
    "cable_other": Phrase("cable, other"),
    "substation_lightning": Phrase("substation, lightning"),
    "substation_animals": Phrase("substation, animals"),
    "substation_other": Phrase("substation, other"),
    "switch_animals": Phrase("switch, animals"),
    "switch_other": Phrase("switch, other"),
    "other": Phrase("other"),
    "remote": Phrase("remote"),
    "mixed": Phrase("mixed"),
    "manual": Phrase("manual"),
    "cable": Phrase("cable"),
    "transformer": Phrase("transformer"),
    "from_5_to_8_hours": Phrase("5 to 8 h"),
    "from_8_to_12_hours": Phrase("8 to 12 h"),
    "over_12_hours": Phrase("over 12 h"),
    "mean_minutes": Phrase("duration"),
    "share": Phrase("share"),
    "environment": Phrase("environment"),
    "field": Phrase("field"),
    "roadside": Phrase("roadside"),
    "normal_forest": Phrase("normal forest"),
    "dense_forest": Phrase("dense forest"),
    "inspection": Phrase("inspection"),
    "extended": Phrase("extended"),
    "normal": Phrase("normal"),
    "reduced": Phrase("reduced"),
    "condition": Phrase("condition"),
    "construction": Phrase("construction"),
    "reliable": Phrase("reliable"),
    "poor": Phrase("poor"),
    "rates": Phrase("fault rates"),
    "repair_hours": Phrase("repair times"),
    "wear": Phrase("wear"),
}


def parameter_name(t: Locale, path: str) -> str:
    first, *rest = (t.named(_WORDS, part) for part in path.split("."))
    return f"{first}: {', '.join(rest)}" if rest else first
