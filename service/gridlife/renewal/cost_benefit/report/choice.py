"""The recommendation, how sure it is, and the alternatives side by side."""

from gridlife.kit import report
from gridlife.kit.report import Column, Content, Html, KeyFigure, Locale
from gridlife.renewal.cost_benefit.report import words
from gridlife.renewal.cost_benefit.request import BASELINE
from gridlife.renewal.cost_benefit.result import AlternativeResult, CostBenefitResult

_CLOSE_CALL = 2 / 3
"""Below this chance of being the best, the reader is told that the choice is close."""


def named(result: CostBenefitResult, name: str) -> AlternativeResult:
    return next(option for option in result.alternatives if option.name == name)


def measures(result: CostBenefitResult) -> list[AlternativeResult]:
    """Those that have a saving: all but the reference."""
    return [option for option in result.alternatives if option.name != result.reference]


def leading_measure(result: CostBenefitResult) -> AlternativeResult | None:
    """The recommended measure, or else the one that saves most; `None` without any measure."""
    name = result.recommendation.name
    if name is not None and name != result.reference:
        return named(result, name)
    return max(measures(result), key=lambda option: option.mean_saving, default=None)


def recommended_rows(result: CostBenefitResult) -> list[int]:
    return [n for n, o in enumerate(result.alternatives) if o.name == result.recommendation.name]


def recommendation_sentence(t: Locale, result: CostBenefitResult) -> str:
    """What to do and how sure that is, in one sentence."""
    advice = result.recommendation
    if advice.name is None:
        return t(
            "No alternative can be recommended, because each leaves at least one component of "
            "grade 5 (immediate danger) in place.",
            "Ingen av alternativene kan anbefales, fordi alle lar minst én komponent med "
            "karakter 5 (umiddelbar fare) stå.",
        )
    if advice.name == result.reference == BASELINE:
        sentence = _leave_sentence(t, result)
    elif advice.name == result.reference:
        sentence = _reference_sentence(t, result, named(result, advice.name))
    else:
        sentence = _choose_sentence(t, result, named(result, advice.name))
    proviso = _proviso(t, result)
    return f"{sentence} ({proviso})." if proviso else f"{sentence}."


def _proviso(t: Locale, result: CostBenefitResult) -> str | None:
    """What makes the figures so doubtful that they must not be quoted without it."""
    if not result.component_count and not result.alternatives[0].failures.series:
        return t(
            "but the line has no components, so no wear is counted",
            "men linjen har ingen komponenter, så slitasje er ikke regnet med",
        )
    if result.method == "spreadsheet":
        return t(
            "by the spreadsheet method, which overstates savings",
            "etter regnearkmetoden, som overdriver besparelsene",
        )
    if any(warning.code == "few_iterations" for warning in result.warnings):
        return t(
            "from too few simulations to trust that chance",
            "ut fra for få simuleringer til at sannsynligheten er til å stole på",
        )
    return None


def _opening(t: Locale, result: CostBenefitResult, name: str) -> str:
    if name == BASELINE:
        return t("Leave the line as it is", "La linjen stå som den er")
    opening = t(f"Choose {t.quote(name)}", f"Velg {t.quote(name)}")
    if result.recommendation.reason == "cheapest_without_grade_5":
        opening += t(
            ", the cheapest alternative that leaves no component in immediate danger (grade 5)",
            ", det billigste alternativet som fjerner all umiddelbar fare (karakter 5)",
        )
    return opening


def _reference_sentence(t: Locale, result: CostBenefitResult, chosen: AlternativeResult) -> str:
    opening, among = _opening(t, result, chosen.name), _among(t, result)
    period = t.years(result.assumptions.economics.horizon_years)
    cost = t.money(chosen.mean_cost.total, result.currency)
    best = t.chance(result.recommendation.probability_best or 0)
    return t(
        f"{opening}: it is the reference, it is expected to cost {cost} in all over {period}, and "
        f"on the assumptions made, the chance that it is the cheapest{among} is {best}",
        f"{opening}: det er referansen, det ventes å koste {cost} i alt over {period}, og med "
        f"forutsetningene som er lagt til grunn, er det {best} sannsynlig at det blir "
        f"billigst{among}",
    )


def _among(t: Locale, result: CostBenefitResult) -> str:
    if any(option.grade_5_left for option in result.alternatives):
        return t(" of those that leave no grade 5", " av dem som ikke lar karakter 5 stå")
    return ""


