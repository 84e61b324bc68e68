"""One spelling for values that mean the same, as far as that needs no unification.

Merges are carried out, nested alternations and conjunctions are flattened, repeated options
and set members go, double negations cancel, and scalars take their simplest form. Order is
left as it was written.
"""

from __future__ import annotations

from collections.abc import Hashable

from workbench.model import scalars
from workbench.model.values import (
    Absent,
    Alternation,
    Binary,
    Collection,
    Comparison,
    Conjunction,
    Merge,
    Negation,
    Numeric,
    String,
    Structure,
    Symbol,
    Unspecified,
    Value,
    duplicate,
    nodes,
    postorder,
    relink,
    shared_nodes,
)

_ALWAYS_NORMAL = {Symbol, String, Binary, Unspecified, Absent}


def normalize(root: Value) -> Value:
    """An equal value in normal form: a copy, or `root` itself if there is plainly nothing to do."""
    if is_plain(root):
        return root
    root = duplicate(root)
    normal, shared = root, shared_nodes(root)
    while True:
        count = len(shared)
        normal = _Normalizer(shared).normalize(normal)
        # A node that is no longer shared, once repeats have gone, may allow more to be done.
        if not count or len(shared := shared_nodes(normal)) >= count:
            break
    if isinstance(root, Structure) and isinstance(normal, Unspecified):
        return root
    return normal


def is_plain(root: Value) -> bool:
    """Whether a value is made of nothing but structures, lists, bags and constants."""
    return all(map(_is_plain_node, nodes(root)))


def _is_plain_node(node: Value) -> bool:
    if type(node) in _ALWAYS_NORMAL:
        return True
    if isinstance(node, Structure):
        return not scalars.is_unspecified(node)
    if isinstance(node, Collection):
        return node.organization != "set"
    return scalars.constant(node) is not None


