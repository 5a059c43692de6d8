"""Norwegian for a screening's notices, by their codes. A line's gaps are told by their topics."""

NORWEGIAN = {
    # Reasons for a rank
    "share_of_risk": "Den står for {percent} % av risikoen på de vurderte linjene.",
    "has_grade_5": "Komponenter med karakter 5, en umiddelbar fare uansett rangering: {count}.",
    "poor_grades": "Komponenter med karakter 4 eller 5 ({count}) gir {percent} % av linjens "
    "risiko.",
    "main_kind": "Komponenter av typen {kind} gir {percent} % av linjens risiko.",
    "mostly_random": "Tilfeldige feil, som ingen av standardtiltakene hindrer, gir {percent} % av "
    "linjens risiko.",
    "frequent_failures": "Komponentene svikter {times} ganger så ofte som på medianlinjen.",
    "costly_outages": "Et avbrudd koster {times} ganger så mye som på medianlinjen.",
    "many_components": "Den har {times} ganger så mange komponenter som medianlinjen.",
    "alternative_pays": "{alternative} lønner seg best, i {year}.",
    "nothing_pays": "Ingen av standardtiltakene lønner seg i noen av startårene.",
    # Why a line is not ranked
    "nothing_modelled": "Linjen har ingen komponenter i drift av en type med levetidsmodell.",
    "age_unknown": "Verken linjen eller noen av komponentene har byggeår. Legg det inn i "
    "registeret, eller oppgi en antatt alder.",
    # Warnings
    "lines_rest_on": "{topic}: {lines} av {total} linjer.",
    "lines_skipped": "Linjer som ikke er rangert, fordi risikoen ikke kan beregnes: {count}.",
    "lines_left_out": "Valgte linjer som er tatt ut av drift eller ikke passer til filtrene: "
    "{count}.",
    "line_consequences_unused": "Konsekvenser oppgitt for linjer som ikke er vurdert: {count}.",
    "random_failures_left_out": "Linjer uten rate for tilfeldige feil, som fra trær og lyn: "
    "{count}. Risikoen deres gjelder bare slitasje. Nytten påvirkes ikke.",
    "later_first_year": "Alle komponenter er antatt å holde til starten av {year}, og er regnet "
    "tilsvarende eldre.",
    "grid_outage_rate_high": "Uten tiltak er linjene beregnet å få {rate} avbrudd fra slitasje per "
    "100 km det første året. Sammenlign med feilstatistikken før du stoler på beløpene.",
}

TOPICS = {
    "ungraded": "Komponenter uten karakter",
    "risk_by_age_alone": "Mye av risikoen er vurdert bare ut fra alder",
    "old_grades": "Gamle karakterer",
    "uncounted_grades": "Karakterer som er holdt tilbake eller feilplassert",
    "graded_not_registered": "Karakterer uten komponent i registeret",
    "undated_given_age": "Alder oppgitt for analysen",
    "undated_pylon_age": "Alder hentet fra masten",
    "undated_line_age": "Alder hentet fra linjen",
    "undated_median_age": "Alder hentet fra andre komponenter",
    "material_missing": "Antatte materialer",
    "material_without_model": "Materialer uten levetidsmodell",
    "kind_without_model": "Komponenttyper uten levetidsmodell",
    "quantity_as_one": "Lengder eller sett som regnes som én komponent",
    "example_interruption_cost": "Et eksempeltall for avbruddskostnaden",
    "common_interruption_cost": "Ett felles tall for avbruddskostnaden",
    "line_cost_unused": "Egne timekostnader er satt til side for nettmodellen",
    "network_assumptions": "Mangler eller antakelser i nettmodellen",
    "network_length_differs": "Annen lengde i nettmodellen enn i registeret",
    "branches_interrupt_nobody": "Grener der feil ikke kobler ut noen",
    "no_length": "Ingen lengde i registeret",
    "not_priced": "Et tiltak som ikke kan prises",
    "priced_as_one_piece": "Manglende mengder er priset som ett stykk",
}
