"""Reads a log's latitude and longitude, in degrees of today's datum."""

from decimal import Decimal
from xml.etree.ElementTree import Element

from classifier.cells import number_in
from classifier.numbers import own_context, to_places

_TOKYO_DATUM = 0
_PLACES = 7


@own_context
def position(root: Element) -> tuple[Decimal | None, Decimal | None]:
    latitude, longitude = _degrees(root, "緯度", 90), _degrees(root, "経度", 180)
    if not latitude or not longitude:
        return None, None
    if number_in(root.findtext(".//測地系")) == _TOKYO_DATUM:
        latitude, longitude = _from_tokyo_datum(latitude, longitude)
    return to_places(latitude, _PLACES), to_places(longitude, _PLACES)


def _degrees(root: Element, axis: str, most: int) -> Decimal | None:
    degrees, minutes, seconds = (number_in(root.findtext(f".//{axis}_{part}")) for part in "度分秒")
    if degrees is None or minutes is None or seconds is None:
        return None
    is_possible = 0 <= degrees <= most and 0 <= minutes <= 60 and 0 <= seconds <= 60
    return degrees + minutes / 60 + seconds / 3600 if is_possible else None


def _from_tokyo_datum(latitude: Decimal, longitude: Decimal) -> tuple[Decimal, Decimal]:
    """Convert by the usual linear approximation, which is good to about 10 m on the main islands."""
    north = (
        Decimal("0.0046017") - Decimal("0.00010695") * latitude + Decimal("0.000017464") * longitude
    )
    east = (
        Decimal("0.010040") - Decimal("0.000046038") * latitude - Decimal("0.000083043") * longitude
    )
    return latitude + north, longitude + east
