"""How long `gridlife up` takes to be ready, on a new data directory and on a used one.

    python -m benchmarks.startup [PYTHON]

PYTHON is the interpreter of another installation, such as the last release, to measure beside it.
"""

import statistics
import subprocess
import sys
import tempfile
import time

from benchmarks.harness import hardware
from gridlife.server.embedded.ports import free_port

ROUNDS = 3


def seconds_until_ready(python: str, directory: str) -> float:
    options = ["--data-dir", directory, f"--port={free_port()}", "--concurrency=2"]
    start = time.perf_counter()
    command = [python, "-P", "-u", "-m", "gridlife", "up", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as up:
        ready = any("is ready" in line for line in up.stdout)
        seconds = time.perf_counter() - start
        up.terminate()
    if not ready:
        sys.exit(f"gridlife up failed under {python}.")
    return seconds


def main() -> None:
    print(hardware())
    times: dict[str, list[list[float]]] = {each: [] for each in (sys.executable, *sys.argv[1:])}
    for _ in range(ROUNDS):
        for python, found in times.items():
            with tempfile.TemporaryDirectory() as directory:
                found.append([seconds_until_ready(python, directory) for _ in range(2)])
    for python, found in times.items():
        new, used = map(statistics.median, zip(*found, strict=True))
        print(f"{python}: {new:.1f} s new, {used:.1f} s used")


if __name__ == "__main__":
    main()
