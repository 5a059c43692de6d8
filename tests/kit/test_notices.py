from xml.etree import ElementTree

import pytest

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.notices import Catalogue, Message, render
from gridlife.kit.schemas import Notice, Schema, Warnings
from gridlife.lifetimes.notices import NOTICES as OF_COMPONENTS

EN, NB = Locale("en"), Locale("nb")
NOTICES = Catalogue(
    {
        "danger": Message("critical", "{name} is dangerous."),
        "guessed": Message(
            "warning",
            "{count} of the {total} models are guesses.",
            one="One of the {total} models is a guess.",
            every="Every model is a guess.",
        ),
        "method": Message("info", "Set iterations.", plain="Run it for longer."),
        "figures": Message("info", "{n} {x} {x:.1f} {x:g} {share:.0%} {n:d} {first_year}"),
    },
    shown={"name": lambda t, values: t.quote(values["name"])},
)
notice = NOTICES.notice


@pytest.mark.parametrize(
    ("count", "total", "said"),
    [
        (5, 7, "5 of the 7 models are guesses."),
        (1, 7, "One of the 7 models is a guess."),
        (7, 7, "Every model is a guess."),
        (1, 1, "Every model is a guess."),
    ],
)
def test_a_count_reads_as_a_sentence(count, total, said):
    given = notice("guessed", count=count, total=total)
    assert given.message == render(EN, given, NOTICES) == said


def test_a_report_may_say_it_more_plainly_than_the_message():
    assert notice("method").message == "Set iterations."
    assert render(EN, notice("method"), NOTICES) == "Run it for longer."
    assert notice("danger", name="{x}").message == "{x} is dangerous."
    assert render(EN, notice("danger", name="{x}"), NOTICES) == "“{x}” is dangerous."


def test_figures_are_written_in_the_readers_way():
    given = notice("figures", n=12345, x=-1234.56, share=0.25, first_year=2026)
    assert given.message == "12,345 -1,230 -1,234.6 -1,234.56 25% 12345 2026"
    shown = render(NB, given, NOTICES).replace("\xa0", "_")
    assert shown == "12_345 −1_230 −1_234,6 −1_234,56 25_% 12345 2026"


def test_the_plural_is_translated_too():
    one, two = (OF_COMPONENTS.notice("undated_pylon_age", count=n) for n in (1, 2))
    assert render(NB, one, OF_COMPONENTS).startswith("Én komponent mangler")
    assert render(NB, two, OF_COMPONENTS).startswith("2 komponenter mangler")


def test_a_code_in_two_catalogues_is_told_apart_by_its_values_and_none_is_dropped():
    other = Catalogue({"danger": Message("info", "{count} are dangerous.")})
    assert render(EN, other.notice("danger", count=2), NOTICES, other) == "2 are dangerous."
    assert render(NB, Notice(code="new", message="As stored."), NOTICES) == "As stored."


def test_an_answer_has_the_gravest_first_and_none_twice():
    class Answer(Schema):
        warnings: Warnings

    answer = Answer(warnings=[notice("method"), notice("danger", name="A"), notice("method")])
    answer.warnings += [notice("guessed", count=1, total=2), notice("danger", name="B")]
    assert [(each["severity"], each["message"]) for each in answer.model_dump()["warnings"]] == [
        ("critical", "A is dangerous."),
        ("critical", "B is dangerous."),
        ("warning", "One of the 2 models is a guess."),
        ("info", "Set iterations."),
    ]


def test_a_report_leads_with_the_gravest_and_folds_the_notes_even_if_stored_without_severity():
    given = [notice("method"), notice("guessed", count=2, total=2), notice("danger", name="A")] * 2
    stored = [Notice(**each.model_dump(exclude={"severity"})) for each in given]
    box = ElementTree.fromstring(report.warnings(EN, stored, NOTICES))
    assert [item.text for item in box.find("ul")] == [
        "“A” is dangerous.",
        "Every model is a guess.",
    ]
    assert box.find("details/summary").text == "One note on the data and the method"
    assert [item.text for item in box.find("details/ul")] == ["Run it for longer."]
    assert report.warnings(EN, []) == ""
