"""Examples of each older construct beside what it means, for the tests of several layers."""

from workbench.formats.tei.documents import load_text

TEI = ' xmlns="http://www.tei-c.org/ns/1.0"'


def read(text):
    """The last outermost structure of a text, which must have no error."""
    document = load_text(text, "a.xml")
    assert [fault for fault in document.faults if fault.severity == "error"] == []
    return document.entries[-1].structure


def f(content="", name="a", **attributes):
    written = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f'<f name="{name}"{written}>{content}</f>'


def fs(*features):
    return f"<fs>{''.join(features)}</fs>"


def p5(*features):
    return f"<fs{TEI}>{''.join(features)}</fs>"


def sym(*names):
    return "".join(f'<sym value="{name}"/>' for name in names)


def symbol(*names):
    return "".join(f'<symbol value="{name}"/>' for name in names)


def alt(*options):
    return f"<vAlt>{''.join(options)}</vAlt>"


def coll(organization, *members):
    return f'<vColl org="{organization}">{"".join(members)}</vColl>'


def shared(content=""):
    return f'<vLabel name="1">{content}</vLabel>'


def feature(name, content):
    return f"<feature><f.name>{name}</f.name>{content}</feature>"


def struct(*content):
    return f"<f.struct>{''.join(content)}</f.struct>"


_LIBRARY = f"""
<fvLib><sym id="erg" value="erg"/><sym id="abs" value="abs"/><null id="nil"/>
 <alt id="core" targets="erg abs"/></fvLib>
<fLib><f id="ce" name="case" fVal="erg"/><f id="ca" name="case" fVal="abs"/>
 <f id="ns" name="num">{sym("sg")}</f><f id="np" name="num">{sym("pl")}</f>
 <alt id="cc" targets="ce ca"/><fAlt id="nn">{f(sym("sg"), "num")}{f(sym("du"), "num")}</fAlt>
 <join id="j1" targets="ce ns"/><join id="j2" targets="ca np"/><alt id="jj" targets="j1 j2"/></fLib>
<fsLib type="stock"><fs id="etxe" type="noun" feats="ca"/></fsLib>
"""


def with_library(structure):
    return f"<TEI.2>{_LIBRARY}{structure}</TEI.2>"


def _case_and_number(case, number):
    return fs(f(symbol(case), "case"), f(symbol(number), "num"))


