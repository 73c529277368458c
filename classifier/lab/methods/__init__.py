"""Lists the laboratory tests. To add one, write its module in this folder and import it below.

Tests are reduced in this order, so one that needs another's result comes after it. The template's
sheets have the same order.
"""

# ruff: noqa: F401, I001
from classifier.lab.lab_test import LabTest
from classifier.lab.methods.water_content import WATER_CONTENT
from classifier.lab.methods.particle_density import PARTICLE_DENSITY
from classifier.lab.methods.atterberg import LIQUID_LIMIT, PLASTIC_LIMIT
from classifier.lab.methods.sieving import SIEVING
from classifier.lab.methods.hydrometer import HYDROMETER
from classifier.lab.methods.wet_density import WET_DENSITY
from classifier.lab.methods.compaction import COMPACTION, COMPACTION_POINTS
from classifier.lab.methods.step_loading import STEP_LOADING
from classifier.lab.methods.constant_strain import CONSTANT_STRAIN
from classifier.lab.methods.unconfined import UNCONFINED
from classifier.lab.methods.triaxial import TRIAXIAL
from classifier.lab.methods.permeability import PERMEABILITY

LAB_TESTS = {test.name: test for test in globals().values() if isinstance(test, LabTest)}

RESULTS_UNDER_ANY_RULES = frozenset(
    field.name for test in LAB_TESTS.values() if not test.decides_class for field in test.gives
)
