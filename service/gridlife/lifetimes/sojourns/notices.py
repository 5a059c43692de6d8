"""The warnings of a sojourn-time analysis, in English and Norwegian."""

from gridlife.kit.locale import Locale, Pair
from gridlife.kit.schemas import Notice

_TEXTS: dict[str, Pair] = {
    "no_pairs": (
        "There is no usable pair: no component was graded on two days, first better than grade 5, "
        "without work or an improvement in between.",
        "Det finnes ingen brukbare par: ingen komponent er vurdert på to dager, først bedre enn "
        "karakter 5, uten arbeid eller forbedring imellom.",
    ),
    "few_exits": (
        "Grade {grade} is not estimated: {exits} were seen to leave it, and {needed} are needed.",
        "Karakter {grade} er ikke estimert: {exits} er sett forlate den, og det trengs {needed}.",
    ),
    "time_not_bounded": (
        "Grade {grade} is not estimated: the inspections do not bound its time on both sides.",
        "Karakter {grade} er ikke estimert: inspeksjonene avgrenser ikke tiden på begge sider.",
    ),
    "no_expert_value": (
        "Grade {grade} has no expert value to fall back on, so there is no lifetime.",
        "Karakter {grade} har ingen ekspertverdi å falle tilbake på, så levetiden mangler.",
    ),
    "expert_value_used": (
        "Grade {grade} falls back on the given value of {mean_years} years.",
        "Karakter {grade} faller tilbake på den oppgitte verdien, {mean_years} år.",
    ),
    "expert_value_contradicted": (
        "The value given for grade {grade} lies outside the interval that the inspections allow.",
        "Verdien som er oppgitt for karakter {grade}, ligger utenfor intervallet som inspeksjonene "
        "tillater.",
    ),
    "grades_improved": (
        "Pairs left out because the grade improved with no replacement or repair on record: "
        "{pairs}. Check them for unrecorded work and wrong grades.",
        "Par som er utelatt fordi karakteren ble bedre uten registrert utskifting eller "
        "reparasjon: {pairs}. Se etter uregistrert arbeid og feil karakterer.",
    ),
    "inconsistent_grading": (
        "Many grades improved. If inspectors disagree, some of the worsening is disagreement too, "
        "and the times are too short. If the grades run from 5 as new, reverse them.",
        "Mange karakterer ble bedre. Er inspektørene uenige, skyldes også noe av forverringen "
        "uenighet, og tidene blir for korte. Er 5 brukt for «som ny», må skalaen snus.",
    ),
    "much_censored": (
        "Histories cut short by replacement, retirement or repair: {count}. If that work followed "
        "damage that was never graded, the times are too long.",
        "Forløp som er avbrutt av utskifting, riving eller reparasjon: {count}. Skyldtes arbeidet "
        "skader som aldri fikk karakter, blir tidene for lange.",
    ),
    "poor_fit": (
        "The observed changes of grade differ from the model's by more than chance, so the times "
        "and their intervals are doubtful. The components may age at different speeds, or the "
        "times may be more regular than exponential.",
        "De observerte karakterendringene avviker mer fra modellen enn tilfeldigheter tilsier, så "
        "tidene og intervallene er tvilsomme. Komponentene kan eldes ulikt, eller tidene kan være "
        "jevnere enn eksponentielle.",
    ),
    "exponential_assumed": (
        "Fitted times are assumed exponential, so the 10th percentile is 10.5% of the mean and is "
        "not measured. If ageing is more regular, early failures are overstated.",
        "Estimerte tider er antatt eksponentielle, så 10-persentilen er 10,5 % av middelverdien og "
        "er ikke målt. Er aldringen jevnere, overvurderes tidlige feil.",
    ),
    "ends_at_grade_5": (
        "The lifetime ends on reaching grade 5, when the component still stands. Used as a time to "
        "failure it overstates the risk, unless an expert's time in grade 5 is added.",
        "Levetiden slutter ved karakter 5, mens komponenten ennå står. Brukt som tid til feil "
        "overvurderer den risikoen, med mindre et ekspertanslag for karakter 5 legges til.",
    ),
    "grade_5_from_expert": (
        "The {mean_years} years from grade 5 to failure are given, not estimated. They are "
        "part of the lifetime's state 4.",
        "Tiden fra karakter 5 til feil, {mean_years} år, er oppgitt og ikke estimert. Den "
        "inngår i levetidens tilstand 4.",
    ),
}


def worded(t: Locale, warning: Notice) -> str:
    values = {name: t.brief(float(value), 9) for name, value in warning.values.items()}
    if "mean_years" in values:
        values["mean_years"] = t.brief(float(warning.values["mean_years"]))
    return t.pair(*_TEXTS[warning.code]).format(**values)


def notice(code: str, **values: float) -> Notice:
    warning = Notice(code=code, message="", values=dict(values))
    warning.message = worded(Locale("en"), warning)
    return warning
