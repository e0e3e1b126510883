import pytest

from sizewright.explain import allowance


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    """What an explanation says must not depend on how busy the machine is."""
    monkeypatch.setattr(allowance, "LEAST_SECONDS", 60.0)
