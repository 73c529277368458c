"""Each check of a reported figure passes just within its allowance, and fires just beyond it."""

import pytest
from builders import data_sheet, tags


@pytest.fixture
def findings(soilclass):
    def run(*inputs):
        (record,) = soilclass("audit", *inputs, "--format", "jsonl").records
        return [each["text"] for each in record["messages"] if each["code"] == "does_not_follow"]

    return run


@pytest.mark.parametrize(("reported", "is_flagged"), [("2.700", 0), ("2.701", 1), ("2.689", 1)])
def test_particle_density(findings, write, reported, is_flagged):
    flask = tags(
        炉乾燥質量=tags(炉乾燥質量ms=27),
        蒸留水_ピクノメーター質量=150,
        試料_蒸留水_ピクノメーター質量=167,
        mb時の温度=20,
    )
    sheet = data_sheet("土粒子の密度試験", tags(サンプル=flask, 土粒子密度の平均値=reported))
    text = f"rho_s is reported as {reported}, but is 2.695 by the readings."
    assert findings(write("1.XML", sheet)) == [f"1.XML: {text}"] * is_flagged
    table = write("t.csv", "id,ms,ma,mb,temperature\nA,27,150,167,20\n")
    assert findings(table, f"rho_s={reported}") == [text] * is_flagged


@pytest.mark.parametrize(("reported", "is_flagged"), [("55.6", 0), ("55.7", 1), ("54.5", 1)])
def test_hydrometer_passing(findings, write, reported, is_flagged):
    sieve = tags(残留分分析=tags(残留分分析_ふるい=2, 残留分分析_残留試料質量=40))
    row = tags(
        経過時間=1, 浮ひょう小数読="0200", 測定時水温=20, 有効深=130, 通過質量百分率=reported
    )
    body = sieve + tags(
        全試料_炉乾燥質量=200,
        通過分分析試料_沈降分析試料の炉乾燥質量=50,
        メニスカス補正値="0.0005",
        通過分分析_一般情報=tags(土粒子密度=2.65),
        通過分分析_沈降分析=row,
    )
    text = f"1.XML: passing_0.0491 is reported as {reported}, but is 55.1 by the readings."
    assert findings(write("1.XML", data_sheet("土の粒度試験", body))) == [text] * is_flagged


@pytest.mark.parametrize("has_curve", [True, False])
@pytest.mark.parametrize(("reported", "is_flagged"), [("4.2", 0), ("4.5", 1), ("3.5", 1)])
def test_uc_against_the_reported_sizes(findings, reported, is_flagged, has_curve):
    curve = ["passing_0.075=2", "passing_0.2=10", "passing_0.8=60", "passing_2=100"]
    pairs = ["gravel=0", "sand=98", "d10=0.200", "d60=0.800"]
    text = f"uc is reported as {reported}, but is 4 by D60/D10."
    assert findings(*pairs, *curve * has_curve, f"uc={reported}") == [text] * is_flagged
