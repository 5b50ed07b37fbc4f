"""CPU time and peak memory of weight distributions, shear groups and whole groups.

python benchmarks/weights_and_groups.py
"""

from algebra import measure  # the benchmark beside this one
from polaraut.proofs.paper.published import TABLES

# 36 rows of length 128, no two of which differ in one variable, so that no cut helps.
EVEN_ROWS = [row for row in range(128) if row.bit_count() % 2 == 0][-36:]
UNSTRUCTURED = f"mask:128,{sum(1 << row for row in EVEN_ROWS):x}"
# The slowest shear group that we have met: this set lacks divisors, and has no pattern.
FEW_FROZEN = (
    f"mask:1024,{sum(1 << row for row in range(1024) if row not in (275, 315, 522, 650)):x}"
)

COMMANDS = [
    *(f"info {name} --weights" for name in ("rm:3,7", "pw:256,64", "pw:256,90", "rm:10,20")),
    f"info {UNSTRUCTURED} --weights",
    *(f"info {name} --shear-group" for name in ("256:31,57", "5g:1024,512", FEW_FROZEN)),
    *(f"info {row.code} --full-group" for table in TABLES.values() for row in table),
]

if __name__ == "__main__":
    for warm_up in ("info rm:3,7 --weights", "info rm:1,3 --weights"):
        measure(warm_up)
    print("| command | CPU s | peak MB |\n| --- | --- | --- |")
    for command in COMMANDS:
        seconds, megabytes = measure(command)
        print(f"| `{command[:60]}` | {seconds:.1f} | {megabytes:.0f} |", flush=True)
