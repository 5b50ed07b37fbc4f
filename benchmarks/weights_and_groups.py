"""CPU time and peak memory of weight distributions and whole groups.

python benchmarks/weights_and_groups.py
"""

from algebra import measure  # the benchmark beside this one

# 36 rows of length 128, no two of which differ in one variable, so that no cut helps.
EVEN_ROWS = [row for row in range(128) if row.bit_count() % 2 == 0][-36:]
UNSTRUCTURED = f"mask:128,{sum(1 << row for row in EVEN_ROWS):x}"

COMMANDS = [
    *(f"info {name} --weights" for name in ("rm:3,7", "pw:256,64", "pw:256,90", "rm:10,20")),
    f"info {UNSTRUCTURED} --weights",
    *(f"info {name} --full-group" for name in ("32:13,19,20", "rm:2,7", "5g:64,32", "128:27,56")),
]

if __name__ == "__main__":
    for warm_up in ("info rm:3,7 --weights", "info rm:1,3 --weights"):
        measure(warm_up)
    print("| command | CPU s | peak MB |\n| --- | --- | --- |")
    for command in COMMANDS:
        seconds, megabytes = measure(command)
        print(f"| `{command}` | {seconds:.1f} | {megabytes:.0f} |", flush=True)
