import pytest


@pytest.fixture(autouse=True)
def empty_folder(empty_folder):
    """Automatic here, since Hypothesis refuses a test that asks for a new folder itself."""
