"""Keep the user's text harmless in every file that it goes into."""

import unicodedata


def one_line(text: str) -> str:
    """The text with a space for each line break or other character that is not printed."""
    return "".join(
        " " if unicodedata.category(each) in ("Cc", "Cf", "Cs", "Cn", "Zl", "Zp") else each for each in text
    ).strip(" ")
