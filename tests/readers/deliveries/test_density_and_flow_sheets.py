from decimal import Decimal

import pytest
from builders import data_sheet, tags
from lab_runs import outcome_of

from classifier import read_samples


@pytest.fixture
def reduced(write):
    def read(title, body):
        (sample,) = read_samples(write("TEST/BRG0001/TS001001.XML", data_sheet(title, body)))
        found = outcome_of(sample.runs[0], sample.values)
        return found, [str(each.text) for each in found.audit()]

    return read


@pytest.mark.parametrize("written", ["1.00E-4", "1.00E-2"])
def test_permeability_in_either_unit_and_with_an_unused_block(reduced, written):
    run = "<t2-t1>100</t2-t1>" + tags(
        定水位=tags(h="20", Q="100"), 変水位=tags(h1="0", h2="-1"), 測定時の水温="15", k15=written
    )
    size = tags(供試体寸法_断面積="50", 供試体寸法_長さ="10")
    found, flags = reduced("土の透水試験", tags(供試体寸法=size, 測定=run, 代表値k15=written))
    assert found.reduction.results == found.run.reported == {"k15": Decimal("1e-4")}
    assert flags == []


def test_wet_density_from_callipers_or_a_volume(reduced):
    callipers = tags(上部直径="4.9", 下部直径="5.1", 高さ="8")
    specimens = (
        tags(供試体の質量="314.16", 供試体体積ノギス法=callipers, 試験結果=tags(湿潤密度="2.100")),
        tags(供試体の質量="180", 供試体体積パラフィン法=tags(供試体体積パラフィン法_体積="100")),
        tags(供試体の質量=""),
    )
    found, flags = reduced("土の湿潤密度試験", "".join(tags(供試体=each) for each in specimens))
    assert found.reduction.results == {"rho_t": Decimal("1.9")}
    assert flags == ["供試体[1]: rho_t is reported as 2.100, but is 2.000 by the readings."]


def test_compaction_goes_by_the_tins_and_not_by_what_is_written(reduced):
    tin = tags(ma="120", mb="110", mc="10", w="12.0")
    points = (
        tags(試料_モールド質量="5650", 平均含水比="12.0", 含水比=tin),
        tags(試料_モールド質量="5840", 平均含水比="15.0", 乾燥密度="1.600"),
        tags(試料_モールド質量="5800", 含水比=tags(w="20.0")),
    )
    body = tags(モールド=tags(モールド容量="1000", モールド質量="4000"))
    body += "".join(tags(測定=each) for each in points) + tags(試験結果=tags(最大乾燥密度="1.700"))
    found, flags = reduced("突固めによる土の締固め試験", body)
    assert found.reduction.results == {"rho_d_max": Decimal("1.6"), "w_opt": 15}
    assert [each.text for each in found.messages if each.level == "warning"] == [
        "測定[1]: w is written as 12.0, but the masses give 10.00, which is used."
    ]
    assert flags == [
        "測定[1]: w is reported as 12.0, but is 10.0 by the readings.",
        "rho_d_max is reported as 1.700, but is 1.600 by the readings.",
    ]
