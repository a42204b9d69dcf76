"""Check that a student's install needs no compiler, on each platform and Python that we name."""

import itertools
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import run

PYTHONS = ["3.11", "3.12", "3.13", "3.14"]
PLATFORMS = [
    *("x86_64-manylinux_2_28", "aarch64-manylinux_2_28"),
    *("x86_64-apple-darwin", "aarch64-apple-darwin"),
    *("x86_64-pc-windows-msvc", "aarch64-pc-windows-msvc"),
]
UNSUPPORTED = {("aarch64-pc-windows-msvc", "3.11")}  # PyYAML has no wheel there.


def fault(platform: str, python: str) -> str:
    """Why the pins do not resolve to wheels there, or nothing if they do."""
    command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", "--quiet"]
    command += [f"--extra={extra}" for extra in run.FOR_A_LAB]
    command += ["--constraints=constraints.txt", "--only-binary=:all:"]
    command += [f"--python-platform={platform}", f"--python-version={python}"]
    settings = os.environ | {"MACOSX_DEPLOYMENT_TARGET": "13.0"}
    done = subprocess.run(command, cwd=run.ROOT, env=settings, capture_output=True, text=True)
    return (done.stderr or "uv failed") if done.returncode else ""


def main() -> int:
    machines = [pair for pair in itertools.product(PLATFORMS, PYTHONS) if pair not in UNSUPPORTED]
    with ThreadPoolExecutor(8) as pool:  # Each mostly waits for the network.
        faults = list(pool.map(lambda machine: fault(*machine), machines))
    for (platform, python), found in zip(machines, faults, strict=True):
        print(f"{platform}, Python {python}: {found or 'all wheels'}")
    return int(any(faults))


if __name__ == "__main__":
    sys.exit(main())
