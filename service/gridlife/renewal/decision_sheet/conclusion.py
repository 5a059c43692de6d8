"""The top of the sheet: what was decided, by whom, and what was recommended."""

from collections.abc import Iterator, Sequence

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.notices import render
from gridlife.kit.report import Content, Html, KeyFigure
from gridlife.kit.report.matrix import ZONES
from gridlife.kit.schemas import Notice
from gridlife.renewal.assessments.basis import Basis
from gridlife.renewal.cost_benefit.report.choice import named
from gridlife.renewal.cost_benefit.request import BASELINE
from gridlife.renewal.cost_benefit.words import alternative_name, quoted, under_upkeep
from gridlife.renewal.decision_sheet import words
from gridlife.renewal.decision_sheet.notices import CATALOGUES, trigger_text
from gridlife.renewal.decisions.schemas import Decision, EarlierFollowUp


def stamp(word: str, *text: Content) -> Html:
    return report.tag("div", report.tag("strong", word), " ", text, class_="stamp")


def notices(t: Locale, given: Sequence[Notice]) -> Html:
    return report.bullets(render(t, notice, *CATALOGUES) for notice in given)


def decided(t: Locale, decision: Decision) -> Html:
    """The conclusion in a sentence, and whatever the approver signed in spite of."""
    name, recommended = quoted(t, decision.alternative), decision.recommended_alternative
    if decision.follow_up == "next_survey":
        outcome = t("The line is left to upkeep.") if under_upkeep(t) else t("No action.")
    elif decision.follow_up == "work_order":
        outcome = t("Measures: {name} is ordered.", name=name)
        if decision.later_work:
            outcome = t("Measures: the first work of {name} is ordered.", name=name)
    elif decision.later_work:
        outcome = t("Measures: {name} starts in {year}.", name=name, year=decision.planned_year)
    else:
        year = decision.planned_year
        outcome = t(
            "Renewal within five years: {name} is planned for {year}.", name=name, year=year
        )
    if decision.follows_recommendation:
        stance = t("This follows the recommendation.")
    elif recommended is None:
        stance = t("No alternative could be recommended.")
    else:
        stance = t(
            "This goes against the recommendation, which was {recommended}.",
            recommended=quoted(t, recommended),
        )
    plain = decision.follows_recommendation and not decision.acknowledged_outdated
    outdated = stamp(
        t("Outdated"),
        t("The approver acknowledged that the assessment does not reflect this:"),
        notices(t, decision.acknowledged_outdated),
    )
    return report.join(
        report.lead(f"{outcome} {stance}", tone="plain" if plain else "caution"),
        _overruled(t, decision.basis),
        outdated if decision.acknowledged_outdated else None,
        report.facts(_signed(t, decision)),
        stamp(t("Note"), notices(t, decision.warnings)) if decision.warnings else None,
    )


def _overruled(t: Locale, basis: Basis) -> Content:
    why = basis.recommendation.overruled
    return report.paragraph(render(t, why, *CATALOGUES)) if why else None


def _signed(t: Locale, decision: Decision) -> Iterator[tuple[str, Content]]:
    yield t("The approver's reason"), words.written(decision.reason)
    if decision.due_on:
        yield t("To be done by"), t.date(decision.due_on)
    if (result := decision.basis.result) and decision.later_work:
        later = (
            f"{work.year}: {t.money(work.cost, result.currency, 4)}" for work in decision.later_work
        )
        yield t("Later work, in the plan"), "; ".join(later)
    if decision.next_survey_on:
        yield t("Next survey"), t.date(decision.next_survey_on)
    if earlier := [_earlier(t, work) for work in decision.earlier_follow_up]:
        yield t("Work from earlier decisions"), "; ".join(earlier)
    yield (
        t("Signature"),
        report.noted(
            report.tag("strong", f"{decision.signed_by}, {words.day(t, decision.signed_at)}"),
            t("Signed in Gridlife with an approver's key"),
        ),
    )


def _earlier(t: Locale, work: EarlierFollowUp) -> str:
    fate = t("kept") if work.action == "kept" else t("cancelled")
    return f"{t.quote(work.name)}: {fate}"


