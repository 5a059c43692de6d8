"""The sheet as a whole. It is made from the frozen basis and the decision, and looks nothing up."""

from collections.abc import Iterator, Sequence

from gridlife.kit import report
from gridlife.kit.locale import Language, Locale
from gridlife.kit.notices import by_severity
from gridlife.kit.report import Content
from gridlife.kit.schemas import Notice
from gridlife.renewal.assessments.basis import Basis
from gridlife.renewal.cost_benefit.notices import CATALOGUES as OF_COSTS
from gridlife.renewal.cost_benefit.report import assumptions_section
from gridlife.renewal.cost_benefit.words import of_method, under_upkeep
from gridlife.renewal.decision_sheet import conclusion, condition, costs, risk, words
from gridlife.renewal.decision_sheet.notices import CATALOGUES
from gridlife.renewal.decisions.schemas import Decision


def signed_sheet(decision: Decision, lang: Language) -> str:
    t, later = _locale(decision.basis, lang), decision.superseded_by_id
    mark = t("Superseded") if later else None
    superseded = t(
        "This decision is no longer in force. It was replaced by decision {later}.", later=later
    )
    top = [mark and conclusion.stamp(mark, superseded), conclusion.decided(t, decision)]
    return _sheet(t, decision.basis, decision, mark, top)


def draft_sheet(basis: Basis, outdated_by: Sequence[Notice], lang: Language) -> str:
    t = _locale(basis, lang)
    mark = t("Draft")
    outdated = conclusion.stamp(
        t("Outdated"),
        t("The assessment does not reflect this:"),
        conclusion.notices(t, outdated_by),
    )
    top = [
        conclusion.stamp(mark, t("Nothing has been decided.")),
        outdated if outdated_by else None,
        conclusion.proposed(t, basis),
    ]
    return _sheet(t, basis, None, mark, top)


def _locale(basis: Basis, lang: Language) -> Locale:
    return of_method(Locale(lang), basis.result.method) if basis.result else Locale(lang)


def _sheet(
    t: Locale, basis: Basis, decision: Decision | None, mark: str | None, top: Content
) -> str:
    line = basis.line
    chosen = decision.alternative if decision else basis.recommendation.name
    title = t("Decision sheet")
    details = [
        line.external_id if line.name else None,
        t("as of {date}", date=t.date(basis.as_of)),
        t("condition method") if under_upkeep(t) else None,
    ]
    return report.page(
        t,
        f"{title} ({mark.lower()})" if mark else title,
        top,
        conclusion.key_figures(t, basis, chosen) if chosen else None,
        conclusion.recommendation_section(t, basis),
        condition.line_section(t, basis),
        report.warnings(t, _warnings(t, basis)),
        risk.factors_section(t, basis),
        condition.condition_section(t, basis),
        costs.alternatives_section(t, basis, chosen),
        risk.risk_section(t, basis, chosen),
        costs.cost_sections(t, basis, chosen),
        risk.worksheets_section(t, basis),
        assumptions_section(t, basis.result) if basis.result else None,
        report.section(
            t.within("the audit trail", "Record"), report.facts(_record(t, basis, decision))
        ),
        subject=line.name or line.external_id or str(line.id),
        details=[detail for detail in details if detail],
        page_mark=mark,
    )


def _warnings(t: Locale, basis: Basis) -> Iterator[Notice]:
    """Worded source by source, since the proposals and the costs each have their own `ungraded`."""
    of_steps = [*basis.warnings, *basis.condition.warnings, *basis.evaluation.warnings]
    for notices, catalogues in ((of_steps, CATALOGUES), (costs.cost_warnings(basis), OF_COSTS)):
        for severity, texts in by_severity(t, notices, *catalogues).items():
            yield from (Notice(code="", message=text, severity=severity) for text in texts)


def _record(t: Locale, basis: Basis, decision: Decision | None) -> Iterator[tuple[str, Content]]:
    version = t("version")
    yield t("Opened"), f"{basis.opened_by}, {words.day(t, basis.opened_at)}"
    for step in basis.steps:
        taken = f"{step.taken_by}, {words.day(t, step.taken_at)}"
        yield t.named(words.STEPS, step.step), taken
    used = (f"{p.kind} {t.quote(p.name)}, {version} {p.version}" for p in basis.parameters)
    yield t("Parameters"), [report.tag("div", each) for each in used]
    references: list[tuple[str, object]] = [
        (t("Assessment"), basis.assessment_id),
        (
            t("Risk analysis"),
            f"{basis.risk_analysis_id}, {version} {basis.risk_analysis_version}",
        ),
        (t("Cost calculation"), basis.job_id),
        (f"Gridlife, {version}", basis.engine_version),
    ]
    if decision:
        references += [
            (t("Decision"), decision.id),
            (t("Supersedes decision"), decision.supersedes_id),
            (t("Work order"), decision.work_order_id),
            (t("Plan item"), decision.plan_item_id),
            (t("The approver's id"), decision.signed_by_id),
            (t("SHA-256 of the basis"), decision.basis_sha256),
        ]
    yield from ((label, str(value)) for label, value in references if value)
