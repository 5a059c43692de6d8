"""Running the simulation, whole or in parts, and the limits on its size."""

import io
import math
from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

from gridlife.core.jobs.kinds import Progress
from gridlife.engine import simulation
from gridlife.engine.arrays import Floats, Singles
from gridlife.engine.uncertain_lifetimes import CURVES
from gridlife.engine.upkeep.simulating import Simulator
from gridlife.kit.errors import Invalid
from gridlife.renewal.cost_benefit.inputs import CostBenefitInputs
from gridlife.renewal.cost_benefit.result import CostBenefitResult
from gridlife.renewal.cost_benefit.study import Study, prepare
from gridlife.renewal.cost_benefit.summary import summarise

MAX_DRAWS = 10**10
"""Iterations × components, counting replacements and the failures that may follow."""
MAX_DRAWS_PER_ITERATION = 5_000_000
MAX_OUTCOMES = 10_000_000
"""Iterations × alternatives, the baseline included. Each takes 12 bytes until the job ends."""
MAX_UNCERTAIN_ROWS = 5000 * CURVES
"""With parameter uncertainty: components that differ in age or grade, times the likely curves."""
MAX_DATED_STOCKS = 5000
"""Sets of components that differ in model, or in the years that actions put them in or out."""

# In draws, of which a worker makes some 200 million a second. An IRR costs about 8 for each year.
_PART_WORK = 1e8
_IRR_WORK_PER_YEAR = 8
_UNCERTAIN_ROW_WORK = 20_000
_DATED_STOCK_WORK = 40_000

Outcomes = tuple[Floats, Singles]
"""Total cost and IRR: a row for each alternative, a column for each iteration.

Under upkeep the totals have as many rows again, for their means given the models that were drawn.
"""


def check_size(study: Study) -> None:
    """Refuse a simulation that would take too long or too much memory."""
    draws = simulation.draws_per_iteration(study.case)
    if draws > MAX_DRAWS_PER_ITERATION:
        raise Invalid(
            f"one iteration would draw {draws:,.0f} lifetimes, and the limit is "
            f"{MAX_DRAWS_PER_ITERATION:,}. Analyse fewer components, or a shorter horizon.",
            code="simulation_too_large",
            field="line" if study.inputs.line.id is None else "line_id",
        )
    if (rows := simulation.uncertain_rows(study.case)) > MAX_UNCERTAIN_ROWS:
        raise Invalid(
            f"{rows // CURVES:,} components with an uncertain lifetime differ in age or grade, and "
            f"the limit is {MAX_UNCERTAIN_ROWS // CURVES:,}. Round the ages to whole years.",
            code="simulation_too_large",
            field="parameter_uncertainty",
        )
    if (stocks := _dated_stocks(study)) > MAX_DATED_STOCKS:
        raise Invalid(
            f"the actions split the components into {stocks:,} sets by model and years in service, "
            f"and the limit is {MAX_DATED_STOCKS:,}. Use fewer rounds or alternatives.",
            code="simulation_too_large",
            field="alternatives",
        )
    draws = simulation.work_per_iteration(study.case) + _block_work(study)
    most = int(min(MAX_DRAWS / max(draws, 1), MAX_OUTCOMES / len(study.names)))
    if study.inputs.iterations > most:
        raise Invalid(
            f"at most {most:,} with these components and alternatives. Iterations × components "
            f"is limited to {MAX_DRAWS:,}, and iterations × alternatives to {MAX_OUTCOMES:,}.",
            code="simulation_too_large",
            field="iterations",
        )


def run(inputs: CostBenefitInputs, progress: Progress) -> CostBenefitResult:
    study = prepare(inputs)
    blocks = _simulated(study, _blocks(study), lambda done: progress(0.9 * done))
    return summarise(study, *_joined(blocks, study))


def part_count(inputs: CostBenefitInputs) -> int:
    return len(_parts(prepare(inputs)))


def run_part(inputs: CostBenefitInputs, part: int, progress: Progress) -> bytes:
    study = prepare(inputs)
    totals, rates = zip(*_simulated(study, _parts(study)[part], progress), strict=True)
    output = io.BytesIO()
    np.savez(output, totals=np.hstack(totals), rates=np.hstack(rates))
    return output.getvalue()


def combine(
    inputs: CostBenefitInputs, parts: Iterator[bytes], progress: Progress
) -> CostBenefitResult:
    study = prepare(inputs)
    count = len(_parts(study))

    def unpacked() -> Iterator[Outcomes]:
        for done, part in enumerate(parts):
            progress(0.5 * done / count)
            with np.load(io.BytesIO(part)) as arrays:
                yield arrays["totals"], arrays["rates"]

    return summarise(study, *_joined(unpacked(), study))


def _dated_stocks(study: Study) -> int:
    if upkeep := study.case.upkeep:
        return sum(
            len(steps) for plan in study.case.plans for _, steps in upkeep.line.cohorts(plan)
        )
    return sum(bool(stock.start or stock.ends) for stock in study.case.stocks)


def _block_work(study: Study) -> float:
    """What likely curves and dated components cost in every block, for each of its iterations."""
    work = _UNCERTAIN_ROW_WORK * simulation.uncertain_rows(study.case)
    return (work + _DATED_STOCK_WORK * _dated_stocks(study)) / simulation.block_size(study.case)


def _blocks(study: Study) -> range:
    return range(math.ceil(study.inputs.iterations / simulation.block_size(study.case)))


def _parts(study: Study) -> list[range]:
    case, blocks = study.case, _blocks(study)
    years = len(case.options) * case.discounting.horizon
    work = simulation.work_per_iteration(case) + _IRR_WORK_PER_YEAR * years
    work += _block_work(study)
    size = max(1, int(_PART_WORK / (work * simulation.block_size(case))))
    return [blocks[start : start + size] for start in range(0, len(blocks), size)]


def _simulated(study: Study, blocks: range, progress: Progress) -> Iterator[Outcomes]:
    case, size = study.case, simulation.block_size(study.case)
    simulate = Simulator(case) if case.upkeep else partial(simulation.simulate, case)
    later = case.discounting.years > study.inputs.economics.horizon_years
    for done, number in enumerate(blocks):
        progress(done / len(blocks))
        iterations = min(size, study.inputs.iterations - number * size)
        block = simulate(study.inputs.seed, number, iterations)
        totals = block.total
        if block.expected is not None:
            beyond = case.discounting.present_value(block.yearly[0] * later)
            totals = np.vstack([totals - beyond, block.expected])
        yield totals, simulation.rates_of_return(case, block).astype(np.float32)


def _joined(pieces: Iterable[Outcomes], study: Study) -> Outcomes:
    alternatives, iterations = len(study.names), study.inputs.iterations
    totals = np.empty((alternatives * (2 if study.case.upkeep else 1), iterations))
    rates = np.empty((alternatives, iterations), dtype=np.float32)
    done = 0
    for piece_totals, piece_rates in pieces:
        columns = slice(done, done + piece_totals.shape[1])
        totals[:, columns], rates[:, columns] = piece_totals, piece_rates
        done = columns.stop
    if done != iterations:
        raise RuntimeError(f"the parts hold {done} iterations of {iterations}")
    return totals, rates
