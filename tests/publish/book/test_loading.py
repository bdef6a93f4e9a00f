"""Loading WeasyPrint, in an interpreter that has not loaded it yet."""

import json
import subprocess
import sys

import pytest

WATCHED_LOADING = """
import ctypes.util, json
from almanac.publish.book.loading import pdf_error

sought, search = [], ctypes.util.find_library
watcher = ctypes.util.find_library = lambda name: sought.append(name) or search(name)
error = pdf_error()
print(json.dumps([error and str(error), sought, ctypes.util.find_library is watcher]))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="The names are those of Linux.")
def test_libraries_are_sought_by_their_linux_names_alone():
    printed = subprocess.check_output([sys.executable, "-c", WATCHED_LOADING])
    error, sought, is_search_put_back = json.loads(printed)
    assert error is None
    assert {"gobject-2.0", "pango-1.0", "harfbuzz", "fontconfig"} <= set(sought)
    assert not {"libgobject-2.0-0", "pango-1.0-0", "libharfbuzz-0", "fontconfig-1"} & set(sought)
    assert is_search_put_back
