"""The tasks whose counts differ from those of release 0.3.0, since a fault was mended.

Such a task has the next revision, so its stored points open as they are and are not continued.
The changelog lists the same cases.
"""

from ...algebra import LinearCode
from ...support import user_defines
from ..channels import Channel
from ..decoders import BlockDecoder, ForeignDecoder, MotherDecoder
from ..ensembles import branches_of, decides_differently


def counts_differently(code: LinearCode, decoder: BlockDecoder, channel: Channel) -> bool:
    """Whether the ``code`` that is sent has other counts now, under this decoder and channel."""
    return (
        channel.model.shares_noise
        or decides_differently(decoder)
        or _was_held_back(decoder)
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
    if isinstance(decoder, ForeignDecoder):
        return True
    if branches := branches_of(decoder):
        return any(map(_may_leave_the_tree, branches.kinds))
    is_sure = (
        decoder.follows_tree if isinstance(decoder, MotherDecoder) else decoder.gives_codewords
    )
    return not is_sure


def _was_held_back(decoder: BlockDecoder) -> bool:
    """A user's subclass did not get its random numbers from a ladder, or not all its rounding."""
    if not isinstance(decoder, ForeignDecoder):
        branches = branches_of(decoder)
        return bool(branches and any(map(_was_held_back, branches.kinds)))
    rounds = (user_defines(decoder.decoder, name) for name in ("quantized", "unquantized"))
    return decoder.draw_count > 0 or (isinstance(decoder.decoder, BlockDecoder) and any(rounds))
