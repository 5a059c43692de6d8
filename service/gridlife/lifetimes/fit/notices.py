"""The warnings of a fit, in English and Norwegian."""

from gridlife.kit.locale import Locale, Pair
from gridlife.kit.schemas import Notice

_TEXTS: dict[str, Pair] = {
    "no_entry_ages": (
        "No entry ages are given, so every unit is taken as watched from new. If failures were "
        "recorded only from some date, give each unit's age at that date, or the lives come out "
        "too long.",
        "Startalder mangler, så alle enheter regnes som fulgt fra de var nye. Er havarier bare "
        "registrert fra en viss dato, må alderen på den datoen oppgis, ellers blir levetidene "
        "for lange.",
    ),
    "empty_entry_ages": (
        "Rows with no entry age, taken as watched from new: {rows}.",
        "Rader uten startalder, regnet som fulgt fra ny: {rows}.",
    ),
    "rows_skipped": (
        "Bad rows left out of the table: {rows}.",
        "Rader med feil som er utelatt fra tabellen: {rows}.",
    ),
    "few_failures": (
        "The evidence is thin. Failures: {failures}. The true uncertainty may exceed the "
        "intervals.",
        "Grunnlaget er tynt. Havarier: {failures}. Usikkerheten kan være større enn "
        "intervallene viser.",
    ),
    "wide_interval": (
        "The records say little: the median life may be anything from {low_years} to "
        "{high_years} years.",
        "Dataene sier lite: median levetid kan være alt fra {low_years} til {high_years} år.",
    ),
    "resistance_time_estimated": (
        "The age c, before which nothing fails, was estimated and is poorly known. Fix it with "
        "resistance_time_years if you know it.",
        "Alderen c, som ingenting havarerer før, er estimert og usikker. Oppgi "
        "resistance_time_years om den er kjent.",
    ),
    "outside_model_limits": (
        "The curve lies outside what a lifetime model may be, so it cannot be published.",
        "Kurven ligger utenfor grensene for en levetidsmodell og kan ikke publiseres.",
    ),
    "uncertainty_not_carried": (
        "A parameter is too close to its limit for a published model to carry its uncertainty.",
        "En parameter ligger for nær grensen sin til at en publisert modell kan ta med "
        "usikkerheten.",
    ),
    "no_survivors": (
        "Every unit has failed. If units still in service were left out, the lives come out too "
        "short.",
        "Alle enhetene har havarert. Er enheter i drift utelatt, blir levetidene for korte.",
    ),
    "extrapolated": (
        "The oldest age observed is {oldest_years} years, and the median life {median_years} "
        "years. Past the oldest age the curve is the family’s form, not evidence.",
        "Høyeste observerte alder er {oldest_years} år, og median levetid {median_years} år. "
        "Over høyeste alder bygger kurven på fordelingens form, ikke på data.",
    ),
    "no_young_units": (
        "No unit was watched before the age of {youngest_years} years, by which the curve has "
        "{percent} % fail. That part is not evidence.",
        "Ingen enhet er fulgt før den var {youngest_years} år, og da har {percent} % havarert "
        "ifølge kurven. Den delen bygger ikke på data.",
    ),
    "falling_hazard": (
        "The fitted hazard falls with age, so renewal by age would not pay. Look for early "
        "failures, mixed populations or faults wrongly classed as wear.",
        "Den tilpassede feilraten synker med alderen, så fornyelse etter alder lønner seg ikke. "
        "Se etter barnesykdommer, blandede populasjoner eller feil som urettmessig er ført som "
        "slitasje.",
    ),
    "better_family": (
        "The family {family} fits better, by {difference} in AIC.",
        "Fordelingen {family} passer bedre, med {difference} lavere AIC.",
    ),
    "poor_fit": (
        "The curve misses the records by more than chance explains. At ages {from_years} to "
        "{to_years} it expects {expected} failures, against {failures} recorded.",
        "Kurven avviker mer fra dataene enn tilfeldigheter forklarer. Fra {from_years} til "
        "{to_years} år venter den {expected} havarier, mot {failures} registrert.",
    ),
    "small_risk_set": (
        "At {age_years} years a failure came among only {at_risk} at risk. The Kaplan-Meier "
        "estimate is unreliable from there on; the fit suffers far less.",
        "Ved {age_years} år kom et havari blant bare {at_risk} i drift. Kaplan-Meier-estimatet "
        "er upålitelig derfra; tilpasningen påvirkes langt mindre.",
    ),
    "rests_on_prior": (
        "The curve combines an expert estimate with the records. Failures in them: {failures}.",
        "Kurven kombinerer et ekspertanslag med dataene. Havarier i dataene: {failures}.",
    ),
    "prior_conflict": (
        "The expert curve expects {expected} failures in these records, which hold {failures}. "
        "A curve between the two may fit neither. The expert may describe wear-outs, of which "
        "few become outages.",
        "Ekspertanslaget venter {expected} havarier i disse dataene, som har {failures}. En "
        "kurve mellom de to passer kanskje ingen av dem. Anslaget kan gjelde utslitte deler, og "
        "få av dem gir avbrudd.",
    ),
    "covariate_extrapolated": (
        "The curve is for {name} = {value}, outside the records' range of {lowest} to {highest}.",
        "Kurven gjelder {name} = {value}, utenfor dataenes område fra {lowest} til {highest}.",
    ),
    "log_empty": (
        "The fault log holds nothing for these lines, so every component passes for a survivor "
        "and the lives come out too long. Import the log and fit again.",
        "Feilloggen har ingenting for disse linjene, så alle komponenter regnes som hele, og "
        "levetidene blir for lange. Les inn loggen og tilpass på nytt.",
    ),
    "log_shorter_than_period": (
        "The fault log runs from {first} to {last}, well short of the window. Years that it lacks "
        "pass for years without failures, which distorts the curve. Set observed_from_date and "
        "observed_to_date to the days that it covers.",
        "Feilloggen går fra {first} til {last} og dekker ikke hele perioden. År som mangler, "
        "regnes som år uten havarier, og kurven blir feil. Sett observed_from_date og "
        "observed_to_date til dagene loggen dekker.",
    ),
    "kaplan_meier_approximate": (
        "Failures dated only to a span of over two years: {failures}. The Kaplan-Meier estimate "
        "puts each in the middle of its span, so it is approximate. The fit uses the whole span.",
        "Havarier som bare er tidfestet til et tidsrom på over to år: {failures}. "
        "Kaplan-Meier-estimatet legger hvert av dem midt i tidsrommet og er derfor omtrentlig. "
        "Tilpasningen bruker hele tidsrommet.",
    ),
    "untied_wear_faults": (
        "Wear faults of this kind that name no component: {untied}, beside {failures} used. "
        "Their components count as survivors, so the lives come out too long. Tie them to "
        "components and fit again.",
        "Slitasjefeil av denne typen uten komponent: {untied}, mot {failures} som er brukt. "
        "Komponentene deres regnes som hele, så levetidene blir for lange. Knytt dem til "
        "komponenter og tilpass på nytt.",
    ),
    "unclassified_faults": (
        "Wear faults of unknown kind: {no_kind}. Faults of this kind with unknown cause: "
        "{no_cause}. If some are wear of these components, the lives come out too long.",
        "Slitasjefeil uten komponenttype: {no_kind}. Feil av denne typen med ukjent årsak: "
        "{no_cause}. Er noen av dem slitasje på disse komponentene, blir levetidene for lange.",
    ),
    "components_dropped": (
        "Components dropped: {dropped} of {components}. Wear faults among them: {wear_faults}.",
        "Utelatte komponenter: {dropped} av {components}. Slitasjefeil blant dem: {wear_faults}.",
    ),
    "faults_outside_service": (
        "Wear faults dated outside their component's time in service, and not used: {faults}. "
        "They may belong to the one that stood there before.",
        "Slitasjefeil datert utenfor komponentens driftstid, og ikke brukt: {faults}. "
        "De kan høre til komponenten som sto der før.",
    ),
    "no_retirements": (
        "The register shows none of these components retired in the window. If replaced ones are "
        "missing from it, so are their failures, and the lives come out too long.",
        "Registeret viser ingen av disse komponentene som tatt ut i perioden. Mangler de "
        "utskiftede, mangler også havariene deres, og levetidene blir for lange.",
    ),
    "lengths_ignored": (
        "Components measured by length: {components}. Each counts as one, so the curve holds for "
        "sections of their usual length.",
        "Komponenter målt i lengde: {components}. Hver teller som én, så kurven gjelder "
        "seksjoner av vanlig lengde.",
    ),
    "outages_only": (
        "The curve is the age at a wear outage, while worn parts are found and replaced as they "
        "were in these records. It does not show what happens if that upkeep stops, nor what it "
        "costs.",
        "Kurven viser alder ved avbrudd på grunn av slitasje, når slitte deler blir funnet og "
        "byttet som i disse dataene. Den viser ikke hva som skjer om det vedlikeholdet "
        "opphører, eller hva det koster.",
    ),
    "outage_share_assumed": (
        "outage_share is {share} and not calibrated for this curve. Estimate it with a back-test.",
        "outage_share er {share} og ikke kalibrert for denne kurven. Anslå den mot feilloggen.",
    ),
}


def _written(t: Locale, code: str, values: dict[str, str | int | float]) -> str:
    shown = {name: v if isinstance(v, str) else t.exact(v) for name, v in values.items()}
    return t.pair(*_TEXTS[code]).format(**shown)


def notice(code: str, **values: str | int | float) -> Notice:
    return Notice(code=code, message=_written(Locale("en"), code, values), values=values)


def sentence(t: Locale, warning: Notice) -> str:
    """A warning in the reader's language."""
    return _written(t, warning.code, warning.values) if warning.code in _TEXTS else warning.message
