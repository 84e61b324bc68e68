"""Which Workbench this is, and how it reaches Prolog."""

from importlib.metadata import version

from workbench.engine import bridge
from workbench.errors import EngineError


def describe_version() -> str:
    try:
        prolog = bridge.describe()
    except EngineError as error:
        prolog = error.message
    return f"workbench {version('tfs-workbench')}\n{prolog}"
