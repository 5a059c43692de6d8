"""A pull's result as a page and as a workbook."""

from gridlife.assets.connectors.schemas import ConnectorPullResult, PullInputs
from gridlife.assets.register_import import report as import_report
from gridlife.assets.register_import.schemas import RegisterFileOptions
from gridlife.kit import report
from gridlife.kit.locale import Language, Locale
from gridlife.kit.report import Column, Html
from gridlife.kit.tabular.report import error_section
from gridlife.kit.workbook import Sheet

_NORWEGIAN = import_report.NORWEGIAN_NOTICES | {
    "empty_pull": "Tjenesten ga ingen objekter. Ingenting er nedlagt fordi det mangler.",
    "incomplete_pull": "Ikke alt kan antas å være hentet. Ingenting er nedlagt fordi det mangler.",
    "absent_not_retired": "Ingenting er nedlagt fordi det mangler, siden noen rader har feil.",
    "absent_but_in_use": "{count} linjer eller master mangler, men beholdes fordi de bærer annet.",
    "still_retired": "{count} objekter er nedlagt eller erstattet her, og forblir det.",
}


def _outcome(t: Locale, result: ConnectorPullResult) -> Html:
    if result.dry_run:
        said = t("This was a dry run: nothing was stored.")
    elif result.applied and result.bad_rows:
        said = t("The good features are stored.")
    elif result.applied:
        said = t("What was fetched has been stored.")
    else:
        said = t("Nothing was stored.")
    bad = t.number(result.bad_rows)
    flaws = t("Features with errors: {bad}.", bad=bad)
    if result.bad_rows:
        return report.lead(f"{said} {flaws}", tone="caution")
    return report.lead(said, tone="plain" if result.complete else "caution")


def page(inputs: PullInputs, result: ConnectorPullResult, lang: Language) -> str:
    t = Locale(lang)
    warnings = [
        t.pair(notice.message, _NORWEGIAN[notice.code].format(**notice.values))
        for notice in result.warnings
        if notice.code in _NORWEGIAN
    ]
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
        report.warnings(t, warnings),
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
