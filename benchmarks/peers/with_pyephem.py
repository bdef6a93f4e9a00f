"""PyEphem's way to the Moon's phases: python with_pyephem.py moon-phases FIRST_YEAR LAST_YEAR"""

import sys

import ephem

first, last = int(sys.argv[2]), int(sys.argv[3])
start, stop = ephem.Date((first, 1, 1)), ephem.Date((last + 1, 1, 1))

for following in (
    ephem.next_new_moon,
    ephem.next_first_quarter_moon,
    ephem.next_full_moon,
    ephem.next_last_quarter_moon,
):
    time = following(start)
    while time < stop:
        print(time, following.__name__)
        time = following(time + 1)
