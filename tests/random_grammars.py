"""Small random TDL grammars that use whatever the chart takes a short cut around."""

from naive_parser import NaiveParser, TooLargeError, Unifier, daughter_path

from workbench.formats.tdl.statements import parse_tdl
from workbench.model.grammar import TOP, ListNames

TYPES = """\
string := *top*.
list := *top*.
null := list.
cons := list & [ FIRST *top*, REST list ].
diff-list := *top* & [ LIST list, LAST list ].
marked-diff-list := diff-list.
unmarked-diff-list := diff-list.
empty-diff-list := diff-list & [ LIST #end, LAST #end ].
copied := list & [ NEW-LIST list, END-LIST list ].
copied-cons := copied & cons &
  [ FIRST #first, REST copied & [ NEW-LIST #rest, END-LIST #end ],
    NEW-LIST < #first . #rest >, END-LIST #end ].
copied-null := copied & null & [ NEW-LIST #end, END-LIST #end ].
wrapper := *top* & [ ITEMS list ].
parts := list & [ APPEND-RESULT list ].
parts-cons := parts & cons &
  [ FIRST.ITEMS copied & [ NEW-LIST #all, END-LIST #rest ],
    REST parts & [ APPEND-RESULT #rest ], APPEND-RESULT #all ].
parts-null := parts & null & [ APPEND-RESULT null ].
append-list := wrapper & [ ITEMS #all, APPEND parts & [ APPEND-RESULT #all ] ].
value := *top*.
xy := value. yz := value. xz := value.
x := xy & xz. y := xy & yz. z := yz & xz.
head := *top* & [ P value, Q value ].
left := head. right := head. other := head & [ P z ].
both := left & right & [ P #same, Q #same ].
relation := *top* & [ PRED value, ARG value ].
one-relation := relation. another-relation := relation.
joint-relation := one-relation & another-relation & [ PRED x, ARG y ].
level := *top*. low := level. high := level.
l0 := low. l1 := low & high. l2 := high.
sign := *top* &
  [ STEM list, LEVEL level, HEAD head, VAL value, KEY relation, COMPS list, SLASH append-list,
    RELS diff-list, HCONS diff-list, ARGS list ].
plain := sign. fancy := sign.
word := plain. phrase := sign.
plain-phrase := plain & phrase.
fancy-phrase := fancy & phrase & [ VAL #value, HEAD.P #value ].
"""

VALUES = {
    "value": ["x", "y", "z", "x", "y", "z", "xy", "yz", "xz"],
    "head": ["left", "right", "left", "right", "other"],
    "relation": ["one-relation", "another-relation"],
    "list": ["cons", "null"],
    "diff-list": ["marked-diff-list", "unmarked-diff-list", "empty-diff-list"],
    "sign": ["plain", "fancy", "phrase"],
}
PLACES = {
    "value": "VAL VAL HEAD.P HEAD.Q KEY.PRED KEY.ARG RELS.LIST.FIRST.ARG RELS.LIST.REST.FIRST.PRED "
    "SLASH.ITEMS.FIRST SLASH.ITEMS.REST.FIRST COMPS.FIRST.VAL COMPS.FIRST.ARGS.FIRST.VAL",
    "head": "HEAD HEAD COMPS.FIRST.HEAD",
    "relation": "KEY KEY RELS.LIST.FIRST HCONS.LIST.FIRST",
    "list": "COMPS SLASH.ITEMS SLASH.ITEMS.REST RELS.LIST RELS.LAST HCONS.LIST COMPS.FIRST.ARGS",
    "diff-list": "RELS HCONS COMPS.FIRST.RELS",
    "sign": ". . COMPS.FIRST COMPS.FIRST",
}
WORDS = ["a", "b", "c"]
LISTS = ListNames("list", "cons", "null", "diff-list")


def make_unifier():
    types = parse_tdl(TYPES, "types", "type", LISTS, TOP).statements
    parents = {TOP: []} | {each.name: each.supertypes for each in types}
    parents |= {word: ["string"] for word in WORDS}
    own = {each.name: [eq for eq in each.description if eq[0]] for each in types}
    return Unifier(parents, {name: equations for name, equations in own.items() if equations})


UNIFIER = make_unifier()


def at(sign, place):
    return (*sign, *filter(None, place.split(".")))


