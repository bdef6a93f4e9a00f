"""The satellites' names, which the tables and the diagram share."""

from almanac.i18n import N_

SATELLITES = {
    "io": N_("Io"),
    "europa": N_("Europa"),
    "ganymede": N_("Ganymede"),
    "callisto": N_("Callisto"),
}
