"""`sizewright check`."""

import argparse

from sizewright.cli import options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_study(parser)


def execute(arguments: argparse.Namespace) -> int:
    from sizewright.runs.checking import check

    return options.print_result(check(arguments.study, values=options.values_set(arguments)), arguments.json)
