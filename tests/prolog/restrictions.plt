:- use_module('../../prolog/core/store').
:- use_module('../../prolog/core/signature').
:- use_module('../../prolog/core/nodes').
:- use_module('../../prolog/core/descriptions').
:- use_module('../../prolog/grammar/restrictions').

% Type 1 has the features a and b, and where a is x, b must be y.
start :-
    install_signature(restrictions_test, [-(0, [], [1], 0), -(1, [0], [], 0)],
                      [-(a, [1], 0), -(b, [1], 0)], [[], [-(a, 1, 1), -(b, 2, 2)]], [], 0, _),
    add_fact(is_typed, 0),
    install_restrictions(restrictions_test, [-(1, [is, [a], x], [is, [b], y])], _).

edge(Equations, Node) :-
    once(describe([-([], type, 1)|Equations], Node)).

:- begin_tests(restrictions, [cleanup(free_store(restrictions_test, _))]).

test(a_consequent_is_unified, Type == y) :-
    start,
    edge([-([a], string, x)], Node),
    restrict_edge(Node),
    existing_value([b], Node, Value),
    node_type(Value, Type).

test(a_daughters_restriction_fires_when_its_mother_decides_it) :-
    start,
    edge([-([b], string, z)], Daughter),
    edge([], Mother),
    existing_value([a], Daughter, Shared),
    existing_value([b], Mother, Shared),
    restrict_daughter(Daughter, Mother),
    restrict_edge(Mother),
    \+ \+ ( edge([-([b], string, y)], Mother), restrict_daughter(Mother, _) ),
    edge([-([b], string, x)], Mother),
    \+ restrict_daughter(Mother, _).

:- end_tests(restrictions).
