"""The analysis's own warnings, in English and Norwegian."""

from collections.abc import Sequence

from gridlife.kit.locale import Locale, Pair
from gridlife.kit.schemas import Notice
from gridlife.reliability.networks.wording import some

MESSAGES: dict[str, Pair] = {
    "rates_from_set": (
        "Branches without a fault rate of their own: {count}. They take those of the set {name}.",
        "Grener uten egen feilrate: {count}. De får feilratene i settet {name}.",
    ),
    "equipment_faults_inferred": (
        "Switches, breakers and substations that are taken to fail at the rates of the set {name}, "
        "since equipment_faults was not given: {count}. Set it to false to leave them out, or to "
        "true to confirm.",
        "Brytere og nettstasjoner som antas å feile med ratene i settet {name}, fordi "
        "equipment_faults ikke er oppgitt: {count}. Sett den til false for å utelate dem, eller "
        "til true for å bekrefte.",
    ),
    "branches_never_fail": (
        "Branches that have a length but never fail, since the set gives them a rate of 0: {count} "
        "({ids}). Give each another kind or a rate of its own.",
        "Grener som har lengde, men aldri feiler, fordi settet gir dem feilraten 0: {count} "
        "({ids}). Gi dem en annen type eller egen feilrate.",
    ),
    "register_wear_length_mismatch": (
        "Lines whose linked branches differ from the registered length by more than 10 %: {count} "
        "({ids}). All of a line's wear is put on its linked branches, so a partly linked line "
        "makes them fail too often. Link all of it, or correct the lengths.",
        "Linjer der de koblede grenene avviker mer enn 10 % fra registrert lengde: {count} "
        "({ids}). All slitasje på en linje legges på de koblede grenene, så de feiler for ofte når "
        "linjen bare er delvis koblet. Koble hele linjen, eller rett lengdene.",
    ),
    "register_wear_length_unknown": (
        "Lines with no length or geometry in the register: {count} ({ids}). Their linked branches "
        "are taken to be the whole line, and get all its wear.",
        "Linjer uten lengde eller geometri i registeret: {count} ({ids}). De koblede grenene antas "
        "å utgjøre hele linjen, og får all slitasjen.",
    ),
    "no_compensation_rules": (
        "The tariff {tariff} has no compensation rules, so compensation is 0 however long the "
        "interruptions are.",
        "Tariffen {tariff} har ingen regler for kompensasjon, så den er 0 uansett hvor lange "
        "avbruddene er.",
    ),
    "loads_compensation_not_capped": (
        "Load points whose compensation is not capped, and so may be too high: {count} ({ids}). "
        "Give annual_tariff_per_customer, or the tariff's annual_network_tariff.",
        "Lastpunkter der kompensasjonen er uten tak, og derfor kan være for høy: {count} ({ids}). "
        "Oppgi annual_tariff_per_customer eller tariffens annual_network_tariff.",
    ),
    "yearly_cap_per_interruption": (
        "Load points whose yearly cap on compensation is applied to each interruption by itself: "
        "{count} ({ids}). With several long interruptions in a year, the amount is too high.",
        "Lastpunkter der det årlige taket på kompensasjon er brukt på hvert avbrudd for seg: "
        "{count} ({ids}). Med flere lange avbrudd samme år blir beløpet for høyt.",
    ),
    "repair_times_from_set": (
        "Branches with their own fault rate but no repair time: {count} ({ids}). They take the "
        "durations of the set {name}.",
        "Grener med egen feilrate, men uten reparasjonstid: {count} ({ids}). De får varighetene i "
        "settet {name}.",
    ),
    "switching_times_from_set": (
        "No switching times were given. Those of the set {name} are used: {remote:g}, {mixed:g} "
        "and {manual:g} minutes.",
        "Koblingstider er ikke oppgitt. Tidene i settet {name} er brukt: {remote:g}, {mixed:g} og "
        "{manual:g} minutter.",
    ),
    "fault_rate_caveat": ("The set {name}: {text}", "Settet {name}: {text}"),
    "condition_without_effect": (
        "Branches have a condition, but the set {name} has the same factor for every condition.",
        "Grener har en tilstand, men settet {name} har samme faktor for alle tilstander.",
    ),
    "register_wear_unlinked": (
        "Branches that are linked to no line, and so get no wear from the register: {count} "
        "({ids}).",
        "Grener som ikke er koblet til en linje, og derfor ikke får slitasje fra registeret: "
        "{count} ({ids}).",
    ),
    "register_wear_overridden": (
        "Linked branches whose own fault rate is used, so that grades do not move it: {count} "
        "({ids}).",
        "Koblede grener der egen feilrate er brukt, slik at karakterer ikke påvirker den: {count} "
        "({ids}).",
    ),
    "average_load_as_reference": (
        "Load points without a reference load: {count} ({ids}). Their average load is priced, "
        "which understates the cost. Give reference_mw or reference_load_factor.",
        "Lastpunkter uten referanselast: {count} ({ids}). Gjennomsnittslasten er priset, og det "
        "gir for lav kostnad. Oppgi reference_mw eller reference_load_factor.",
    ),
    "lowest_fuse_probability": (
        "The fuses have different success probabilities. The lowest, {value:g}, is used for all.",
        "Sikringene har ulik sannsynlighet for å løse ut. Den laveste, {value:g}, er brukt for "
        "alle.",
    ),
    "lowest_transfer_probability": (
        "The ties have different transfer probabilities. The lowest, {value:g}, is used for all.",
        "Delingspunktene har ulik sannsynlighet for omkobling. Den laveste, {value:g}, er brukt "
        "for alle.",
    ),
    "voltage_not_checked": (
        "Back-up supply is limited by capacity at the average load. Voltage was not checked.",
        "Reserveforsyningen er begrenset av kapasitet ved gjennomsnittslast. Spenningen er ikke "
        "kontrollert.",
    ),
    "often_under_repair": (
        "Components under repair more than 1 % of the year: {count} ({ids}). The method takes "
        "faults to be rare, so check their rates and repair times.",
        "Komponenter under reparasjon mer enn 1 % av året: {count} ({ids}). Metoden forutsetter "
        "sjeldne feil, så kontroller feilratene og reparasjonstidene.",
    ),
    "overlaps_left_out": (
        "The network has closed loops, but overlapping faults were left out. Loads with two "
        "supplies look better than they are.",
        "Nettet har lukkede ringer, men overlappende feil er utelatt. Laster med tosidig "
        "forsyning ser bedre ut enn de er.",
    ),
    "no_customers_supplied": (
        "No customer is supplied in the normal state, so there are no customer indices.",
        "Ingen kunder er forsynt i normal drift, så kundeindeksene mangler.",
    ),
    "few_simulated_years": (
        "With {years} simulated years the percentiles are rough. Use at least {advised}.",
        "Med {years} simulerte år er persentilene grove. Bruk minst {advised}.",
    ),
}


def notice(code: str, **values: str | int | float) -> Notice:
    return Notice(code=code, message=MESSAGES[code][0].format(**values), values=values)


def about(code: str, ids: Sequence[str], **values: str) -> list[Notice]:
    """One warning for all these elements, or none if there are none."""
    return [notice(code, count=len(ids), ids=some(ids), **values)] if ids else []


def translated(t: Locale, warning: Notice) -> str:
    """In the reader's language; a warning from elsewhere stays as it is."""
    if warning.code not in MESSAGES:
        return warning.message
    return t.pair(*MESSAGES[warning.code]).format(**warning.values)
