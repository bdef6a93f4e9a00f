"""Runs the command in a process of its own, without the two seconds that its imports take.

One server imports the program and its libraries, and each run is a fork of that server. The run
has its own folder, environment, output and exit status, and shares no state with another.
"""

import multiprocessing
import os
import subprocess
import sys
import tempfile
from functools import cache
from multiprocessing import forkserver
from pathlib import Path
from unittest.mock import patch

# Elsewhere there is no fork, or the system's libraries do not survive one.
CAN_FORK = sys.platform == "linux"


@cache
def _context():
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["fork_server"])
    # The server does not inherit `sys.path`, and says nothing of a module that it cannot find.
    with patch.dict(os.environ, PYTHONPATH=os.pathsep.join(sys.path)):
        forkserver.ensure_running()
    return context


def run_forked(arguments, cwd=None):
    """Return what `subprocess.run` would for `almanac ARGUMENTS`, with its output as text."""
    with tempfile.TemporaryDirectory() as scratch:
        outputs = [Path(scratch, name) for name in ("stdout", "stderr")]
        setting = (arguments, cwd or Path.cwd(), dict(os.environ), outputs)
        process = _context().Process(target=_main, args=setting)
        process.start()
        process.join()
        texts = [path.read_text("utf-8") for path in outputs]
    return subprocess.CompletedProcess(arguments, process.exitcode, *texts)


def _main(arguments, cwd, environment, outputs):
    from almanac.cli import main

    assert "fork_server" in sys.modules
    for descriptor, path in enumerate(outputs, 1):
        with path.open("wb") as file:
            os.dup2(file.fileno(), descriptor)
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(environment)
    sys.argv[1:] = arguments
    main()
