:- use_module('../../prolog/core/store').
:- use_module('../../prolog/grammar/instances').
:- use_module('../../prolog/grammar/rules').
:- use_module('../../prolog/parser/tuning').
:- use_module('../../prolog/parser/parsing').
:- use_module('../../prolog/grammar/readings').
:- use_module('../../prolog/grammar/labels').
:- use_module(small_signature).

% The rule `join` takes two signs that agree in A, and the root is any sign with A x.
small_grammar :-
    small_signature,
    Join = [ -(['A'], tag, a), -(['ARGS', 'FIRST', 'A'], tag, a),
             -(['ARGS', 'REST', 'FIRST', 'A'], tag, a), -(['ARGS', 'REST', 'REST'], type, 6) ],
    Instances = [ x-[-(['A'], type, 3)], y-[-(['A'], type, 4)], any-[-([], type, 9)], join-Join ],
    fact(list_features, Lists),
    install_instances(small, Instances, ['A']-Lists, _),
    install_rules(small, [join-phrasal], [], [x],
                  [ mother_path-[], daughters_path-['ARGS'], deleted_daughters-['ARGS'],
                    chart_dependencies-[], is_typed-1, labels-[y-'Y'], label_path-[],
                    labelled_path-[], gap_paths-(['RELS', 'LIST', 'FIRST']-[]) ],
                  [2]),
    tune_parser(small, [], _).

parsed(Entries, Wanted, Reply) :-
    small_grammar,
    findall(-(Start, End, [Entry-[]]), ( nth0(Start, Entries, Entry), End is Start+1 ), Words),
    length(Entries, Length),
    parse(small, Length, Words, -(1000, 60, 1000000), Wanted, Reply).

:- begin_tests(parsing).

test(counts, all(Count == [1, 14, 0, 0, 0])) :-
    member(Entries, [[x], [x, any, any, x, x], [x, any, y], [y], []]),
    parsed(Entries, count, [Count]).

test(a_forest_has_a_node_for_each_span, Count-Nodes == 42-21) :-
    parsed([x, x, x, x, x, x], forest, [Count, _, Table]),
    length(Table, Nodes).

test(a_reading_shares_what_its_rules_share, Value == y) :-
    small_grammar,
    once(derivation_term([1, any, y], _, [_, First, _])),
    type_at(['A'], First, Value).

test(labels, all(Label == ['Y', ''])) :-
    small_grammar,
    member(Entry, [y, x]),
    full_entry(Entry, Node),
    node_label(Node, Label).

test(an_inconsistent_instance_is_diagnosed, Outcomes == [[clash, ['A'], 3, 4]]) :-
    small_signature,
    install_instances(small, [bad-[-(['A'], type, 3), -(['A'], type, 4)]], []-[], Outcomes).

:- end_tests(parsing).
