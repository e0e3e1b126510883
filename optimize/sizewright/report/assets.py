"""The scripts and styles that go into a page, and the policy that lets only them run."""

import base64
import functools
import hashlib
import re
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

_FOLDER = Path(__file__).parent
_STYLES = ("base", "verdict", "front", "design", "explorer")
_IMPORT = re.compile(r'^import [^;]* from "\./(\w+\.js)";\n', re.MULTILINE)
_KINDS = re.compile(r"\.register\(\[(?P<first>[\w$]+)\(\)(?P<others>(?:,[\w$]+\(\))+)\]\)")


@dataclass(frozen=True)
class Assets:
    plotly: str
    script: str
    style: str

    def policy(self, served: bool) -> str:
        """Nothing is loaded from anywhere, and only a `served` page may talk to its own server."""
        return "; ".join(
            [
                "default-src 'none'",
                f"script-src {_digest(self.plotly)} {_digest(self.script)}",
                # plotly writes styles of its own. With no source allowed, a style can fetch nothing.
                "style-src 'unsafe-inline'",
                "img-src data:",
                f"connect-src {'self' if served else 'none'!r}",
                "base-uri 'none'",
                "form-action 'none'",
            ]
        )


@functools.cache
def assets() -> Assets:
    style = "\n".join((_FOLDER / "styles" / f"{name}.css").read_text("utf-8") for name in _STYLES)
    return Assets(_plotly(), _bundled("main.js", set()), style)


def _plotly() -> str:
    """Read from the package's data, since importing plotly is slow."""
    package = find_spec("plotly")
    assert package and package.origin
    return _lean((Path(package.origin).parent / "package_data" / "plotly.min.js").read_text("utf-8"))


def _lean(plotly: str) -> str:
    """Start only scatter plots, which are built in, and bars. Maps, 3D and the rest double the time to open.

    The bundle ends with a list of the kinds of plot, bars first. One that is built otherwise is left whole.
    """
    kinds = _KINDS.search(plotly, max(plotly.rfind(".register(["), 0))
    defined = plotly.find(f"var {kinds['first']}=") if kinds else -1
    if not kinds or defined < 0 or 'name:"bar"' not in plotly[max(defined - 1000, 0) : defined]:
        return plotly
    return plotly[: kinds.start("others")] + plotly[kinds.end("others") :]


def _bundled(name: str, seen: set[str]) -> str:
    """A module after all that it imports, as one script. Their top-level names must therefore differ."""
    if name in seen:
        return ""
    seen.add(name)
    text = (_FOLDER / "scripts" / name).read_text("utf-8")
    imported = "".join(_bundled(each, seen) for each in _IMPORT.findall(text))
    return imported + re.sub(r"^export ", "", _IMPORT.sub("", text), flags=re.MULTILINE)


@functools.cache
def _digest(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
