"""Particle density."""

from decimal import Decimal

from classifier.lab.reductions import water
from classifier.lab.reductions.readings import Impossible, Reduced, optional, required
from classifier.lab.sample import Reading
from classifier.numbers import mean, show, to_places
from classifier.text import Text, listed, warning

_USUAL_SPREAD = Decimal("0.05")


def particle_density(readings: list[Reading]) -> Reduced:
    densities = [_flask(reading) for reading in readings]
    each = listed(show(to_places(density, 3)) for density in densities)
    doubts = []
    if max(densities) - min(densities) > _USUAL_SPREAD:
        doubts.append(
            warning(
                "flasks_differ",
                f"The flasks give {each} g/cm³, which is far apart. Check for trapped air.",
                f"土粒子の密度（{each.ja}）のばらつきが大きいです。気泡の残りを確認してください。",
            )
        )
    return Reduced(
        {"rho_s": to_places(mean(densities), 3)},
        Text(f"mean of {each}", f"{each.ja} の平均"),
        doubts,
    )


def _flask(reading: Reading) -> Decimal:
    soil, with_water, with_both = (required(reading, name) for name in ("ms", "ma", "mb"))
    degrees = water.temperature(reading)
    if optional(reading, "temperature_ma") not in (None, degrees):
        flask = required(reading, "mf")
        then = water.density(water.temperature(reading, "temperature_ma"))
        with_water = (with_water - flask) * water.density(degrees) / then + flask
    displaced = soil + with_water - with_both
    if not 0 < displaced < soil:
        masses = f"ms {soil}, ma {show(with_water)}, mb {with_both}"
        raise Impossible(
            reading,
            f"{masses}: mb must lie between ma and ma + ms.",
            f"{masses}: mb は ma と ma + ms の間のはずです。",
        )
    return soil * water.density(degrees) / displaced
