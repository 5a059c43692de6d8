"""Norwegian for the notices that can reach a decision sheet, by their codes."""

NORWEGIAN = {
    # The recommendation
    "acceptable_as_it_is": "Linjens karakter er {mean_grade}, dårligste karakter er {worst_grade} "
    "og høyeste risiko er {zone}. Alt er innenfor grensene.",
    "cheapest": "Det har lavest forventet kostnad, {cost} {currency}.",
    "cheapest_acceptable": "Det har lavest forventet kostnad av de akseptable, {cost} {currency}, "
    "som er {extra_cost} mer enn {cheapest}.",
    "risk_acceptable": "Høyeste risiko er {zone}, og ingen komponent med karakter 5 står igjen.",
    "none_acceptable": "Alle alternativene har uakseptabel risiko, lar karakter 5 eller en fare "
    "stå, eller har regler som ikke skifter ut noe.",
    "leaves_danger": "Komponenter med klatreforbud eller fare for publikum som står igjen: "
    "{count}.",
    "replaces_nothing": "Reglene for utskifting treffer ingenting på linjen.",
    "safer_is_practicable": "Risikoen er gul, og {alternative} senker den til en kostnad som ikke "
    "er urimelig høy.",
    "leaves_grade_5": "Komponenter med karakter 5 som står igjen: {count}.",
    "costs_more": "Det ventes å koste {extra_cost} {currency} mer enn {recommended}.",
    "not_needed": "Det trengs ikke, siden linjen er akseptabel som den er.",
    # What has changed since
    "newer_grades": "Karakterer gitt etter dem som ble godkjent: {count}, dårligst {worst_grade}.",
    "late_grades": "Karakterer datert {as_of} eller før, som kom til etter godkjenningen: {count}, "
    "dårligst {worst_grade}.",
    "corrected_grades": "Godkjente karakterer som er rettet eller trukket tilbake: {count}.",
    "grades_no_longer_count": "Godkjente karakterer som ikke lenger gjelder linjen: {count}.",
    "line_changed": "Linjen er endret i registeret: {fields}.",
    "line_retired": "Linjen er tatt ut av drift.",
    "network_changed": "Nettet {name}, som avbruddskostnadene bygger på, er endret.",
    "pylons_changed": "Master i registeret: {added} lagt til, {removed} fjernet.",
    "components_changed": "Komponenter i registeret: {added} lagt til, {removed} fjernet, "
    "{changed} endret.",
    "newer_parameters": "Parametersettet {name} ({kind}) har en nyere versjon: vurderingen bygger "
    "på versjon {taken}, og det er nå i versjon {current}.",
    "risk_analysis_edited": "Risikoanalysen er endret: vurderingen bygger på versjon {taken}, og "
    "den er nå i versjon {current}.",
    # The survey
    "coverage_acknowledged": "Ferske karakterer dekker bare {share} av linjen. {by} godtok dette: "
    "{acknowledgement}",
    "ungraded_checkpoints": "Linjens karakter utelater disse kontrollpunktene, der ingenting har "
    "karakter: {checkpoints}.",
    "ungraded_pylons": "Master uten karakter: {count} av {pylons}.",
    "uncounted_grades": "Karakterer som ikke er regnet med: {count}. De venter på gjennomgang, "
    "eller gjelder noe som ikke var i drift.",
    "unknown_checkpoints": "Disse har vekt, men er ikke punkter med karakter: {checkpoints}.",
    "pylon_order_assumed": "Master uten rekkefølge: {count}. De er plassert sist.",
    # The risk analysis
    "harm_stated": "Skadekostnaden for {dimension} er oppgitt i kostnadssteget, så tallet fra "
    "hendelsestrærne er ikke brukt for {alternative}.",
    "task_not_on_menu": "RCM: {task} gjelder bare klasse D, og er utelatt.",
    "judgement_overruled": "RCM: {task} er vurdert som effektivt, men oppfyller ikke reglene.",
    "preferred_task_not_chosen": "RCM: {task} var ønsket, men er ikke valgt.",
    "rising_hazard_assumed": "RCM: {task} hjelper bare hvis sviktraten øker med alderen, og det er "
    "ikke kontrollert.",
    "little_time_to_act": "RCM: intervallet er over halve P-F-intervallet, så det kan gå så lite "
    "som {years} år fra funn til svikt.",
    # The proposed alternatives
    "example_prices": "Prisene er eksempler, ikke selskapets egne.",
    "price_year_differs": "Prisene er fra {price_year} og er ikke justert til {year}.",
    "unknown_cost_entries": "Enhetskostnadene nevner noe som mangler i katalogen: {items}.",
    "successor_without_model": "Disse erstatningsmaterialene er ukjente eller mangler "
    "levetidsmodell, så det gamle materialet er foreslått og priset: {items}.",
    "not_priced": "{alternative} er utelatt. {reason}",
    "same_as_another": "Et forslag er utelatt fordi det er likt {alternative}.",
    "nothing_to_replace": "Et forslag er utelatt fordi det ikke ville skiftet ut noe.",
    "quantity_assumed": "I {alternative} er komponenter uten mengde priset som ett stykk: {count}.",
    "renewal_keeps_components": "En ny linje omfatter ikke disse, så {alternative} beholder dem "
    "som ikke har karakter 4 eller 5: {kinds}.",
    "length_includes_other_kinds": "{alternative} priser hele lengden som ny linje, selv om noe av "
    "den kan være: {kinds}.",
    "graded_not_registered": "Karakterer uten komponent i registeret: {count}. Hver er regnet som "
    "ett stykk.",
    "ungraded": "Komponenter uten karakter: {count}. Bare en fornyelse skifter dem ut, og de "
    "inngår ikke i linjens karakter før eller etter.",
    # The decision
    "chosen_risk_not_acceptable": "Risikoen ved det valgte alternativet er ikke akseptabel.",
    "chosen_leaves_grade_5": "Komponenter med karakter 5 som det valgte alternativet lar stå: "
    "{count}.",
    "grade_5_waits": "Komponenter med karakter 5 som venter på arbeidet planlagt i {year}: "
    "{count}. De er en umiddelbar fare og trenger egen arbeidsordre.",
    "risk_waits": "Linjens risiko er ikke akseptabel slik den står, og forblir det til arbeidet "
    "planlagt i {year} er utført.",
    "priced_as_done_now": "Arbeidet er planlagt i {year}, men kostnad og risiko er vurdert som om "
    "det ble gjort straks.",
    "replaced_since": "Komponenter som ikke får oppgave, fordi de er fjernet etter kontrollen: "
    "{count}. Kostnadsanslaget er ikke redusert for dem.",
    "next_survey_overdue": "Kontrollintervallet gikk ut {due_on}, så neste tilstandskontroll "
    "forfaller nå.",
}

TRIGGERS = {
    "mean_grade": "Linjens karakter er {value}; grensen er {threshold}",
    "worst_stretch": "Fra mast {from_pylon} til {to_pylon} er karakteren {value}; grensen er "
    "{threshold}",
    "grade_count": "Karakter {min_grade} eller dårligere: {value} av {grades}; grensen er "
    "{threshold}",
    "age": "{count} av {dated} deler er minst {threshold} år gamle",
    "unwanted_components": "Uønskede komponenter: {value}; grensen er {threshold}",
    "overdue_survey": "Dager over fristen for tilstandskontroll: {value}; grensen er {threshold}",
    "wear_faults": "Slitasjefeil siste {period_years} år: {value}, hvorav {feeder_faults} bare er "
    "kjent på avgangen; grensen er {threshold}",
}
