"""Parameters as a text file of global variables that a SolidWorks part links to."""

import unicodedata

from sizewright.cad.formats import Files
from sizewright.cad.parameters import parameters
from sizewright.cad.spec import Spec

_NO_SYNTAX = str.maketrans('"=', "':")


def write(spec: Spec) -> Files:
    lines = [
        f'"{each.name}" = {each.number}{each.unit} \'{_plain(each.comment)}' for each in parameters(spec)
    ]
    return {f"{spec.stem}_solidworks.txt": "".join(f"{line}\r\n" for line in lines)}


def _plain(comment: str) -> str:
    """The file has no declared encoding, so it is kept to ASCII."""
    text = unicodedata.normalize("NFKD", comment.replace("°", " deg").replace("−", "-"))
    letters = "".join(each for each in text if not unicodedata.combining(each))
    return letters.encode("ascii", "replace").decode().translate(_NO_SYNTAX)
