"""Ending a job in a thread once nobody waits for it. Python cannot stop a thread from outside."""

import threading
from concurrent.futures import CancelledError

_thread = threading.local()


def obey(stop: threading.Event) -> None:
    """Let this event end the jobs of the calling thread."""
    _thread.stop = stop


def check_stop() -> None:
    """End the job here if it was abandoned."""
    if (stop := getattr(_thread, "stop", None)) and stop.is_set():
        raise CancelledError
