"""The symmetries of polar codes."""

from .moved import keep_old_modules

keep_old_modules()
