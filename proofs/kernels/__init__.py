"""The hot loops of the checks, compiled by Numba. Tests hold each against a readable twin."""
