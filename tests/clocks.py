"""Time in tests: a clock that a test sets, and waiting for what another process does."""

import time


class FakeClock:
    """It stands in for the module ``time``. Each reading moves it on by ``step`` seconds."""

    def __init__(self, step):
        self.now, self._step = 0.0, step

    def monotonic(self):
        self.now += self._step
        return self.now

    perf_counter = monotonic


def wait_until(condition, what):
    """Poll until the condition holds. The limit only guards against a hang."""
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline, f"waited in vain until {what}"
        time.sleep(0.02)
