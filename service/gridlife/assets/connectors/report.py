"""A pull's result as a page and as a workbook."""

from gridlife.assets.connectors.notices import NOTICES
from gridlife.assets.connectors.schemas import ConnectorPullResult, PullInputs
from gridlife.assets.register_import import report as import_report
from gridlife.assets.register_import.notices import NOTICES as OF_IMPORTS
from gridlife.assets.register_import.schemas import RegisterFileOptions
from gridlife.kit import report
from gridlife.kit.locale import Language, Locale
from gridlife.kit.report import Column, Html
from gridlife.kit.tabular.report import error_section
from gridlife.kit.workbook import Sheet


def _outcome(t: Locale, result: ConnectorPullResult) -> Html:
    if result.dry_run:
        said = t("This was a dry run: nothing was stored.")
    elif result.applied and result.bad_rows:
        said = t("The good features are stored.")
    elif result.applied:
        said = t("What was fetched has been stored.")
    else:
        said = t("Nothing was stored.")
    if bad := result.bad_rows:
        flaws = t.plural(
            bad, "One feature has errors.", "{count} features have errors.", count=t.number(bad)
        )
        return report.lead(f"{said} {flaws}", tone="caution")
    return report.lead(said, tone="plain" if result.complete else "caution")


def page(inputs: PullInputs, result: ConnectorPullResult, lang: Language) -> str:
    t = Locale(lang)
    # Only its own message, which is in English, says why a pull is incomplete.
    own = [] if t.lang == "en" else [NOTICES]
    levels = {
        t("Lines"): result.lines,
        t("Pylons"): result.pylons,
        t("Components"): result,
    }
    counts = {
        "created": t("Created"),
        "updated": t("Updated"),
        "unchanged": t("Unchanged"),
        "retired": t.within("records of the register", "Retired"),
    }
    rows = ([name, *(t.number(getattr(of, c)) for c in counts)] for name, of in levels.items())
    fetched = {
        t("Address"): inputs.url,
        t("Pages"): t.number(result.pages),
        t("Features received"): t.number(result.rows),
        t("Total stated by the service"): t.number(result.number_matched),
    }
    return report.page(
        t,
        t("Register pull"),
        _outcome(t, result),
        report.warnings(t, import_report.untold_warnings(result), *own, OF_IMPORTS),
        report.section(
            t("Changes"),
            report.table(["", *map(Column, counts.values())], rows),
        ),
        error_section(t, result),
        import_report.quality_section(t, result),
        report.section(t("Source"), report.facts(fetched.items())),
        subject=inputs.name,
    )


def sheets(inputs: PullInputs, result: ConnectorPullResult) -> list[Sheet]:
    return import_report.sheets(RegisterFileOptions(dry_run=inputs.dry_run), result)
