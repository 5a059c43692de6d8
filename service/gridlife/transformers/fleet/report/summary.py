"""The ranking in a few sentences and figures, and what it rests on."""

from gridlife.kit import report
from gridlife.kit.report import Axis, Html, KeyFigure, Locale, Series
from gridlife.transformers.fleet.inputs import TransformerRankingInputs
from gridlife.transformers.fleet.report import words
from gridlife.transformers.fleet.result import TransformerRanking

_BARS = 12


def lead(t: Locale, result: TransformerRanking) -> Html:
    totals, sentences = result.totals, []
    if urgent := sum(unit.assess_first for unit in result.transformers):
        count = words.units(t, urgent)
        sentences.append(
            t(f"{count} must be assessed by an expert.", f"{count} må vurderes av en fagperson.")
        )
    if unsampled := totals.needing_assessment - urgent:
        count = words.units(t, unsampled)
        sentences.append(t(f"{count} must be sampled.", f"{count} mangler prøver."))
    top = max(result.transformers, key=lambda unit: unit.risk_present_value)
    if totals.transformers > 1 and top.risk_present_value:
        name = t.quote(top.label)
        sentences.append(
            t(f"{name} has the greatest known risk.", f"{name} har størst kjent risiko.")
        )
    paying, of = t.number(totals.units_that_pay), words.units(t, totals.transformers)
    sentences.append(
        t(f"Work pays on {paying} of {of}.", f"Tiltak lønner seg på {paying} av {of}.")
    )
    return report.lead(
        " ".join(sentences), tone="caution" if totals.needing_assessment else "plain"
    )


def key_figures(t: Locale, result: TransformerRanking) -> Html:
    totals, years, near = result.totals, t.years(len(result.years)), result.near_term_years
    cost, hours = t.money(totals.best_cost, result.currency), t.brief(totals.best_crew_hours)
    return report.key_figures(
        KeyFigure(
            t("Known risk", "Kjent risiko"),
            t.money(totals.risk_present_value, result.currency),
            t(
                f"Present value of the expected cost of failures over {years}.",
                f"Nåverdi av forventet kostnad ved svikt over {years}.",
            ),
        ),
        KeyFigure(
            t(f"Expected failures in {t.years(near)}", f"Forventede svikt på {t.years(near)}"),
            t.brief(sum(totals.failures[:near]), 2),
            t("If nothing is done.", "Uten tiltak."),
        ),
        KeyFigure(
            t("Net benefit of all work that pays", "Netto nytte av alle lønnsomme tiltak"),
            t.money(totals.best_benefit, result.currency),
            t(
                f"It would take {cost} and {hours} crew hours.",
                f"Det ville kreve {cost} og {hours} arbeidstimer.",
            )
            if totals.units_that_pay
            else None,
        ),
    )


def largest_risks(t: Locale, result: TransformerRanking) -> Html | None:
    at_risk = (unit for unit in result.transformers if unit.risk_present_value)
    units = sorted(at_risk, key=lambda unit: -unit.risk_present_value)[:_BARS]
    if len(units) < 2:
        return None
    years = t.years(result.near_term_years)
    series = [
        Series(t(f"Within {years}", f"Innen {years}"), [unit.near_term_risk for unit in units]),
        Series(t("Later", "Senere"), [u.risk_present_value - u.near_term_risk for u in units]),
    ]
    axis = Axis(f"{t('Present value', 'Nåverdi')}, {t.currency(result.currency)}")
    return report.section(
        t("The greatest known risks", "De største kjente risikoene"),
        report.figure(
            report.stacked_bars(t, [unit.label for unit in units], series, axis),
            t(
                "A risk that falls mostly in the first years calls for an early decision.",
                "En risiko som mest ligger i de første årene, krever en tidlig beslutning.",
            ),
        ),
    )


def basis(t: Locale, inputs: TransformerRankingInputs) -> Html:
    first = inputs.first_year
    return report.section(
        t("Basis and limitations", "Grunnlag og begrensninger"),
        report.bullets(
            [
                t(
                    "Risk is the probability of a unit's first failure times its cost in repair "
                    "and outage. Safety, the environment and reputation are not priced.",
                    "Risiko er sannsynligheten for enhetens første svikt ganger kostnaden for "
                    "reparasjon og avbrudd. Sikkerhet, miljø og omdømme er ikke priset.",
                ),
                t(
                    "The oil's grade gives the life of the insulation. Gas adds risk only through "
                    "an estimate. The failure models are taken as independent, and bushings, tap "
                    "changers and the tank have none.",
                    "Oljens karakter gir isolasjonens levetid. Gass gir risiko bare gjennom et "
                    "anslag. Sviktmodellene regnes som uavhengige, og gjennomføringer, "
                    "trinnkoblere og kassen har ingen.",
                ),
                t(
                    "Each measure is weighed alone and done once. Its effect is a judgement, so "
                    "give a unit a comparison of its own before work is ordered.",
                    "Hvert tiltak er vurdert alene og gjøres én gang. Virkningen er et skjønn, så "
                    "enheten bør få sin egen sammenligning før arbeid bestilles.",
                ),
            ]
        ),
        report.facts(
            [
                (t("Start years", "Startår"), f"{first}–{first + inputs.plan_years - 1}"),
                (t("Horizon", "Analyseperiode"), t.years(inputs.horizon_years)),
                (t("Discount rate", "Kalkulasjonsrente"), t.percent(inputs.discount_rate, None)),
                (t("Inflation", "Inflasjon"), t.percent(inputs.inflation, None)),
                *(
                    (each.kind, f"{each.name}, {t('version', 'versjon')} {each.version}")
                    for each in inputs.parameters
                ),
            ]
        ),
    )
