"""The tasks whose counts differ from those of release 0.3.0, since a fault was mended.

Such a task has the next revision, so its stored points open as they are and are not continued.
The changelog lists the same cases.
"""

from ...algebra import LinearCode
from ..channels import Channel
from ..decoders import BlockDecoder, ForeignDecoder, MotherDecoder, SCDecoder, SCLDecoder
from ..ensembles import EnsembleDecoder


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
    if isinstance(decoder, EnsembleDecoder):
        return any(map(_may_leave_the_tree, decoder._kinds))
    if isinstance(decoder, ForeignDecoder):
        return True
    return not (
        decoder.follows_tree if isinstance(decoder, MotherDecoder) else decoder.gives_codewords
    )


def _decides_differently(decoder: BlockDecoder) -> bool:
    if not isinstance(decoder, EnsembleDecoder):
        return isinstance(decoder, ForeignDecoder) and decoder.draw_count > 0  # in estimates
    kinds, rules = decoder._kinds, decoder._rules
    has_checks, stops = len(rules.syndromes) > 0, decoder.agree or decoder.metric is not None
    # A branch left the code's sums free, or its shortened rows under the identity.
    if any(branch not in kinds for branch in decoder._branches):
        return True
    # Repeated LLRs were rounded before they were added up.
    if decoder.quantizer and not decoder._quantizes:
        return True
    for kind in kinds:
        is_exact_tree = isinstance(kind, SCDecoder | SCLDecoder) and not kind.quantizer
        # A candidate with a one at a shortened position passed for a codeword.
        if (
            len(rules.known)
            and not is_exact_tree
            and (has_checks or stops or kind.quantizer or not kind.gives_codewords)
        ):
            return True
        # A list with a CRC of its own ignored the outer one.
        if has_checks and isinstance(kind, SCLDecoder) and kind.has_checks:
            return True
        # A user's subclass got floats, and no checks.
        if isinstance(kind, ForeignDecoder) and (
            kind.quantizer or (has_checks and kind.takes_checks)
        ):
            return True
    return any(map(_decides_differently, kinds))
