"""A build lets go of what it computed with, so that memory does not grow from year to year."""

import gc

from skyfield.positionlib import Barycentric

import almanac


def positions_in_memory():
    return sum(type(each) is Barycentric for each in gc.get_objects())


def test_a_build_leaves_none_of_skyfields_positions_in_memory(tmp_path):
    gc.collect()
    before = positions_in_memory()
    # A build of data alone makes too few objects to set the command's collector off.
    gc.disable()
    try:
        almanac.build(2027, tmp_path, chapters="sun,planets", formats="data")
        assert positions_in_memory() <= before
    finally:
        gc.enable()
