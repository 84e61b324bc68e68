"""Short ways to write values and declarations. A str is a symbol, a bool a binary."""

from fractions import Fraction

from workbench.model.declarations import (
    Constraint,
    DefaultRule,
    FeatureDeclaration,
    FeatureSystem,
    TypeDeclaration,
)
from workbench.model.values import (
    Absent,
    Alternation,
    Binary,
    Collection,
    Comparison,
    Conjunction,
    Default,
    Merge,
    Negation,
    Numeric,
    String,
    Structure,
    Symbol,
    Unspecified,
    Value,
)

ANY, NONE, DEFAULT = Unspecified, Absent, Default


def value(item):
    match item:
        case Value():
            return item
        case type():
            return item()
        case bool():
            return Binary(item)
        case str():
            return Symbol(item)
        case list():
            return Collection("list", [value(member) for member in item])
    return between(item, item)


def fs(type=None, /, **features):
    return Structure(type, {name: value(item) for name, item in features.items()})


def between(low, high, **options):
    low, high = (None if end is None else Fraction(str(end)) for end in (low, high))
    return Numeric(low, high, **options)


def whole(low, high):
    return between(low, high, integral=True)


def alt(*options):
    return Alternation([value(option) for option in options])


def both(*conjuncts):
    return Conjunction([value(conjunct) for conjunct in conjuncts])


def no(item):
    return Negation(value(item))


def set_of(*members):
    return Collection("set", [value(member) for member in members])


def bag(*members):
    return Collection("bag", [value(member) for member in members])


def merge(organization, *operands):
    return Merge(organization, [value(operand) for operand in operands])


def compared(relation, reference):
    return Comparison(relation, String(reference) if isinstance(reference, str) else reference)


def sharing(build, *items):
    """What `build` makes of one node for each item, however often it uses them."""
    return build(*map(value, items or [ANY]))


def chain(depth, wrap, bottom):
    result = value(bottom)
    for _ in range(depth):
        result = wrap(result)
    return result


def feature(range=ANY, *, default=None, when=None, optional=True):
    defaults = [] if default is None else [DefaultRule(value(default), when)]
    return FeatureDeclaration("", value(range), optional, defaults)


def cond(antecedent, consequent):
    return Constraint(antecedent, consequent)


def bicond(one, other):
    return Constraint(one, other, is_biconditional=True)


def declare(name, bases="", /, *constraints, **features):
    declared = []
    for key, item in features.items():
        declared.append(item if isinstance(item, FeatureDeclaration) else feature(item))
        declared[-1].name = key
    return TypeDeclaration(name, tuple(bases.split()), declared, list(constraints))


def system(*types):
    return FeatureSystem({declaration.name: declaration for declaration in types})
