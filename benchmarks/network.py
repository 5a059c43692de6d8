"""The network engine, from plain arrays to indices, beside the naive form.

python -m benchmarks.network [FEEDERS]
"""

import os
import sys
import timeit
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from benchmarks.harness import hardware, peak_memory
from gridlife.engine.network.indices import indices
from gridlife.engine.network.interruptions import interruptions
from gridlife.engine.network.model import Modes, Operation
from gridlife.engine.network.years import simulate
from tests.engine.network_cases import company, rbts_bus_2
from tests.engine.network_naive import Naive

NAIVE_MODES = 3


def seconds(work: Callable[[], object], repeat: int = 1) -> float:
    return min(timeit.repeat(work, number=1, repeat=repeat))


def verdict(found: float, target: float) -> str:
    return f"target {target:g}: {'met' if found <= target else 'MISSED'}"


def main(feeders: str = "500") -> None:
    print(hardware())
    rbts, hour = rbts_bus_2(), Operation(1, 1, 1)
    ms = 1000 * seconds(lambda: rbts.indices(hour), 30)
    naive = seconds(lambda: Naive(rbts.topology, hour).tables(rbts.sites, rbts.modes, False), 3)
    print(f"RBTS Bus 2: {ms:.1f} ms ({verdict(ms, 10)}); naive {1000 * naive:.0f} ms")

    count, operation = int(feeders), Operation()
    small, large = company(count // 10), company(count)
    tenth = seconds(partial(small.indices, operation), 2)
    with peak_memory([os.getpid()]) as memory:
        whole = seconds(partial(large.indices, operation), 2)
    print(f"{count // 10} feeders: {tenth:.2f} s")
    print(f"{count} feeders: {whole:.2f} s ({verdict(whole, 10)}), {memory.total_mb:.0f} MB")
    print(f"Ten times the feeders: {whole / tenth:.1f} times ({verdict(whole / tenth, 15)})")

    modes, plain = large.modes, Naive(large.topology, operation)
    few = Modes(*(each[:NAIVE_MODES] for each in (modes.site, modes.rate, modes.repair_hours)))
    naive = seconds(lambda: plain.tables(large.sites, few, False)) / NAIVE_MODES * len(modes.site)
    print(f"Naive, single faults only, scaled from {NAIVE_MODES} modes: {naive / 3600:.0f} h")

    cuts, loads = large.cuts(operation), (large.customers, large.mw)
    doubled = replace(modes, rate=2 * modes.rate)
    again = seconds(lambda: indices(interruptions(cuts.outcomes, doubled, operation), *loads))
    print(f"Other rates on the same outcomes: {again:.2f} s")
    drawn = seconds(lambda: simulate(cuts, *loads, years=10_000, seed=1))
    print(f"10,000 simulated years: {drawn:.2f} s")
    limited = seconds(partial(company(count // 10, limited=True).indices, operation))
    print(f"{count // 10} feeders with a capacity on every branch: {limited:.2f} s")


if __name__ == "__main__":
    main(*sys.argv[1:])
