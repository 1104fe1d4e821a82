import os
import signal
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
pytest.register_assert_rewrite("support")
os.environ.setdefault("MPLBACKEND", "Agg")
# A shell makes a job in the background ignore Ctrl-C, which these tests send.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def instances():
    """The public formulas, graphs and knapsacks, which may not be copied into the project."""
    beside = Path(__file__).resolve().parents[2] / "shared" / "instances"
    folder = Path(os.environ.get("ONELL_INSTANCES", beside))
    if not (folder / "expected.csv").exists():
        pytest.skip("the public instance files are not here; ONELL_INSTANCES names their folder")
    return folder


@pytest.fixture
def out(tmp_path):
    """A place for a results file."""
    return tmp_path / "runs.csv"


@pytest.fixture
def ax():
    return pytest.importorskip("matplotlib.figure").Figure().add_subplot()


@pytest.fixture
def capped():
    """Arguments for subprocess.run that give the child 1.5 GB and two minutes."""
    if sys.platform != "linux" or "ASAN_OPTIONS" in os.environ:
        pytest.skip("address space can be capped only on Linux, and not under AddressSanitizer")
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (1500 << 20, 1500 << 20))

    return {"preexec_fn": cap, "timeout": 120, "env": os.environ | {"OPENBLAS_NUM_THREADS": "1"}}
