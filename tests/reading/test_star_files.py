"""Each catalogue's way of writing Arcturus must put it where ERFA puts the Hipparcos star."""

import logging

import erfa
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import command, computed

from almanac.errors import AlmanacError
from almanac.reading.starfile import read_stars
from almanac.reading.stars.names import bayer_or_flamsteed
from almanac.settings import read_settings
from almanac.vectors import angles_deg

pytestmark = pytest.mark.filterwarnings("ignore::almanac.errors.AlmanacWarning")
# HIP 69673 in The Hipparcos Catalogue (ESA 1997), at epoch 1991.25.
RA, DEC, PM_RA, PM_DEC = 213.91811403, 19.18726997, -1093.45, -1999.40
COS_DEC = np.cos(np.radians(DEC))


def at(year):
    motion = PM_RA / COS_DEC * erfa.DMAS2R, PM_DEC * erfa.DMAS2R
    start = *np.radians([RA, DEC]), *motion, 0.08885, 0
    return np.degrees(erfa.starpm(*start, *erfa.epj2jd(1991.25), *erfa.epj2jd(year))[:2])


def place(year, between=","):
    return between.join(f"{angle:+.9f}" for angle in at(year))


PM = f"{PM_RA},{PM_DEC}"
SEXAGESIMAL = "14 15 39.672 +19 10 56.67"
VIZIER = f"""#
#   VizieR Astronomical Server vizier.cds.unistra.fr
#Coosys\tJ2000:\teq_FK5 J2000

#RESOURCE=yCat_1311
#Name: I/311
#Coosys\tH_1991.250:\tICRS
#Table\tI_311_hip2:
#Name: I/311/hip2
#Column\t_RAJ2000\t(A12)\tRight ascension (FK5, Equinox=J2000.0) at Epoch=J2000\t[ucd=pos.eq.ra]
#Column\t_DEJ2000\t(A12)\tDeclination (FK5, Equinox=J2000.0) at Epoch=J2000\t[ucd=pos.eq.dec]
#Column\tRArad\t(F12.8)\tRight Ascension in ICRS, Ep=1991.25\t[ucd=pos.eq.ra;meta.main]
#Column\tDErad\t(F12.8)\tDeclination in ICRS, Ep=1991.25\t[ucd=pos.eq.dec;meta.main]
_RAJ2000|_DEJ2000|HIP|RArad|DErad|pmRA|pmDE
"h:m:s"|"d:m:s"| |deg|deg|mas/yr|mas/yr
------|-----|---|---|---|---|---
14 15 39.672|+19 10 56.67| 69673|{RA}|{DEC}|{PM_RA}|{PM_DEC}
"""
SIMBAD = f"""C.D.S.  -  SIMBAD4 rel 1.8

coord 14 13 22 +19 26 31 (FK4, B1950, 1950.0), radius: 2 arcmin
---------

#|identifier|coord1 (FK4,B1950/1950)|coord2 (ICRS,J2000/2000)|pm|plx|Mag g|Mag V|#bib
-|----------|------|------|---|---|---|---|--
1|* alf Boo |14 13 22.8 +19 26 31|{SEXAGESIMAL}|{PM_RA} {PM_DEC}|88.83|~|-0.05|2
2|NAME Lost |No Coord.|No Coord.|  ~   ~ |~|~|~|0
==========================================
"""
BRIGHT_STAR_LINE = (
    "5340 16Alp BooBD+19 2777 124897100944 526".ljust(60)
    + "141106.0+194211141539.7+191057 15.14 69.11-0.04".ljust(88)
    + "-1.093-1.998 +.090-005\n"
)
HYG = (
    "id,hip,hr,bf,proper,ra,dec,dist,pmra,pmdec,rv,mag,bayer,con\n"
    "0,,,,Sol,0.000000,0.000000,0.0000,0,0,0,-26.7,,\n"
    f"1,69673,5340,16Alp Boo,Arcturus,{at(2000)[0] / 15},{at(2000)[1]},11.2575,{PM},0,-0.05,Alp,Boo"
)
MACHINE_READABLE = f"""Title: Some stars
{"=" * 80}
Byte-by-byte Description of file: table1.txt
{"-" * 80}
   Bytes Format Units  Label Explanations
{"-" * 80}
   1- 12 F12.8  deg    RAdeg Right ascension (ICRS)
                             at Ep=1991.25
  14- 24 F11.8  deg    DEdeg Declination (ICRS)
  26- 33 F8.1   0.1mas/yr pmRA Motion
  35- 42 F8.2   mas/yr pmDE  Motion
  44- 48 F5.1   mag    Vmag  ?=-99.0 Magnitude
{"-" * 80}
{RA} {DEC} -10934.5 -1999.40 -99.0
"""
RADIANS = "{:13.10f} {:13.10f}".format(*np.radians([RA, DEC]))
ARCTURUS = {
    "units row": f"ra,dec,pmra,pmdec\ndeg,deg,arcsec/yr,arcsec/yr\n{place(2000)},-1.09345,-1.9994",
    "time": f"ra,dec,pm_ra (s/yr),pm_dec (″/cy)\n{place(2000)},{PM_RA / 15e3 / COS_DEC},-199.94",
    "no cosine": f"ra,dec,pm_ra (without cos δ),pm_dec\n{place(2000)},{PM_RA / COS_DEC},{PM_DEC}",
    "unit ending": f"ra_deg,dec_deg,pm_ra_arcsec_yr,pmdec_mas\n{place(2000)},-1.09345,{PM_DEC}",
    "own list with numbers": f"hip,ra_deg,dec_deg,pm_ra,pm_dec\n69673,{place(2000)},{PM}",
    "epoch in heading": f"RA (J2016.0),Dec (J2016.0),pmra,pmdec\n{place(2016)},{PM}",
    "epoch in title": f"# ICRS, epoch 2010.5\nra,dec,pmra,pmdec\n{place(2010.5)},{PM}",
    "equinox and epoch": f"RA (J2000),Dec (J2000),pmra,pmdec,epoch\n{place(2016)},{PM},2016",
    "units in title": "# RA in hours. Proper motions and parallaxes are in arcsec\n"
    f"ra,dec,pmra,pmdec\n{at(2000)[0] / 15},{at(2000)[1]},-1.09345,-1.9994",
    "one cell": f"name,coordinates,pmra,pmdec\nA,{SEXAGESIMAL},{PM}",
    "Hipparcos": f"HIP,RAICRS,DEICRS,pmRA,pmDE\n69673,{RA},{DEC},{PM}",
    "Hipparcos, lower case": f"hip,raicrs,deicrs,pmra,pmde\n69673,{RA},{DEC},{PM}",
    "Hipparcos, bracketed": f"HIP,RA(ICRS),DE(ICRS),pmRA,pmDE\n69673,{RA},{DEC},{PM}",
    "Hipparcos, computed": f"HIP,_RA.icrs,_DE.icrs,Hpmag,pmRA,pmDE\n69673,{place(2000)},0,{PM}",
    "Hipparcos 2": f"HIP,RArad,DErad,pmRA,pmDE\n69673,{','.join(RADIANS.split())},{PM}",
    "Hipparcos 2 in degrees": f"HIP,RArad,DErad,pmRA,pmDE\n69673,{RA},{DEC},{PM}",
    "hip_main.dat": "H|       69673| |14 15 40.35|+19 11 14.2|-0.05|1|G|"
    f"{RA}|+{DEC}| |  88.85|-1093.45|-1999.40|\n",
    "hip2.dat": f" 69673   5 0 1 {RADIANS}   88.83 -1093.45 -1999.40\n",
    "tyc2.dat": "1472 01436 1| |{:12.8f}|{:12.8f}|-1093.4|-1999.4|\n".format(*at(2000)),
    "Tycho-2": "TYC1,TYC2,TYC3,RAdeg,DEdeg,RAmdeg,DEmdeg,pmRA,pmDE,EpRA-1990\n"
    f"1472,1436,1,{place(1991.7)},{place(2000)},{PM},1.7",
    "Tycho-2, observed": "TYC1,RA(ICRS),DE(ICRS),pmRA,pmDE,EpRA-1990\n"
    f"1472,{place(1992.1)},{PM},2.1",
    "Gaia": f"source_id,ref_epoch,ra,dec,pmra,pmdec\n1,2015.5,{place(2015.5)},{PM}",
    "Gaia DR2": f"designation,ra,dec,pmra,pmdec\nGaia DR2 1,{place(2015.5)},{PM}",
    "Gaia, bare": f"source_id,ra,dec,pmra,pmdec\n1,{place(2016)},{PM}",
    "Gaia at 2000": f"DR3Name,RAJ2000,DEJ2000,pmRA,pmDE\nGaia DR3 1,{place(2000)},{PM}",
    "VizieR": VIZIER,
    "VizieR with tabs": VIZIER.replace("|", "\t"),
    "VizieR, computed": VIZIER.replace("|RArad|DErad", "|x|y").replace("|", ";"),
    "VizieR with many columns": VIZIER.replace("#Table", "#Column\tx\t(I1)\tx\n" * 250 + "#Table"),
    "SIMBAD": SIMBAD,
    "SIMBAD in degrees": SIMBAD.replace(SEXAGESIMAL, place(2000, " ")).replace("|", "\t"),
    "SIMBAD's TAP": f"main_id,ra,dec,pmra,pmdec,plx_value\n* alf Boo,{place(2000)},{PM},88.83",
    "HYG": HYG,
    "machine-readable": MACHINE_READABLE,
}
BRIGHT_STARS = (
    "HR,Name,RAh1900,RAm1900,RAs1900,DE-1900,DEd1900,DEm1900,DEs1900,"
    "RAh,RAm,RAs,DE-,DEd,DEm,DEs,Vmag,pmRA,pmDE,Parallax\n"
    "5340,16Alp Boo,14,11,06.0,+,19,42,11,14,15,39.7,+,19,10,57,-0.04,-1.093,-1.998,+.090\n"
    "92,,,,,,,,,,,,,,,,,,,\n"
    "4825,29Gam Vir,12,36,35.5,-,00,54,03,12,41,39.6,-,01,26,58,3.65,-0.565,+0.012,\n"
    "4826,29Gam Vir,12,36,35.5,-,00,54,03,12,41,39.6,-,01,26,58,3.68,-0.565,+0.012,\n"
    "2,,23,59,56.2,-,01,03,30,00,05,03.8,-,00,30,11,6.29,+0.045,-0.060,\n"
)


