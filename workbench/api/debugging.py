"""Questions to ask of a grammar while debugging it. Edge numbers are those of `Parse.chart`."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, pairwise

from workbench.api.attempts import Reporter, untraced_clash
from workbench.api.explaining import all_hypotheses
from workbench.api.grammar import Grammar, look_up, parser_of, undefined_error
from workbench.api.results import Interpreter, Parse, Reading
from workbench.compiler.checks import undefined_names
from workbench.compiler.origins import atom_of
from workbench.engine import inspection
from workbench.engine.limits import Limits
from workbench.engine.term_text import write_term
from workbench.errors import LimitError, WorkbenchError
from workbench.formats.tdl.terms import read_description
from workbench.model.explanations import Attempt, Clash, RuleCost, TracedValue, WordAnalysis
from workbench.model.grammar import Definition, Description, Equation, FeaturePath
from workbench.model.parses import Derivation, Edge
from workbench.model.source import Source
from workbench.model.values import String, Structure, Value
from workbench.wording import counted, did_you_mean

MAX_TRACED_ATTEMPTS = 5000


def apply(parse: Parse, rule: str, edges: Sequence[int]) -> Attempt:
    """Try a rule or a root condition on edges, adjacent or not: its mother, or every clash."""
    reporter = Reporter(parse)
    roots = parse.grammar.settings.roots
    name = _known("rule", rule, [*reporter.parser.compiled.rule_numbers, *roots])
    arity = 1 if name in roots else inspection.rule_arity(reporter.parser, name)
    if len(edges) != arity:
        raise WorkbenchError(f"{name} takes {counted(arity, 'edge')}, not {len(edges)}")
    daughters = tuple(_derivation(parse, number) for number in edges)
    step = _step(name, daughters)
    attempt = reporter.attempt(step)
    if attempt.clashes:
        return attempt
    mother = daughters[0] if name in roots else step
    if not inspection.holds(reporter.parser, mother):
        raise WorkbenchError(f"nothing clashes in {name}, but the FSD rejects its mother")
    return replace(attempt, mother=Reading(parse, mother).structure)


def origin(parse: Parse, edge: int | Derivation, path: str | Sequence[str] = ()) -> TracedValue:
    """The value at a path of an edge, and the definitions that gave it."""
    reporter = Reporter(parse)
    replayed, tracer = reporter.replay(_derivation(parse, edge) if isinstance(edge, int) else edge)
    node = replayed.uses[0].edge
    features = [step for step in path.split(".") if step] if isinstance(path, str) else path
    for length, feature in enumerate(features):
        known = list(node.features) if isinstance(node, Structure) else []
        spelled = feature.upper() if parse.grammar.settings.is_typed else feature
        if not (isinstance(node, Structure) and spelled in known):
            place = ".".join(features[:length]) or "the edge"
            raise WorkbenchError(f"{place} has no feature {feature}{did_you_mean(spelled, known)}")
        node = node.features[spelled]
    atom = atom_of(node)
    return TracedValue(reporter.definitions.text(atom), tracer.origins(node, atom))


def trace(grammar: Grammar, sentence: str, rule: str | None = None) -> list[Attempt]:
    """Each application of a rule that succeeded, shortest first.

    With `rule`, every attempt of that one, also those that the parser's filters spare it.
    Their clashes are not traced to definitions; `apply` does that.
    """
    reporter = Reporter(_finished_parse(grammar, sentence))
    if rule is None:
        return [
            Attempt(
                reporter.definitions.instance(name),
                tuple(reporter.edge_constituent(reporter.edges[number]) for number in daughters),
                edge=edge.number,
            )
            for edge in reporter.edges.values()
            for name, daughters in edge.expansions
            if daughters or edge.start == edge.end
        ]
    name = _known("rule", rule, list(reporter.parser.compiled.rule_numbers))
    steps = list(islice(_possible_steps(reporter, name), MAX_TRACED_ATTEMPTS + 1))
    if len(steps) > MAX_TRACED_ATTEMPTS:
        raise LimitError(
            f"{name} could be tried in more than {MAX_TRACED_ATTEMPTS:,} ways; trace fewer words"
        )
    steps.sort(key=lambda step: (step.end - step.start, step.start))
    outcomes = inspection.step_mismatches(reporter.parser, steps)
    return [
        reporter.plain_attempt(step, (untraced_clash(grammar, each) for each in mismatches))
        for step, mismatches in zip(steps, outcomes, strict=True)
    ]


def profile(grammar: Grammar, sentence: str) -> list[RuleCost]:
    """The unifications, edges and time that each rule takes for a sentence, dearest first."""
    parse = _finished_parse(grammar, sentence)
    edges = Counter(name for edge in parse.chart() for name in {n for n, _ in edge.expansions})
    tokens, hypotheses = look_up(grammar, sentence, Limits())
    outcomes: dict[str, list[tuple[bool, float]]] = defaultdict(list)
    timed = inspection.timed_unifications(parser_of(grammar), len(tokens), hypotheses, Limits())
    for rule, has_failed, seconds in timed:
        outcomes[rule].append((has_failed, seconds))
    costs = []
    for rule, own in outcomes.items():
        failures, total = map(sum, zip(*own, strict=True))
        costs.append(RuleCost(rule, len(own), int(failures), edges[rule], total * 1000))
    return sorted(costs, key=lambda cost: -cost.milliseconds)


def edge_term(parse: Parse, number: int) -> str:
    """The Prolog term of an edge."""
    parser = parser_of(parse.grammar)
    return write_term(parser, "edge", parser.encode_derivation(_derivation(parse, number))) or ""


def type_term(grammar: Grammar, name: str) -> str:
    """The Prolog term of a type's constraint."""
    number = grammar.hierarchy.numbers[_known("type", name, grammar.hierarchy.names)]
    return write_term(parser_of(grammar), "type", number) or ""