class RandomGrammar:
    """Its `parser` is the naive one; `write` saves the same grammar as TDL."""

    def __init__(self, chance):
        self.chance = chance
        self.deleted = chance.choice([["ARGS"], ["ARGS"], []])
        self.restrictor = chance.sample(["HEAD", "KEY", "Q", "SLASH"], chance.choice([0, 0, 1, 2]))
        self.parser = NaiveParser(UNIFIER, self.deleted)
        self.texts = {"lex-entry": [], "lex-rule": [], "rule": [], "root": []}
        # A grammar that dwells on a few places has more constraints that meet.
        places = [(sort, place) for sort in PLACES for place in PLACES[sort].split()]
        self.places = chance.sample(places, chance.randint(2, 5))
        self.appends = chance.random() < 0.4
        for word in [*WORDS, *chance.sample(WORDS, 1)]:
            name, node = self.define("lex-entry", lambda word=word: self.entry(word))
            self.parser.entries.append((name, word, node))
        for arity in [2, *chance.choices([1, 2, 2, 3], k=chance.randint(1, 2))]:
            name, node = self.define("rule", lambda arity=arity: self.rule(arity, "phrase"))
            self.parser.rules.append((name, arity, node))
        for _ in range(chance.choice([0, 0, 1])):
            name, node = self.define("lex-rule", lambda: self.rule(1, "word"))
            self.parser.lexical_rules.append((name, 1, node))
        self.roots = []
        for _ in range(chance.choice([1, 1, 2])):
            name, node = self.define("root", lambda: [((), "type", "sign"), *self.extras([()], 2)])
            self.roots.append(name)
            self.parser.roots.append(node)

    def define(self, status, make_equations):
        while True:
            equations = make_equations()
            try:
                if node := UNIFIER.solve(equations):
                    break
            except TooLargeError:
                continue
        name = f"{status}{len(self.texts[status])}"
        self.texts[status].append(f"{name} := {' & '.join(map(tdl, equations))}.")
        return name, node

    def shared(self, *paths):
        tag = f"t{self.chance.getrandbits(24)}"
        return [(path, "tag", tag) for path in paths]

    def extras(self, signs, most):
        chance, equations = self.chance, []
        for _ in range(chance.randint(1, most)):
            sort, place = chance.choice(self.places)
            path = at(chance.choice(signs), place)
            if chance.random() < 0.5:
                equations.append((path, "type", chance.choice(VALUES[sort])))
            else:
                other = chance.choice([place for kind, place in self.places if kind == sort])
                if (second := at(chance.choice(signs), other)) != path:
                    equations += self.shared(path, second)
        return equations

    def entry(self, word):
        chance = self.chance
        equations = [((), "type", "word"), (("LEVEL",), "type", "l0")]
        equations += [(("STEM", "FIRST"), "string", word), (("STEM", "REST"), "type", "null")]
        for feature in "RELS", "HCONS":
            length = chance.choice([0, 1, 1, 2])
            equations += self.shared((feature, "LIST", *["REST"] * length), (feature, "LAST"))
        if chance.random() < 0.5:
            equations += self.shared(("KEY",), ("RELS", "LIST", "FIRST"))
        if self.appends:
            equations.append((("SLASH", "ITEMS", *["REST"] * chance.randint(0, 1)), "type", "null"))
        return equations + self.extras([()], 4)

    def rule(self, arity, kind):
        chance = self.chance
        daughters = [daughter_path(index) for index in range(arity)]
        equations = [((), "type", kind), (("ARGS", *["REST"] * arity), "type", "null")]
        equations += [(daughter, "type", "sign") for daughter in daughters]
        if arity == 1:  # Its mother is on a higher level, so that it can't run away.
            below, above = chance.choice([("l0", "l1"), ("low", "l2")])
            equations += [(at(daughters[0], "LEVEL"), "type", below), (("LEVEL",), "type", above)]
        for feature in "RELS", "HCONS":
            if chance.random() < 0.7:
                order = chance.sample(daughters, arity)
                ends = [(feature, "LIST"), *((*each, feature, "LAST") for each in order)]
                fronts = [*((*each, feature, "LIST") for each in order), (feature, "LAST")]
                for end, front in zip(ends, fronts, strict=True):
                    equations += self.shared(end, front)
            else:
                equations += self.shared((feature,), (*chance.choice(daughters), feature))
        for feature in chance.sample(["HEAD", "VAL", "KEY", "COMPS"], 2):
            equations += self.shared((feature,), (*chance.choice(daughters), feature))
        if arity > 1 and chance.random() < 0.4:
            head, complement = chance.sample(daughters, 2)
            equations += self.shared(at(head, "COMPS.FIRST"), complement)
        if self.appends:
            for index, daughter in enumerate(daughters):
                part = ("SLASH", "APPEND", *["REST"] * index, "FIRST")
                equations += self.shared(part, (*daughter, "SLASH"))
            equations.append((("SLASH", "APPEND", *["REST"] * arity), "type", "null"))
        return equations + self.extras([(), *daughters], 4)

    def write(self, folder):
        folder.mkdir()
        text = f":begin :type.\n{TYPES}:end :type.\n"
        for status, definitions in self.texts.items():
            opening = ":begin :instance" + f" :status {status}" * (status != "root")
            text += "\n".join([f"{opening}.", *definitions, ":end :instance.\n"])
        (folder / "grammar.tdl").write_text(text)
        (folder / "config.tdl").write_text(
            f"grammar-top := grammar.tdl.\nparsing-roots := {' '.join(self.roots)}.\n"
            f"deleted-daughters := {' '.join(self.deleted)}.\n"
            f"parsing-packing-restrictor := {' '.join(self.restrictor)}.\n"
        )
        return folder


def tdl(equation):
    path, kind, name = equation
    value = {"tag": f"#{name}", "string": f'"{name}"', "type": name}[kind]
    return f"[ {'.'.join(path)} {value} ]" if path else value
