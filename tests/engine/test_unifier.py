"""The Prolog unifier against the naive oracle, on random hierarchies and structures."""

import random
from pathlib import Path

import pytest
from oracle import Oracle

from workbench.compiler.grammar import check_definitions
from workbench.engine import bridge as prolog
from workbench.engine.store import Store, decode_graph, encode_description, install_signature
from workbench.model.grammar import TOP, Definition, GrammarText, Settings
from workbench.model.source import Source


def random_equations(chance, first_features, features, types, size):
    equations = []
    for _ in range(size if first_features else 0):
        path = (
            chance.choice(first_features),
            *chance.choices(features, k=chance.choice([0, 0, 1, 2])),
        )
        is_tag = chance.random() < 0.45
        equations.append(
            (path, "tag", chance.choice("12")) if is_tag else (path, "type", chance.choice(types))
        )
    return equations


def random_types(chance):
    """Values come from other, earlier families, so that no type contains itself."""
    parents, descriptions, features_of = {TOP: []}, {}, {TOP: set()}
    for family in "abc":
        earlier = list(parents)
        earlier_features = sorted(set().union(*features_of.values()))
        members = []
        for index in range(chance.randint(5, 12)):
            name = f"{family}{index}"
            parents[name] = chance.sample(
                members, min(len(members), chance.choice([1, 1, 2, 3]))
            ) or [TOP]
            features_of[name] = set().union(*(features_of[parent] for parent in parents[name]))
            own = []
            if chance.random() < 0.45:
                features_of[name].add(name.upper())
                own.append(((name.upper(),), "type", chance.choice([TOP, *earlier[::3]])))
            size = chance.choice([0, 0, 1, 2])
            more = random_equations(
                chance, sorted(features_of[name]), earlier_features or ["?"], earlier, size
            )
            descriptions[name] = (*own, *(equation for equation in more if "?" not in equation[0]))
            if Oracle(parents, descriptions).solve([((), "type", name)]):
                members.append(name)
            else:
                del parents[name], descriptions[name], features_of[name]
    return parents, descriptions


def shape(node, type_of, arcs_of, numbers):
    """A graph as nested tuples, with a number in place of each node met before."""
    if id(node) in numbers:
        return numbers[id(node)]
    numbers[id(node)] = len(numbers)
    arcs = sorted(arcs_of(node).items())
    return type_of(node), [(name, shape(value, type_of, arcs_of, numbers)) for name, value in arcs]


def compile_types(parents, descriptions):
    definitions = [
        Definition(name, "type", (*(((), "type", p) for p in parents[name]), *own), Source("types"))
        for name, own in descriptions.items()
    ]
    checked = check_definitions(GrammarText(Settings(), definitions))
    assert checked.faults == []
    store = Store(lambda store: install_signature(store, checked.signature, checked.constraints))
    return store, checked.signature.hierarchy


def compare_on_one_hierarchy(seed):
    """Return how many of the pairs unified, and how many clashed."""
    chance = random.Random(seed)
    parents, descriptions = random_types(chance)
    oracle = Oracle(parents, descriptions)
    if not oracle.introducers or not all(oracle.solve([((), "type", n)]) for n in parents):
        return 0, 0
    store, hierarchy = compile_types(parents, descriptions)
    features, outcomes = sorted(oracle.introducers), []
    for _ in range(40):
        pair = [
            (((), "type", chance.choice([TOP, *list(parents)[-6:]])),
             *random_equations(chance, features[-3:], features, [*parents], chance.randint(0, 3)))
            for _ in "ab"
        ]  # fmt: skip
        if any(oracle.solve(description) is None for description in pair):
            continue
        expected = oracle.solve(*pair)
        encoded = [encode_description(description, hierarchy) for description in pair]
        graph, clashes, lean_unifies = store.call("unifier_probe", "unify_descriptions", *encoded)
        outcomes.append(expected is not None)
        assert bool(graph) == (expected is not None), (seed, pair)
        if expected is None:
            continue
        assert (clashes, lean_unifies) == (0, 1), (seed, pair)
        got = shape(
            decode_graph(graph, hierarchy)[0],
            lambda node: set(hierarchy.descendants(node.type)) & set(parents),
            lambda node: node.features,
            {},
        )
        arcs = lambda node: {name: value.find() for name, value in node.arcs.items()}  # noqa: E731
        assert got == shape(expected, lambda node: node.below, arcs, {}), (seed, pair)
    return outcomes.count(True), outcomes.count(False)


@pytest.mark.usefixtures("bridge")
def test_unification_agrees_with_the_oracle():
    prolog.load("unifier_probe", Path(__file__).with_name("unifier_probe.pl"))
    unified, clashed = map(sum, zip(*map(compare_on_one_hierarchy, range(300)), strict=True))
    assert unified > 500
    assert clashed > 200
