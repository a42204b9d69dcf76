"""Building JupyterLite into the site."""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from simlab.course.copies import lessons, write_copies
from tools.lite import runtime

KERNEL = "@jupyterlite/pyodide-kernel-extension:kernel"
SETTINGS = {
    "appName": "simlab",
    "exposeAppInBrowser": True,
    # Readers' copies are stored under this name, so it must never change.
    "contentsStorageName": "simlab chapters",
    "litePluginSettings": {
        KERNEL: {"pyodideUrl": "./pyodide/pyodide.mjs", "disablePyPIFallback": True}
    },
}
OVERRIDES = {
    "@jupyterlab/docmanager-extension:plugin": {"autosave": True, "autosaveInterval": 10},
    "@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"},
}


def build(target: Path) -> None:
    shutil.rmtree(target, ignore_errors=True)
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        write_copies(lessons(), folder / "files")
        settings = {"jupyter-lite-schema-version": 0, "jupyter-config-data": SETTINGS}
        (folder / "jupyter-lite.json").write_text(json.dumps(settings), encoding="utf-8")
        (folder / "overrides.json").write_text(json.dumps(OVERRIDES), encoding="utf-8")
        options = ["--apps=lab", "--no-sourcemaps", "--no-unused-shared-packages"]
        command = [sys.executable, "-m", "jupyterlite_core", "build", f"--output-dir={target}"]
        done = subprocess.run([*command, *options], cwd=folder, capture_output=True, text=True)
        if done.returncode:
            sys.exit(f"JupyterLite could not be built:\n{done.stdout}{done.stderr}")
    runtime.assemble(target / "pyodide")
