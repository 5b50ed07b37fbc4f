"""Counting the weights of all words of a code: compiled kernels, and the plans that use them."""
