import os
import signal
from concurrent.futures.process import BrokenProcessPool

import pytest

import paramcad
from paramcad import parallel


@pytest.mark.parametrize("forked", [True, False])
def test_isolated_work_returns_raises_or_crashes_alone(forked, monkeypatch):
    if not forked:
        monkeypatch.setattr(parallel, "_can_fork", lambda: False)
    assert parallel.isolated(divmod, 7, 2) == (3, 1) and parallel.isolated(os.getpid) != os.getpid()
    with pytest.raises(paramcad.DesignError, match=r"absent\.toml"):
        parallel.isolated(paramcad.load, "absent.toml")
    with pytest.raises(BrokenProcessPool):
        parallel.isolated(signal.raise_signal, signal.SIGSEGV)