def _choose_sentence(t: Locale, result: CostBenefitResult, chosen: AlternativeResult) -> str:
    opening, against = _opening(t, result, chosen.name), words.reference(t, result.reference)
    period = t.years(result.assumptions.economics.horizon_years)
    amount = t.money(abs(chosen.mean_saving), result.currency)
    pays = t.chance(result.recommendation.probability_saving or 0)
    if chosen.mean_saving < 0:
        return t(
            f"{opening}: it is expected to cost {amount} more over {period} than {against}, "
            f"and the chance that it pays for itself is {pays}",
            f"{opening}: det ventes å koste {amount} mer over {period} enn {against}, og "
            f"sannsynligheten for at det lønner seg, er {pays}",
        )
    return t(
        f"{opening}: it is expected to save {amount} over {period} compared with {against}, "
        f"and on the assumptions made, the chance that it pays is {pays}",
        f"{opening}: det ventes å spare {amount} over {period} i forhold til {against}, "
        f"og med forutsetningene som er lagt til grunn, er det {pays} sannsynlig at det "
        "lønner seg",
    )


def _leave_sentence(t: Locale, result: CostBenefitResult) -> str:
    period = t.years(result.assumptions.economics.horizon_years)
    measure = leading_measure(result)
    if measure is None:
        cost = t.money(result.alternatives[0].mean_cost.total, result.currency)
        return t(
            f"No measure was proposed, so there is nothing to choose between: left as it is, the "
            f"line is expected to cost {cost} over {period}",
            f"Ingen tiltak er foreslått, så det er ikke noe å velge mellom: slik linjen står, "
            f"ventes den å koste {cost} over {period}",
        )
    name, extra = t.quote(measure.name), t.money(-measure.mean_saving, result.currency)
    if round(measure.mean_saving) == 0:
        return t(
            f"Leave the line as it is: not even the best measure, {name}, is expected to save "
            f"anything over {period}",
            f"La linjen stå som den er: ikke engang det beste tiltaket, {name}, ventes å gi noen "
            f"besparelse over {period}",
        )
    best = t.chance(result.recommendation.probability_best or 0)
    return t(
        f"Leave the line as it is: the best measure, {name}, is expected to cost {extra} more "
        f"over {period}, and on the assumptions made, the chance that doing nothing is cheapest "
        f"is {best}",
        f"La linjen stå som den er: det beste tiltaket, {name}, ventes å koste {extra} mer over "
        f"{period}, og med forutsetningene som er lagt til grunn, er det {best} sannsynlig at "
        f"dette er billigst",
    )


def summary(t: Locale, result: CostBenefitResult) -> Html:
    """The recommendation with its key figures."""
    name = result.recommendation.name
    sentence = recommendation_sentence(t, result)
    if name is None:
        return report.lead(sentence, tone="caution")
    return report.join(
        report.lead(sentence, tone="caution" if _proviso(t, result) else "plain"),
        None if name == result.reference else _key_figures(t, result, named(result, name)),
        None if name == result.reference == BASELINE else _runner_up(t, result),
    )


def _key_figures(t: Locale, result: CostBenefitResult, chosen: AlternativeResult) -> Html:
    currency = result.currency
    low, high = t.brief(round(chosen.saving.p5)), t.money(chosen.saving.p95, currency)
    spread = t(
        f"From {low} to {high} in nine cases out of ten",
        f"Fra {low} til {high} i ni av ti tilfeller",
    )
    if low == t.brief(round(chosen.saving.p95)):
        spread = t("The same in nine cases out of ten", "Den samme i ni av ti tilfeller")
    rate = t.percent(result.assumptions.economics.discount_rate, None)
    if chosen.irr is None:
        meaning = t("Cannot be calculated for this measure", "Kan ikke beregnes for dette tiltaket")
    elif result.expected_kind == "point_estimate":
        meaning = t(
            f"Internal rate, from the spreadsheet's estimate; {rate} is required",
            f"Internrente etter regnearkets anslag; kravet er {rate}",
        )
    else:
        meaning = t(
            f"Internal rate of return; {rate} is required", f"Internrente; kravet er {rate}"
        )
    against = words.reference(t, result.reference)
    paid = t("Paid at the start", "Betales ved oppstart")
    if any(year for action in chosen.actions for year in action.years):
        paid = t("Later investments at their present value", "Senere investeringer som nåverdi")
    return report.key_figures(
        KeyFigure(
            t("Investment", "Investering"),
            t.money(chosen.investment, currency, 4),
            paid,
        ),
        KeyFigure(
            t("Expected saving", "Forventet besparelse"),
            t.money(chosen.mean_saving, currency),
            spread,
        ),
        KeyFigure(
            t("Chance of a loss", "Fare for tap"),
            t.chance(chosen.saving.probability_negative),
            t(
                f"That {against} turns out cheaper",
                f"At det blir billigere {words.by(t, result.reference)}",
            ),
        ),
        KeyFigure(t("Yearly return", "Årlig avkastning"), t.percent(chosen.irr, 1), meaning),
    )


