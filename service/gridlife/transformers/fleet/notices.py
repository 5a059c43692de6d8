"""A ranking's reasons and warnings, each in English and Bokmål."""

from collections import Counter
from collections.abc import Iterable, Sequence

from gridlife.kit.locale import Pair
from gridlife.kit.schemas import Notice

MESSAGES: dict[str, Pair] = {
    "assess_first": (
        "Grade {grade} in {model}, and no current estimate of the life that it leaves.",
        "Karakter {grade} for {model}, og ikke noe gjeldende anslag for restlevetiden.",
    ),
    "oil_beyond_curve": (
        "The oil has grade 5, which is beyond the life curve. Grade 4- stands in.",
        "Oljen har karakter 5, som er utenfor levetidskurven. Karakter 4- brukes i stedet.",
    ),
    "life_beyond_curve": (
        "It has lasted far longer than was last expected for {model}.",
        "Den har holdt langt lenger enn sist ventet for {model}.",
    ),
    "risk_unknown": (
        "Its data give no life for the insulation, so the risk is not known.",
        "Dataene gir ingen levetid for isolasjonen, så risikoen er ukjent.",
    ),
    "driven_by_grade": (
        "The likeliest failure is {model}, at grade {grade}.",
        "Mest sannsynlige svikt er {model}, med karakter {grade}.",
    ),
    "driven_by_estimate": (
        "The likeliest failure is {model}, by an expert's estimate.",
        "Mest sannsynlige svikt er {model}, etter en fagpersons anslag.",
    ),
    "driven_by_age": (
        "The likeliest failure is {model}, judged by age alone.",
        "Mest sannsynlige svikt er {model}, vurdert bare etter alder.",
    ),
    "costly_failure": (
        "A failure costs {times:g} times the fleet's median.",
        "En svikt koster {times:g} ganger medianen i bestanden.",
    ),
    "measure_pays": (
        "{measure} pays best, in {year}.",
        "{measure} lønner seg best, i {year}.",
    ),
    "nothing_pays": ("No standard measure pays.", "Ingen standardtiltak lønner seg."),
    "default_consequences": (
        "It has no costs of its own, so the defaults are scaled by its rating.",
        "Den har ikke egne kostnader, så standardverdiene er skalert etter ytelsen.",
    ),
    "rating_unknown": (
        "It has no rating, and is priced as {mva:g} MVA.",
        "Den mangler ytelse, og er priset som {mva:g} MVA.",
    ),
    "role_unknown": (
        "It has no role, and is priced as a grid transformer.",
        "Den mangler rolle, og er priset som nettransformator.",
    ),
    "no_outage_cost": (
        "Its own costs put no price on the outage.",
        "Dens egne kostnader setter ingen pris på avbruddet.",
    ),
    "unknown_measure_costs": (
        "It has prices for measures that the parameters lack: {names}.",
        "Den har priser for tiltak som ikke finnes i parameterne: {names}.",
    ),
    "doubtful_samples": (
        "Samples that look implausible, and still count: {count}.",
        "Prøver som virker usannsynlige, og som fortsatt teller: {count}.",
    ),
    "grade_overridden": ("An expert has set a grade.", "En fagperson har satt en karakter."),
    "partial_samples": (
        "Some values are missing or inexact, so a grade may be worse than it looks.",
        "Noen verdier mangler eller er unøyaktige, så en karakter kan være dårligere enn vist.",
    ),
    "stale_values": ("A grade rests on old values.", "En karakter bygger på gamle verdier."),
    "only_carbon_oxides": (
        "Only CO or CO2 raises the gas grade.",
        "Bare CO eller CO2 hever gasskarakteren.",
    ),
    "tap_changer_gas": (
        "Some of the gas may come from the tap changer.",
        "Noe av gassen kan komme fra trinnkobleren.",
    ),
    "transformers_need_assessment": (
        "Transformers that need an expert's assessment: {count} ({names}). Their risk and the "
        "benefit of work on them are understated, so they rank first.",
        "Transformatorer som må vurderes av en fagperson: {count} ({names}). Risikoen og nytten "
        "av tiltak er for lavt anslått, så de er rangert først.",
    ),
    "example_transformer_costs": (
        "The measures' prices and effects, and the default costs of a failure, are examples. "
        "Publish your own transformer-fleet parameters before you spend by them.",
        "Tiltakenes priser og virkning, og standardkostnadene ved svikt, er eksempler. Legg inn "
        "egne parametere (transformer-fleet) før de brukes til beslutninger.",
    ),
    "transformers_left_out": (
        "Chosen transformers that are not in service or do not fit the filters: {count}.",
        "Valgte transformatorer som ikke er i drift eller ikke passer til filtrene: {count}.",
    ),
    "transformers_rest_on": (
        "Transformers with {topic}: {count} of {total}.",
        "Transformatorer med {topic}: {count} av {total}.",
    ),
}

