"""The tasks whose counts differ from those of release 0.3.0, since a fault was mended.

Such a task has the next revision, so its stored points open as they are and are not continued.
The changelog lists the same cases.
"""

import numpy as np

from ...algebra import LinearCode
from ..channels import Channel
from ..decoders import BlockDecoder, ForeignDecoder, MotherDecoder, SCDecoder, SCLDecoder
from ..ensembles import Branches, branches_of


def counts_differently(code: LinearCode, decoder: BlockDecoder, channel: Channel) -> bool:
    """Whether the ``code`` that is sent has other counts now, under this decoder and channel."""
    return (
        channel.model.shares_noise
        or _decides_differently(decoder)
        or _passed_as_right(code, decoder)
    )


def _passed_as_right(code: LinearCode, decoder: BlockDecoder) -> bool:
    """With a CRC on a modified or matrix code, any word with the right payload passed as right."""
    if code.row_form is not None:
        return False
    checks = sum(len(segment.picture.checks) for segment in code.segments)
    is_larger = decoder.code.dimension > code.dimension + checks
    return checks > 0 and (is_larger or _may_leave_the_tree(decoder))


def _may_leave_the_tree(decoder: BlockDecoder) -> bool:
    if branches := branches_of(decoder):
        return any(map(_may_leave_the_tree, branches.kinds))
    if isinstance(decoder, MotherDecoder):
        return not decoder.follows_tree
    return isinstance(decoder, ForeignDecoder) or not decoder.gives_codewords


def _decides_differently(decoder: BlockDecoder) -> bool:
    if not (branches := branches_of(decoder)):  # ladders did not hold a user's draws fixed
        return isinstance(decoder, ForeignDecoder) and decoder.draw_count > 0
    rules, kinds = branches.rules, branches.kinds
    return (
        # A branch left the code's sums free, or under the identity its shortened rows.
        not {*map(id, branches.decoders)} <= {*map(id, kinds)}
        # A codeword could fail by a check on punctured bits.
        or not np.array_equal(rules.syndromes, rules.for_branches)
        # Repeated LLRs were rounded before they were added up.
        or bool(branches.quantizer and not branches.rounds)
        or any(_was_misjudged(kind, branches) or _decides_differently(kind) for kind in kinds)
    )


def _was_misjudged(kind: BlockDecoder, branches: Branches) -> bool:
    rules = branches.rules
    has_checks = len(rules.for_branches) > 0
    # A candidate with a one at a shortened position passed for a codeword. In floating point, SC
    # and SCL find none, and one that any other finds matters only if passing does.
    if len(rules.known) and (kind.quantizer or not isinstance(kind, SCDecoder | SCLDecoder)):
        stops = rules.agree < branches.maps.size or rules.metric is not None
        if has_checks or stops or kind.quantizer or not kind.gives_codewords:
            return True
    if isinstance(kind, ForeignDecoder):  # a user's subclass got floats, and no checks
        return bool(kind.quantizer) or (has_checks and kind.takes_checks)
    # A list with a CRC of its own ignored the outer one.
    return has_checks and isinstance(kind, SCLDecoder) and not kind.gives_codewords
