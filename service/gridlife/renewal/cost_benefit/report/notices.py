"""A result's warnings in the reader's language."""

import re

from gridlife.assets.catalogue.names import kind_name, material_name
from gridlife.kit.locale import Locale, in_sentence
from gridlife.kit.notices import render
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.notices import NOTICES as OF_COMPONENTS
from gridlife.reliability.networks.wording import worded
from gridlife.reliability.tariffs.weighing import WEIGHED_NOTICES
from gridlife.renewal.cost_benefit.notices import MESSAGES
from gridlife.renewal.cost_benefit.report import words

NORWEGIAN = {
    "grade_5": (
        "Komponenter med karakter 5, som er en umiddelbar fare uansett hva kostnadene viser: "
        "{count}. Alternativer som lar noen av dem stå, blir ikke anbefalt."
    ),
    "all_leave_grade_5": (
        "Alle alternativene lar minst én komponent med karakter 5 stå ({kinds}), så ingen av dem "
        "anbefales. Legg til et alternativ som skifter ut alle."
    ),
    "grade_5_cannot_wait": (
        "{alternative} er billigst med oppstart i år {year}, men det er ikke et råd om å vente. "
        "Komponenter med karakter 5 som ville blitt stående: {count}."
    ),
    "best_year_drops_actions": (
        "{alternative} ser best ut med oppstart i år {year}, men da faller noen av tiltakene etter "
        "perioden og blir ikke betalt: {count}. Med dem innenfor er beste oppstart år "
        "{whole_year}, med en besparelse på {whole_saving}. Prøv en lengre periode."
    ),
    "alarp_favours_other": (
        "{alternative} fjerner mer risiko for mennesker og miljø enn det anbefalte alternativet, "
        "og kostnaden står i rimelig forhold til risikoen som fjernes (ALARP-prinsippet)."
    ),
    "grade_5_waits": (
        "Komponenter med karakter 5 som {alternative} lar stå til så sent som år {year}: {count}. "
        "Alternativet anbefales ikke uten at de tas i år 0."
    ),
    "alarp_against_reference": (
        "{alternative} fjerner mer risiko for mennesker og miljø enn det anbefalte alternativet, "
        "og kostnaden utover referansen står i rimelig forhold til det (ALARP-prinsippet)."
    ),
    "action_beyond_horizon": (
        "Arbeid nr. {number} i {alternative} kommer etter analyseperioden, og er ikke regnet med."
    ),
    "action_rule_matches_nothing": (
        "Arbeid nr. {number} i {alternative} har et punkt som ikke finner noen komponent å skifte "
        "ut eller fjerne."
    ),
    "action_rounds_take_nothing": (
        "Arbeid nr. {number} i {alternative} finner ingen komponenter i noen av rundene, men de "
        "faste kostnadene er regnet med. Et utvalg etter karakter tar dagens komponenter én gang."
    ),
    "action_prices_no_component": (
        "Arbeid nr. {number} i {alternative} har en pris per komponent, men berører ingen. Den "
        "prisen er ikke regnet med."
    ),
    "action_is_free": (
        "Arbeid nr. {number} i {alternative} setter inn nye komponenter, men har ingen kostnad."
    ),
    "removed_line_still_runs": (
        "Arbeid nr. {number} i {alternative} fjerner alle komponentene, men noe av den gamle "
        "linjens tap, inspeksjoner og andre feil løper videre. Oppgi hva som gjelder etterpå."
    ),
    "added_without_model": (
        "{alternative} legger til komponenter av typen {kind}, som mangler levetidsmodell. De "
        "regnes som om de aldri slites ut, så besparelsen kan være for høy."
    ),
    "series_unchanged": (
        "{alternative} skifter ut eller fjerner komponenter, men har samme feilserie som i dag. "
        "Oppgi en egen serie hvis arbeidet påvirker disse feilene."
    ),
    "series_missing": (
        "{alternative} har ingen feilserie, selv om andre har det, og kan derfor se for billig ut."
    ),
    "series_on_top": (
        "Feilseriene kommer i tillegg til komponentenes egne feil. Kontroller at ingen er talt to "
        "ganger."
    ),
    "no_components": "Linjen har ingen komponenter i drift, så ingen slitasjefeil er regnet med.",
    "ungraded": "Komponenter uten karakter: {count}. De er vurdert ut fra alderen alene.",
    "old_grades": (
        "Komponenter med en karakter som er mer enn {years} år gammel: {count}. Det er antatt at "
        "de har eldet normalt siden."
    ),
    "undated_given_age": (
        "Komponenter uten byggeår: {count}. Alderen er satt til {age_years} år, slik det ble "
        "oppgitt for analysen."
    ),
    "undated_pylon_age": "Komponenter uten byggeår: {count}. Alderen er satt lik mastens.",
    "uncounted_grades": (
        "Karakterer som ikke er regnet med: {count}. De venter på gjennomgang, eller gjelder noe "
        "som ifølge registeret er tatt ut av drift. Noen av dem kan være karakter 5."
    ),
    "quantity_as_one": (
        "Komponenter der mengden er en lengde eller mer enn ett sett: {count}. Hver av dem regnes "
        "som én enhet som svikter samlet. Registrer delene hver for seg for å få riktige tall."
    ),
    "line_retired": "Linjen var tatt ut av drift på analysedatoen.",
    "replacement_is_free": "{alternative} skifter ut komponenter, men har ingen investering.",
    "undated_line_age": (
        "Komponenter uten byggeår: {count}. Alderen er satt lik linjens, {age_years} år."
    ),
    "undated_median_age": (
        "Komponenter uten byggeår: {count}. Alderen er satt til {age_years} år, som er medianen "
        "(den midterste alderen) for komponentene med kjent byggeår."
    ),
    "material_missing": (
        "Komponenter av typen {kind} uten oppgitt materiale: {count}. Antatt materiale: {assumed}."
    ),
    "material_without_model": (
        "Komponenter av typen {kind} i et materiale uten levetidsmodell ({material}): {count}. "
        "Modellen for et annet materiale ({assumed}) er brukt."
    ),
    "kind_without_model": (
        "Komponenter av typen {kind}, som ikke har noen levetidsmodell: {count}. Feil på disse er "
        "ikke med i kostnadene."
    ),
    "graded_not_registered": (
        "Kontrollpunkter som har fått karakter, men mangler komponent i registeret: {count}. De er "
        "ikke med i kostnadene, men karakter 5 blant dem regnes som en fare."
    ),
    "length_unknown": (
        "Linjen mangler lengde i registeret, så inspeksjon og tilstandskontroll er ikke med i "
        "kostnadene."
    ),
    "replacement_matches_nothing": (
        "Punkt {number} i listen over det {alternative} skifter ut, omfatter ingen flere "
        "komponenter."
    ),
    "normal_cut_at_zero": (
        "Anslaget for {input} er så usikkert at det kunne blitt negativt. Negative verdier er "
        "utelatt, og det hever gjennomsnittet fra {given} til {used}."
    ),
    "tariff_prices_not_indexed": (
        "Avbrudd er priset i {price_year}-kroner og alt annet i dagens priser, så "
        "avbruddskostnaden er for lav. Oppgi en prisindeks for satsene."
    ),
    "mix_load_differs": (
        "En feil kobler ut {after_kw} kW med {alternative}, mot {before_kw} kW i dag. Kontroller "
        "at ingen kunder er utelatt eller telt to ganger."
    ),
    "network_length_differs": (
        "Linjen er {line_km} km lang, men grenene dens i nettet er til sammen {network_km} km. "
        "Kontroller at det er de riktige grenene."
    ),
    "branches_interrupt_nobody": (
        "Grener på linjen der feil ikke kobler ut noen last: {count} av {total}. De ligger i en "
        "lukket ring eller er uten forsyning. Avbrudd fra to samtidige feil er ikke regnet med."
    ),
    "reference_load_missing": (
        "Berørte lastpunkter uten last på referansetidspunktet: {count}. Gjennomsnittslasten er "
        "priset i stedet, så avbruddskostnaden er for lav."
    ),
    "voltage_not_checked": "Reserveforsyningen er kontrollert for kapasitet, ikke for spenning.",
    "device_chances_differ": (
        "Sikringene eller reserveforbindelsene har ulik sannsynlighet for å virke. Den laveste er "
        "brukt for alle, så avbruddskostnaden kan være for høy."
    ),
    "edits_change_nothing": (
        "Det {alternative} endrer i nettet, har ingen virkning på avbruddene fra denne linjen."
    ),
    "edits_count_for_line_only": (
        "Det {alternative} endrer i nettet, er bare verdsatt for feil på denne linjen. Feil andre "
        "steder og i det nye utstyret er ikke regnet med."
    ),
    "falling_hazard": (
        "Etter levetidsmodellen svikter {kind} ({material}) sjeldnere med alderen, så tidlig "
        "utskifting kan øke risikoen. Kontroller modellen."
    ),
    "grade_curves_cross": (
        "Kurvene for {kind} ({material}) krysser hverandre: karakter {better_grade} har større "
        "sannsynlighet enn karakter {worse_grade} for å ha sviktet, første gang i år {first_year} "
        "og siste gang i år {last_year} etter inspeksjonen. Kontroller 10-persentilene."
    ),
    "expert_lifetimes": (
        "Levetidsmodeller som er ekspertanslag og ikke bygger på registrerte feil: {count} av "
        "{total}."
    ),
    "lifetimes_taken_as_certain": (
        "Levetidsmodeller uten oppgitt usikkerhet: {count} av {total}. De er regnet som sikre, så "
        "den virkelige spredningen er større enn vist."
    ),
    "parameter_uncertainty_unused": (
        "Levetidsmodeller der usikkerheten er kjent, men ikke tatt med i spredningen: {count}. "
        "Analysen kan kjøres på nytt med den."
    ),
    "lifetime_of_outages": (
        "Levetidsmodellen for {kind} av {material} er bare tilpasset avbrudd. Slitte deler som "
        "byttes i tide, er ikke med i feilene eller kostnadene, og en dårlig karakter leses av på "
        "en kurve som utelater dem, så besparelsene kan være altfor lave."
    ),
    "age_beyond_records": (
        "Komponenter av typen {kind} av {material} som passerer {oldest_years} år i "
        "analyseperioden, etter alder eller karakter: {count}. Levetidsmodellen bygger ikke på "
        "noen som er så gamle."
    ),
    "outage_share_uncalibrated": (
        "Andelen slitasjefeil som gir avbrudd, er ikke kontrollert mot feilstatistikk. De fleste "
        "slitte deler skiftes før de svikter, så besparelsene kan være altfor høye."
    ),
    "outage_rate_high": (
        "Uten tiltak er linjen beregnet å få {rate} avbrudd fra slitasje per 100 km i året. I "
        "nettet som standardmodellene stammer fra, ble det registrert omkring {logged}."
    ),
    "spreadsheet_method": (
        "Regnearkmetoden lar komponenter svikte som nettopp er sett stående, og overdriver derfor "
        "besparelsene. Bruk den bare til avstemming mot det gamle verktøyet."
    ),
    "few_iterations": (
        "Med {iterations} simuleringer er spredning og sannsynligheter grove anslag. Bruk minst "
        "{advised}."
    ),
}

