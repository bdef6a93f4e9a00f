from xml.etree import ElementTree

import pytest

from almanac.edition.safe_svg import clean_svg
from almanac.errors import AlmanacError

DRAWING = (
    '<linearGradient id="g" gradientUnits="userSpaceOnUse" x1="0"><stop offset="1"/>'
    '</linearGradient><path id="p" d="M0 0H9" fill="url(#g)" transform="rotate(3)"/>'
    '<use xlink:href="#p" style="stroke:rgb(1,2,3);fill:url(&quot;#g&quot;)"/>'
    '<text x="1">Club</text>'
)


def svg(inner, prolog=""):
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return f'{prolog}<svg {spaces} viewBox="0 0 9 9">{inner}</svg>'.encode()


def elements(content):
    return [(each.tag, each.attrib, each.text) for each in ElementTree.fromstring(content).iter()]


def test_a_plain_drawing_is_kept_as_it_is():
    assert elements(clean_svg(svg(DRAWING), "It")) == elements(svg(DRAWING))


@pytest.mark.parametrize(
    "extra",
    [
        "<script>unwanted()</script>",
        '<g onload="unwanted()"/>',
        '<foreignObject><p xmlns="http://www.w3.org/1999/xhtml">unwanted</p></foreignObject>',
        '<a href="javascript:unwanted()"><rect/></a>',
        '<a><set attributeName="href" to="unwanted"/><animate values="unwanted"/></a>',
        '<image xlink:href="unwanted.png"/>',
        '<image href="data:image/svg+xml,unwanted"/>',
        '<use href="unwanted.svg#a"/>',
        '<filter><feImage href="unwanted.png"/></filter>',
        '<g xml:base="unwanted/" fill="url(unwanted.svg#a)"/>',
        "<g style=\"fill:red;mask:\\75rl('unwanted.png')\"/>",
        "<g style=\"mask:image-set('unwanted.png' 1x)\"/>",
        '<style>@import "unwanted.css";</style>',
        '<style>@im<g/>port "unwanted.css";</style>',
        '<style> <g/>@import "unwanted.css";</style>',
        "<style>@font-face{src:url(unwanted.ttf)} @media all{g{fill:url(unwanted)}}</style>",
        '<?xml-stylesheet href="unwanted.css"?>',
        "<!-- unwanted -->",
        "<metadata>unwanted</metadata><title>unwanted</title><desc>unwanted</desc>",
        '<g xmlns:e="urn:unwanted" e:export-filename="unwanted" aria-label="unwanted"/>',
        '<g id="unwanted">unwanted<g/>unwanted</g>',
        '<g style="display:none"><text>unwanted</text></g><text display="none">unwanted</text>',
        '<style>/* unwanted */ g{/* unwanted */fill:red}</style><g style="/* unwanted */"/>',
    ],
)
def test_scripts_and_outside_references_go_and_the_drawing_stays(extra):
    cleaned = clean_svg(svg(DRAWING + extra), "It")
    assert b"unwanted" not in cleaned
    assert elements(cleaned)[:6] == elements(svg(DRAWING))
    assert clean_svg(cleaned, "It") == cleaned


@pytest.mark.parametrize(
    "inner",
    [
        '<g display="none"><text id="t">Club</text></g><use href="#t"/>',
        '<style>#t{display:inline}</style><text id="t" display="none">Club</text>',
        '<text id="t"><title>Ours</title>Cl<desc/>ub</text><use href="#t"/>',
    ],
)
def test_words_that_are_drawn_stay(inner):
    assert b">Club</text>" in clean_svg(svg(inner), "It")
    assert b'id="t"' in clean_svg(svg(inner), "It")


def test_a_rule_keeps_its_safe_declarations():
    cleaned = clean_svg(svg("<style>.a{fill:red;mask:url(a.png)}</style>"), "It")
    assert b".a{fill:red;}" in cleaned


def test_short_entities_are_written_out():
    cleaned = clean_svg(svg("<text>&a;</text>", '<!DOCTYPE svg [<!ENTITY a "Club">]>'), "It")
    assert b">Club<" in cleaned
    assert b"ENTITY" not in cleaned


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (svg("&a;", '<!DOCTYPE svg [<!ENTITY a SYSTEM "other.txt">]>'), "defines the entity 'a'"),
        (svg("&b;", '<!DOCTYPE svg [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>'), "entity 'b'"),
        (svg('<g id="a"><use href="#a"/></g>'), "over the limit"),
        (svg("<g/>" * 50_000), "over the limit"),
        (svg('<image href="data:image/png;base64,AAAA"/>'), "holds a bitmap that is not a sound"),
        (svg("<g>"), "not a sound"),
    ],
    ids=range(6),
)
def test_what_cannot_be_cleaned_is_refused(content, message):
    with pytest.raises(AlmanacError, match=message):
        clean_svg(content, "It")
