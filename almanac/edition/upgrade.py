"""What editions of older formats lack."""

# Older editions were stored before these figures' tables existed, and are printed without them.
LATER_FIGURES = ("eclipse-maps", "libration", "polaris-pages")
