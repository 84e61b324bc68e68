"""What the tests of TFS networks share."""

from pathlib import Path

from workbench.api.networks import Network
from workbench.formats.tfs.reader import loads
from workbench.formats.tfs.writer import write_tfs

APPEND = """
APPEND[1: LIST, 2: LIST, 3: LIST].
APPEND0 < APPEND.  APPEND0[1: <>, 2: #l, 3: #l].
APPEND1 < APPEND.  APPEND1[1: <#x . #a>, 2: #b, 3: <#x . #c>] :- APPEND[1: #a, 2: #b, 3: #c].
"""


def network(text):
    return Network(loads(text, "net.tfs"), Path("net.tfs"))


def answers(net, query, path="", **options):
    """The values at a path as `solve --path` prints them; `net` may be a network's text."""
    net = network(net) if isinstance(net, str) else net
    return [write_tfs(value) for value in net.values_at(query, path, brief=True, **options)]


def dictionary(size):
    """A network with that many leaf types, in which `WORD[orth: <w7>]` finds W7."""
    entries = (f"W{n} < WORD. W{n}[orth: <w{n}>, cat: noun, sem: R{n}].\n" for n in range(size))
    return "WORD[orth: LIST, cat: T, sem: T].\n" + "".join(entries)
