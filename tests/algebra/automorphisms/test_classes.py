import numpy as np
import pytest
from hypothesis import given
from strategies import decreasing_codes, seeds

from polaraut.algebra import (
    BLTA,
    AffineMap,
    AutomorphismClasses,
    InputError,
    automorphism_classes,
    export_group,
    parse_code,
)


# Found by decoding random words with a separate, naive SC decoder.
@pytest.mark.parametrize(
    ("name", "min_sum_profile", "min_sum_count", "exact_count"),
    [
        ("256:31,57", (3, 1, 1, 1, 1, 1), 9765, 205065),
        ("128:27", (2, 1, 1, 1, 1, 1), 2205, 6615),
        ("128:23,25", (3, 1, 1, 1, 1), 21, 441),
        ("rm:3,7", (2, 1, 1, 1, 1, 1), 26043255, 78129765),
    ],
)
def test_known_classes(name, min_sum_profile, min_sum_count, exact_count):
    code = parse_code(name)
    min_sum, exact = automorphism_classes(code, "min-sum"), automorphism_classes(code, "exact")
    assert (min_sum.absorbed.profile, min_sum.count) == (min_sum_profile, min_sum_count)
    assert (exact.absorbed, exact.count) == (BLTA.lta(code.n), exact_count)


@given(decreasing_codes(), seeds)
def test_a_representative_is_in_the_coset_and_the_same_for_all_of_it(code, seed):
    classes, rng = automorphism_classes(code, "min-sum"), np.random.default_rng(seed)
    mapping = classes.group.sample(rng)
    representative = classes.representative(mapping)
    assert mapping.inverse @ representative in classes.absorbed
    assert classes.representative(mapping @ classes.absorbed.sample(rng)) == representative


@pytest.mark.parametrize(
    ("group", "absorbed"), [([4], [2, 2]), ([3, 2], [1, 2, 1, 1]), ([2, 1], [2, 1])]
)
def test_listing_and_sampling_give_each_class_once(group, absorbed):
    classes = AutomorphismClasses(BLTA(group), BLTA(absorbed))
    listed = list(classes)
    assert listed[0] == AffineMap.identity(sum(group))
    assert len(listed) == classes.count
    assert set(classes.sample(classes.count, 1)) == set(listed)
    with pytest.raises(InputError, match="distinct classes"):
        classes.sample(classes.count + 1, 1)


def test_bad_input_names_its_cause():
    classes = automorphism_classes("8:3")
    with pytest.raises(InputError, match="not an AffineMap"):
        classes.representative(np.eye(3, dtype=int))
    with pytest.raises(InputError, match="not a Group"):
        export_group("8:3", classes, "gap")
