"""Advice and warnings about a transformer's condition, in English and Norwegian."""

from gridlife.kit.locale import Language
from gridlife.kit.schemas import Notice

_TEXTS = {
    "acidity_acceptable": (
        "Acidity {value} is below {limit}: no treatment.",
        "Syretallet {value} er under {limit}: ingen behandling.",
    ),
    "acidity_monitor": (
        "Acidity {value} has reached {limit}: sample more often.",
        "Syretallet {value} har nådd {limit}: ta prøver oftere.",
    ),
    "acidity_regenerate": (
        "Acidity {value} has reached {limit}: regenerate the oil.",
        "Syretallet {value} har nådd {limit}: regenerer oljen.",
    ),
    "acidity_regenerate_at_once": (
        "Acidity {value} is above {limit}: regenerate the oil at once.",
        "Syretallet {value} er over {limit}: regenerer oljen straks.",
    ),
    "acidity_assess": (
        "Acidity {value} is above {limit}: the oil is badly degraded. Have the unit assessed.",
        "Syretallet {value} er over {limit}: oljen er sterkt nedbrutt. Få enheten vurdert.",
    ),
    "oxidation_acceptable": (
        "The oxidation index {value} is above {limit}: no treatment.",
        "Oksidasjonsindeksen {value} er over {limit}: ingen behandling.",
    ),
    "oxidation_regenerate": (
        "The oxidation index {value} is at most {limit}: regenerate the oil.",
        "Oksidasjonsindeksen {value} er høyst {limit}: regenerer oljen.",
    ),
    "oxidation_change_oil": (
        "The oxidation index {value} is below {limit}: change the oil.",
        "Oksidasjonsindeksen {value} er under {limit}: skift oljen.",
    ),
    "oxidation_undetermined": (
        "The oxidation index is undetermined, as the acidity is zero.",
        "Oksidasjonsindeksen er ubestemt, siden syretallet er null.",
    ),
    "advice_undetermined": (
        "{parameter} is {value}, which may lie on either side of {limit}. Measure it more finely.",
        "{parameter} er {value}, som kan ligge på begge sider av {limit}. Mål mer nøyaktig.",
    ),
    "inhibitor_top_up": (
        "Inhibitor {value} % is at most {limit} %: top it up if the oil is inhibited.",
        "Inhibitor {value} % er høyst {limit} %: etterfyll hvis oljen er inhibert.",
    ),
    "inhibitor_best_time": (
        "With inhibitor {value} % and acidity below {limit}, regenerating now gives near-new oil.",
        "Med inhibitor {value} % og syretall under {limit} gir regenerering nå nesten ny olje.",
    ),
    "inhibitor_depleted": (
        "Inhibitor {value} % is below {limit} %: regenerated oil lasts 30–50 % as long as new.",
        "Inhibitor {value} % er under {limit} %: regenerert olje vil vare 30–50 % så lenge som ny.",
    ),
    "colour_dark": (
        "Colour {value} is above {limit}. This alone is not critical.",
        "Fargetallet {value} er over {limit}. Dette alene er ikke kritisk.",
    ),
    "confirm_before_acting": (
        "Confirm with a new sample before treating the oil.",
        "Bekreft med en ny prøve før oljen behandles.",
    ),
    "water_uncorrected": (
        "Water is graded as measured, not corrected to 60 °C. A cold sample looks too dry.",
        "Vannet er vurdert som målt, ikke korrigert til 60 °C. En kald prøve ser for tørr ut.",
    ),
    "spent_oil_not_failure": (
        "Oil grade 5 means spent oil, not a failed unit. Have an expert assess it.",
        "Oljekarakter 5 betyr utbrukt olje, ikke havari. Få en fagperson til å vurdere enheten.",
    ),
    "parameters_missing": (
        "Not reported: {parameters}. The grade could be worse.",
        "Ikke oppgitt: {parameters}. Karakteren kan være dårligere.",
    ),
    "grade_open": (
        "{parameter} is known only within bounds. It counts as grade {grade}, but may be {worst}.",
        "{parameter} er bare delvis kjent. Karakteren er satt til {grade}, men kan være {worst}.",
    ),
    "acetylene_needs_review": (
        "Acetylene {value} ppm is above {limit}, beyond the core criteria. Ask an expert.",
        "Acetylen {value} ppm er over {limit}, utenfor kjernekriteriene. Spør en fagperson.",
    ),
    "core_not_proven": (
        "The gases meet the criteria for core grade {grade}, but cannot show where the fault is.",
        "Gassene oppfyller kriteriene for kjernekarakter {grade}, men viser ikke hvor feilen er.",
    ),
    "very_hot_fault": (
        "Acetylene is rising under a T3 fault, which suggests more than 1000 °C.",
        "Acetylen øker ved en T3-feil, noe som tyder på over 1000 °C.",
    ),
    "only_carbon_oxides": (
        "Only CO or CO2 is abnormal, so the fault type rests on gases at normal levels.",
        "Bare CO eller CO2 er unormal, så feiltypen bygger på gasser med normale nivåer.",
    ),
    "tap_changer_gas": (
        "The tap changer shares gas with the tank. The level limits and ratios assume it does not.",
        "Trinnkobleren deler gass med kassen. Grensene og forholdstallene gjelder uten det.",
    ),
    "no_oil_mass": (
        "Without the oil's mass there are no rates in ml/day, so the core grade could be worse.",
        "Uten oljemassen mangler rater i ml/døgn, så kjernekarakteren kan være dårligere.",
    ),
    "no_rates": (
        "No two samples give a gassing rate, so the core grade could be worse.",
        "Ingen to prøver gir en gassrate, så kjernekarakteren kan være dårligere.",
    ),
    "short_interval": (
        "A rate rests on samples {days} days apart, so measuring errors weigh heavily.",
        "En rate bygger på prøver med {days} dagers mellomrom, så målefeil veier tungt.",
    ),
    "no_samples": (
        "No sample gives {model} a grade.",
        "Ingen prøve gir {model} en karakter.",
    ),
    "stale_values": (
        "More than {years} years old, but still counted: {parameters}.",
        "Over {years} år gamle, men fortsatt regnet med: {parameters}.",
    ),
    "treated_since_sample": (
        "The oil was treated on {treated_on}, after these were measured: {parameters}. "
        "They count until they are measured again.",
        "Oljen ble behandlet {treated_on}, etter at disse ble målt: {parameters}. "
        "De gjelder til de måles på nytt.",
    ),
    "override_superseded": (
        "The sample of {sampled_on} gives {model} grade {computed}, which is worse than the "
        "override {grade} and takes its place.",
        "Prøven fra {sampled_on} gir {model} karakter {computed}, som er dårligere enn "
        "overstyringen {grade} og erstatter den.",
    ),
    "override_predates_sample": (
        "The override {grade} of {model} still counts, but the newer sample of {sampled_on} gives "
        "grade {computed}. Confirm or withdraw it.",
        "Overstyringen {grade} av {model} gjelder fortsatt, men den nyere prøven fra {sampled_on} "
        "gir karakter {computed}. Bekreft den eller trekk den tilbake.",
    ),
}


def in_language(notice: Notice, lang: Language) -> str:
    """The message of one of these notices. Any other keeps its own."""
    if notice.code not in _TEXTS:
        return notice.message
    return _TEXTS[notice.code][lang == "nb"].format_map(notice.values)


def say(code: str, **values: str | int | float) -> Notice:
    return Notice(code=code, message=_TEXTS[code][0].format_map(values), values=values)
