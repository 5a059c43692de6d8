"""A portfolio's warnings in the reader's language."""

import math

from gridlife.kit.locale import Locale, Pair
from gridlife.kit.notices import filled
from gridlife.kit.schemas import Notice
from gridlife.planning.portfolio.notices import MESSAGES
from gridlife.planning.portfolio.report import words
from gridlife.renewal.screening.report import notices as of_screening
from gridlife.transformers.fleet.notices import MESSAGES as OF_RANKING
from gridlife.transformers.fleet.report import words as of_ranking

NORWEGIAN = {
    "screening_years_unused": (
        "Nettgjennomgangen har ingen tiltak som starter i {names}, så ingen av linjene derfra er "
        "planlagt da."
    ),
    "lines_not_screened": (
        "Linjer som nettgjennomgangen ikke kunne vurdere, og som ikke får tiltak: {count} "
        "({names})."
    ),
    "work_done_since_screening": (
        "Linjer der planlagt arbeid er utført etter nettgjennomgangen: {count} ({names}). Kjør "
        "den på nytt, ellers kan det samme arbeidet bli planlagt to ganger."
    ),
    "ranking_years_unused": (
        "Transformatorrangeringen har ingen tiltak som starter i {names}, så ingen av "
        "transformatorene derfra er planlagt da."
    ),
    "transformers_not_assessed": (
        "Transformatorer som må vurderes av en fagperson: {count} ({names}). Nytten av tiltak på "
        "dem er for lavt anslått, så planen kan ha utelatt dem med urette."
    ),
    "transformers_retired": (
        "Transformatorer som er tatt ut av drift etter rangeringen, og som ikke får tiltak: "
        "{count} ({names})."
    ),
    "work_done_since_ranking": (
        "Transformatorer der arbeid er utført etter rangeringen: {count} ({names}). Kjør den på "
        "nytt, ellers kan det samme arbeidet bli planlagt to ganger."
    ),
    "sources_of_different_days": (
        "Nettgjennomgangen og transformatorrangeringen gjelder per {early} og {late}. Den eldste "
        "har ikke med det som er funnet siden."
    ),
    "grade_5_not_removable": (
        "Linjer med komponenter i karakter 5 som ingen av de vurderte tiltakene fjerner: {count} "
        "({names}). De trenger arbeid som ikke er med i denne planen."
    ),
    "grade_5_not_required": (
        "Linjer med komponenter i karakter 5 som ikke ble krevd fjernet: {count} ({names}). "
        "Planen kan la dem stå."
    ),
    "grade_5_on_committed_line": (
        "Linjer med komponenter i karakter 5 der arbeidet allerede er fastlagt: {count} "
        "({names}). Kontroller at det fjerner dem innen {year}."
    ),
    "commitments_outside_years": (
        "Fastlagt arbeid utenfor planens år: {count} ({names}). Det belaster ikke disse rammene, "
        "og ikke noe annet er planlagt på de linjene."
    ),
    "decisions_on_other_lines": (
        "Åpne tiltak fra signerte beslutninger på linjer som ikke er blant kandidatene: {count}. "
        "De er ikke regnet mot rammene."
    ),
    "commitments_without_benefit": (
        "Fastlagt arbeid der nytten og virkningen på risikoen ikke er kjent med denne planens "
        "forutsetninger: {count} ({names}). Kostnad og timer er regnet med, og nytten er satt "
        "til 0."
    ),
    "commitments_without_estimate": (
        "Fastlagt arbeid som mangler kostnad eller timer: {count} ({names}). Det vil ta mer av "
        "rammene enn det som er vist."
    ),
    "decisions_overdue": (
        "Signerte tiltak med frist før planens første år: {count} ({names}). De er lagt til {year}."
    ),
    "hours_not_given": (
        "Kandidater med et tiltak uten oppgitte timer: {count} ({names}). De belaster ikke "
        "timerammene."
    ),
    "district_without_candidates": (
        "Ingen kandidater ligger i disse distriktene, så rammene deres har ingen virkning: "
        "{names}. Kontroller stavemåten."
    ),
    "candidates_without_district": (
        "Kandidater uten distrikt, som derfor ikke regnes mot noe distrikts rammer: {count} "
        "({names})."
    ),
    "risk_partly_known": "Risikoen gjelder {count} av {total} kandidater; resten er ukjent.",
    "comparison_partly_known": "Kandidater uten {field}, som kommer sist etter {rule}: {count}.",
    "mandatory_work_does_not_pay": (
        "Pålagte tiltak med negativ nytte: {count} ({names}), til sammen {benefit} {currency}. "
        "Dette er regnet med i planens nytte."
    ),
    "time_limit_reached": (
        "Tidsgrensen avbrøt søket, så en ny kjøring kan gi en annen plan eller kurve. Planen er "
        "høyst {gap_percent} % fra den best mulige."
    ),
    "curve_points_rough": (
        "Ved disse budsjettfaktorene kan den beste planen være over 2 % bedre enn kurven viser: "
        "{names}."
    ),
    "curve_points_unknown": (
        "Tiden løp ut før det ble funnet en plan for disse budsjettfaktorene, som er utelatt fra "
        "kurven: {names}."
    ),
}
_FIELDS: dict[str, Pair] = {"age_years": ("an age", "alder"), "grade": ("a grade", "karakter")}


def notice_text(t: Locale, notice: Notice) -> str:
    """Those that a screening or a ranking passed on are worded as in its own report."""
    if notice.code not in NORWEGIAN or notice.code not in MESSAGES:
        told = of_ranking.notice_text if notice.code in OF_RANKING else of_screening.notice_text
        return told(t, notice)
    shown = {name: _value(t, name, value) for name, value in notice.values.items()}
    if notice.code.startswith("curve_") and "names" in shown:
        factors = shown["names"].split(", ")
        shown["names"] = ", ".join(f if f == "…" else t.percent(float(f), None) for f in factors)
    return filled(t, t.pair(MESSAGES[notice.code], NORWEGIAN[notice.code]), shown, notice)


def _value(t: Locale, name: str, value: str | float) -> str:
    match name, value:
        case "rule", str() if value in words.RULES:
            return t.quote(t(words.RULES[value]))
        case "field", str() if value in _FIELDS:
            return t.pair(*_FIELDS[value])
        case "currency", str():
            return t.currency(value)
        case "gap_percent", float():
            return t.exact(math.ceil(round(value * 100, 6)) / 100)  # As the gap on the page.
    return str(value) if isinstance(value, str) or name == "year" else t.number(value)
