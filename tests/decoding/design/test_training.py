"""Choosing an ensemble's maps on training frames."""

import numpy as np

from polaraut.decoding import choose_ensemble
from polaraut.decoding.design.training import best_subset


def test_the_maps_are_chosen_together_not_one_by_one():
    def flags(*rows):
        return np.packbits([[int(bit) for bit in row] for row in rows], axis=1)

    # Candidate 0 is the best alone, and 3 would be perfect but misleads; 1 and 2 cover all.
    wrong = flags("100001", "000111", "111000", "011110")
    misleading = flags("000000", "000000", "000000", "011110")
    assert sorted(best_subset(wrong, misleading, 2)) == [1, 2]


def test_a_chosen_ensemble_beats_random_ones_on_other_noise():
    found = choose_ensemble("128:23,112", "aut-sc:4", 3, training_frames=8000, rule="min-sum")
    assert found.gain[1] > 1
    assert found.chosen.block_errors == found.random.block_errors == 2000


def test_maps_chosen_in_fixed_point_do_not_depend_on_the_rule():
    job = {"candidates": 24, "training_frames": 320, "errors": 10}
    exact, min_sum = (
        choose_ensemble("64:15,25", "aut-sc:4,bits=8", 2, rule=rule, **job).ensemble.permutations
        for rule in ("exact", "min-sum")
    )
    assert (exact == min_sum).all()


def test_chosen_maps_keep_the_rule_for_stopping():
    found = choose_ensemble("64:13", "aut-sc:3,agree=2", 2, training_frames=200, errors=20)
    assert found.chosen.decoder == "aut-sc:3,agree=2,chosen"
