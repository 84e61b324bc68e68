"""The `--map ADDRESS=FILE` option of the commands that read TEI."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace


def add_map_option(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--map",
        metavar="ADDRESS=FILE",
        action="append",
        type=_pair,
        help="read a remote address, or all that start with it, from a local file or folder",
    )


def locations(arguments: Namespace) -> dict[str, str]:
    return dict(arguments.map or ())


def _pair(text: str) -> tuple[str, str]:
    address, _, path = text.rpartition("=")
    if not address or not path:
        raise ArgumentTypeError(f"{text!r} is not of the form ADDRESS=FILE")
    return address, path
