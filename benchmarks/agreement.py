"""Compare codewords and SC decisions with komm's and Sionna's. Exits with 1 on any difference.

pip install komm sionna-no-rt
python benchmarks/agreement.py
"""

# pyright: reportMissingImports=false

import komm
import numpy as np
import torch
from sionna.phy.fec.polar import PolarEncoder, PolarSCDecoder

from polaraut.algebra import parse_code
from polaraut.decoding import parse_decoder

CODES = ["256:31,57", "128:27,56", "5g:64,32", "5g:1024,512"]
FRAMES, EBN0_DB = 2000, 2


def differing(first: np.ndarray, second: np.ndarray) -> int:
    """The number of frames in which two arrays differ."""
    return int((np.asarray(first) != second).any(axis=1).sum())


def compare(name: str, rng: np.random.Generator) -> tuple[int, list[int]]:
    """SC's block errors, and the frames where each peer's words and decisions differ."""
    code = parse_code(name)
    bits = rng.integers(0, 2, (FRAMES, code.dimension), np.uint8)
    words = code.encode(bits)
    variance = 1 / (2 * code.rate * 10 ** (EBN0_DB / 10))
    llrs = 2 * (1 - 2.0 * words + rng.normal(0, variance**0.5, words.shape)) / variance
    decisions = code.message(parse_decoder("sc", code, rule="exact").decode(llrs))
    theirs, frozen_pos = komm.PolarCode(code.n, code.frozen_set), np.array(code.frozen_set)
    encoder, decoder = (
        PolarEncoder(frozen_pos, code.length),
        PolarSCDecoder(frozen_pos, code.length),
    )
    return differing(decisions, bits), [
        differing(theirs.encode(bits), words),
        differing(komm.SCDecoder(theirs, output_type="hard").decode(llrs), decisions),
        differing(encoder(torch.tensor(bits, dtype=torch.float32)).numpy(), words),
        differing(decoder(torch.tensor(-llrs, dtype=torch.float32)).numpy(), decisions),
    ]


if __name__ == "__main__":
    rng = np.random.default_rng(1)
    results = {name: compare(name, rng) for name in CODES}
    print("code, SC errors, [komm words, komm decisions, Sionna words, Sionna decisions] differing")
    for name, (errors, differences) in results.items():
        print(name, errors, differences, sep=", ")
    raise SystemExit(int(any(any(differences) for _, differences in results.values())))
