"""`sizewright new`."""

import argparse

from sizewright.files.printable import printable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="a model, or a shipped study to copy")
    parser.add_argument("-o", "--output", metavar="FILE", help="the file to write (default: NAME.toml)")


def execute(arguments: argparse.Namespace) -> int:
    from sizewright.starter import new

    path = new(arguments.name, arguments.output)
    print(printable(f"Wrote {path}. Put in your own values, then: sizewright run {path}"))
    return 0
