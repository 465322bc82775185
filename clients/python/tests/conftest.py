import os
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[3]


@pytest.fixture(autouse=True, scope="session")
def away_from_the_checkout(tmp_path_factory):
    """Runs go under zhat-runs/ in a folder whose name a shell would misread."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ZHAT_HOME", os.environ.get("ZHAT_HOME", str(CHECKOUT)))
        patch.chdir(tmp_path_factory.mktemp("it's a $folder;"))
        yield


@pytest.fixture(scope="session")
def examples():
    return CHECKOUT / "examples"
