"""CPU time and peak memory of enumeration and of the checks.

    python benchmarks/algebra.py [--long] [--repeats 3] [WORD ...]

Each run is a new process, so start-up counts. The compiled kernels are cached beforehand.
"""

import argparse
import os
import subprocess
import sys
from statistics import median

# Each command, with its target in seconds if it has one.
QUICK = {
    "enumerate 128 64 --json": 1,
    "enumerate 256 128 --json": 15,
    "enumerate 256 --by-dimension": 2,
    "enumerate 512 --by-dimension": 15,
    "enumerate 256 128 --sample 1000": None,
    "enumerate 512 256 --sample 1000": None,
    "enumerate 1024 500:524 --min-order 1e22": None,
    "enumerate 1024 --self-dual --count": None,
    "verify": 60,
    "verify theorem-1 --max-n 9": 60,
}
LONG = {
    "enumerate 1024 --count": None,
    "enumerate 1024 512 --sample 1000": None,
    "verify theorem-1 --max-n 10": 600,
    "verify conjecture --max-n 10": None,
    "verify shear-conjecture --max-n 6": None,
    "verify shear-order --max-n 6": None,
    "verify code-count --max-n 10": None,
    "verify paternoster lemma-1 --max-n 7": None,
    "verify sc-classes --max-n 6": None,
}


def measure(command: str) -> tuple[float, float]:
    """The CPU seconds and peak megabytes of one run."""
    arguments = [sys.executable, "-m", "polaraut.cli", *command.split()]
    process = subprocess.Popen(arguments, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"polaraut {command} ended with status {process.returncode}")
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * bytes_per_unit / 1e6


def main(arguments: list[str] | None = None) -> None:
    """Print a Markdown table of medians."""
    parser = argparse.ArgumentParser(description="Measure enumeration and the checks.")
    parser.add_argument("words", nargs="*", help="run only commands that contain one of these")
    parser.add_argument("--long", action="store_true", help="add the long commands, once each")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each quick command")
    options = parser.parse_args(arguments)
    measure("verify --max-n 2")
    print("| polaraut … | CPU seconds | target | peak MB |\n| --- | --- | --- | --- |")
    for command, target in (QUICK | LONG if options.long else QUICK).items():
        if not options.words or any(word in command for word in options.words):
            repeats = max(options.repeats, 1) if command in QUICK else 1
            seconds, megabytes = zip(*(measure(command) for _ in range(repeats)), strict=True)
            figures = f"{median(seconds):.1f} | {target or ''} | {max(megabytes):.0f}"
            print(f"| `{command}` | {figures} |", flush=True)


if __name__ == "__main__":
    main()
