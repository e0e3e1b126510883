"""Print a pin for each runtime dependency, at the lowest version that pyproject.toml allows."""

import re
import sys
import tomllib
from pathlib import Path

_BOUNDED = re.compile(r"(?P<name>[\w.-]+(?:\[[\w,-]+\])?)>=(?P<lowest>[\d.]+)(?:,(?:<|!=)[\d.*]+)*")


def pin(requirement: str) -> str:
    """Any other form is refused, since pip would quietly take the newest version for it."""
    found = _BOUNDED.fullmatch(requirement.replace(" ", ""))
    if not found:
        sys.exit(f"'{requirement}' has no plain lower bound; write it as NAME>=VERSION")
    return f"{found['name']}=={found['lowest']}"


if __name__ == "__main__":
    project = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["project"]
    print("\n".join(map(pin, project["dependencies"])))