def read(folder, text, encoding="utf-8", **options):
    (folder / "stars.txt").write_bytes(text.encode(encoding))
    return read_stars(read_settings({"stars": folder / "stars.txt", **options}))


def error_in_2027_arcsec(stars):
    ours = np.radians(angles_deg(stars.position(sum(erfa.epj2jd(2027)))))[:, 0]
    return erfa.seps(*ours, *np.radians(at(2027))) / erfa.DAS2R


@pytest.mark.parametrize("kind", ARCTURUS)
def test_each_catalogue_puts_arcturus_in_its_place(tmp_path, kind):
    """A wrong epoch would move it by 2.3″ for each year."""
    stars = read(tmp_path, ARCTURUS[kind])
    assert len(stars) == 1
    assert error_in_2027_arcsec(stars) < 0.03


@pytest.mark.parametrize("text", [VIZIER, SIMBAD, MACHINE_READABLE, ARCTURUS["hip2.dat"]])
@pytest.mark.parametrize(("encoding", "line_end"), [("utf-16", "\r\n"), ("utf-8-sig", "\r")])
def test_other_encodings_and_line_ends(tmp_path, text, encoding, line_end):
    assert error_in_2027_arcsec(read(tmp_path, text.replace("\n", line_end), encoding)) < 0.03