def _runner_up(t: Locale, result: CostBenefitResult) -> Content:
    advice = result.recommendation
    if advice.name is None or advice.runner_up is None or len(result.alternatives) < 3:
        return None
    chosen, second = words.quoted(t, advice.name), words.quoted(t, advice.runner_up)
    if round(advice.margin or 0) == 0:
        return report.paragraph(
            t(f"{second} is expected to cost the same.", f"{second} ventes å koste det samme.")
        )
    margin, best = t.money(advice.margin or 0, result.currency), advice.probability_best or 0
    among = _among(t, result)
    close = t(
        "The choice is close, so considerations other than cost may well decide it.",
        "Det er jevnt, så andre hensyn enn kostnad kan godt avgjøre valget.",
    )
    return report.paragraph(
        t(
            f"The next best is {second}, which is expected to cost {margin} more. The chance that "
            f"{chosen} turns out the cheapest{among} is {t.chance(best)}.",
            f"Nest best er {second}, som ventes å koste {margin} mer. Det er {t.chance(best)} "
            f"sannsynlig at {chosen} blir billigst{among}.",
        ),
        close if best < _CLOSE_CALL else None,
    )


def comparison_section(t: Locale, result: CostBenefitResult) -> Html:
    unit, period = t.currency(result.currency), t.years(result.assumptions.economics.horizon_years)
    columns: list[str | Column] = [
        t("Alternative", "Alternativ"),
        Column(t("Investment", "Investering"), unit),
        Column(t("Total cost", "Samlet kostnad"), unit),
        Column(t("Saving", "Besparelse"), unit),
        Column(t("Chance of a loss", "Fare for tap")),
        Column(t("Chance of being cheapest", "Sjanse for å bli billigst")),
        Column(t("Yearly return", "Årlig avkastning")),
    ]
    rows = [
        [
            report.noted(words.alternative_name(t, option.name), _status(t, result, option)),
            t.number(option.investment),
            t.number(option.mean_cost.total),
            t.number(option.mean_saving) if option.name != result.reference else "",
            t.chance(option.saving.probability_negative) if option.name != result.reference else "",
            t.chance(option.probability_cheapest) if len(result.alternatives) > 1 else "",
            t.percent(option.irr, 1) if option.name != result.reference else "",
        ]
        for option in result.alternatives
    ]
    against = words.reference(t, result.reference)
    later = t(
        "Investments in later years are shown at their present value.",
        "Investeringer i senere år er vist som nåverdi.",
    )
    dated = any(year for o in result.alternatives for action in o.actions for year in action.years)
    no_return = t(
        "A dash means that no interest rate makes the savings balance the investment.",
        "Strek betyr at ingen rente gir balanse mellom besparelser og investering.",
    )
    if dated or result.reference != BASELINE:
        no_return = t(
            "A dash means that there is no extra outlay that later savings repay at some rate.",
            "Strek betyr at det ikke er noe merutlegg som senere besparelser forrenter.",
        )
    from_estimate = t(
        "The return follows the spreadsheet's estimate, not these averages.",
        "Avkastningen følger regnearkets anslag, ikke disse gjennomsnittene.",
    )
    return report.section(
        t("The alternatives compared", "Alternativene sammenlignet"),
        report.table(columns, rows, highlight=recommended_rows(result)),
        report.note(
            t(
                f"Costs and savings are averages for {period}, in today's money (present value). "
                "The total includes the investment, less the value it still has when the period "
                f"ends. The saving is the fall in total cost from {against}.",
                f"Kostnader og besparelser er gjennomsnitt for {period}, omregnet til dagens verdi "
                "(nåverdi). Samlet kostnad omfatter investeringen, fratrukket restverdien ved "
                f"periodens slutt. Besparelsen er forskjellen fra {against}.",
            ),
            later if dated else None,
            from_estimate if result.expected_kind == "point_estimate" else None,
            no_return if any(option.irr is None for option in measures(result)) else None,
        ),
    )


def _status(t: Locale, result: CostBenefitResult, option: AlternativeResult) -> str | None:
    remarks = [t("Reference", "Referanse")] if option.name == result.reference != BASELINE else []
    if option.grade_5_left:
        remarks.append(t("Ruled out: grade 5 remains", "Utelukket: karakter 5 står igjen"))
    elif option.name == result.recommendation.name and len(result.alternatives) > 1:
        remarks.append(t("Recommended", "Anbefalt"))
    return " · ".join(remarks) or None
