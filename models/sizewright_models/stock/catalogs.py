"""Built-in catalogues. They hold nominal sizes only; the models compute forces and stresses."""

from pathlib import Path

from sizewright import Catalog

EN16983 = Catalog(
    "Disc springs of EN 16983 (formerly DIN 2093), series A, B and C, 8 to 250 mm",
    Path(__file__).with_name("en16983.csv"),
)
