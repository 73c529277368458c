"""Samples a second, side by side on the same samples."""

import time
from collections import Counter
from collections.abc import Callable

import zen
from geolysis.soil_classifier import create_uscs_classifier
from tabulate import tabulate

from benchmarks import rivals
from benchmarks.samples import Sample, varied
from classifier import load_standard

_COUNT, _ROUNDS = 10_000, 7
Contender = Callable[[Sample], object]


def run() -> None:
    _jgs(list(varied(_COUNT)))
    print()
    _uscs([_for_uscs(sample) for sample in varied(_COUNT // 4)])


def _jgs(samples: list[Sample]) -> None:
    jgs = load_standard("jgs0051")
    engine = zen.ZenEngine(
        {"loader": {"type": "static", "content": {"jgs": rivals.decision_table()}}}
    )
    for sample in samples:
        answers = {
            (jgs.classify(sample).levels["minor"] or {})["symbol"],
            engine.evaluate("jgs", sample)["result"]["symbol"],
            engine.evaluate("jgs", sample, {"trace": True})["result"]["symbol"],
            rivals.if_else(sample),
        }
        if len(answers) > 1:
            raise SystemExit(f"The contenders disagree on {sample}: {answers}")
    print(f"All agree on the minor class of {len(samples)} samples.")
    contenders: dict[str, Contender] = {
        "zen-engine, traced": lambda each: engine.evaluate("jgs", each, {"trace": True}),
        "zen-engine, untraced": lambda each: engine.evaluate("jgs", each),
        "soilclass": lambda each: jgs.classify(each).symbol,
        "soilclass, with the whole record in words": lambda each: jgs.classify(each).to_dict(),
        "plain if/else": rivals.if_else,
    }
    _race(contenders, samples)
    fresh, start = load_standard("jgs0051"), time.perf_counter()
    for sample in samples:
        fresh.classify(sample)
    rate = len(samples) / (time.perf_counter() - start)
    print(f"soilclass on its first pass, while it builds its tree: {rate:,.0f} samples/s")


def _for_uscs(sample: Sample) -> Sample:
    sizes = {
        "d10": 0.1,
        "d30": round(0.1 * sample["uc"] ** 0.6, 3),
        "d60": round(0.1 * sample["uc"], 2),
    }
    same = {name: sample[name] for name in ("fines", "wl", "wp")}
    return {"astm_gravel": sample["gravel"], "astm_sand": sample["sand"]} | same | sizes


def _geolysis(sample: Sample) -> str:
    names = "wl", "wp", "fines", "astm_sand", "d10", "d30", "d60"
    return str(create_uscs_classifier(*(sample[name] for name in names)).classify().symbol)


def _uscs(samples: list[Sample]) -> None:
    uscs = load_standard("uscs")
    pairs = Counter((uscs.classify(each).symbol or "", _geolysis(each)) for each in samples)
    # It writes a dual symbol's halves in either order.
    differing = {
        pair: n for pair, n in pairs.items() if len({frozenset(s.split("-")) for s in pair}) > 1
    }
    print(f"geolysis agrees on {len(samples) - sum(differing.values())} of {len(samples)} samples.")
    for (ours, theirs), count in sorted(differing.items()):
        print(f"  {count}: {ours} here, {theirs} there")
    _race(
        {"geolysis": _geolysis, "soilclass uscs": lambda each: uscs.classify(each).symbol}, samples
    )


def _race(contenders: dict[str, Contender], samples: list[Sample]) -> None:
    """They take turns, so that a busy moment does not fall on one alone. The best round counts."""
    rates = dict.fromkeys(contenders, 0.0)
    for _ in range(_ROUNDS):
        for name, contender in contenders.items():
            start = time.perf_counter()
            for sample in samples:
                contender(sample)
            rates[name] = max(rates[name], len(samples) / (time.perf_counter() - start))
    first = next(iter(rates))
    rows = [[name, f"{rate:,.0f}", f"{rate / rates[first]:.2f}"] for name, rate in rates.items()]
    print(tabulate(rows, ["contender", "samples/s", f"ratio to {first}"], disable_numparse=True))
