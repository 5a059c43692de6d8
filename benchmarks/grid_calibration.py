"""The synthetic grid calibrated from POST to result, and then screened by both methods.

python -m benchmarks.grid_calibration [PYLONS] [--times-ten]
"""

import argparse
from statistics import median

from benchmarks.harness import hardware, peak_memory, running_service
from benchmarks.screening import ECONOMICS, ROUNDS, analyse

TARGET_SECONDS, TARGET_MB, TARGET_GROWTH = 60, 1000, 12
AS_OF = {"as_of": "2025-12-31"}
SCREENINGS = {"condition": AS_OF, "standard": AS_OF | {"economics": ECONOMICS}}


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def measure(pylons: int, screen: bool) -> tuple[float, float]:
    """The calibration's seconds and MB."""
    with running_service() as service:
        client = service.client
        service.add_demo_grid(pylons)
        with peak_memory([service.api_pid, *service.worker_pids]) as memory:
            body = AS_OF | {"publish_as": "default"}
            _, accepted, whole = analyse(client, "grid-calibration", body)
        print(
            f"Calibration: {whole:.1f} s, accepted after {accepted:.2f} s; "
            f"largest process {memory.largest_process_mb:.0f} MB",
            flush=True,
        )
        if screen:
            rounds = [
                [analyse(client, "grid-screening", body)[2] for body in SCREENINGS.values()]
                for _ in range(ROUNDS)
            ]
            condition, standard = map(median, zip(*rounds, strict=True))
            print(
                f"Screening, medians of {ROUNDS} in turn: `condition` {condition:.1f} s, "
                f"`standard` {standard:.1f} s (no slower: {verdict(condition <= standard)})"
            )
    return whole, memory.largest_process_mb


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pylons", type=int, nargs="?", default=45_000)
    parser.add_argument(
        "--times-ten", action="store_true", help="Also calibrate ten times as many."
    )
    given = parser.parse_args()

    print(hardware(), flush=True)
    seconds, mb = measure(given.pylons, screen=True)
    met = seconds <= TARGET_SECONDS and mb <= TARGET_MB
    print(f"Target for 45,000 pylons, {TARGET_SECONDS} s and {TARGET_MB} MB: {verdict(met)}")
    if given.times_ten:
        longer, larger = measure(10 * given.pylons, screen=False)
        met = max(longer / seconds, larger / mb) <= TARGET_GROWTH
        print(
            f"Ten times as many: {longer / seconds:.1f} times as long and {larger / mb:.1f} times "
            f"the memory (target {TARGET_GROWTH}: {verdict(met)})"
        )


if __name__ == "__main__":
    main()
