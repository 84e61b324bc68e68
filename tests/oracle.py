"""A naive, slow and plainly right well-formed unifier, to hold the Prolog one to.

A type here is the set of written types at or below it, so a glb is an intersection.
"""


class ClashError(Exception):
    pass


class Node:
    def __init__(self, below):
        self.below, self.arcs, self.forward, self.satisfied = below, {}, None, set()

    def find(self):
        return self.forward.find() if self.forward else self


class Oracle:
    def __init__(self, parents, descriptions):
        """`parents` lists supertypes before their subtypes, and the top first."""
        self.top = next(iter(parents))
        self.below = {name: {name} for name in parents}
        for name in reversed(parents):
            for parent in parents[name]:
                self.below[parent] |= self.below[name]
        self.descriptions = descriptions
        self.introducers = {}
        for name in parents:
            for path, _, _ in descriptions.get(name, ()):
                if path:
                    self.introducers.setdefault(path[0], name)

    def solve(self, *descriptions):
        """The most general well-formed structure that meets all descriptions, or None."""
        root = Node(self.below[self.top])
        try:
            for description in descriptions:
                self.describe(root, description)
            while self.apply_one_constraint(root):
                pass
        except ClashError:
            return None
        return root.find()

    def describe(self, root, description):
        tags = {}
        for path, kind, value in description:
            node = root
            for feature in path:
                self.unify(node, Node(self.below[self.introducers[feature]]))
                node = node.find().arcs.setdefault(feature, Node(self.below[self.top]))
            self.unify(
                node, tags.setdefault(value, node) if kind == "tag" else Node(self.below[value])
            )

    def unify(self, one, other):
        one, other = one.find(), other.find()
        if one is other:
            return
        other.forward = one
        one.below = one.below & other.below
        if not one.below:
            raise ClashError
        for feature, value in list(other.arcs.items()):
            self.unify(one.find().arcs.setdefault(feature, value), value)

    def apply_one_constraint(self, root):
        for node in list(self.acyclic_nodes(root, (), set())):
            for name, description in self.descriptions.items():
                if node.below <= self.below[name] and name not in node.satisfied:
                    node.satisfied.add(name)
                    self.describe(node, description)
                    return True
        return False

    def acyclic_nodes(self, node, above, seen):
        node = node.find()
        if node in above:
            raise ClashError
        if node not in seen:
            seen.add(node)
            yield node
            for value in node.arcs.values():
                yield from self.acyclic_nodes(value, (*above, node), seen)