def instance_term(grammar: Grammar, name: str) -> str:
    """The Prolog term of an entry, a rule, a root or a label."""
    names = [each.name for each in grammar.text.definitions if each.role != "type"]
    term = write_term(parser_of(grammar), "instance", _known("instance", name, names))
    if term is None:
        raise WorkbenchError(f"{name} has no term, since its definition is faulty")
    return term


def expand(grammar: Grammar, description: Description | str) -> Structure:
    """The well-formed structure that a description, or a TDL term, has under a grammar's types."""
    if isinstance(description, str):
        description = read_description(description, grammar.settings.lists, grammar.hierarchy.top)
    outcome = _unify_descriptions(grammar, [description])
    if isinstance(outcome, Structure):
        return outcome
    clash = outcome[0]
    place = f"at {'.'.join(clash.path)}" if clash.path else "at its root"
    problem = f"{clash.wanted.text} clashes with {clash.found.text}"
    raise WorkbenchError(
        f"the description is inconsistent {place}: {'it is cyclic' if clash.is_cycle else problem}"
    )


def unify(grammar: Grammar, one: Value, other: Value) -> Structure | list[Clash]:
    """Unify two structures as the parser would, with the constraints that new types bring."""
    return _unify_descriptions(grammar, [tuple(_equations(one)), tuple(_equations(other))])


def analyses(grammar: Grammar, word: str) -> list[WordAnalysis]:
    """Each entry and series of affix rules that spells a word, and whether those rules apply."""
    reporter = Reporter(_finished_parse(grammar, word))
    lexicon = reporter.parser.compiled.lexicon
    whole = (0, len(reporter.forms))
    routes: dict[int, set[tuple[str, ...]]] = {}
    for edge in reporter.edges.values():
        routes[edge.number] = set(_routes(edge, routes, reporter))
    built = {r for n, own in routes.items() if reporter.edges[n][1:3] == whole for r in own}
    stems = {entry: stem for stem, entries in lexicon.entries.items() for entry in entries}
    found = [
        WordAnalysis(stems[entry], entry, affixes, (entry, *affixes) in built)
        for start, end, entry, affixes in all_hypotheses(grammar, reporter.forms)
        if (start, end) == whole
    ]
    return sorted(found, key=lambda each: (not each.applies, len(each.affixes), each))


