"""What the DTDs of P1 and P4 say about their elements, as far as reading SGML needs it."""


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


P1_TAGS = _names("f.struct f.name subtrees al.map")
"""Any of these shows that a file is P1, and so do `unit` and `level` together."""

_P1_VALUES = _names("plus minus word f.struct f.set f.list f.ptr f.s.AND f.s.OR f.s.NOT")
STRUCTURE_NAMES = _names("f.struct.name f.s.name")

# What may stand directly in an element. One that is not listed may hold anything.
CONTENT: dict[str, frozenset[str]] = {
    "f.struct": STRUCTURE_NAMES | {"feature"},
    "feature": _P1_VALUES | {"f.name", "f.restriction"},
    "forest": _names("tree"),
    "tree": _names("tree.name f.struct node subtrees"),
    "node": _names("f.struct"),
    "subtrees": _names("tree terminal n.ptr t.ptr"),
    "unit": _names("level"),
    "level": _names("unit"),
    "alignment": _names("al.map"),
    "al.map": _names("al.ptr al.list al.range"),
    "al.list": _names("al.ptr"),
    **dict.fromkeys(_names("f.restriction f.set f.list f.s.AND f.s.OR f.s.NOT"), _P1_VALUES),
    **dict.fromkeys(STRUCTURE_NAMES | _names("f.name word tree.name terminal"), frozenset()),
}
STRUCTURAL = frozenset(CONTENT).union(*CONTENT.values())
EMPTY = _names(
    "plus minus f.ptr n.ptr t.ptr al.ptr al.range sym nbr msr rate any none dft uncertain null "
    "symbol binary numeric default then iff link alt join ptr xptr span interp anchor "
    "milestone pb lb cb gap"
)
_MIXED_CASE = STRUCTURAL | _names(
    "TEI TEI.2 teiHeader fLib fsLib fvLib fAlt vAlt vNot vColl stringVal teiFsd2 fsdDecl fsDecl "
    "fsDescr fDecl fDescr vRange valRange vDefault valDefault fsConstraints linkGrp altGrp "
    "joinGrp spanGrp interpGrp eTree eLeaf fVal valueTo mutExcl baseType targFunc copyOf"
)
# SGML ignores the case of names.
_SPELLINGS = {name.lower(): name for name in _MIXED_CASE}


def spell(name: str) -> str:
    """The usual spelling of a name that may be written in any case."""
    return _SPELLINGS.get(name.lower(), name.lower())
