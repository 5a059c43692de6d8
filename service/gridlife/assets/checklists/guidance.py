"""The words of the shipped checklist."""

Words = tuple[str, str]
"""English, then Norwegian."""

# A name and its guidance, from grade 1 to 5.
GRADES: list[tuple[Words, Words]] = [
    (
        ("As new", "Som ny"),
        ("Nothing suggests that it has weakened.", "Ingenting tyder på at delen er svekket."),
    ),
    (
        ("Some degradation", "Noe nedbrytning"),
        ("Ageing has begun to show.", "Aldringen har begynt å synes."),
    ),
    (
        ("Widespread degradation", "Utbredt nedbrytning"),
        ("Wear or decay affects much of it.", "Slitasje eller forfall preger mye av delen."),
    ),
    (
        ("Critical", "Kritisk"),
        ("Wind, snow or ice may make it fail.", "Vind, snø eller is kan få delen til å svikte."),
    ),
    (
        ("Immediate danger", "Akutt fare"),
        (
            "It still holds, but is so damaged that it may fail at any time. Report it at once.",
            "Delen holder ennå, men er så skadet at den kan svikte når som helst. Meld fra straks.",
        ),
    ),
]

# For each checkpoint: how to inspect it, then grades 1 to 5.
GRADED: dict[str, list[Words]] = {
    "conductor": [
        (
            "Grade the span that starts at this pylon, by its worst phase.",
            "Vurder spennet som starter i denne masten, etter den dårligste fasen.",
        ),
        ("All strands are whole and free of corrosion.", "Alle tråder er hele og uten korrosjon."),
        ("Slightly discoloured or corroded.", "Litt misfarget eller korrodert."),
        (
            "Oxide shows between the strands, there is rust, or a fault has left a splice.",
            "Det er oksid mellom trådene, rust, eller en skjøt etter en feil.",
        ),
        (
            "Strands have broken, several phases are spliced, or a joint is hot or loose.",
            "Tråder er brutt, flere faser er skjøtt, eller en skjøt er varm eller løs.",
        ),
        ("The conductor is close to breaking.", "Linen er nær ved å ryke."),
    ],
    "insulator": [
        (
            "Give the set one grade: that of its worst insulator.",
            "Gi settet én karakter, etter den dårligste isolatoren.",
        ),
        ("Clean and whole, with unworn fittings.", "Ren og hel, uten slitasje på armaturen."),
        ("Slightly discoloured or dirty.", "Litt misfarget eller tilsmusset."),
        (
            "Wear on fittings or flaking is under 10 %, tracking covers under 30 % of the length, "
            "or the pin is loose.",
            "Slitasje på armatur eller avskalling er under 10 %, krypespor dekker under 30 % av "
            "lengden, eller piggen er løs.",
        ),
        (
            "Wear or flaking is over 10 %, tracking covers over 30 % of the length, or there are "
            "cracks, arc marks or broken discs.",
            "Slitasje eller avskalling er over 10 %, krypespor dekker over 30 % av lengden, eller "
            "det er sprekker, lysbuemerker eller knuste skåler.",
        ),
        ("So damaged that the phase may drop.", "Så skadet at fasen kan falle ned."),
    ],
    "pole": [
        (
            "Look for rot, also at the ground line. With several poles, grade the worst.",
            "Se etter råte, også i jordbåndet. Har masten flere stolper, teller den dårligste.",
        ),
        ("Sound, straight and undamaged.", "Frisk, rett og uskadet."),
        (
            "The surface is weathered or has small nicks.",
            "Overflaten er værslitt eller har småhakk.",
        ),
        (
            "Rot or woodpecker holes have begun, or the impregnation is gone.",
            "Begynnende råte eller hakkespetthull, eller impregneringen er borte.",
        ),
        (
            "It has heavy rot, large holes or cracks, leans, or is damaged by an impact.",
            "Stolpen har mye råte, store hull eller sprekker, heller, eller er skadet av støt.",
        ),
        (
            "The pole may fall. Do not climb it, and set the climbing ban.",
            "Stolpen kan falle. Ikke klatre i den, og registrer klatreforbud.",
        ),
    ],
    "crossarm": [
        (
            "Include its clamps and bolts. With several crossarms, grade the worst.",
            "Ta med klaver og bolter. Har masten flere traverser, teller den dårligste.",
        ),
        ("Firmly fixed, without rust or rot.", "Sitter fast, uten rust eller råte."),
        ("Steel shows white rust, or wood has dried out.", "Hvitrust på stål, eller uttørket tre."),
        ("There is red rust, some rot or a loose clamp.", "Rødrust, noe råte eller en løs klave."),
        (
            "It is badly rusted or rotten, has cracked, or has slid.",
            "Traversen har mye rust eller råte, har sprukket eller har glidd.",
        ),
        ("A clamp or a bolt has broken.", "En klave eller en bolt er brukket."),
    ],
    "foundation": [
        (
            "Grade the footing, guys and stays together, by the worst of them.",
            "Vurder fundament, barduner og stag samlet, etter den dårligste delen.",
        ),
        ("The footing is firm, and guys are taut.", "Fundamentet er fast og bardunene stramme."),
        ("A guy has spots of rust.", "En bardun har rustflekker."),
        ("A guy is slack, or the stays are rusty.", "En bardun er slakk, eller stagene er rustne."),
        (
            "The footing has cracked, a guy has broken strands, or stays are loose.",
            "Fundamentet har sprukket, en bardun har trådbrudd, eller stag er løse.",
        ),
        ("So weak that the pylon may topple.", "Så svakt at masten kan velte."),
    ],
    "joint": [
        (
            "Grade the worst joint or clamp at the pylon and in the span that starts here.",
            "Vurder den dårligste skjøten eller klemmen i masten og i spennet som starter her.",
        ),
        ("Tight and free of corrosion.", "Sitter fast, uten korrosjon."),
        ("Slightly discoloured or corroded.", "Litt misfarget eller korrodert."),
        ("Much of it is corroded or worn.", "Utbredt korrosjon eller slitasje."),
        ("A joint or a clamp is hot or loose.", "En skjøt eller en klemme er varm eller løs."),
        ("It is about to part or burn off.", "Er i ferd med å slippe eller brenne av."),
    ],
    "guy": [
        (
            "For a guy that is registered on its own. Include its insulator, bolts and anchor.",
            "For en bardun som er registrert for seg. Ta med isolator, bolter og forankring.",
        ),
        ("Taut, whole and free of rust.", "Stram, hel og uten rust."),
        ("It has spots of rust.", "Bardunen har rustflekker."),
        ("It is slack or widely corroded.", "Bardunen er slakk eller har utbredt korrosjon."),
        (
            "Strands or its insulator have broken, or the anchor is loose.",
            "Trådbrudd, knust bardunisolator eller løs forankring.",
        ),
        ("So weak that the pylon may topple.", "Så svak at masten kan velte."),
    ],
    "tie": [
        (
            "Look at what holds each phase to its insulator, and grade the worst.",
            "Se på det som holder hver fase til isolatoren, og vurder det dårligste festet.",
        ),
        ("Tight, whole and complete.", "Stramt, helt og komplett."),
        ("Slightly corroded.", "Litt korrodert."),
        ("Widely corroded, or worn thinner.", "Utbredt korrosjon, eller slitt tynnere."),
        ("Parts are broken, loose or missing.", "Deler er brukket, løse eller borte."),
        ("So damaged that the phase may drop.", "Så skadet at fasen kan falle ned."),
    ],
    "switch": [
        (
            "Look at its clamps, connection bails, operating gear, handle earthing and lock.",
            "Se på klemmer, tilkoblingsbøyler, betjening, jording av håndtaket og lås.",
        ),
        ("Complete, earthed and locked.", "Komplett, jordet og låst."),
        ("Slightly dirty or corroded.", "Litt tilsmusset eller korrodert."),
        ("Widely corroded, or slack to operate.", "Utbredt korrosjon, eller slark i betjeningen."),
        (
            "Contacts are burnt or loose, or it may fail to open or close.",
            "Kontakter er brent eller løse, eller bryteren kan svikte ved kobling.",
        ),
        ("Dangerous to operate or to touch.", "Farlig å betjene eller berøre."),
    ],
}