PLAINER_ENGLISH = {
    "parameter_uncertainty_unused": (
        "Lifetime models whose uncertainty is known but left out of the spread: {count}. The "
        "analysis can be run again with it."
    ),
    "alarp_favours_other": (
        "{alternative} removes more risk to people and the environment than the recommended "
        "alternative, at a cost in reasonable proportion to that risk (the ALARP principle)."
    ),
    "replacement_matches_nothing": (
        "Item {number} in the list of what {alternative} replaces covers no further component."
    ),
    "normal_cut_at_zero": (
        "The estimate of {input} is so uncertain that it could be negative. Negative values are "
        "left out, which lifts its average from {given} to {used}."
    ),
    "outage_share_uncalibrated": (
        "The share of wear failures that cause an outage has not been checked against a fault "
        "log. Most worn parts are replaced before they fail, so the savings may be far too high."
    ),
    "few_iterations": (
        "With {iterations} simulations the spreads and chances are rough. Use at least {advised}."
    ),
}
"""For the warnings whose own message is written for programmers."""

# Figures are formatted here, by the reader's locale, so the messages' own formats are dropped.
_ENGLISH = {code: re.sub(r"\{(\w+):[^}]*}", r"{\1}", text) for code, text in MESSAGES.items()}


def notice_text(t: Locale, notice: Notice) -> str:
    """The warning's own message stands in where it cannot be translated: none is ever dropped."""
    if notice.code in OF_COMPONENTS or notice.code in WEIGHED_NOTICES:
        return render(t, notice, OF_COMPONENTS, WEIGHED_NOTICES)
    template = (NORWEGIAN if t.lang == "nb" else _ENGLISH | PLAINER_ENGLISH).get(notice.code)
    if template is None:
        return worded(t, notice)
    try:
        return template.format_map({name: _value(t, notice, name) for name in notice.values})
    except KeyError:
        return notice.message


def _value(t: Locale, notice: Notice, name: str) -> str:
    value = notice.values[name]
    if not isinstance(value, str):
        if name in ("given", "used"):
            return t.number(value, 2)
        return t.number(value) if isinstance(value, int) else t.brief(value)
    match name:
        case "alternative":
            return words.quoted(t, value)
        case "kind" | "kinds":
            kinds = [kind_name(t, kind) for kind in value.split(", ")]
            return t.listing([in_sentence(kind) for kind in kinds])
        case "material" | "assumed":
            return in_sentence(material_name(t, str(notice.values.get("kind")), value))
        case "input":
            return t.quote(words.input_name(t, value))
        case _:
            return value
