import pytest

SILTY_SAND = "gravel=2.0 sand=70.0 wl=32.0 wp=27.0"
SANDY_CLAY = "gravel=0.0 sand=30.0 wl=60.0 wp=25.0"


@pytest.mark.parametrize(
    ("sample", "verdicts"),
    [
        (
            SILTY_SAND,
            {
                "agrees": "SF SCs SM SML (SM) ＳＭ sm {SF} [S]",
                "differs": "SC SMH SF-G S-F {S} GF XYZ",
                "observed": "SO SV",
            },
        ),
        ("gravel=2.0 sand=70.0", {"agrees": "SF SCs SM SC SCH"}),
        ("gravel=20.0 sand=50.0", {"agrees": "SFG {SF} ｛ＳＦ｝", "differs": "SF"}),
        ("gravel=2.0 sand=95.0 uc=3.0", {"agrees": "S SP", "differs": "SW"}),
        ("gravel=2.0 sand=95.0", {"agrees": "S SP SW"}),
        (
            SANDY_CLAY,
            {
                "agrees": "CHS CH F FS Cs [CsS] {C}",
                "differs": "MHS CLS CH-S OLS {M} MS",
                "observed": "OHS Pt MK VH1",
            },
        ),
        (SANDY_CLAY + " origin=organic", {"agrees": "OHS OH", "differs": "CHS"}),
        (SANDY_CLAY + " origin=inorganic", {"differs": "OHS Pt"}),
        ("gravel=0.0 sand=30.0 wl=NP", {"agrees": "MS MLS CsS", "differs": "CLS"}),
        ("gravel=0.0 sand=30.0", {"agrees": "FS CsS", "observed": "CLS MHS", "differs": "SF CL-S"}),
        ("fines=80.0 wl=60.0 wp=25.0", {"agrees": "CH CHS CH-SG", "differs": "CHSG"}),
        ("gravel=0 sand=85 fines=15", {"rounding": "S-F", "differs": "SP"}),
        ("gravel=0.0 sand=84.8 fines=15.2", {"differs": "S-F"}),
        ("fines=99.0 wl=50.0 wp=20.0", {"rounding": "CL"}),
        ("gravel=50 sand=60", {"invalid": "GS"}),
        (
            "--standard uscs passing_4.75=100 fines=90.0 wl=40.0 wp=20.0",
            {"agrees": "CL", "differs": "ML"},
        ),
        (
            "--standard aashto fines=55.0 wl=40.0 wp=15.0",
            {"agrees": "A-6 A-6(10)", "differs": "A-4"},
        ),
        (
            "--standard jsf-m111-1989 " + SILTY_SAND,
            {"agrees": "(SM) {SF} SF", "differs": "[S-F]", "observed": "SC"},
        ),
    ],
)
def test_verdicts(soilclass, write, sample, verdicts):
    expected = {
        symbol: verdict for verdict, symbols in verdicts.items() for symbol in symbols.split()
    }
    write("t.csv", "id,reported_symbol\n" + "".join(f"1,{symbol}\n" for symbol in expected))
    finished = soilclass("audit", "t.csv", *sample.split(), "--format", "jsonl")
    assert {r["reported_symbol"]: r["verdict"] for r in finished.records} == expected
    assert finished.status == int(bool({"differs", "invalid"} & verdicts.keys()))


@pytest.mark.parametrize(
    ("symbol", "name", "verdict", "codes"),
    [
        ("SML", "シルト質砂(低液性限界)", "agrees", []),
        ("SM", "粘土質砂", "agrees", ["name_mismatch"]),
        ("SF-G", "礫混り細粒分質砂", "differs", []),
        ("", "細粒分質砂", "agrees", []),
        ("－", "", "unlabelled", []),
    ],
)
def test_names(soilclass, symbol, name, verdict, codes):
    pairs = *SILTY_SAND.split(), f"reported_symbol={symbol}", f"reported_name={name}"
    [record] = soilclass("audit", *pairs, "--format", "jsonl").records
    assert (record["verdict"], [message["code"] for message in record["messages"]]) == (
        verdict,
        codes,
    )


def test_the_table_lists_findings_and_then_counts(soilclass, borehole):
    finished = soilclass("audit", borehole)
    assert finished.status == 1
    assert "needs Ip ≥ A-line (off by 0.285)" in finished.out
    assert finished.out.index("P-4") < finished.out.index("agrees")
    assert "P-5" not in finished.out
