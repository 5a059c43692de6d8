"""The warnings of a cohort forecast, in English and Norwegian."""

from gridlife.kit.locale import Locale, Pair
from gridlife.kit.schemas import Notice

MESSAGES: dict[str, Pair] = {
    "bands_are_convention": (
        "The bands move the lives by {years} years. That is a convention, not a confidence "
        "interval: the real uncertainty is larger, and the bands can cross.",
        "Båndene flytter levetidene {years} år. Det er en konvensjon, ikke et konfidensintervall: "
        "den virkelige usikkerheten er større, og båndene kan krysse hverandre.",
    ),
    "no_bands": (
        "There are no bands: the curve of '{name}' cannot be moved by {years} years. Lower "
        "band_shift_years, or give the cohort's band curves.",
        "Båndene er utelatt: kurven for «{name}» kan ikke flyttes {years} år. Senk "
        "band_shift_years, eller oppgi båndkurvene for kohorten.",
    ),
    "falling_hazard": (
        "'{name}' has a falling hazard: at some ages an old asset is safer than a younger one. "
        "Check the figures.",
        "«{name}» har fallende sviktintensitet: i noen aldre er et gammelt anlegg tryggere enn et "
        "yngre. Kontroller tallene.",
    ),
    "grade_curves_cross": (
        "The curves of '{name}' cross: grade {better_grade} is likelier than grade {worse_grade} "
        "to be gone by some year after the inspection, first by year {first_year} and last by year "
        "{last_year}. Check the 10th percentiles.",
        "Kurvene for «{name}» krysser hverandre: karakter {better_grade} har større sannsynlighet "
        "enn karakter {worse_grade} for å være ute av drift, første gang i år {first_year} og "
        "siste gang i år {last_year} etter inspeksjonen. Kontroller 10-persentilene.",
    ),
    "first_year_losses": (
        "The curve of '{name}' loses {percent} % in the year of installation. Yearly steps leave "
        "that out, so re-renewal is understated.",
        "Kurven for «{name}» mister {percent} % i installasjonsåret. Årlige steg utelater dette, "
        "så gjenfornyelsen er undervurdert.",
    ),
    "stock_outlives_curve": (
        "{percent} % of '{name}' is older than its curve lets one in a hundred become. It falls "
        "due early in the forecast; check whether the curve is too short.",
        "{percent} % av «{name}» er eldre enn kurven lar én av hundre bli. Dette forfaller tidlig "
        "i prognosen; kontroller om kurven er for kort.",
    ),
    "unlike_units": (
        "Pieces and lengths are not added: quantities are totalled for each unit, and only money "
        "and hours for the whole.",
        "Antall og lengder legges ikke sammen: mengder summeres for hver enhet, og bare penger og "
        "timer for helheten.",
    ),
    "lengths_in_km": (
        "Some cohorts are in m and some in km. All lengths are shown in km.",
        "Noen kohorter er i m og noen i km. Alle lengder vises i km.",
    ),
    "unit_cost_missing": (
        "No unit cost for {names}, so total costs and present values are unknown.",
        "Enhetskostnad mangler for {names}, så samlet kostnad og nåverdi er ukjent.",
    ),
    "crew_hours_missing": (
        "No crew hours for {names}, so total crew hours are unknown.",
        "Arbeidstimer mangler for {names}, så samlet timetall er ukjent.",
    ),
    "repair_cost_missing": (
        "No repair cost for {names}, so total costs and present values are unknown. Give one, "
        "even if it is 0.",
        "Reparasjonskostnad mangler for {names}, så samlet kostnad og nåverdi er ukjent. Oppgi "
        "en, selv om den er 0.",
    ),
    "repairs_not_priced": (
        "Without a repair cost, costs and present values cover renewals alone, which favours "
        "doing little.",
        "Uten reparasjonskostnad omfatter kostnad og nåverdi bare fornyelse, noe som favoriserer "
        "å gjøre lite.",
    ),
    "failure_rate_missing": (
        "No failure rate for {names}, so total failures and repair costs are unknown.",
        "Feilrate mangler for {names}, så samlet antall feil og reparasjonskostnad er ukjent.",
    ),
    "new_failure_rate_missing": (
        "Renewals in {names} stay in the cohort, whose failure rate is that of old assets. "
        "Failures after the first renewal are unknown: give new_failures_per_unit_year or "
        "replaced_by.",
        "Fornyelser i {names} blir i kohorten, der feilraten gjelder gamle anlegg. Feil etter "
        "første fornyelse er ukjent: oppgi new_failures_per_unit_year eller replaced_by.",
    ),
    "new_fail_like_old": (
        "New assets in {names} start at the failure rate of the cohort's present stock. Give "
        "new_failures_per_unit_year if they are better.",
        "Nye anlegg i {names} starter med feilraten til dagens anlegg i kohorten. Oppgi "
        "new_failures_per_unit_year hvis de er bedre.",
    ),
    "zero_failure_rate": (
        "The failure rate of {names} is 0, and stays so. A cohort of assets that never failed has "
        "that rate by construction; use the rate pooled with those that did.",
        "Feilraten for {names} er 0 og forblir det. En kohort av anlegg som aldri har sviktet, "
        "har den raten per definisjon; bruk samlet rate med dem som har sviktet.",
    ),
    "grades_not_used": (
        "The stock has grades, but the forecast goes by age alone. Set use_grades to use them.",
        "Anleggene har karakterer, men prognosen bygger bare på alder. Sett use_grades for å "
        "bruke dem.",
    ),
    "no_grades": (
        "None of the stock has a grade, so the forecast goes by age alone.",
        "Ingen av anleggene har karakter, så prognosen bygger bare på alder.",
    ),
    "grade_5_stock": (
        "Some of {names} has grade 5. The forecast spreads it over its remaining life, but an "
        "immediate danger cannot wait for that.",
        "Deler av {names} har karakter 5. Prognosen fordeler dette over restlevetiden, men en "
        "umiddelbar fare kan ikke vente på det.",
    ),
    "grades_double_lives": (
        "Good grades at a high age more than double the life of {percent} % of '{name}'. That "
        "postpones much of its need; compare with a forecast by age alone.",
        "Gode karakterer ved høy alder mer enn dobler levetiden for {percent} % av «{name}». Det "
        "utsetter mye av behovet; sammenlign med en prognose etter alder alene.",
    ),
    "lifetime_from_models": (
        "The lifetimes of {names} are taken from the stored lifetime models.",
        "Levetidene for {names} er hentet fra de lagrede levetidsmodellene.",
    ),
    "late_first_year": (
        "The forecast starts in {year} from today's stock. What falls due before then is left out.",
        "Prognosen starter i {year} med dagens anlegg. Det som forfaller før den tid, er utelatt.",
    ),
    "backlog_not_priced": (
        "'{name}' ends with a backlog, whose renewal is not in its present value.",
        "«{name}» ender med et etterslep, og fornyelsen av det er ikke med i nåverdien.",
    ),
    "target_unreachable": (
        "No budget holds the target from {year} on, not even renewing all that falls due. Try a "
        "later from_year or a milder target.",
        "Ingen budsjett holder målet fra {year}, selv ikke når alt som forfaller blir fornyet. "
        "Prøv et senere from_year eller et mildere mål.",
    ),
}


def notice(code: str, **values: str | float) -> Notice:
    return Notice(code=code, message=MESSAGES[code][0].format(**values), values=dict(values))


def notice_text(t: Locale, warning: Notice) -> str:
    """Of a warning whose code is in `MESSAGES`; the others come from the cohort set."""
    figures = {
        name: value if isinstance(value, str) else t.number(value, 0 if value % 1 == 0 else 1)
        for name, value in warning.values.items()
    }
    return t.pair(*MESSAGES[warning.code]).format(**figures)
