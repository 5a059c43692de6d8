"""The requests in docs/tutorials/transformers.md give the answers that it shows."""

from tests.support.guides import DOCS, exchanges, play


def test_the_guide_is_true(client_for):
    planner, values = client_for("planner"), {}
    shown = exchanges((DOCS / "tutorials/transformers.md").read_text())
    assert len(shown) == 6
    for exchange in shown:
        play(planner, exchange, values)
    assert planner.get(f"/v1/transformers/{values['UNIT']}/life").status_code == 200
    assert "Regenerate" in planner.get(f"/v1/jobs/{values['JOB']}/report").text
