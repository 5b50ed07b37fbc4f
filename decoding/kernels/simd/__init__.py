"""Vectors and pointers for the kernels. No other folder emits LLVM code."""

from typing import TYPE_CHECKING

from ....support import attach

if TYPE_CHECKING:
    from .elementary import (
        exponential_parts as exponential_parts,
        log_one_plus_ratio as log_one_plus_ratio,
        logarithm as logarithm,
        polynomial as polynomial,
        sine_and_cosine as sine_and_cosine,
    )
    from .memory import (
        Llrs as Llrs,
        Pointer as Pointer,
        Words as Words,
        aligned as aligned,
        as_float_octets as as_float_octets,
        as_float_vectors as as_float_vectors,
        as_floats as as_floats,
        as_int_octets as as_int_octets,
        as_int_vectors as as_int_vectors,
        as_ints as as_ints,
        as_longs as as_longs,
        as_short_vectors as as_short_vectors,
        as_words as as_words,
        four_columns as four_columns,
        gathered as gathered,
        items as items,
        prefetch as prefetch,
    )
    from .scalars import count_ones as count_ones, lowest_one as lowest_one, split_mix as split_mix
    from .vectors import (
        ALL_LANES as ALL_LANES,
        LANES as LANES,
        SIGN as SIGN,
        Floats as Floats,
        Ints as Ints,
        bit_pattern as bit_pattern,
        filled as filled,
        from_bit_pattern as from_bit_pattern,
        lane_numbers as lane_numbers,
        least_lane as least_lane,
        magnitude as magnitude,
        maximum as maximum,
        minimum as minimum,
        multiply_add as multiply_add,
        packed as packed,
        permuted as permuted,
        square_root as square_root,
        to_float as to_float,
        where as where,
    )
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
