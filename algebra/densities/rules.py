"""The check-node rules, each of which gives the LLR of the sum of two bits."""

from typing import Literal, cast, get_args

from ...support import InputError, shorten

Rule = Literal["exact", "min-sum"]


def check_rule(rule: str) -> Rule:
    """``rule``, checked to name a check-node rule."""
    if rule not in get_args(Rule):
        raise InputError(
            f"unknown check-node rule {shorten(rule)}: use {' or '.join(get_args(Rule))}"
        )
    return cast(Rule, rule)
