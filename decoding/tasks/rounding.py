"""Noticing a fixed-point step that is too coarse for the channel."""

from collections.abc import Iterable

import numpy as np

from ...support import warn
from ..decoders import BlockDecoder, Matching, Quantizer
from ..ensembles import branches_of
from ..kernels import LANES, LLR_LIMIT, aligned
from .tasks import Task

_SAMPLED_LLRS = 4096
_MOST_ERASED = 0.2


def warn_of_coarse_steps(tasks: Iterable[Task]) -> None:
    """Warn once for each decoder that rounds many LLRs to 0 where a finer step would keep them."""
    warned: set[str] = set()
    for task in tasks:
        decoder = task.decoder
        for quantizer in () if decoder.name in warned else _quantizers(decoder):
            if quantizer.step == "auto" or not (share := _erased(task, quantizer, quantizer.step)):
                continue
            warned.add(decoder.name)
            warn(
                f"at {task.channel.scale.heading} {task.channel.value:g}, {decoder.name} rounds "
                f"{share:.0%} of the LLRs to 0, since its step of {quantizer.step:g} is too coarse "
                "for this channel: add ,step=auto to its name, or give a smaller step"
            )
            break


def _quantizers(decoder: BlockDecoder) -> list[Quantizer]:
    if decoder.quantizer or not (branches := branches_of(decoder)):
        return [decoder.quantizer] if decoder.quantizer else []
    return list(dict.fromkeys(own for kind in branches.kinds for own in _quantizers(kind)))


def _erased(task: Task, quantizer: Quantizer, step: float) -> float:
    """The share of the informative LLRs that become 0, if that is large and the step to blame."""
    blocks = -(-_SAMPLED_LLRS // (LANES * task.code.length))
    task.receive(0, task.send(0, blocks), llrs := aligned(blocks, task.code.length, LANES))
    llrs = Matching(task.code).gather(0, llrs)
    sizes = abs(llrs[(llrs != 0) & (abs(llrs) < LLR_LIMIT / 2)])
    share = np.count_nonzero(sizes <= step / 2) / max(1, sizes.size)
    if share <= _MOST_ERASED:
        return 0.0
    finer = np.median(Quantizer(quantizer.bits, "auto").step_for(llrs))
    return share if finer <= step * 2 / 3 else 0.0
