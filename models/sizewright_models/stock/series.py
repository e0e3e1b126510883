"""Standard series of sizes."""

from sizewright import Series


def _sizes(listing: str) -> tuple[float, ...]:
    return tuple(sorted(float(size) for size in listing.split()))


_FIRST_CHOICE_MODULES = "1 1.25 1.5 2 2.5 3 4 5 6 8 10 12 16 20 25 32 40 50"
# The standard brackets 6.5 mm as a size to avoid, so it is left out.
_SECOND_CHOICE_MODULES = "1.125 1.375 1.75 2.25 2.75 3.5 4.5 5.5 7 9 11 14 18 22 28 36 45"

ISO54 = Series("Gear modules of ISO 54, first choice", "mm", _sizes(_FIRST_CHOICE_MODULES))
ISO54_ALL = Series(
    "Gear modules of ISO 54, first and second choice",
    "mm",
    _sizes(f"{_FIRST_CHOICE_MODULES} {_SECOND_CHOICE_MODULES}"),
)

SPRING_WIRE = Series(
    "Nominal diameters of spring steel wire of EN 10270-1",
    "mm",
    _sizes("""
        0.05 0.06 0.07 0.08 0.09 0.1 0.11 0.12 0.14 0.16 0.18 0.2 0.22 0.25 0.28 0.3 0.32 0.34 0.36 0.38
        0.4 0.43 0.45 0.48 0.5 0.53 0.56 0.6 0.63 0.65 0.7 0.75 0.8 0.85 0.9 0.95
        1 1.05 1.1 1.2 1.25 1.3 1.4 1.5 1.6 1.7 1.8 1.9 2 2.1 2.25 2.4 2.5 2.6 2.8
        3 3.2 3.4 3.6 3.8 4 4.25 4.5 4.75 5 5.3 5.6 6 6.3 6.5 7 7.5 8 8.5 9 9.5
        10 10.5 11 12 12.5 13 14 15 16 17 18 19 20
    """),
)

_RENARD = _sizes("""
    1 1.06 1.12 1.18 1.25 1.32 1.4 1.5 1.6 1.7 1.8 1.9 2 2.12 2.24 2.36 2.5 2.65 2.8 3
    3.15 3.35 3.55 3.75 4 4.25 4.5 4.75 5 5.3 5.6 6 6.3 6.7 7.1 7.5 8 8.5 9 9.5
""")

R5 = Series("Preferred numbers of ISO 3, steps of about 58 %", None, _RENARD[::8])
R10 = Series("Preferred numbers of ISO 3, steps of about 26 %", None, _RENARD[::4])
R20 = Series("Preferred numbers of ISO 3, steps of about 12 %", None, _RENARD[::2])
R40 = Series("Preferred numbers of ISO 3, steps of about 6 %", None, _RENARD)
