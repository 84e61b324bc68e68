"""Which Workbench this is, and how it reaches Prolog."""

from workbench.engine import bridge
from workbench.errors import EngineError
from workbench.version import __version__


def describe_version() -> str:
    try:
        prolog = bridge.describe()
    except EngineError as error:
        prolog = error.message
    return f"workbench {__version__}\n{prolog}"
