"""An exhaustive parser on full structures, to hold the chart to: nothing is hidden or packed."""

from itertools import combinations, pairwise, product

from oracle import ClashError, Node, Oracle

MAX_ATTEMPTS = 120
MAX_ROUNDS = 25


class TooLargeError(Exception):
    """The sentence has too many edges, or a constraint unfolds too long, for a quick test."""


class Unifier(Oracle):
    """The oracle, but it applies each constraint to a node only once, and on copies."""

    def __init__(self, parents, descriptions):
        super().__init__(parents, descriptions)
        self.constrained = set().union(*(self.below[name] for name in descriptions))

    def unify(self, one, other):
        one.find().satisfied |= other.find().satisfied
        super().unify(one, other)

    def apply_one_constraint(self, root, rounds=0):
        due = [
            (node, name)
            for node in self.acyclic_nodes(root, (), set())
            if not node.below.isdisjoint(self.constrained)
            for name in self.descriptions.keys() - node.satisfied
            if node.below <= self.below[name]
        ]
        for node, name in due:
            node.find().satisfied.add(name)
            self.describe(node, self.descriptions[name])
        if rounds > MAX_ROUNDS:
            raise TooLargeError
        return due and self.apply_one_constraint(root, rounds + 1)

    def combine(self, structure, values):
        """A copy of `structure` with a copy of each value at its path, or None."""
        root = copy(structure, {})
        try:
            for path, value in values:
                self.unify(follow(root, path), copy(value, {}))
            self.apply_one_constraint(root)
        except ClashError:
            return None
        return root.find()


def copy(node, copies):
    node = node.find()
    if node not in copies:
        copies[node] = new = Node(node.below)
        new.satisfied = set(node.satisfied)
        new.arcs = {feature: copy(value, copies) for feature, value in node.arcs.items()}
    return copies[node]


def follow(node, path):
    for feature in path:
        node = node.find().arcs[feature]
    return node


def daughter_path(index):
    return ("ARGS", *["REST"] * index, "FIRST")


class NaiveParser:
    def __init__(self, unifier, deleted):
        self.unifier, self.deleted = unifier, deleted
        self.entries, self.rules, self.lexical_rules, self.roots = [], [], [], []

    def derivations(self, words):
        """The readings, as nested (name, daughter...) tuples."""
        chart, self.size = {}, 0
        for width in range(1, len(words) + 1):
            for start in range(len(words) - width + 1):
                end = start + width
                edges = [
                    ((name,), node)
                    for name, spelling, node in self.entries
                    if [spelling] == words[start:end]
                ]
                self.close(edges, self.lexical_rules)
                for rule in self.rules:
                    for cuts in combinations(range(start + 1, end), rule[1] - 1):
                        if cuts:
                            cells = [chart[span] for span in pairwise([start, *cuts, end])]
                            for daughters in product(*cells):
                                edges += self.apply(rule, daughters)
                self.close(edges, [rule for rule in self.rules if rule[1] == 1])
                chart[start, end] = edges
        return [
            tree
            for tree, node in chart[0, len(words)]
            if any(self.unifier.combine(root, [((), node)]) for root in self.roots)
        ]

    def close(self, edges, unary_rules):
        for edge in edges:
            for rule in unary_rules:
                edges += self.apply(rule, [edge])

    def apply(self, rule, daughters):
        name, _, structure = rule
        self.size += 1
        if self.size > MAX_ATTEMPTS:
            raise TooLargeError
        values = [(daughter_path(index), node) for index, (_, node) in enumerate(daughters)]
        if mother := self.unifier.combine(structure, values):
            for feature in self.deleted:
                del mother.arcs[feature]
            return [((name, *(tree for tree, _ in daughters)), mother)]
        return []