P4_EQUIVALENTS = {
    "sym": (fs(f(sym("erg"))), p5(f(symbol("erg")))),
    "plus and minus": (
        fs(f("<plus/>"), f("<minus/>", "b")),
        p5(f('<binary value="true"/>'), f('<binary value="false"/>', "b")),
    ),
    "str": (fs(f("<str>a b</str>")), p5(f("<string>a b</string>"))),
    "nbr": (fs(f('<nbr value="2.50"/>')), p5(f('<numeric value="2.5"/>'))),
    "integer range": (
        fs(f('<nbr value="1" valueTo="3" type="int"/>')),
        p5(f('<numeric value="1" max="3" trunc="true"/>')),
    ),
    "msr": (
        fs(f('<msr value="80" unit="ms"/>')),
        p5(f('<fs type="msr"><f name="value"><numeric value="80"/></f><f name="unit">ms</f></fs>')),
    ),
    "rate": (
        fs(f('<rate value="4" per="s"/>')),
        p5(f('<fs type="rate"><f name="value"><numeric value="4"/></f><f name="per">s</f></fs>')),
    ),
    "any": (fs(f("<any/>")), p5(f())),
    "dft": (fs(f("<dft/>")), p5(f("<default/>"))),
    "not dft": (fs(f('<dft rel="ne"/>')), p5(f("<vNot><default/></vNot>"))),
    "empty f": (fs(f(), f(sym("x"), "b")), p5(f("<default/>"), f(symbol("x"), "b"))),
    "empty f that subsumes": (fs(f(rel="sb")), p5(f())),
    "uncertain": (fs(f("<uncertain/>"), f(sym("x"), "b")), p5(f(symbol("x"), "b"))),
    "null": (fs(f("<null/>", org="bag")), p5(f(coll("bag")))),
    "set": (fs(f(sym("x", "y", "x"), org="set")), p5(f(coll("set", symbol("y", "x"))))),
    "bag": (fs(f(sym("x", "y", "x"), org="bag")), p5(f(coll("bag", symbol("x", "x", "y"))))),
    "list": (fs(f(sym("x"), org="list")), p5(f(coll("list", symbol("x"))))),
    "single": (fs(f(sym("x", "y"), org="single")), p5(f(symbol("x")))),
    "no org": (fs(f(sym("x", "y"))), p5(f(coll("list", symbol("x", "y"))))),
    "set of any": (fs(f("<any/>", org="set")), p5(f(coll("set", shared())))),
    "set of none": (fs(f("<none/>", org="set")), fs(f("<none/>"))),
    "no superset of null": (fs(f("<null/>", org="set", rel="ns")), fs(f("<none/>"))),
    "vAlt": (fs(f(f'<vAlt mutExcl="Y">{sym("x", "y")}</vAlt>')), p5(f(alt(symbol("x", "y"))))),
    "inclusive vAlt in a set": (
        fs(f(f'<vAlt mutExcl="N">{sym("x", "y")}</vAlt>', org="set")),
        p5(f(alt(*(coll("set", symbol(*names)) for names in ("x", "y", "xy"))))),
    ),
    "exclusive vAlt in a set": (
        fs(f(f'{sym("z")}<vAlt mutExcl="Y">{sym("x", "y")}</vAlt>', org="set")),
        p5(f(coll("set", symbol("z"), alt(symbol("x", "y"))))),
    ),
    "null as an option": (
        fs(f(alt("<null/>", sym("x")), org="list")),
        p5(f(alt(coll("list"), coll("list", symbol("x"))))),
    ),
    "fAlt of one feature": (
        fs(f'<fAlt mutExcl="Y">{f(sym("x"))}<fAlt>{f(sym("y"))}{f(sym("z"))}</fAlt></fAlt>'),
        p5(f(alt(symbol("x", "y", "z")))),
    ),
    "fAlt of two features": (
        fs(f(fs(f(sym("z"), "c"), f"<fAlt>{f(sym('x'))}{f(sym('y'), 'b')}</fAlt>"))),
        p5(f(alt(fs(f("z", "c"), f("x")), fs(f("z", "c"), f("y", "b"))))),
    ),
    "fs rel=ns": (
        fs(f(f'<fs rel="ns">{f(sym("x"))}</fs>')),
        p5(f(f"<vNot>{fs(f(symbol('x')))}</vNot>")),
    ),
    "list of fVal": (
        with_library(fs(f(fVal="erg abs", org="set"))),
        p5(f(coll("set", symbol("abs", "erg")))),
    ),
    "fVal at null": (with_library(fs(f(fVal="nil", org="set"))), p5(f(coll("set")))),
    "fVal into fsLib": (
        with_library(fs(f(fVal="etxe"))),
        p5(f(f'<fs type="noun">{f(symbol("abs"), "case")}</fs>')),
    ),
    "alt of values": (with_library(fs(f(fVal="core"))), p5(f(alt(symbol("erg", "abs"))))),
    "alt of features": (
        with_library('<fs feats="cc nn"/>'),
        p5(f(alt(symbol("erg", "abs")), "case"), f(alt(symbol("sg", "du")), "num")),
    ),
    "join": (with_library('<fs feats="j1"/>'), _case_and_number("erg", "sg")),
    "alt of joins": (
        with_library(fs(f('<fs feats="jj"/>'))),
        p5(f(alt(_case_and_number("erg", "sg"), _case_and_number("abs", "pl")))),
    ),
    "SGML": (
        "<FS><f name=a><sym value=x><f name=b><plus></fs>",
        fs(f(sym("x")), f("<plus/>", "b")),
    ),
    "org from a declaration": (
        f'<TEI.2><fsDecl type="t"><fDecl name="a" org="set"/></fsDecl>{fs(f(sym("x")))}</TEI.2>',
        p5(f(coll("set", symbol("x")))),
    ),
}

DRAFT_EQUIVALENTS = {
    "var": (
        fs(f(f'<var label="@1">{sym("x")}</var>'), f('<var label="@1"/>', "b")),
        p5(f(shared(symbol("x"))), f(shared(), "b")),
    ),
    "cyclic var": (
        fs(f(f'<var label="x">{fs(f("<var label=x />"))}</var>')),
        p5(f(shared(fs(f(shared()))))),
    ),
    "coll": (
        fs(f(f'<coll>{sym("x")}<coll org="set"/></coll>')),
        p5(f(coll("list", symbol("x"), coll("set")))),
    ),
    "coll of features": (
        fs(f(f"<coll>{f('<stringVal>Ane</stringVal>')}</coll>")),
        p5(f(coll("list", "<string>Ane</string>"))),
    ),
    "coll with pointers": (
        with_library(fs(f('<coll org="bag" feats="ce abs"/>'))),
        p5(f(coll("bag", symbol("erg", "abs")))),
    ),
    "coll with pointers and content": (
        with_library(fs(f('<coll fVal="erg"><any/></coll>'))),
        p5(f(coll("list", symbol("erg")))),
    ),
    "vColl merges": (
        fs(f(coll("list", f"<coll>{sym('x', 'y')}</coll>", sym("z")))),
        p5(f(coll("list", symbol("x", "y", "z")))),
    ),
    "empty f": (fs(f(), f("<coll/>", "b")), p5(f(), f(coll("list"), "b"))),
    "fs with fval": (
        with_library(f'<fs fval="etxe">{f(sym("sg"), "num")}</fs>'),
        f'<fs type="noun">{f("abs", "case")}{f("sg", "num")}</fs>',
    ),
    "yes and plus": (
        fs(f('<numeric value="0" max="2.5" trunc="yes"/>'), f('<binary value="plus"/>', "b")),
        p5(f('<numeric value="0" max="2" trunc="true"/>'), f('<binary value="1"/>', "b")),
    ),
    "value as attribute or element": (
        fs(f(value="x"), '<f><name>b</name><value type="str">y</value></f>'),
        p5(f(symbol("x")), f("<string>y</string>", "b")),
    ),
}

