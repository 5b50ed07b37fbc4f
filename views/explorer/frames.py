"""One noisy frame under an ensemble: each map, each candidate, and the winner."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...algebra import AffineMap, MonomialCode, automorphism_classes
from ...decoding import AWGN, Channel, EnsembleDecoder, FixedEnsemble, SCDecoder
from ...support import whole_number

MAX_LENGTH = 256
MAX_BRANCHES = 8
MAX_NUMBER = 10**9
_SEARCHED = 512


def describe_frame(
    code: MonomialCode, rule: str, ebn0_db: float, branches: int, number: int, *, seek: bool
) -> dict[str, Any]:
    """Frame ``number``, or with ``seek`` the next one that SC gets wrong and the ensemble right.

    The first map is the identity, so its branch is plain SC.

    >>> from polaraut.algebra import parse_code
    >>> frame = describe_frame(parse_code("rm:2,5"), "exact", 2, 4, 0, seek=True)
    >>> frame["branches"][0]["wrong"] == [], frame["branches"][frame["winner"]]["wrong"] == []
    (False, True)
    """
    whole_number(code.length, "to show a frame, the length", 2, MAX_LENGTH)
    whole_number(number, "the frame's number", 0, MAX_NUMBER)
    code.require_decreasing("an ensemble")
    maps = _maps(code, rule, whole_number(branches, "the number of branches", 1, MAX_BRANCHES))
    sc, esn0 = SCDecoder(code, rule), Channel("ebn0_db", ebn0_db).esn0(code.rate)
    decoder = EnsembleDecoder(sc, FixedEnsemble(code, maps))
    frames = [_frame(code, esn0, number + k) for k in range(_SEARCHED if seek else 1)]
    words, all_llrs = map(np.array, zip(*frames, strict=True))
    fails = [(each.decode(all_llrs, workers=1) != words).any(axis=1) for each in (sc, decoder)]
    found = int(np.argmax(fails[0] & ~fails[1]))
    sent, llrs = frames[found]
    candidates, output = decoder.candidates(llrs), decoder.decode(llrs)
    return {
        "number": number + found,
        "searched": _SEARCHED if seek and not (fails[0] & ~fails[1]).any() else None,
        "support": (llrs * (1 - 2.0 * sent)).round(3).tolist(),  # negative where the sign is wrong
        "winner": int((candidates == output).all(axis=1).argmax()),
        "branches": [
            {
                "table": mapping.permutation.tolist(),
                "matrix": mapping.matrix.tolist(),
                "translation": mapping.translation.tolist(),
                "wrong": np.flatnonzero(word != sent).tolist(),
                "cost": round(float(abs(llrs) @ (word != (llrs < 0))), 2),
            }
            for mapping, word in zip(maps, candidates, strict=True)
        ],
    }


def _maps(code: MonomialCode, rule: str, count: int) -> list[AffineMap]:
    """The identity, then maps that SC tells apart as far as there are any, then any others."""
    classes, identity = automorphism_classes(code, rule), AffineMap.identity(code.n)
    distinct = classes.sample(min(MAX_BRANCHES, classes.count), rng=0)
    others = [mapping for mapping in distinct if mapping not in classes.absorbed]
    return [identity, *others, *code.affine_group.sample(count=count, rng=0)][:count]


def _frame(code: MonomialCode, esn0: float, number: int) -> tuple[NDArray[Any], NDArray[Any]]:
    rng = np.random.default_rng(number)
    word = code.encode(rng.integers(0, 2, code.dimension))
    return word, AWGN().llrs_from_normals(word, esn0, -rng.standard_normal(code.length))
