"""Astronomy Engine's way to a table: python with_astronomy_engine.py TABLE FIRST_YEAR LAST_YEAR"""

import sys

import astronomy

table, first, last = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
start, stop = (astronomy.Time.Make(year, 1, 1, 0, 0, 0) for year in (first, last + 1))

if table == "seasons":
    for year in range(first, last + 1):
        print(astronomy.Seasons(year))
elif table == "moon-phases":
    phase = astronomy.SearchMoonQuarter(start)
    while phase.time.ut < stop.ut:
        print(phase.time, phase.quarter)
        phase = astronomy.NextMoonQuarter(phase)
elif table == "eclipses":
    for search, following in (
        (astronomy.SearchLunarEclipse, astronomy.NextLunarEclipse),
        (astronomy.SearchGlobalSolarEclipse, astronomy.NextGlobalSolarEclipse),
    ):
        eclipse = search(start)
        while eclipse.peak.ut < stop.ut:
            print(eclipse)
            eclipse = following(eclipse.peak)
