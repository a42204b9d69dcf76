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

sl.bootstrap
blocks = [bytearray(50_000) for _ in range({n_blocks})]
del blocks[:-1]  # The first call finds a large gap in memory, which is then filled.
faults(200)
blocks += [bytearray(50_000) for _ in range({n_blocks})]
print(max(map(faults, [100, 150, 200, 300])))
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="Other allocators differ.")
@pytest.mark.parametrize("n_blocks", [0, 200])
def test_a_fresh_process_does_not_fetch_memory_for_every_chunk(monkeypatch, n_blocks):
    monkeypatch.setenv("SIMLAB_NUMBA", "off")  # Loading it would hide the fault.
    code = COUNT_FAULTS.format(n_blocks=n_blocks)
    found = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True)
    assert int(found.stdout) < 2000  # It would be 5,000 to 20,000.
