"""Whatever goes wrong, the previous edition stays whole and nothing is left behind."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest
from support import ALMANAC, command, contents, refusal

import almanac

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")
SMALL = ["2027", "--chapters", "explanation"]
# Quick to compute, and yet several seconds' work for each worker.
BUSY = ["2027", "--chapters", "calendar,sun", "--tables", "css"]


@pytest.fixture
def previous(tmp_path):
    almanac.build(2027, tmp_path, chapters="explanation", formats="data", delta_t=1)
    return contents(tmp_path)


def running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def wait_until(condition):
    for _ in range(1200):
        if condition():
            return True
        time.sleep(0.05)
    return False


@pytest.mark.parametrize(
    ("harm", "status", "message"),
    [
        (lambda build, worker: os.killpg(build.pid, signal.SIGINT), 130, ""),
        (lambda build, worker: build.terminate(), 143, ""),
        (lambda build, worker: build.kill(), -9, ""),
        (lambda build, worker: worker.kill(), 2, "worker process was killed"),
    ],
    ids=["ctrl-c", "terminated", "killed", "worker-killed"],
)
def test_a_build_that_is_stopped(tmp_path, previous, harm, status, message):
    words = [*ALMANAC, "build", *BUSY, "-o", tmp_path, "--jobs", "2"]
    build = psutil.Popen(words, stderr=subprocess.PIPE, text=True, start_new_session=True)

    def workers():
        return [child for child in build.children() if "spawn_main" in " ".join(child.cmdline())]

    assert wait_until(lambda: len(workers()) == 2 and workers()[0].cpu_times().user > 0.5)
    family = build.children()
    harm(build, workers()[0])
    errors = build.communicate()[1]
    assert build.returncode == status
    assert message in errors
    assert "Traceback" not in errors
    assert wait_until(lambda: not any(map(running, family)))
    assert contents(tmp_path) == previous


def test_a_full_disk(tmp_path, previous):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    message = refusal("build", *SMALL, "--format=data", "-o", tmp_path, preexec_fn=limit)
    assert "Cannot write" in message
    assert contents(tmp_path) == previous
    assert {path.name for path in tmp_path.iterdir()} == {"2027", "index.html", "almanac-shelf.js"}


def test_a_folder_that_is_not_an_edition_is_never_replaced(tmp_path):
    (tmp_path / "2027").mkdir()
    (tmp_path / "2027/photo.jpg").write_text("mine")
    assert "not an edition" in refusal("build", *SMALL, "-o", tmp_path)
    assert contents(tmp_path) == {"2027/photo.jpg": b"mine"}


def test_an_output_that_cannot_be_a_folder(tmp_path):
    (tmp_path / "file").touch()
    assert "a file is in the way" in refusal("build", *SMALL, "-o", tmp_path / "file")


def test_a_rebuild_drops_its_own_old_files_and_keeps_the_users(tmp_path):
    almanac.build(2027, tmp_path, chapters="sun", formats="data")
    (tmp_path / "2027/data/notes.txt").write_text("mine")
    almanac.build(2027, tmp_path, chapters="explanation", formats="data")
    assert {path.name for path in (tmp_path / "2027/data").iterdir()} == {
        "notes.txt",
        "sidereal-time.csv",
        "datapackage.json",
    }


def test_without_pango_the_site_is_still_built(tmp_path):
    (tmp_path / "weasyprint.py").write_text("raise OSError(\"cannot load library 'pango-1.0-0'\")")
    message = refusal("build", *SMALL, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(tmp_path)})
    assert "Install Pango" in message
    assert ".pdf" not in (tmp_path / "output/2027/index.html").read_text("utf-8")
    (tmp_path / "weasyprint.py").unlink()
    command("render", tmp_path / "output/2027", check=True)
    assert (tmp_path / "output/2027/almanac-2027.pdf").exists()