# Each is worded so that yes means that all is in order.
QUESTIONS: dict[str, tuple[Words, Words]] = {
    "matches_profile": (
        ("Does the placement match the profile?", "Stemmer plasseringen med profilen?"),
        (
            "Answer no if the pylon is not where the line's profile drawing shows it.",
            "Svar nei hvis masten ikke står der linjens profiltegning viser.",
        ),
    ),
    "matches_nis": (
        ("Does the placement match the NIS?", "Stemmer plasseringen med NIS?"),
        (
            "Answer no if the pylon is not where the map shows it, and record its position.",
            "Svar nei hvis masten ikke står der kartet viser, og registrer posisjonen.",
        ),
    ),
    "clearance": (
        ("Is the clearance to other objects kept?", "Er avstanden til andre objekter i orden?"),
        (
            "Answer no if the line is too near a building, a road or another line. Say which.",
            "Svar nei hvis linjen er for nær en bygning, en vei eller en annen linje. Oppgi hva.",
        ),
    ),
    "right_of_way": (
        ("Is the right-of-way cleared?", "Er traseen ryddet?"),
        (
            "Answer no if trees or brush must be cut along the span.",
            "Svar nei hvis trær eller kratt må ryddes langs spennet.",
        ),
    ),
}

FLAGS: dict[str, tuple[Words, Words]] = {
    "unwanted_component": (
        ("Unwanted component", "Uønsket komponent"),
        (
            "A type to be phased out whatever its grade, such as 16 mm² Cu or FeAl, or steel wire.",
            "En type som skal fases ut uansett karakter, som 16 mm² Cu eller FeAl, eller ståltråd.",
        ),
    ),
    "unwanted_design": (
        ("Unwanted design", "Uønsket utførelse"),
        (
            "It is against a regulation, is mounted wrongly, or lacks its marking.",
            "Utførelsen strider mot forskrift, er feilmontert eller mangler merking.",
        ),
    ),
    "climbing_ban": (
        ("Climbing ban", "Klatreforbud"),
        (
            "The pylon is unsafe to climb. Always set it for a pole of grade 5.",
            "Masten er ikke trygg å klatre i. Settes alltid for en stolpe med karakter 5.",
        ),
    ),
    "danger_to_public": (
        ("Danger to the public", "Fare for allmennheten"),
        (
            "People may be hurt. Phone the control centre too: the tablet may be out of coverage.",
            "Folk kan bli skadet. Ring også driftssentralen: nettbrettet kan være uten dekning.",
        ),
    ),
}