@pytest.mark.parametrize("text", [BRIGHT_STARS, BRIGHT_STAR_LINE + "  92 NOVA 1572\n"])
def test_the_bright_star_catalogue_is_of_j2000_and_in_arcseconds(tmp_path, caplog, text):
    with caplog.at_level(logging.INFO, "almanac"):
        stars = read(tmp_path, text)
    assert error_in_2027_arcsec(stars) < 1
    assert (stars.designation[0], stars.name[0]) == ("α Boo", "Arcturus")
    assert stars.parallax_arcsec[0] == 0.09
    assert "skipped 1 row with no position" in caplog.text


@pytest.mark.parametrize(("old", "saved"), [("", ""), ("DE-", "DE_"), (",00,30,", ",0.0,30.0,")])
def test_bright_stars_keep_their_signs_and_are_told_apart(tmp_path, old, saved):
    stars = read(tmp_path, BRIGHT_STARS.replace(old, saved))
    assert stars.designation[1:].tolist() == ["γ Vir (HR 4825)", "γ Vir (HR 4826)", "HR 2"]
    assert stars.dec_deg[3] == pytest.approx(-(30 / 60 + 11 / 3600))


def test_hyg_gives_distances_and_a_row_to_the_sun(tmp_path):
    stars = read(tmp_path, HYG + "\n2,,,,,1.5,2,100000.0,0,0,0,9,Kap-1,Scl")
    assert stars.parallax_arcsec == pytest.approx([0.08883, 0], abs=1e-5)
    assert stars.designation.tolist() == ["α Boo", "κ¹ Scl"]
    assert stars.ra_deg[1] == 22.5


def test_gaia_keeps_its_numbers_whole_and_names_its_band(tmp_path):
    text = "source_id,ra,dec,parallax,phot_g_mean_mag\n6636090334814214529,10.5,5,-0.3,19.76"
    stars = read(tmp_path, text)
    assert stars.designation.tolist() == ["Gaia 6636090334814214529"]
    assert (stars.ra_deg[0], stars.parallax_arcsec[0]) == (10.5, 0)
    table = computed(2027, contents="stars", stars=tmp_path / "stars.txt")["stars"]
    assert [each.heading for each in table.columns if each.name == "magnitude"] == ["*G*"]


