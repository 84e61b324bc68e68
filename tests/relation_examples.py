"""Each relation of TEI P4, with values that meet it and values that contradict it."""

from older_encodings import alt, f, fs, sym


def _number(value, high=None):
    return fs(f(f'<nbr value="{value}"' + (f' valueTo="{high}"/>' if high else "/>")))


def _string(text):
    return fs(f(f"<str>{text}</str>"))


def _set(*names, org="set"):
    return fs(f(sym(*names) or "<null/>", org=org))


def _pause(value, unit="ms"):
    return fs(f(f'<msr value="{value}" unit="{unit}"/>'))


_X, _XY = fs(f(sym("x"))), fs(f(sym("x")), f(sym("y"), "b"))
_NONE = fs(f("<none/>"))

# A description, the values that meet it, and those that contradict it.
P4_RELATIONS = {
    "sym ne": (fs(f('<sym value="y" rel="ne"/>')), [_X], [fs(f(sym("y")))]),
    "nbr eq": (fs(f('<nbr value="4" rel="eq"/>')), [_number("4.0")], [_number(5)]),
    "nbr ne": (fs(f('<nbr value="4" rel="ne"/>')), [_number(5)], [_number(4)]),
    "nbr lt": (fs(f('<nbr value="4" rel="lt"/>')), [_number(3.9), _number(1, 2)], [_number(4)]),
    "nbr le": (fs(f('<nbr value="4" rel="le"/>')), [_number(4)], [_number(4.1), _string("1")]),
    "nbr gt": (
        fs(f('<nbr value="4" rel="gt" type="int"/>')),
        [_number(5)],
        [_number(4), _number(4.5)],
    ),
    "nbr ge": (fs(f('<nbr value="4" rel="ge"/>')), [_number(4)], [_number(-9)]),
    "range le": (
        fs(f('<nbr value="4" valueTo="8" rel="le"/>')),
        [_number(2, 7), _number(4, 8), _number(4)],
        [_number(5, 7), _number(5), _number(9)],
    ),
    "range gt": (
        fs(f('<nbr value="4" valueTo="8" rel="gt"/>')),
        [_number(5, 9), _number(9)],
        [_number(4, 8), _number(8)],
    ),
    "range ne": (
        fs(f('<nbr value="4" valueTo="8" rel="ne"/>')),
        [_number(1, 2), _number(4, 7), _number(4, 9), _number(6)],
        [_number(4, 8), _X],
    ),
    "integer range ge": (
        fs(f('<nbr value="1" valueTo="2" rel="ge" type="int"/>')),
        [_number(2)],
        [_number(1), _number(2.5)],
    ),
    "msr gt": (
        fs(f('<msr value="50" unit="ms" rel="gt"/>')),
        [_pause(51)],
        [_pause(50), _pause(51, "s"), _number(51), fs(f('<rate value="51" unit="ms" per="s"/>'))],
    ),
    "msr ne": (
        fs(f('<msr value="5" unit="ms" rel="ne"/>')),
        [_pause(6), _pause(5, "s")],
        [_pause(5)],
    ),
    "rate le": (
        fs(f('<rate value="6" unit="syllable" per="s" rel="le"/>')),
        [fs(f('<rate value="6" unit="syllable" per="s"/>'))],
        [fs(f('<rate value="6" unit="syllable" per="min"/>'))],
    ),
    "str ne": (fs(f('<str rel="ne">on</str>')), [_string("ona")], [_string("on")]),
    "str sb": (fs(f('<str rel="sb">on</str>')), [_string("gizona")], [_string("no"), _X]),
    "any str": (fs(f('<str rel="sb"/>')), [_string(""), _string("a")], [_X]),
    "str ns": (fs(f('<str rel="ns">on</str>')), [_string("no")], [_string("gizona"), _X]),
    "str lt": (fs(f('<str rel="lt">k</str>')), [_string("etxe")], [_string("k")]),
    "str le": (fs(f('<str rel="le">k</str>')), [_string("k")], [_string("ka")]),
    "str gt": (fs(f('<str rel="gt"/>')), [_string("a")], [_string("")]),
    "str ge": (fs(f('<str rel="ge">k</str>')), [_string("k")], [_string("j")]),
    "orderings in a list": (
        fs(f('<str rel="lt">k</str><str rel="ge">k</str>', org="list")),
        [fs(f("<str>a</str><str>z</str>", org="list"))],
        [fs(f("<str>z</str><str>a</str>", org="list"))],
    ),
    "set ne": (fs(f(sym("x"), org="set", rel="ne")), [_set("x", "y"), _set()], [_set("x")]),
    "not null": (fs(f("<null/>", org="set", rel="ne")), [_set("x")], [_set()]),
    "subset": (fs(f(sym("x"), org="set", rel="sb")), [_set("y", "x")], [_set("y"), _X]),
    "any set": (fs(f("<null/>", org="set", rel="sb")), [_set(), _set("x")], [_set(org="bag")]),
    "no subset": (
        fs(f(sym("x", "y"), org="set", rel="ns")),
        [_set("x", "z"), _set()],
        [_set("x", "y", "z"), _X],
    ),
    "subset of options": (
        fs(f(alt(sym("x", "y")), org="set", rel="sb")),
        [_set("y", "z")],
        [_set("z")],
    ),
    "sub-bag": (
        fs(f(sym("x", "x"), org="bag", rel="sb")),
        [_set("x", "y", "x", org="bag")],
        [_set("x", "y", org="bag")],
    ),
    "sublist": (
        fs(f(sym("x", "y"), org="list", rel="sb")),
        [_set("z", "x", "y", org="list")],
        [_set("y", "x", org="list")],
    ),
    "other member": (
        fs(f('<sym value="x" rel="ne"/>', org="set")),
        [_set("y")],
        [_set("x"), _set()],
    ),
    "fs sb": (f'<fs rel="sb">{f(sym("x"))}</fs>', [_X, _XY], [fs(f(sym("y")))]),
    "fs ns": (f'<fs rel="ns">{f(sym("x"))}</fs>', [fs(f(sym("y"))), _NONE], [_X, _XY]),
    "fs eq": (f'<fs rel="eq">{f(sym("x"))}</fs>', [f'<fs rel="eq">{f(sym("x"))}</fs>'], [_XY]),
    "fs ne": (f'<fs rel="ne">{f(sym("x"))}</fs>', [_XY], [f'<fs rel="eq">{f(sym("x"))}</fs>']),
    "any": (fs(f("<any/>")), [_X, _set()], [_NONE]),
    "none": (_NONE, [_NONE], [_X, _set(), fs(f("<minus/>"))]),
    "uncertain": (fs(f("<uncertain/>")), [_X, _NONE, fs()], []),
    "none as an option": (fs(f(alt(sym("x"), "<none/>"))), [_X, _NONE], [fs(f(sym("y")))]),
    "inclusive fAlt": (
        fs(f'<fAlt mutExcl="N">{f(sym("x"))}{f(sym("y"), "b")}</fAlt>'),
        [_X, _XY],
        [fs(f(sym("z")), f(sym("z"), "b"))],
    ),
    "exclusive fAlt": (
        fs(f'<fAlt mutExcl="Y">{f(sym("x"))}{f(sym("y"), "b")}</fAlt>'),
        [fs(f(sym("x")), f(sym("z"), "b")), fs(f(sym("x")), f("<none/>", "b"))],
        [_XY],
    ),
}