P1_EQUIVALENTS = {
    "atoms": (
        struct(
            feature(" a ", struct(" x ")), feature("b", "<plus>"), feature("c", "<word>y</word>")
        ),
        p5(f(symbol("x")), f('<binary value="true"/>', "b"), f("<string>y</string>", "c")),
    ),
    "names": (
        struct("<f.struct.name>proper noun</f.struct.name><feature><minus></feature>"),
        '<fs type="proper noun"><f name="_1"><binary value="false"/></f></fs>',
    ),
    "set and list": (
        struct(feature("a", f"<f.set>{struct('x')}<f.list>{struct('y')}</f.list></f.set>")),
        p5(f(coll("set", symbol("x"), coll("list", symbol("y"))))),
    ),
    "set of features": (
        struct(feature("a", f"<f.set>{feature('b', struct('x'))}</f.set>")),
        p5(f(coll("set", fs(f(symbol("x"), "b"))))),
    ),
    "OR and NOT": (
        struct(feature("a", f"<f.s.OR>{struct('x')}<f.s.NOT>{struct('y')}</f.s.NOT></f.s.OR>")),
        p5(f(alt(symbol("x"), f"<vNot>{symbol('y')}</vNot>"))),
    ),
    "AND": (
        struct(
            feature(
                "a",
                f"<f.s.AND>{struct(feature('b', struct('x')))}"
                f"{struct(feature('c', struct('y')))}</f.s.AND>",
            )
        ),
        p5(f(fs(f(symbol("x"), "b"), f(symbol("y"), "c")))),
    ),
    "restriction": (
        struct(
            feature(
                "a",
                f"<f.s.OR>{struct('x')}{struct('y')}</f.s.OR>"
                f"<f.restriction><f.s.NOT>{struct('y')}</f.s.NOT></f.restriction>",
            )
        ),
        p5(f(symbol("x"))),
    ),
    "pointer": (
        struct(feature("a", "<f.ptr target=v1>"), feature("b", "<f.struct ID=V1>x</f.struct>")),
        p5(f(shared(symbol("x"))), f(shared(), "b")),
    ),
    "pointer out of the structure": (
        "<f.struct id=v>x</f.struct>" + struct(feature("a", "<f.ptr target=v>")),
        p5(f(symbol("x"))),
    ),
    "cycle": (
        struct(feature("a", f"<f.struct id=c>{feature('a', '<f.ptr target=c>')}</f.struct>")),
        p5(f(shared(fs(f(shared()))))),
    ),
    "units and levels": (
        "<unit type=word><level type=form id=l1>etxeak<level type=parts base=l1>"
        "<unit><level type=m>etxe</unit><unit><level type=m>ak</unit></unit>",
        f'<fs type="word">{f("etxeak", "form")}'
        f"{f(coll('list', fs(f('etxe', 'm')), fs(f('ak', 'm'))), 'parts')}</fs>",
    ),
    "a unit and its conversion": (
        "<unit type=w><level type=a>x<level type=b><unit><level type=c>y</unit></unit>",
        "<f.struct><f.s.name>w</f.s.name><feature><f.name>a</f.name><f.struct>x</f.struct>"
        "<feature><f.name>b</f.name><f.struct><feature><f.name>c</f.name><f.struct>y</f.struct>"
        "</f.struct></f.struct>",
    ),
}


EQUIVALENTS = {
    f"{dialect}: {name}": pair
    for dialect, table in (
        ("P4", P4_EQUIVALENTS),
        ("draft", DRAFT_EQUIVALENTS),
        ("P1", P1_EQUIVALENTS),
    )
    for name, pair in table.items()
}
