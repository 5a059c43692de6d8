"""The main job from end to end: store a surveyed line, assess it, and write the decision sheet."""

import os
import secrets
import tempfile
import textwrap
from pathlib import Path
from typing import Any

import click
import httpx

from gridlife.server.cli.options import usable_cores
from gridlife.server.embedded.errors import StartupError
from gridlife.server.embedded.ports import free_port, require_free
from gridlife.server.embedded.service import running, until_signalled
from gridlife.server.examples import skrastadvarden, skrastadvarden_assessment

USUAL_PORT = 8000


@click.command(context_settings={"show_default": True})
@click.option("--exit", "exit_after", is_flag=True, help="Stop once the sheet is written.")
@click.option("--port", type=click.IntRange(1, 65535), help="Default: 8000 if free, else another.")
@click.option(
    "--report",
    type=click.Path(dir_okay=False, path_type=Path),
    default="demo-report.html",
    help="Where to write the decision sheet.",
)
@click.option("--lang", type=click.Choice(["en", "nb"]), default="en", help="The sheet's language.")
def demo(exit_after: bool, port: int | None, report: Path, lang: str) -> None:
    """Start Gridlife on a throwaway database and ask: leave, repair or renew Skråstadvarden?"""
    key = os.environ.get("GRIDLIFE_ADMIN_KEY") or secrets.token_urlsafe(32)
    click.echo("Starting Postgres, Valkey, the API and a worker")
    try:
        with (
            until_signalled(),
            tempfile.TemporaryDirectory(prefix="gridlife-demo-") as directory,
            running(
                Path(directory),
                port=port or usual_or_free_port(),
                concurrency=min(usable_cores(), 2),
                env={**os.environ, "GRIDLIFE_ADMIN_KEY": key},
            ) as service,
            httpx.Client(
                base_url=service.stack.url,
                headers={"Authorization": f"Bearer {key}"},
                timeout=60,
                trust_env=False,
                event_hooks={"response": [require_success]},
            ) as api,
        ):
            line_id, assessment_path, job_path = assess(api)
            compare(api, line_id, api.get(f"{job_path}/result").json())
            decision_path = decide(api, assessment_path)
            report.write_bytes(api.get(f"{decision_path}/report", params={"lang": lang}).content)
            click.echo(f"\nThe decision sheet is in {report.absolute()}")
            if not exit_after:
                url = service.stack.url
                click.echo(f"\nGridlife is ready at {url}/docs with the admin key {key}")
                for path in (decision_path, f"{job_path}/result", f"{job_path}/report"):
                    click.echo(f"  curl -H 'Authorization: Bearer {key}' {url}{path}")
                click.echo("Ctrl-C stops it and deletes the database; `gridlife up` keeps one.")
                service.supervise(click.echo)
    except (StartupError, OSError) as error:
        raise click.ClickException(str(error)) from error


def usual_or_free_port() -> int:
    try:
        require_free(USUAL_PORT)
    except StartupError:
        return free_port()
    return USUAL_PORT


def require_success(response: httpx.Response) -> None:
    if response.is_error:
        response.read()
        raise click.ClickException(f"{response.url} gave {response.status_code}: {response.text}")


def assess(api: httpx.Client) -> tuple[str, str, str]:
    """Store the line and assess it; return its id, and the assessment's and the job's paths."""

    def post(path: str, body: dict[str, Any]) -> Any:
        return api.post(path, json=body).json()

    click.echo("Storing Skråstadvarden: 1.22 km, 20 pylons, built in 1954, surveyed in 2015")
    click.echo("(published counts per grade; which pylon has which grade is synthetic)")
    line_id = skrastadvarden.store(post)
    click.echo("Accepting the survey and rating the risk (the risk analysis is illustrative)")
    request = skrastadvarden.stored_request(line_id)
    click.echo(
        f"Simulating {request['economics']['horizon_years']} years "
        f"{request['iterations']:,} times, as of {request['as_of']}"
    )
    click.echo("(repair and renew are assumed to include the two foundations of grade 5)")
    assessment = skrastadvarden_assessment.assess(post, line_id)
    return line_id, f"/v1/assessments/{assessment['id']}", finished(api, assessment["job"])


