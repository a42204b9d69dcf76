"""A bootstrap reuses its memory. Page faults are counted, so nothing here is timed."""

import platform
import subprocess
import sys

import pytest

COUNT_FAULTS = """
import resource
import numpy as np
import simlab as sl

def faults(n):
    before = resource.getrusage(resource.RUSAGE_SELF).ru_minflt
    sl.bootstrap(np.random.default_rng(0).normal(size=n), statistic=np.std, rng=1)
    return resource.getrusage(resource.RUSAGE_SELF).ru_minflt - before

faults(200)
print(max(map(faults, [100, 150, 200, 300])))
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="Other allocators differ.")
def test_a_fresh_process_does_not_fetch_memory_for_every_chunk(monkeypatch):
    monkeypatch.setenv("SIMLAB_NUMBA", "off")  # Loading it would hide the fault.
    found = subprocess.run([sys.executable, "-c", COUNT_FAULTS], capture_output=True, check=True)
    assert int(found.stdout) < 2000  # It would be 5,000 to 20,000.
