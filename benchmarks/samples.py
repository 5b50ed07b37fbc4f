"""Our own claims on uniform samples of codes, at lengths where all codes would take too long.

python benchmarks/samples.py
"""

from time import process_time

from polaraut.algebra import DecreasingCodes
from polaraut.proofs.checks import findings

SAMPLES = [
    (findings.low_weight_counts, 7, 500),
    (findings.shear_conjecture, 7, 300),
    (findings.shear_conjecture, 8, 100),
]

if __name__ == "__main__":
    print("| check | N | agree | undecided | counterexample | CPU s |\n" + "| --- " * 6 + "|")
    for check, n, count in SAMPLES:
        codes, start = DecreasingCodes(1 << n).sample(count, rng=1), process_time()
        cases, counterexample, undecided = check(n, family=lambda _, codes=codes: codes)
        cells = check.__name__, 1 << n, cases, " ".join(undecided), counterexample or "none"
        print("|", " | ".join(map(str, cells)), f"| {process_time() - start:.0f} |", flush=True)