def test_a_command_says_once_what_it_took_the_file_to_be(tmp_path):
    (tmp_path / "stars.csv").write_text(ARCTURUS["Hipparcos"])
    words = "2027-2028", "--contents=stars", "--format=data", "--stars=stars.csv", "--jobs=1"
    said = command("build", *words, cwd=tmp_path, check=True).stderr
    assert said.count("1 star of Hipparcos") == said.count("epoch 1991.25") == 1


def test_the_user_may_choose_another_pair(tmp_path):
    stars = read(tmp_path, VIZIER, column=["_RAJ2000=ra", "_DEJ2000=dec"])
    assert stars.epoch_jd[0] == erfa.DJ00
    assert error_in_2027_arcsec(stars) < 0.03


@pytest.mark.parametrize(
    ("written", "printed"),
    [
        ("9Alp CMa", "α CMa"),
        ("Kap1Scl", "κ¹ Scl"),
        ("61    Cyg", "61 Cyg"),
        ("mu. Cep", "μ Cep"),
        ("tet01 Ori C", "θ¹ Ori C"),
        ("MU Cep", "MU Cep"),
        ("NOVA 1572", "NOVA 1572"),
    ],
)
def test_designations(written, printed):
    assert bayer_or_flamsteed(written) == printed


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SIMBAD.replace("ICRS,J2000/2000", "Gal,J2000/2000"), "FK4.*Convert them"),
        ("#|coord1 (Gal,J2000/2000)\n1|015.05 +69.11", "Gal.*not converted"),
        ("#|coord1 (FK5,J2000/1975)\n1|015.05 +69.11", "equinox of 1975"),
        ("# Mean places, equinox B1950.0\nra,dec\n100,5", "B1950.*--frame"),
        ("RA 2027.5,Dec 2027.5\n100,5", "equinox of 2027.5"),
        ("ra,dec,equinox\n100,5,J2000\n100,5,1950", "“1950”.*disagree"),
        ("name,RA (JNow),Dec (JNow)\nA,213.9,19.1", "JNow.*--frame"),
        ("Coordinates are JNow\nname,ra,dec\nA,213.9,19.1", "JNow.*--frame"),
        ("GLON,GLAT\n100,5", "Convert the galactic"),
        ("RA (J2016.0),Dec (J2015.5)\n100,5", "2016.0.*2015.5.*disagree"),
        ("RA (J2016.0),Dec,epoch\n100,5,2000", "row 2.*gives the epoch 2016"),
        ("ra,dec,plx (mas)\ndeg,deg,arcsec\n100,5,0.1", "mas.*arcsec"),
        ("ra,dec\ndeg,km\n100,5", "Give it in deg"),
        ("ra,dec\n12.5,5", "hours or degrees"),
        ("ra,ra,dec\n100,101,5", "could both be ra"),
        ("name,ra,dec\nA,100,5\nB,100,", "row 3.*a value is needed"),
        ("name,ra,dec\nA,,", "no row with a star’s position"),
        (SIMBAD.replace("No Coord.", "14 15 39"), "row 9.*two values"),
        (VIZIER + "\n" + VIZIER.replace("hip2", "hip7p"), "several tables.*--sheet"),
        (MACHINE_READABLE + "(End)", "lacks its rows"),
    ],
)
def test_what_cannot_be_used_is_refused(tmp_path, text, message):
    with pytest.raises(AlmanacError, match=message):
        read(tmp_path, text)


PIECES = [*'\n\t ,;|"#~-+.()[]:/09e\x00é', "1e999", "nan", "deg", "J2016", "mas", "RA", "²", ""]
EDITS = st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(PIECES))
SAMPLES = [*ARCTURUS.values(), BRIGHT_STARS, BRIGHT_STAR_LINE]


@given(text=st.sampled_from(SAMPLES), edits=st.lists(EDITS, min_size=1, max_size=4))
def test_any_damage_gives_stars_or_a_message(tmp_path_factory, text, edits):
    for fraction, length, piece in edits:
        start = int(fraction * len(text))
        text = text[:start] + piece + text[start + length :]
    try:
        stars = read(tmp_path_factory.getbasetemp(), text)
    except AlmanacError as error:
        assert "stars.txt" in str(error)
    else:
        assert np.isfinite(stars.position(erfa.DJ00)).all()
        assert all(stars.designation)