TOPICS: dict[str, Pair] = {
    "default_consequences": ("default costs of a failure", "standardkostnader ved svikt"),
    "rating_unknown": ("no rating", "ukjent ytelse"),
    "role_unknown": ("no role", "ukjent rolle"),
    "no_outage_cost": ("no price on an outage", "avbrudd uten pris"),
    "unknown_measure_costs": ("prices for unknown measures", "priser for ukjente tiltak"),
    "doubtful_samples": ("implausible samples", "usannsynlige prøver"),
    "grade_overridden": ("a grade set by an expert", "karakter satt av fagperson"),
    "partial_samples": ("incomplete samples", "ufullstendige prøver"),
    "stale_values": ("old values", "gamle verdier"),
    "only_carbon_oxides": (
        "a gas grade from CO or CO2 alone",
        "gasskarakter bare fra CO eller CO2",
    ),
    "tap_changer_gas": ("gas shared with the tap changer", "gass felles med trinnkobleren"),
    "not_sampled": ("missing samples", "manglende prøver"),
    "estimate_needed": ("alarming samples and no estimate", "alarmerende prøver uten anslag"),
    "spent_oil": ("spent oil", "utbrukt olje"),
    "estimate_outdated": ("an outdated estimate", "utdatert anslag"),
    "outlived_model": ("a life far beyond the model's", "levetid langt utover modellens"),
    "life_not_positive": ("adjustments that leave no life", "justeringer som tar hele levetiden"),
    "no_life_for_grade": ("raised gas that adds no risk", "forhøyet gass som ikke gir risiko"),
    "estimate_set_aside": ("an estimate set aside", "anslag som er satt til side"),
    "estimate_above_grade": ("an estimate above the grade's", "anslag over karakterens levetid"),
    "old_evidence": ("old samples or estimates", "gamle prøver eller anslag"),
    "measure_not_credited": ("work since the last sample", "arbeid etter siste prøve"),
    "graded_after_treatment": ("a grade from treated oil", "karakter fra behandlet olje"),
    "falling_hazard": ("a falling hazard", "fallende sviktintensitet"),
    "cooler_not_credited": ("no credit for running cool", "lav temperatur uten uttelling"),
    "events_counted_once": ("repeated stress counted once", "gjentatt påkjenning telt én gang"),
}


def notice(code: str, **values: str | int | float) -> Notice:
    return Notice(code=code, message=MESSAGES[code][0].format(**values), values=values)


def topic(code: str) -> Pair:
    return TOPICS.get(code, (code, code))


def summed_up(by_unit: Sequence[Iterable[Notice]]) -> list[Notice]:
    """A warning for each kind of gap, the commonest first."""
    counts = Counter(code for own in by_unit for code in dict.fromkeys(n.code for n in own))
    return [
        notice("transformers_rest_on", gap=code, topic=topic(code)[0], count=n, total=len(by_unit))
        for code, n in counts.most_common()
    ]
