"""The example studies that ship with the package."""

from pathlib import Path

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
    if path.is_file() or path.suffix or len(path.parts) != 1:
        return path
    own = path.with_suffix(".toml")
    return own if own.is_file() else shipped_studies().get(path.name, path)
