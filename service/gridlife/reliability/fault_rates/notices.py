"""Every warning about fault rates, in English and Norwegian."""

from gridlife.kit.locale import Locale, Pair
from gridlife.kit.schemas import Notice

MESSAGES: dict[str, Pair] = {
    "register_uncalibrated": (
        "Lifetime models whose outage share is not calibrated against a fault log: {count}. Most "
        "worn parts are replaced before they fail, so the wear outages may be far too many.",
        "Levetidsmodeller der avbruddsandelen ikke er kalibrert mot feilloggen: {count}. De fleste "
        "slitte deler byttes før de svikter, så slitasjeavbruddene kan være altfor mange.",
    ),
    "register_expert_lifetimes": (
        "Lifetime models that are expert estimates, not fitted to failures: {count}.",
        "Levetidsmodeller som er ekspertanslag og ikke tilpasset feildata: {count}.",
    ),
    "register_undated": (
        "Components without an installed year: {count}. Each takes the age of its pylon, its line "
        "or the line's other components.",
        "Komponenter uten installasjonsår: {count}. De får alderen til masten, linjen eller "
        "linjens andre komponenter.",
    ),
    "register_lines_undated": (
        "Linked lines with no installed year anywhere: {count}. They keep the set's rates.",
        "Koblede linjer helt uten installasjonsår: {count}. De beholder settets feilrater.",
    ),
    "register_lines_empty": (
        "Linked lines with no component that has a lifetime model: {count}. They keep the set's "
        "rates.",
        "Koblede linjer uten komponenter med levetidsmodell: {count}. De beholder settets "
        "feilrater.",
    ),
    "register_lines_incomplete": (
        "Overhead lines that lack conductors, insulators, crossarms or poles in the register: "
        "{count}. The wear of what is missing is not counted.",
        "Luftlinjer som mangler liner, isolatorer, traverser eller stolper i registeret: {count}. "
        "Slitasjen på det som mangler, er ikke med.",
    ),
    "register_ungraded": (
        "Components without a grade: {count}. They are judged by their age alone.",
        "Komponenter uten karakter: {count}. De vurderes bare etter alder.",
    ),
    "register_old_grades": (
        "Components with an old grade: {count}. They are taken to have aged along their curves.",
        "Komponenter med gammel karakter: {count}. De antas å ha eldes langs kurvene sine.",
    ),
    "register_material_assumed": (
        "Components whose material is missing or has no lifetime model: {count}. They take the "
        "commonest on their line, or else the shortest-lived.",
        "Komponenter der materialet mangler eller er uten levetidsmodell: {count}. De får det "
        "vanligste på linjen, ellers det med kortest levetid.",
    ),
    "register_quantity_as_one": (
        "Components whose quantity is a length or more than a set: {count}. Each counts as one.",
        "Komponenter der mengden er en lengde eller mer enn ett sett: {count}. Hver teller som én.",
    ),
    "register_without_model": (
        "Components of a kind with no lifetime model: {count}. Their wear is not counted.",
        "Komponenter av en type uten levetidsmodell: {count}. Slitasjen deres er ikke med.",
    ),
    "few_faults": (
        "Rates that rest on fewer than 10 faults: {rates}. Prefer the company-wide value or a "
        "published one.",
        "Feilrater som bygger på færre enn 10 feil: {rates}. Bruk heller verdien for hele "
        "selskapet eller en publisert verdi.",
    ),
    "no_exposure": (
        "Components with no exposure: {components}. They keep the base set's rates.",
        "Komponenter uten eksponering: {components}. De beholder grunnsettets feilrater.",
    ),
    "faults_without_exposure": (
        "Faults on components with no exposure: {count}. They are in none of the rates.",
        "Feil på komponenter uten eksponering: {count}. De inngår ikke i noen feilrate.",
    ),
    "exposure_gap": (
        "The exposure of {component} has nothing for {years}, so its rates may be too high.",
        "Eksponeringen for {component} mangler for {years}, så feilratene kan være for høye.",
    ),
    "years_without_faults": (
        "No fault counts in {years}. If the log does not cover that time, the rates are too low.",
        "Ingen feil teller i {years}. Hvis loggen ikke dekker den tiden, er feilratene for lave.",
    ),
    "no_major_event_threshold": (
        "Fewer than two days have customer minutes, so no major event day could be found.",
        "Færre enn to døgn har kundeminutter, så ingen ekstremdøgn kunne påvises.",
    ),
    "without_customer_minutes": (
        "Faults whose customer minutes are not known: {count}. A storm of such faults is not "
        "seen as a major event.",
        "Feil uten kjente kundeminutter: {count}. Et uvær med slike feil blir ikke regnet som "
        "ekstremdøgn.",
    ),
    "major_event_days_removed": (
        "Faults on major event days: {count}. The set leaves them out, so it understates the cost "
        "of storms. Use the set with major event days to value weatherproofing.",
        "Feil på ekstremdøgn: {count}. Settet utelater dem og undervurderer derfor kostnaden ved "
        "uvær. Bruk settet med ekstremdøgn for å verdsette værsikring.",
    ),
    "without_voltage": (
        "Faults with no voltage: {count}. They are taken to be within the chosen range.",
        "Feil uten spenning: {count}. De antas å ligge i det valgte området.",
    ),
    "without_area": (
        "Faults with no area: {count}. They are left out, so the rates may be too low.",
        "Feil uten område: {count}. De er utelatt, så feilratene kan være for lave.",
    ),
    "without_duration": (
        "Faults with no duration: {count}. They count as sustained, but not in the times.",
        "Feil uten varighet: {count}. De teller som langvarige, men ikke i tidene.",
    ),
    "uncategorised": (
        "Faults with no known component: {count} of {total}. They are shared out in proportion.",
        "Feil uten kjent komponent: {count} av {total}. De er fordelt forholdsmessig.",
    ),
    "causes_not_recognised": (
        "Causes that are not recognised, and count as other: {causes}. Place them with "
        "cause_groups; weather logged as other understates what weatherproofing gives.",
        "Årsaker som ikke er gjenkjent, og teller som annet: {causes}. Plasser dem med "
        "cause_groups; vær ført som annet undervurderer nytten av værsikring.",
    ),
    "plausible_durations_dropped": (
        "Dropped durations under a week, which may well be real: {count}. Without them long faults "
        "seem rarer than they are. Set drop_longest_share to 0 if the log is clean.",
        "Utelatte varigheter under en uke, som godt kan være reelle: {count}. Uten dem ser lange "
        "feil sjeldnere ut enn de er. Sett drop_longest_share til 0 hvis loggen er ryddig.",
    ),
    "implausible_durations": (
        "Durations over 1,000 hours that count in the times: {count}. The reports may never have "
        "been closed. Mend them or raise drop_longest_share.",
        "Varigheter over 1 000 timer som teller i tidene: {count}. Rapportene er kanskje aldri "
        "lukket. Rett dem eller øk drop_longest_share.",
    ),
    "covered_beats_cable": (
        "Covered conductor seems to fail less often than cable. Its faults are often logged as "
        "faults on bare line.",
        "Belagt line ser ut til å feile sjeldnere enn kabel. Feil på den føres ofte som feil på "
        "blank line.",
    ),
    "kept_from_base": (
        "The log has too little for these, which keep the base set's values: {parameters}.",
        "Loggen har for lite for disse, som beholder grunnsettets verdier: {parameters}.",
    ),
}


def notice(code: str, **values: str | int | float) -> Notice:
    return Notice(code=code, message=MESSAGES[code][0].format(**values), values=values)


def translated(t: Locale, warning: Notice) -> str:
    """In the reader's language; a warning from elsewhere stays as it is."""
    if warning.code not in MESSAGES:
        return warning.message
    return t.pair(*MESSAGES[warning.code]).format(**warning.values)
