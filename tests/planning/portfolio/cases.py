"""Small requests, and reading their answers."""

from datetime import datetime
from zoneinfo import ZoneInfo

from tests.support.http import finish, ok, problem, run_analysis

PATH = "/v1/analyses/portfolio"
FIRST = datetime.now(ZoneInfo("Europe/Oslo")).year + 1


def option(year, cost, benefit, name="renew", hours=0, **more):
    return {"name": name, "year": year, "cost": cost, "hours": hours, "benefit": benefit} | more


def candidate(id, *options, **more):
    return {"id": id, "options": list(options)} | more


def budgets(*amounts, first=2030, **more):
    return [{"year": first + n, "budget": amount} | more for n, amount in enumerate(amounts)]


def solve(api, **body):
    return run_analysis(api, "portfolio", {"budget_factors": []} | body)


def ended(api, path=PATH, **body):
    return finish(api, ok(api.post(path, json=body), 202))


def refused(api, code, field, **body):
    answer = problem(api.post(PATH, json=body), 422, code)
    assert answer["errors"][0]["field"] == field, answer
    return answer["detail"]


def picks(result):
    return {each["id"]: (each["name"], each["year"]) for each in result["selected"]}


def warned(result):
    return {each["code"]: each["values"] for each in result["warnings"]}
