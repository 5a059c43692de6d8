import pytest

from tests.reliability.networks.test_import import send, zipped
from tests.support.http import run_analysis


def test_the_imported_cineldi_grid_gives_the_published_energy_not_supplied(api, shared_data):
    files = {path.stem: path.read_bytes() for path in (shared_data / "cineldi").glob("*.csv")}
    request = {
        "network_id": send(api, zipped(files))["network_id"],
        "switching_minutes": {"remote": 30, "mixed": 30, "manual": 30},
    }
    indices = run_analysis(api, "network-reliability", request)["indices"]
    assert indices["ens_mwh"] == pytest.approx(4.16648, abs=1e-4)
    assert indices["saifi"] == pytest.approx(0.860052, abs=1e-6)
