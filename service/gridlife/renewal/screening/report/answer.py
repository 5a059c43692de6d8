"""The screening in a few sentences and figures."""

from gridlife.kit import report
from gridlife.kit.report import Html, KeyFigure, Locale
from gridlife.renewal.screening.report import words
from gridlife.renewal.screening.result import ScreeningResult, line_name


def lead(t: Locale, result: ScreeningResult) -> Html:
    if not result.lines:
        return report.lead(
            t("No line could be ranked.", "Ingen linjer kunne rangeres."), tone="caution"
        )
    totals, later = result.totals, len(result.start_years) - 1
    now, then = (t.money(totals.risk_cost[n], result.currency) for n in (0, later))
    first, last = result.first_year, result.years[later]
    sentences = [
        t(
            f"If nothing is done, failures are expected to cost {now} in {first}",
            f"Uten tiltak ventes feil å koste {now} i {first}",
        )
        + (t(f" and {then} in {last}.", f" og {then} i {last}.") if later else ".")
    ]
    paying, of = t.number(totals.lines_that_pay), words.lines(t, totals.lines)
    sentences.append(
        t(f"Work pays on {paying} of {of}.", f"Tiltak lønner seg på {paying} av {of}.")
        if totals.lines_that_pay
        else t(
            f"None of the standard alternatives pays if started by {last}.",
            f"Ingen av standardtiltakene lønner seg med start senest i {last}.",
        )
    )
    if totals.lines > 1:
        top = t.quote(line_name(result.lines[0]))
        sentences.append(t(f"{top} ranks first.", f"{top} er rangert først."))
    return report.lead(" ".join(sentences))


def key_figures(t: Locale, result: ScreeningResult) -> Html | None:
    if not result.lines:
        return None
    totals, years = result.totals, t.years(len(result.years))
    cost, hours = t.money(totals.best_cost, result.currency), t.brief(totals.best_crew_hours)
    outages = t.brief(totals.outages[0])
    return report.key_figures(
        KeyFigure(
            t(*words.RISK),
            t.money(totals.risk_present_value, result.currency),
            t(
                f"Present value of the expected cost of failures over {years}.",
                f"Nåverdi av forventet kostnad ved feil over {years}.",
            ),
        ),
        KeyFigure(
            t(
                f"Expected failures in {result.first_year}",
                f"Forventede feil i {result.first_year}",
            ),
            t.brief(totals.failures[0]),
            t(f"Of these, {outages} cut off supply.", f"Av disse gir {outages} avbrudd."),
        ),
        KeyFigure(
            t("Net benefit of all work that pays", "Netto nytte av alle lønnsomme tiltak"),
            t.money(totals.best_benefit, result.currency),
            t(
                f"It would take {cost} and {hours} crew hours.",
                f"Det ville kreve {cost} og {hours} arbeidstimer.",
            )
            if totals.lines_that_pay
            else None,
        ),
    )


def caveats(t: Locale, result: ScreeningResult) -> list[str]:
    """What the ranked list would hide, unless a warning tells it already."""
    told = {notice.code for notice in result.warnings}
    counts = [line.grade_5_count for line in result.lines]
    counts += [line.grade_5_count for line in result.skipped]
    if "grade_5" in told or not any(counts):
        return []
    count, lines = t.number(sum(counts)), words.lines(t, sum(map(bool, counts)))
    return [
        t(
            f"Components of grade 5: {count}, on {lines}. They are an immediate hazard, whatever "
            "the rank and the benefit.",
            f"Komponenter med karakter 5: {count}, på {lines}. De er en umiddelbar fare, uansett "
            "rangering og nytte.",
        )
    ]
