"""Says how a sample's mechanical tests were run, for the summary's 試験方法 and 試験条件."""

from classifier.cells import read_text
from classifier.classification.result import Classification
from classifier.lab.methods.triaxial import CONDITION, Triaxial
from classifier.text import Text

_LOADING = {
    "step_loading": Text("step loading", "段階載荷"),
    "constant_strain": Text("constant strain", "定ひずみ速度"),
}


def consolidation_method(result: Classification) -> str | None:
    tests = result.context.tests
    return next((words for test, words in _LOADING.items() if tests and tests.has(test)), None)


def shear_condition(result: Classification) -> str | None:
    """Return UU, CU, CUb or CD."""
    tests = result.context.tests
    for reduction in tests.reductions_of("triaxial") if tests else ():
        if isinstance(reduction, Triaxial):
            return reduction.condition
    return read_text(result.sample.values.get(CONDITION.name)) if result.sample else None