def proposed(t: Locale, basis: Basis) -> Html:
    """What stands in place of the conclusion until somebody signs."""
    if (name := basis.recommendation.name) is None:
        sentence = t("No alternative can be recommended.")
    else:
        sentence = t("Recommended: {name}.", name=quoted(t, name))
    return report.join(
        report.lead(sentence, tone="plain" if name else "caution"),
        _overruled(t, basis),
        report.facts([(t("Signature"), t("Not signed"))]),
    )


def key_figures(t: Locale, basis: Basis, name: str) -> Html:
    """Grade, risk and money, before and after the named alternative."""
    figures = []
    grade = t.number(basis.condition.mean_grade, 2)
    zones = [basis.evaluation.of(each).worst_zone for each in dict.fromkeys((BASELINE, name))]
    risk = " → ".join(t(ZONES[zone]) if zone else "?" for zone in zones)
    effect = next((effect for effect in basis.effects if effect.name == name), None)
    when = t("Before and after") if effect else t("As it is")
    if effect and effect.waits_years:
        risk, when = risk.partition(" → ")[0], t("Until the work is done")
    elif effect:
        if len(effect.stages) > 1:
            when = t("Before and after the first work")
        grade += f" → {t.number(effect.mean_grade_after, 2)}"
    scale = t("1 is as new, 5 worst")
    figures.append(KeyFigure(t("The line's grade"), grade, f"{when}; {scale}"))
    figures.append(KeyFigure(t("Worst risk"), risk, when))
    if effect and (result := basis.result):
        option, period = named(result, name), t.years(result.assumptions.economics.horizon_years)
        later = any(stage.after_years for stage in effect.stages)
        if valued := result.assumptions.condition:
            period = t.years(valued.valued_years)
        loss = t.chance(option.saving.probability_negative)
        figures += [
            KeyFigure(
                t("Investment"),
                t.money(option.investment, result.currency, 4),
                t("Later work at its present value") if later else None,
            ),
            KeyFigure(
                t("Expected saving") if option.mean_saving >= 0 else t("Expected extra cost"),
                t.money(abs(option.mean_saving), result.currency),
                t("Over {period}; chance of a loss {loss}", period=period, loss=loss),
            ),
        ]
    elif (result := basis.result) and (upkeep := result.alternatives[0].upkeep):
        period = t.years(result.assumptions.economics.horizon_years)
        figures += [
            KeyFigure(
                t("Upkeep's cost per year"),
                t.money(upkeep.cost_per_year, result.currency),
                t("On average over {period}", period=period),
            ),
            KeyFigure(
                t("Replacements"), t.number(upkeep.replacements), t("in {period}", period=period)
            ),
        ]
    return report.key_figures(*figures)


def recommendation_section(t: Locale, basis: Basis) -> Html:
    advice, trigger = basis.recommendation, basis.trigger
    why = [words.written(trigger.reason), *(trigger_text(t, r) for r in trigger.candidate_reasons)]
    name = alternative_name(t, advice.name) if advice.name else t("none")
    rows = [
        (t("Why it was assessed"), [report.tag("div", w) for w in why]),
        (f"{t('Recommended')}: {name}", _sentences(t, advice.reasons)),
        *(
            (
                f"{t('Passed over')}: {alternative_name(t, other.name)}",
                _sentences(t, other.reasons),
            )
            for other in advice.passed_over
        ),
    ]
    early = t(
        "The assessment ended early: condition and risk were acceptable, so no costs were "
        "calculated."
    )
    return report.section(
        t("Recommendation"),
        report.paragraph(early) if basis.ended_early else None,
        report.facts(rows),
    )


def _sentences(t: Locale, given: Sequence[Notice]) -> list[Html]:
    """The yellow hazards share one sentence, so that they do not drown the red."""
    texts = [render(t, notice, *CATALOGUES) for notice in given if notice.code != "alarp_not_shown"]
    yellow = (str(n.values["hazard"]) for n in given if n.code == "alarp_not_shown")
    if names := t.listing([t.quote(name) for name in dict.fromkeys(yellow)]):
        texts.append(
            t("Yellow, and not shown to be as low as reasonably practicable: {names}.", names=names)
        )
    return [report.tag("div", text) for text in texts]
