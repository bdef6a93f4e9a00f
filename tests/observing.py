"""Synthetic observations, by ERFA, DE440 and plain geometry. Run this to write `examples/`."""

import json
from pathlib import Path

import erfa
import numpy as np
import oracle
from oracle import jd_of
from scipy.optimize import brentq, newton
from scipy.spatial.transform import Rotation
from typer.testing import CliRunner

from almanac.cli.reduce import app

EXAMPLES = Path(__file__).parent.parent / "examples"
# Near enough for 2020 to 2028, in all but the times of transits, which take UT1 as it is.
DELTA_T_D = 69.1 / 86400
GAUSS = 0.01720209895
PALLAS = {"a": 2.77, "e": 0.23, "i": 34.9, "node": 172.9, "argument": 310.9, "anomaly": 170.0}
PALLAS_JD = 2460900.5


def reduced(*arguments):
    """The JSON of `almanac reduce`, run in this process. AlmanacError passes through."""
    done = CliRunner().invoke(app, [*map(str, arguments), "--json"], catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return json.loads(done.stdout)


def assert_honest(errors, sigmas, within=0.25):
    """Real errors over formal ones should have an rms of 1, and no bias."""
    ratios = np.divide(errors, sigmas)
    assert abs(np.sqrt(np.mean(ratios**2)) - 1) < within
    assert abs(ratios.mean(axis=0)).max() < 3.5 / np.sqrt(len(ratios))


def stamps(jd, unit="s"):
    per_day = {"s": 86400, "ms": 86_400_000, "m": 1440}[unit]
    moments = np.rint((np.asarray(jd) - 2440587.5) * per_day).astype(f"M8[{unit}]")
    return [text.replace("T", " ") for text in moments.astype(str)]


def sixties(degrees, places, hours=False):
    split = erfa.a2tf if hours else erfa.a2af
    signs, parts = split(places, np.radians(np.mod(degrees, 360) if hours else degrees))
    return [
        f"{'' if hours else sign.decode()}{whole} {minutes:02} {seconds:02}.{rest:0{places}}"
        for sign, (whole, minutes, seconds, rest) in zip(signs, parts.tolist(), strict=True)
    ]


def write(path, note="", **columns):
    rows = [columns, *zip(*columns.values(), strict=True)]
    lines = [f"# {line}" for line in note.splitlines()] + [",".join(map(str, row)) for row in rows]
    path.write_text("\n".join(lines) + "\n", "utf-8")
    return path


def sight_line_miss(hour_angle, dec, latitude_deg, y, x, c=0):
    """How far a star is east of the cone that the telescope sweeps, from its axis as a vector."""
    azimuth, altitude = erfa.hd2ae(hour_angle, dec, np.radians(latitude_deg))
    return _east_of_cone(azimuth, altitude, y, x, c)


def _east_of_cone(azimuth, altitude, y, x, c):
    north, east, up = erfa.s2c(azimuth, altitude)
    return east + (north * x - up * y - c) * erfa.DAS2R


def early_s(latitude_deg, dec_deg, lower, y, x, c=0):
    def one(dec, below):
        terms = np.radians(dec), latitude_deg, y, x, c
        return -brentq(lambda h: sight_line_miss(h + np.pi * below, *terms), -0.1, 0.1, xtol=1e-14)

    return np.array(list(map(one, dec_deg, lower))) * 43200 / np.pi


def timed_transit_ut1(hip, lower, after_jd, latitude_deg, longitude_deg, y, x, c=0):
    """When ERFA's observed place, with no air, reaches the wire; and the sidereal time then."""
    star = [each[0] for each in oracle.star_at_2000([hip])]
    site = np.radians(longitude_deg), np.radians(latitude_deg), 0, 0, 0, 0, 0, 0, 0

    def observed(days):
        return erfa.ufunc.atco13(*star, after_jd, days, 0, *site)[:3]

    def miss(days):
        azimuth, zenith, _ = observed(days)
        return _east_of_cone(azimuth, np.pi / 2 - zenith, y, x, c)

    near = (np.pi * lower - observed(0)[2]) % (2 * np.pi) / (2 * np.pi) / 1.0027379
    days = brentq(miss, near - 0.02, near + 0.02, xtol=1e-11)
    sidereal = erfa.gst06a(after_jd, days, after_jd, days + DELTA_T_D)
    return after_jd + days, np.degrees(sidereal) + longitude_deg


def sun_at_noons(days, longitude_deg):
    """The real Sun's right ascension and declination at apparent noon on each date."""
    jd = days + 0.5 - longitude_deg / 360 + DELTA_T_D
    for _ in range(3):
        ra_deg, dec_deg = oracle.equatorial_deg("sun", jd)
        jd = (
            jd
            - oracle.wrap(oracle.sidereal_deg(jd, 86400 * DELTA_T_D) + longitude_deg - ra_deg) / 360
        )
    return ra_deg, dec_deg, 1919.26 / oracle.distance_au("sun", jd)


def ellipse_place(mean, e):
    eccentric = newton(lambda x: x - e * np.sin(x) - mean, mean + e * np.sin(mean), tol=1e-11)
    return np.array([np.cos(eccentric) - e, np.sqrt(1 - e**2) * np.sin(eccentric), 0 * mean]).T


def minor_planet(jd_tt, epoch_jd, a, e, i, node, argument, anomaly, astrometric=False):
    """Right ascension and declination, from elements on the ecliptic of J2000."""
    turn = Rotation.from_euler("ZXZ", [node, i, argument], degrees=True)
    earth, velocity = oracle.barycentric("earth", jd_tt)
    from_sun, delay_d = earth - oracle.barycentric("sun", jd_tt)[0], 0
    for _ in range(3):
        mean = np.radians(anomaly) + GAUSS / a**1.5 * (jd_tt - delay_d - epoch_jd)
        seen = turn.apply(a * ellipse_place(mean, e)) @ erfa.ecm06(erfa.DJ00, 0) - from_sun
        delay_d = erfa.pm(seen) / erfa.DC
    if not astrometric:
        beta = velocity / erfa.DC
        seen = erfa.ab(erfa.pn(seen)[1], beta, 1, np.sqrt(1 - erfa.pm(beta) ** 2))
        seen = erfa.rxp(erfa.pnm06a(jd_tt, 0), seen)
    return np.degrees(erfa.c2s(seen))


def blurred(place_deg, sigma_arcsec, random):
    east, north = random.normal(0, sigma_arcsec / 3600, np.shape(place_deg))
    return np.array([place_deg[0] + east / np.cos(np.radians(place_deg[1])), place_deg[1] + north])


def places_file(path, jd_tt, place_deg, note=""):
    ra, dec = sixties(place_deg[0], 3, hours=True), sixties(place_deg[1], 2)
    return write(path, note, date=stamps(jd_tt - DELTA_T_D), ra=ra, dec=dec)


def spot_on_disc(jd_tt, latitude_deg, longitude_deg, period_d=25.38):
    """West and north in radii, and whether it is in view, by the IAU's pole and meridian.

    The longitude is that of the first date.
    """
    meridian_deg = 84.176 + 14.1844 * (jd_tt[0] - 1 / erfa.DC - erfa.DJ00)
    turned = np.radians(meridian_deg + longitude_deg + 360 / period_d * (jd_tt - jd_tt[0]))
    spot = Rotation.from_euler("ZX", [286.13 + 90, 90 - 63.87], degrees=True).apply(
        erfa.s2c(turned, np.radians(latitude_deg))
    )
    sun = oracle.barycentric("sun", jd_tt)[0] - oracle.barycentric("earth", jd_tt)[0]
    radius_au, to_date = 696_000 / oracle.AU_KM, erfa.pnm06a(jd_tt, 0)
    centre, seen = (erfa.rxp(to_date, each) for each in (sun, sun + radius_au * spot))
    east, north = erfa.tpxev(erfa.pn(seen)[1], erfa.pn(centre)[1])
    size = np.tan(np.arcsin(radius_au / erfa.pm(sun)))
    return -east / size, north / size, erfa.pdp(spot, erfa.pn(-sun)[1]) > 0.25


def spots(random, count, sigma, period_d=lambda latitude: 25.38, every_d=45):
    """Columns for spots that are each followed through one passage."""
    rows = []
    for number in range(count):
        jd = (
            jd_of("2024-01-10")
            + every_d * number
            + np.arange(28)
            + random.integers(540, 900, 28) / 1440
        )
        latitude = random.choice([-1, 1]) * random.uniform(5, 28)
        west, north, seen = spot_on_disc(
            jd + DELTA_T_D, latitude, random.uniform(0, 360), period_d(latitude)
        )
        west, north = random.normal([west, north], sigma).round(5)
        rows += [
            (f"S{number + 1}", *row)
            for row in zip(stamps(jd[seen], "m"), west[seen], north[seen], strict=True)
        ]
    return dict(
        zip(("spot", "date", "west", "north"), map(list, zip(*rows, strict=True)), strict=True)
    )


def _example_transits(random):
    stars = {"Aldebaran": 21421, "Rigel": 24436, "Capella": 24608, "Betelgeuse": 27989}
    stars |= {"Adhara": 33579, "Pollux": 37826, "Regulus": 49669, "Dubhe": 54061, "Kochab": 72607}
    wanted = [(name, False) for name in stars] + [("Dubhe", True), ("Kochab", True)]
    night, site = jd_of("2025-01-15") + 0.5, (40.2072, -8.4264)
    found = []
    for name, lower in wanted:
        jd = timed_transit_ut1(stars[name], lower, night, *site, 12, -20)[0]
        cos_dec = np.cos(oracle.star_at_2000([stars[name]])[1][0])
        found.append((jd + random.normal(0, 0.04 / cos_dec) / 86400, name))
    jd, names = zip(*sorted(found), strict=True)
    note = "Generated: y = 12 and x = -20 arcseconds with noise of 0.04 s at 40.2072 N 8.4264 W."
    date, time = zip(*(text[:-1].split() for text in stamps(jd, "ms")), strict=True)
    write(EXAMPLES / "transit-times.csv", note, star=names, date=date, time=time)


def _example_sun(random):
    days = jd_of("2024-12-10") + np.arange(0, 390, 9) + random.integers(0, 4, 44)
    ra_deg, dec_deg, diameter = sun_at_noons(days, -8.4264)
    ra_deg, dec_deg = blurred([ra_deg, dec_deg], 4, random)
    dec_deg[17] += 5 / 60
    write(
        EXAMPLES / "sun.csv",
        "Generated from DE440 for 8.4264 W with noise of 4 arcseconds and one blunder.",
        date=[text[:10] for text in stamps(days)],
        declination=sixties(dec_deg, 1),
        interval=sixties(ra_deg - 279.45, 2, hours=True),
        diameter=sixties((diameter + random.normal(0, 1, 44)) / 3600, 1),
    )


def _example_orbit(random):
    jd = jd_of("2024-05-01") + DELTA_T_D + np.linspace(0, 730, 12).round()
    place_deg = blurred(oracle.equatorial_deg("mars", jd), 5, random)
    note = "Generated from DE440: apparent places of Mars with noise of 5 arcseconds. Times are UT."
    places_file(EXAMPLES / "orbit-mars.csv", jd, place_deg, note)


def _example_spots(random):
    columns = spots(random, 4, 0.003, lambda b: 360 / (14.4 - 2.8 * np.sin(np.radians(b)) ** 2))
    columns["north"][7] += 0.1
    columns |= {name: [f"{x:.3f}" for x in columns[name]] for name in ("west", "north")}
    note = "Generated from the IAU solar pole with noise of 0.003 radii and one blunder."
    write(EXAMPLES / "sunspots.csv", note, **columns)


if __name__ == "__main__":
    for make in (_example_transits, _example_sun, _example_orbit, _example_spots):
        make(np.random.default_rng(1873))
