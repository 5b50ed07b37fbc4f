"""The explorer: a local page on which to grow codes, decode them and step through the proof.

The page in ``static`` only draws. ``app`` answers its requests from ``facts``, ``measuring`` and
``proof``, which call the library, and ``server`` listens on the loopback interface.
"""
