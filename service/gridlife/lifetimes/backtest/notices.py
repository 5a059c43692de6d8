"""The back-test's warnings, in English and Norwegian."""

from gridlife.assets.catalogue.names import kind_name, material_name
from gridlife.kit.locale import Locale, Pair
from gridlife.kit.schemas import Notice

_MESSAGES: dict[str, Pair] = {
    "model_disagrees_with_log": (
        "{subject}: the model predicts {predicted} wear faults and the log holds {logged}. They "
        "differ by more than a factor of three.",
        "{subject}: modellen venter {predicted} slitasjefeil, og loggen har {logged}. Avviket er "
        "større enn en faktor tre.",
    ),
    "outage_share_above_one": (
        "{subject}: the log holds more wear faults ({logged}) than the model has wear-outs "
        "({wear_outs}), which no outage share explains. The lifetime is too long, the register "
        "lacks components, or other faults were logged as wear. Fit a new lifetime.",
        "{subject}: loggen har flere slitasjefeil ({logged}) enn modellen har utslitte deler "
        "({wear_outs}), og det kan ingen avbruddsandel forklare. Levetiden er for lang, registeret "
        "mangler komponenter, eller andre feil er ført som slitasje. Tilpass en ny levetid.",
    ),
    "outage_share_capped": (
        "{subject}: the log holds more faults than predicted wear-outs, but within chance. The "
        "share is set to 1.",
        "{subject}: loggen har flere feil enn ventet antall utslitte deler, men innenfor tilfeldig "
        "variasjon. Andelen er satt til 1.",
    ),
    "outage_share_upper_bound": (
        "{subject}: no wear fault was logged. That does not prove a share of zero, so the "
        "interval's upper end is used.",
        "{subject}: ingen slitasjefeil er logget. Det beviser ikke at andelen er null, så "
        "intervallets øvre grense er brukt.",
    ),
    "too_little_data": (
        "{subject}: the evidence is too thin to estimate the outage share.",
        "{subject}: grunnlaget er for tynt til å anslå avbruddsandelen.",
    ),
    "materials_pooled": (
        "{subject}: some faults name no material ({count}), so all materials get the same share.",
        "{subject}: noen feil mangler materiale ({count}), så alle materialer får samme andel.",
    ),
    "kind_not_tested": (
        "{subject}: not tested, since no component in service has both a model and an age. Wear "
        "faults left out: {count}.",
        "{subject}: ikke testet, fordi ingen komponent i drift har både modell og alder. Utelatte "
        "slitasjefeil: {count}.",
    ),
    "material_not_tested": (
        "{subject}: wear faults on materials with no model or no dated component are left out "
        "({count}).",
        "{subject}: slitasjefeil på materialer uten modell eller uten daterte komponenter er "
        "utelatt ({count}).",
    ),
    "mean_rate_assumed": (
        "{subject}: {percent} % of the time in service has no model or no age, and is taken to "
        "wear out at the mean rate of the rest.",
        "{subject}: {percent} % av driftstiden mangler modell eller alder, og antas å slites like "
        "fort som resten.",
    ),
    "years_disagree": (
        "{subject}: the faults are spread over the years unlike the prediction, as after storms "
        "or a change in logging. The interval is too narrow.",
        "{subject}: feilene fordeler seg annerledes over årene enn ventet, slik som etter stormer "
        "eller endret loggføring. Intervallet er for smalt.",
    ),
    "no_retirements": (
        "No component was retired in the period. If the register lacks those that were replaced, "
        "too few wear-outs are predicted and the shares come out too high.",
        "Ingen komponent ble tatt ut av drift i perioden. Hvis registeret mangler dem som er "
        "skiftet, ventes for få utslitte deler, og andelene blir for høye.",
    ),
    "age_borrowed": (
        "Components with no installed year are as old as their pylon or line ({count}).",
        "Komponenter uten byggeår er regnet like gamle som masten eller linjen ({count}).",
    ),
    "quantity_as_one": (
        "Some components stand for many pieces or a whole line ({count}). Each counts as one, as "
        "in the cost-benefit analysis, so the shares fit only lines registered in the same way.",
        "Noen komponenter står for mange deler eller en hel linje ({count}). Hver teller som én, "
        "som i nytte-kostnadsanalysen, så andelene passer bare for linjer som er ført likedan.",
    ),
}

_NORWEGIAN_OF_THE_LOG = {
    "log_shorter_than_period": (
        "Loggen går fra {first} til {last}, klart kortere enn perioden. Hvis feil ikke ble logget "
        "i hele perioden, er tallene for lave."
    ),
    "log_empty": "Loggen har ingen feil her. Importer den før du stoler på dette.",
    "faults_without_kind": (
        "Feil uten komponenttype er utelatt ({count}). Tallene kan være for lave."
    ),
    "faults_without_line": (
        "Feil som bare er ført på en avgang med flere linjer, er utelatt ({count}). Tallene kan "
        "være for lave."
    ),
    "feeders_not_in_register": (
        "Noen feil er ført på en avgang som ingen linje i registeret har ({count}). De er talt "
        "med; dekker loggen mer nett enn registeret, blir tallene for høye."
    ),
    "faults_of_unknown_cause": (
        "Feil med ukjent årsak er utelatt ({count}). Tallene kan være for lave."
    ),
}


def subject(t: Locale, kind: str, material: str | None = None) -> str:
    name = kind_name(t, kind)
    return f"{name}, {material_name(t, kind, material)}" if material else name


def _filled(t: Locale, template: str, values: dict[str, str | int | float]) -> str:
    shown = {
        name: t.brief(value) if isinstance(value, float) else value
        for name, value in values.items()
    }
    if "kind" in values:
        shown["subject"] = subject(t, str(values["kind"]), str(values.get("material", "")))
    return template.format(**shown)


def notice(code: str, **values: str | int | float) -> Notice:
    message = _filled(Locale("en"), _MESSAGES[code][0], values)
    return Notice(code=code, message=message, values=values)


def in_language(t: Locale, found: Notice) -> str:
    known = _MESSAGES.get(found.code)
    norwegian = known[1] if known else _NORWEGIAN_OF_THE_LOG.get(found.code)
    return _filled(t, norwegian, found.values) if norwegian and t.lang == "nb" else found.message
