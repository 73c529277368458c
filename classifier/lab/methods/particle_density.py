"""Finds the particle density as the mean of the pycnometers, by JIS A 1202."""

from decimal import Decimal

from classifier.fields.field import Field
from classifier.lab import tolerance, water
from classifier.lab.lab_test import (
    Cells,
    LabTest,
    Method,
    Reduction,
    TemplateSheet,
    WorkedLine,
    mean_line,
)
from classifier.lab.readings import (
    MA,
    MB,
    RHO_S,
    TEMPERATURE,
    ImpossibleReading,
    optional_number,
    required_number,
)
from classifier.numbers import mean, show, to_places
from classifier.sample import Reading
from classifier.text import Text, join_list, warning

MS = Field("ms", Text("ms"), unit="g", reserved="ms")
MF = Field("mf", Text("mf"), unit="g", reserved="mf")
TEMPERATURE_MA = Field(
    "temperature_ma", Text("temperature ma", "ma測定時の水温"), unit="°C", sign="not_negative",
    reserved="ma測定時の水温|T'",
)  # fmt: skip
_COLUMNS = MS, MA, MB, TEMPERATURE, Field("rho_w", Text("ρw"), unit="g/cm³"), RHO_S
_USUAL_SPREAD = Decimal("0.05")


def reduce(readings: list[Reading], _: Cells) -> Reduction:
    method = Method("rho_s", "mean", Text("mean of the pycnometers", "各ピクノメーターの平均"))
    reduction = Reduction(methods=[method], columns=_COLUMNS)
    densities = [_add_flask(reduction, number, each) for number, each in enumerate(readings, 1)]
    value = reduction.results["rho_s"] = to_places(mean(densities), 3)
    shown = [to_places(density, 3) for density in densities]
    reduction.working.append(mean_line("ρs", shown, f"{value} g/cm³"))
    each = join_list(map(show, shown))
    reduction.origin = Text(f"mean of {each}", f"{each.ja} の平均")
    if max(densities) - min(densities) > _USUAL_SPREAD:
        reduction.messages.append(
            warning(
                "flasks_differ",
                f"The flasks give {each} g/cm³, which is far apart. Check for trapped air.",
                f"土粒子の密度（{each.ja}）のばらつきが大きいです。気泡の残りを確認してください。",
            )
        )
    return reduction


def _add_flask(reduction: Reduction, number: int, reading: Reading) -> Decimal:
    """Add one flask's row and working, and return its density."""

    def add_line(symbol: str, formula: str, value: str) -> None:
        label = Text(f"{symbol}, flask {number}", f"{symbol}（ピクノメーター {number}）")
        reduction.working.append(WorkedLine(label, formula, value))

    ms, ma, mb = (required_number(reading, field) for field in (MS, MA, MB))
    degrees = water.temperature(reading)
    rho_w, shown_ma = water.density(degrees), ma
    if optional_number(reading, TEMPERATURE_MA) not in (None, degrees):
        empty = required_number(reading, MF)
        then = water.density(water.temperature(reading, TEMPERATURE_MA))
        formula = f"(ma' − mf) ρw/ρw' + mf = ({ma} − {empty})×{rho_w}/{then} + {empty}"
        ma = (ma - empty) * rho_w / then + empty
        shown_ma = to_places(ma, 3)
        add_line("ma", formula, f"{shown_ma} g")
    displaced = ms + ma - mb
    if not 0 < displaced < ms:
        masses = f"ms {ms}, ma {show(ma)}, mb {mb}"
        raise ImpossibleReading(
            reading,
            f"{masses}: mb must lie between ma and ma + ms.",
            f"{masses}: mb は ma と ma + ms の間のはずです。",
        )
    density = ms * rho_w / displaced
    shown = to_places(density, 3)
    formula = f"ms ρw/(ms + ma − mb) = {ms}×{rho_w}/({ms} + {shown_ma} − {mb})"
    add_line("ρs", formula, f"{shown} g/cm³")
    reduction.rows.append(
        {"ms": ms, "ma": shown_ma, "mb": mb, "temperature": degrees, "rho_w": rho_w, "rho_s": shown}
    )
    return density


PARTICLE_DENSITY = LabTest(
    name="particle_density",
    title=Text("particle density", "土粒子の密度試験"),
    required=(MS, MA, MB),
    optional=(TEMPERATURE, MF, TEMPERATURE_MA, RHO_S),
    gives=(RHO_S,),
    reduce=reduce,
    audit=tolerance.within(RHO_S, Decimal("0.005")),
    template=TemplateSheet(
        "土粒子の密度",
        "id ms ma mb temperature mf temperature_ma",
        ("例-3 20.105 151.230 163.825 20 51.420 20", "例-3 19.874 149.876 162.318 21 50.118 20"),
    ),
    decides_class=True,
)
