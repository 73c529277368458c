"""-1 means "not obtained" in any spelling, and spoils no other element."""

import pytest
from builders import data_sheet, tags

pytestmark = pytest.mark.parametrize("mark", ["-1", "-1.00", " －1.0 "])


@pytest.fixture
def reduce(soilclass, write):
    """Returns the sheet's one record, once `classify` and `audit` have found nothing wrong either."""

    def run(kind, body):
        sheet = write("TEST/BRG0001/TS001001.XML", data_sheet(kind, body))
        for command in ("classify", "audit", "reduce"):
            # A sample with a class is spared the search for candidates.
            done = soilclass(command, sheet, "origin=peat", "--format", "jsonl")
            (record,) = done.records
            assert done.status == 0
            assert [each for each in record["messages"] if each["level"] != "note"] == []
        return record

    return run


@pytest.mark.parametrize("mass", ["ma", "mb", "mc"])
@pytest.mark.parametrize(("written", "mean"), [("30.0", 27.5), ("", 25)])
def test_a_tin_without_a_mass_counts_by_its_written_w_or_not_at_all(
    reduce, mark, mass, written, mean
):
    tins = {"ma": 60, "mb": 50, "mc": 10}, {"ma": 62, "mb": 50, "mc": 10, "w": written, mass: mark}
    body = "".join(tags(サンプル=tags(**tin)) for tin in tins)
    assert reduce("土の含水比試験", body)["results"] == {"w": mean}


@pytest.mark.parametrize("element", ["液性限界試験_ma", "液性限界試験_mc", "液性限界試験_w"])
def test_a_trial_of_the_liquid_limit(reduce, mark, element):
    def trial(blows, w, **changed):
        masses = {"液性限界試験_ma": 110 + w, "液性限界試験_mb": 110, "液性限界試験_mc": 10}
        cells = {"落下回数": blows, **masses, "液性限界試験_w": w, **changed}
        return tags(液性限界試験=tags(**cells))

    body = trial(5, 50) + trial(25, 45, **{element: mark}) + trial(125, 40) + trial(mark, 99)
    record = reduce("土の液性限界塑性限界試験", body)
    assert (record["results"], len(record["rows"])) == ({"wl": 45}, 3)


def test_a_flask_without_a_mass_is_left_out(reduce, mark):
    def flask(ms):
        masses = tags(蒸留水_ピクノメーター質量=150, 試料_蒸留水_ピクノメーター質量=167)
        others = tags(炉乾燥質量=tags(炉乾燥質量ms=ms), mb時の温度=20, ma時の蒸留水の温度=mark)
        return tags(サンプル=masses + others)

    assert reduce("土粒子の密度試験", flask(27) + flask(mark))["results"] == {"rho_s": 2.695}


def test_a_specimen_without_a_mean_height_has_the_mean_of_its_heights(reduce, mark):
    size = tags(平均直径=5, 平均高さ=mark, 高さ=9.9) + tags(高さ=10.1) + tags(高さ=mark)
    steps = ((0, 0), (0.2, 150), (0.4, 204.5), (mark, mark), (0.8, 170))
    rows = "".join(tags(軸圧縮過程=tags(圧縮量=d, 圧縮力=force)) for d, force in steps)
    record = reduce("土の一軸圧縮試験", tags(供試体=tags(初期状態=size) + rows))
    assert (record["results"]["qu"], record["results"]["failure_strain"]) == (100, 4)


def test_a_pore_pressure_may_be_minus_one_but_a_height_may_not(reduce, mark):
    def specimen(pressure):
        size = tags(
            初期状態_平均高さ=mark, 初期状態_高さ=10, 初期状態_平均直径=5, 初期状態_体積=mark
        )
        steps = ((0, 0), (0.4, 2 * pressure), (0.8, pressure))
        rows = "".join(tags(軸圧縮過程=tags(軸変位量=d, 軸圧縮力=f, ue=mark)) for d, f in steps)
        changes = tags(圧密後=tags(圧密後_軸変位量=mark, 圧密後_体積変化量=mark))
        return tags(供試体=tags(試験条件=tags(圧密応力=pressure), 初期状態=size) + changes + rows)

    rows = reduce("土の三軸圧縮試験UU_CU_CUb_CD", "".join(map(specimen, (50, 100, 200))))["rows"]
    assert [(row["strain"], row["excess_pressure"]) for row in rows] == [(4, -1)] * 3


@pytest.mark.parametrize(
    ("subsample", "size", "missing"),
    [(None, 0.425, "subsample_mass is missing"), (50, None, "size is missing")],
)
def test_sieving_is_never_worked_out_around_a_mark(
    soilclass, write, mark, subsample, size, missing
):
    def sieve(size, retained):
        cells = tags(通過分分析_ふるい=size, 通過分分析_残留試料質量=retained)
        return tags(通過分分析_ふるい分析=cells)

    masses = tags(全試料_炉乾燥質量=500, 通過分分析試料_沈降分析試料の炉乾燥質量=subsample or mark)
    body = masses + sieve(size or mark, 20) + sieve(0.075, 25)
    sheet = write("TEST/BRG0001/TS001001.XML", data_sheet("土の粒度試験", body))
    (record,) = soilclass("reduce", sheet, "--format", "jsonl").records
    assert record["results"] == {}
    assert missing in record["messages"][0]["text"]
