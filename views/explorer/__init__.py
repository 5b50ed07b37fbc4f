"""The explorer: a local page on which to grow codes, decode them and step through the proof.

The page in ``static`` only draws. ``app`` answers its requests from ``facts``, ``measuring`` and
``proof``, which call the library, and ``server`` listens on the loopback interface.
"""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from .server import HOST as HOST, open_server as open_server, page_query as page_query
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
