"""The example studies that ship with the package."""

import os
from pathlib import Path

from sizewright.errors import InputError, nearest

_PACKAGE = Path(__file__).resolve().parents[1]


def shipped_folder() -> Path:
    """Beside the package in a wheel, and at the top of a checkout."""
    installed = _PACKAGE.parent / "sizewright_studies"
    checkout = _PACKAGE.parents[1] / "studies"
    return installed if installed.is_dir() else checkout


def shipped_studies() -> dict[str, Path]:
    return {path.stem: path for path in sorted(shipped_folder().glob("*.toml"))}


def locate(path: Path) -> Path:
    """The user's own file if there is one; otherwise a bare name such as `reel` means the shipped study."""
    if os.path.isfile(path) or len(path.parts) != 1:  # noqa: PTH113 (never raises)
        return path
    own, shipped = Path(f"{path}.toml"), shipped_studies()
    if not path.suffix and os.path.isfile(own):  # noqa: PTH113
        return own
    if path.name in shipped:
        return shipped[path.name]
    near = nearest(path.stem, shipped, cutoff=0.8)
    if near and not os.path.lexists(path) and not nearest(own.name, map(str, Path().glob("*.toml*")), 0.8):
        raise InputError("there is no such file", f"did you mean the shipped study '{near}'?", file=str(path))
    return path
