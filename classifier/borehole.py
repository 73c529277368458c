"""Describes a boring log (柱状図), and where a sample lies in one. Depths are in metres."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from classifier.numbers import EXACT, own_context, show, to_places, trim_zeros
from classifier.text import Text

FULL_DRIVE = Decimal(30)
"""The N-value counts the blows for this many centimetres."""


class Layer(NamedTuple):
    top: Decimal
    bottom: Decimal
    name: str
    """The field name (現場土質名) is kept as it was logged, and may be empty."""


class PenetrationTest(NamedTuple):
    top: Decimal
    blows: Decimal
    centimetres: Decimal

    @property
    def bottom(self) -> Decimal:
        return EXACT.add(self.top, self.centimetres.scaleb(-2, EXACT))

    @property
    def is_refusal(self) -> bool:
        """Return True if the sampler did not move (貫入不能), so that N is at least the blows."""
        return bool(self.blows) and not self.centimetres

    @property
    def n_value(self) -> Decimal:
        if self.is_refusal or not self.blows:
            return self.blows
        return scale_blows(self.blows, self.centimetres)

    @property
    def shown(self) -> Text:
        """Format the result as a log writes it: `8`, `50/12`, 自沈 or 貫入不能."""
        blows = show(self.blows)
        if self.is_refusal:
            return Text(f"{blows}/0 (refusal)", f"{blows}/0（貫入不能）")
        if not self.blows:
            return Text("0 (sank)", "0（自沈）")
        return Text(
            blows if self.centimetres == FULL_DRIVE else f"{blows}/{trim_zeros(self.centimetres):f}"
        )


class WaterLevel(NamedTuple):
    depth: Decimal
    basis: Text
    """The basis says which of the log's water readings was taken."""
    doubt: Text | None = None
    """A doubt ends a sentence about the level, and says why it may not be the water table."""


@dataclass(frozen=True, eq=False)
class BoringLog:
    name: str
    file: str
    layers: tuple[Layer, ...]
    tests: tuple[PenetrationTest, ...]
    water: WaterLevel | None = None
    elevation: Decimal | None = None
    latitude: Decimal | None = None
    longitude: Decimal | None = None
    project: str = ""

    @own_context
    def layer_of(self, top: Decimal, bottom: Decimal | None) -> Layer | None:
        """Return the layer that holds a sample's middle, or the upper one on a boundary."""
        middle = top if bottom is None or bottom < top else (top + bottom) / 2
        return next((each for each in self.layers if each.top <= middle <= each.bottom), None)

    @own_context
    def test_of(self, top: Decimal, bottom: Decimal | None) -> PenetrationTest | None:
        """Return the test that starts at a sample's top, or else the one that overlaps it most."""
        if starting := [each for each in self.tests if each.top == top]:
            return starting[0]
        if bottom is None or bottom <= top:
            return next((each for each in self.tests if each.top < top < each.bottom), None)
        overlaps = {
            each: min(each.bottom, bottom) - max(each.top, top)
            for each in self.tests
            if each.top < bottom and top < each.bottom
        }
        return max(overlaps, key=overlaps.__getitem__, default=None)


class PlaceInLog(NamedTuple):
    """A sample's place has no layer if the sample has no depth, or lies below the log's end."""

    log: BoringLog
    layer: Layer | None
    test: PenetrationTest | None


@own_context
def scale_blows(blows: Decimal, centimetres: Decimal) -> Decimal:
    """Scale the blows of a shorter or longer drive to the full drive, and round them to 0.1."""
    return Decimal(f"{trim_zeros(to_places(blows * FULL_DRIVE / centimetres, 1)):f}")
