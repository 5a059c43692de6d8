from gridlife.core.jobs.kinds import Analysis
from gridlife.reliability.studies.calibration import report as calibration_report
from gridlife.reliability.studies.calibration import run as calibration
from gridlife.reliability.studies.calibration.schemas import (
    ReliabilityCalibrationInputs,
    ReliabilityCalibrationRequest,
    ReliabilityCalibrationResult,
)
from gridlife.reliability.studies.scenarios import report as scenarios_report
from gridlife.reliability.studies.scenarios import run as scenarios
from gridlife.reliability.studies.scenarios.schemas import (
    ReliabilityScenariosInputs,
    ReliabilityScenariosRequest,
    ReliabilityScenariosResult,
)
from gridlife.reliability.studies.sensitivity import report as sensitivity_report
from gridlife.reliability.studies.sensitivity import run as sensitivity
from gridlife.reliability.studies.sensitivity.schemas import (
    ReliabilitySensitivityInputs,
    ReliabilitySensitivityRequest,
    ReliabilitySensitivityResult,
)

CALIBRATION = Analysis(
    name="reliability-calibration",
    summary="Scale a fault-rate set to the observed SAIFI and SAIDI",
    request=ReliabilityCalibrationRequest,
    inputs=ReliabilityCalibrationInputs,
    result=ReliabilityCalibrationResult,
    gather=calibration.gather,
    run=calibration.run,
    report=calibration_report.render,
    sheets=calibration_report.sheets,
)

SENSITIVITY = Analysis(
    name="reliability-sensitivity",
    summary="Find the parameters that a network's reliability depends on most",
    request=ReliabilitySensitivityRequest,
    inputs=ReliabilitySensitivityInputs,
    result=ReliabilitySensitivityResult,
    gather=sensitivity.gather,
    run=sensitivity.run,
    report=sensitivity_report.render,
    sheets=sensitivity_report.sheets,
)

SCENARIOS = Analysis(
    name="reliability-scenarios",
    summary="Compare measures in a network by reliability and present value",
    request=ReliabilityScenariosRequest,
    inputs=ReliabilityScenariosInputs,
    result=ReliabilityScenariosResult,
    gather=scenarios.gather,
    run=scenarios.run,
    report=scenarios_report.render,
    sheets=scenarios_report.sheets,
)
