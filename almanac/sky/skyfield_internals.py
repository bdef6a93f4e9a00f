"""Our only uses of Skyfield's undocumented parts: `_at`, and the attributes of `SpiceKernel`.

Skyfield has no public way to add a kind of body, or to open only some segments of a file.
pyproject.toml bounds its version for that reason, and tests/test_library_internals.py must pass
before the bound is raised.
"""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np
from skyfield.jpllib import SpiceKernel, SPICESegment
from skyfield.vectorlib import VectorFunction

from almanac.vectors import Array


class ComputedVector(VectorFunction):  # type: ignore[misc]
    """A body that Skyfield can observe, whose motion is computed by a function of ours.

    `center` and `target` are NAIF codes. `state` takes Julian dates in TDB, and returns the ICRS
    position in au and the velocity in au a day.
    """

    def __init__(
        self, center: int, target: int, state: Callable[[Array], tuple[Array, Array]]
    ) -> None:
        self.center = center
        self.target = target
        self.state = state

    def _at(self, time: Any) -> tuple[Array, Array, None, None]:
        position_au, velocity_au_d = self.state(np.asarray(time.tdb))
        return position_au, velocity_au_d, None, None


class PartialKernel(SpiceKernel):  # type: ignore[misc]
    """Skyfield's ephemeris, made from some `segments` of a file that jplephem has opened as `spk`.

    `SpiceKernel.__init__` is not called: it would refuse the whole file for one segment of a type
    that Skyfield cannot read, even if no body that we need is in it.
    """

    def __init__(self, path: Path, spk: Any, segments: Iterable[Any]) -> None:
        self.path = str(path)
        self.filename = path.name
        self.spk = spk
        self.segments = [SPICESegment(self, segment) for segment in segments]