def _routes(
    edge: Edge, known: dict[int, set[tuple[str, ...]]], reporter: Reporter
) -> Iterator[tuple[str, ...]]:
    """The entry and the affix rules of each way in which an edge is a word."""
    compiled = reporter.parser.compiled
    for name, daughters in edge.expansions:
        if not daughters:
            yield (name,)
        elif name in compiled.lexical_rules:
            affix = (name,) if name in compiled.lexicon.morphology.rules else ()
            yield from (route + affix for route in known[daughters[0]])


def _finished_parse(grammar: Grammar, sentence: str) -> Parse:
    parse = grammar.parse(sentence, max_results=0)
    if parse.count is None:
        raise LimitError(parse.error or "")
    return parse


def _known(kind: str, name: str, names: Sequence[str]) -> str:
    for spelled in name, name.lower():
        if spelled in names:
            return spelled
    raise undefined_error(kind, name, names)


def _derivation(parse: Parse, number: int) -> Derivation:
    edges = len(parse.chart())
    if not 1 <= number <= edges:
        raise WorkbenchError(f"there is no edge #{number}; the chart has {edges}")
    return parse.edge_derivation(number)


def _step(rule: str, daughters: Sequence[Derivation]) -> Derivation:
    start = min((each.start for each in daughters if each.start < each.end), default=0)
    end = max((each.end for each in daughters), default=0)
    return Derivation(rule, start, end, tuple(daughters))


def _possible_steps(reporter: Reporter, rule: str) -> Iterator[Derivation]:
    """The rule over each series of edges that it could be given, whatever their structures."""
    compiled = reporter.parser.compiled
    derivations = list(map(reporter.parse.edge_derivation, reporter.edges))
    if rule in compiled.lexical_rules:
        is_affix = rule in compiled.lexicon.morphology.rules
        for each in derivations:
            is_word = all(n.words or n.name in compiled.lexical_rules for n in each.walk())
            is_next = any(left[:1] == (rule,) for left in reporter.missing_affixes(each))
            if is_word and (is_next or not is_affix):
                yield _step(rule, [each])
        return
    phrases = [each for each in derivations if () in reporter.missing_affixes(each)]
    arity = inspection.rule_arity(reporter.parser, rule)
    pending: list[tuple[Derivation, ...]] = [()]
    while pending:
        series = pending.pop()
        if len(series) == arity:
            yield _step(rule, series)
        else:
            pending += filter(_are_adjacent, ((*series, each) for each in reversed(phrases)))


def _are_adjacent(series: Sequence[Derivation]) -> bool:
    """An edge over no words fits anywhere."""
    worded = [each for each in series if each.start < each.end]
    return all(left.end == right.start for left, right in pairwise(worded))


def _unify_descriptions(
    grammar: Grammar, descriptions: Sequence[Description]
) -> Structure | list[Clash]:
    parser = parser_of(grammar)
    for description in descriptions:
        definition = Definition("the description", "instance", description, Source(""))
        types, features = grammar.hierarchy.numbers, parser.compiled.introducers
        for fault in undefined_names(definition, types, features):
            raise WorkbenchError(fault.message)
    structure, mismatches = inspection.unify_descriptions(parser, descriptions)
    if structure is not None:
        return Interpreter(parser).shown(structure)
    if not mismatches:
        raise WorkbenchError("the description uses a type that is inconsistent")
    return [untraced_clash(grammar, mismatch) for mismatch in mismatches]


def _equations(root: Value) -> Iterator[Equation]:
    """A description of a graph: each node is described at the shortest path to it."""
    paths: dict[Value, FeaturePath] = {root: ()}
    pending = [root]
    for node in pending:
        path = paths[node]
        if isinstance(node, String):
            yield path, "string", node.text
            continue
        if not isinstance(node, Structure):
            raise WorkbenchError(f"a grammar's structures have no {type(node).__name__} values")
        if node.type:
            yield path, "type", node.type
        for feature, value in node.features.items():
            if value in paths:
                tag = f"{len(paths)} {feature} {path}"
                yield from ((paths[value], "tag", tag), ((*path, feature), "tag", tag))
            else:
                paths[value] = (*path, feature)
                pending.append(value)