class _Normalizer:
    """Rewrites a graph in place, from the leaves up."""

    def __init__(self, shared: set[Value]) -> None:
        self.shared = shared
        self.replacements: dict[Value, Value] = {}
        self.shapes: dict[Value, int] = {}
        """Equal numbers for equal nodes, among those with no sharing below them."""
        self.shape_numbers: dict[Hashable, int] = {}
        self.definite: set[Value] = set()
        """The nodes that leave no value open."""

    def normalize(self, root: Value) -> Value:
        self._flatten_alternations(root)
        for node in postorder(root):
            relink(node, self._current)
            normal = self._rewrite(node)
            if normal is not node:
                self._replace(node, normal)
            self._record_shape(normal)
        root = self._current(root)
        for node in nodes(root):
            relink(node, self._current)  # the arcs that close cycles
        return root

    def _flatten_alternations(self, root: Value) -> None:
        """From the top down, or each level of a deep nest would go through all those below it."""
        for node in nodes(root):
            if isinstance(node, Alternation):
                pending, node.options = node.options[::-1], []
                while pending:
                    option = pending.pop()
                    if self._is_own(option, Alternation):
                        pending += reversed(list(option.parts()))
                    else:
                        node.options.append(option)

    def _current(self, node: Value) -> Value:
        while node in self.replacements:
            node = self.replacements[node]
        return node

    def _replace(self, node: Value, normal: Value) -> None:
        self.replacements[node] = normal
        if node in self.shared:
            self.shared.add(normal)
        normal.source = normal.source or node.source
        normal.notes = normal.notes or node.notes

    def _rewrite(self, node: Value) -> Value:
        if isinstance(node, Structure):
            node.features = {
                name: value for name, value in node.features.items() if not self._is_silent(value)
            }
        if isinstance(node, Structure) and scalars.is_unspecified(node):
            return Unspecified()
        if scalars.is_scalar(node, self.shared) and (simple := scalars.simplify(node)):
            return simple
        match node:
            case Merge():
                return self._merge(node)
            case Collection():
                return self._collection(node)
            case Alternation():
                return self._alternation(node)
            case Conjunction():
                return self._conjunction(node)
            case Negation():
                return self._negation(node)
            case Comparison(relation="exactly", reference=Unspecified()):
                node.reference = Structure()
        return node

    def _is_silent(self, value: Value) -> bool:
        """Whether a feature with this value might as well be left out."""
        return (
            isinstance(value, Alternation)
            and self._is_own_scalar(value)
            and scalars.includes(value, Alternation([Unspecified(), Absent()]))
        )

    def _is_own_scalar(self, value: Value) -> bool:
        return value not in self.shared and scalars.is_scalar(value, self.shared)

    def _merge(self, merge: Merge) -> Value:
        members: list[Value] = []
        for operand in merge.operands:
            if isinstance(operand, Collection):
                members += operand.members
                if operand in self.shared:
                    self.shared.update(operand.members)
            elif self._is_no_collection(operand):
                members.append(operand)
            else:
                return merge
        return self._collection(Collection(merge.organization, members))

    def _is_no_collection(self, value: Value) -> bool:
        if scalars.is_scalar(value, self.shared):
            return not scalars.admits(value, scalars.OTHER)
        options = value.options if isinstance(value, Alternation) else [value]
        return all(isinstance(option, Structure) or scalars.constant(option) for option in options)

    def _collection(self, collection: Collection) -> Value:
        if collection.organization == "set":
            members = list(dict.fromkeys(collection.members))
            # Two members that leave something open may yet turn out to differ.
            seen = {self.shapes.get(member) for member in members if member in self.shared}
            collection.members = []
            for member in members:
                if member in self.definite and member not in self.shared:
                    if self.shapes[member] in seen:
                        continue
                    seen.add(self.shapes[member])
                collection.members.append(member)
        return collection

    def _alternation(self, alternation: Alternation) -> Value:
        options = self._operands(alternation)
        if len(options) == 1 and options[0] is not alternation:
            return options[0]
        alternation.options = options
        return alternation

    def _conjunction(self, conjunction: Conjunction) -> Value:
        conjuncts = self._operands(conjunction)
        if any(isinstance(conjunct, Structure | Collection | Negation) for conjunct in conjuncts):
            conjuncts = [c for c in conjuncts if c in self.shared or not scalars.is_unspecified(c)]
        if len(conjuncts) == 1 and conjuncts[0] is not conjunction:
            return conjuncts[0]
        conjunction.conjuncts = conjuncts
        return conjunction

    def _operands(self, node: Alternation | Conjunction) -> list[Value]:
        """Without nesting or repeats, and with the scalars among them made one."""
        operands = self._flattened(type(node), list(node.parts()))
        own_scalars = [operand for operand in operands if self._is_own_scalar(operand)]
        if len(own_scalars) > 1 and (simple := scalars.simplify(type(node)(own_scalars))):
            others = [operand for operand in operands if not self._is_own_scalar(operand)]
            operands = self._flattened(type(node), [simple, *others])
        distinct: dict[Hashable, Value] = {}
        for operand in operands:
            shape = None if operand in self.shared else self.shapes.get(operand)
            distinct.setdefault(operand if shape is None else shape, operand)
        return list(distinct.values())

    def _flattened(self, kind: type[Value], operands: list[Value]) -> list[Value]:
        return [
            part
            for operand in operands
            for part in (operand.parts() if self._is_own(operand, kind) else [operand])
        ]

    def _is_own(self, value: Value, kind: type[Value]) -> bool:
        return type(value) is kind and value not in self.shared

    def _negation(self, negation: Negation) -> Value:
        """Cancel a double negation, also where it is De Morgan's way to write a conjunction."""
        negated = negation.negated
        options = self._flattened(Alternation, [negated])
        denials = [option for option in options if self._is_own(option, Negation)]
        if not denials:
            return negation
        conjuncts = [part for denial in denials for part in denial.parts()]
        if others := [option for option in options if option not in denials]:
            conjuncts.append(Negation(others[0] if len(others) == 1 else Alternation(others)))
        normal = self._conjunction(Conjunction(conjuncts))
        return negation if normal is negation else normal

    def _record_shape(self, node: Value) -> None:
        if node in self.shapes:
            return
        if scalars.is_scalar(node, self.shared):
            for part in node.parts():
                self._record_shape(part)  # simplifying makes new nodes
        parts = list(node.parts())
        if any(part in self.shared or part not in self.shapes for part in parts):
            return
        below = [self.shapes[part] for part in parts]
        key = (type(node).__name__, scalars.constant(node) or _shape(node, below))
        self.shapes[node] = self.shape_numbers.setdefault(key, len(self.shape_numbers))
        is_closed = isinstance(node, Structure | Collection) or scalars.constant(node)
        if is_closed and self.definite.issuperset(parts):
            self.definite.add(node)


def _shape(node: Value, below: list[int]) -> Hashable:
    match node:
        case Structure():
            return node.type, frozenset(zip(node.features, below, strict=True))
        case Collection() | Merge():
            return node.organization, *(below if node.organization == "list" else sorted(below))
        case Comparison():
            return node.relation, *below
        case Numeric():
            return node.low, node.high, node.integral, node.excludes_low, node.excludes_high
    return frozenset(below)