def finished(api: httpx.Client, job: dict[str, Any]) -> str:
    """Wait for the job, and return its path."""
    path = f"/v1/jobs/{job['id']}"
    while job["status"] in ("queued", "running"):
        job = api.get(path, params={"wait": 10}).json()
    if job["status"] != "succeeded":
        raise click.ClickException(f"The analysis ended as {job['status']}: {job['error']}")
    return path


def compare(api: httpx.Client, line_id: str, thesis: dict[str, Any]) -> None:
    """Show the assessment's costs, then the same alternatives by the condition method."""
    show("By the thesis's method (`standard`)", thesis)
    job = api.post("/v1/analyses/cost-benefit", json=skrastadvarden.condition_request(line_id))
    condition = api.get(f"{finished(api, job.json())}/result").json()
    show("By the condition method, with the same alternatives and rates", condition)

    unwatched, kept_up = thesis["alternatives"][0], condition["alternatives"][0]
    cheapest = [
        min(result["alternatives"], key=lambda each: each["expected"]["total"])["name"]
        for result in (thesis, condition)
    ]
    click.echo("\nWhy they differ")
    indented(
        "The thesis's baseline is that nobody mends the line, so every part that wears out cuts "
        f"the supply: {unwatched['failures']['wear_outages']:.0f} wear outages in "
        f"{skrastadvarden.request()['economics']['horizon_years']} years."
    )
    indented(
        "The condition method's baseline is ordinary upkeep. Surveys find worn parts first, so "
        f"{kept_up['upkeep']['replacements']:.0f} are replaced one by one, for a present value of "
        f"{kept_up['upkeep']['present_value']:,.0f} NOK, and "
        f"{kept_up['failures']['wear_outages']:.1f} wear outages remain."
    )
    indented(
        "That leaves few outages for an investment to prevent. The cheapest is "
        f"“{cheapest[0]}” by the first and “{cheapest[1]}” by the second."
    )
    indented("Use the condition method for your own lines. Below, the thesis's case is signed.")


def decide(api: httpx.Client, assessment_path: str) -> str:
    """Show the recommendation, sign it with an approver's key, and return the decision's path."""
    seen = api.get(assessment_path)
    advice = seen.json()["recommendation"]
    click.echo(f"\nRecommended: {advice['name']}")
    explain(advice["reasons"])
    for other in advice["passed_over"]:
        click.echo(f"Passed over: {other['name']}")
        explain([why for why in other["reasons"] if why["code"] != "alarp_not_shown"])
    key = api.post("/v1/api-keys", json={"name": "demo approver", "roles": ["approver"]}).json()
    approver = {"Authorization": f"Bearer {key['key']}", "If-Match": seen.headers["ETag"]}
    decision = api.post(f"{assessment_path}/decisions", json={}, headers=approver).json()
    follow_up = decision["follow_up"].replace("_", " ")
    click.echo(f"\nSigned with the key '{decision['signed_by']}'. Follow-up: a {follow_up}.")
    explain(decision["warnings"])
    return f"/v1/decisions/{decision['id']}"


def explain(notices: list[dict[str, Any]]) -> None:
    for notice in notices:
        indented(notice["message"])


def indented(text: str) -> None:
    click.echo(textwrap.fill(f"  {text}", 100, subsequent_indent="    "))


def show(title: str, result: dict[str, Any]) -> None:
    alternatives = result["alternatives"]

    def row(label: str, cells: list[str]) -> None:
        click.echo(f"{label:<26}" + "".join(f"{cell:>13}" for cell in cells))

    click.echo(f"\n{title}")
    row("Present value, NOK", [alternative["name"] for alternative in alternatives])
    for category in ("losses", "interruptions", "operations", "investment", "total"):
        row(f"  {category}", [f"{each['expected'][category]:,.0f}" for each in alternatives])
    changes = alternatives[1:]
    for label, figure, style in (
        ("Mean saving", "mean", ",.0f"),
        ("  5th percentile", "p5", ",.0f"),
        ("  95th percentile", "p95", ",.0f"),
        ("  chance of a loss", "probability_negative", ".0%"),
    ):
        row(label, ["", *(format(each["saving"][figure], style) for each in changes)])
    rates = ["none" if each["irr"] is None else f"{each['irr']:.1%}" for each in changes]
    row("Internal rate of return", ["", *rates])

    click.echo()
    for warning in result["warnings"]:
        click.echo(textwrap.fill(f"Note: {warning['message']}", 100, subsequent_indent="  "))


if __name__ == "__main__":
    demo(prog_name="scripts/demo")
