:- use_module('../../prolog/core/store').
:- use_module('../../prolog/core/signature').
:- use_module('../../prolog/core/nodes').
:- use_module('../../prolog/core/descriptions').
:- use_module('../../prolog/explaining/forgiving').

% Type 1 has the features A and B, whose values are strings under type 2.
pair_signature :-
    create_store(forgiving, _),
    install_signature(forgiving,
                      [-(0, [], [1, 2], 0), -(1, [0], [], 0), -(0, [0], [], 0)],
                      [-('A', [1], 0), -('B', [1], 0)],
                      [[], [-('A', 1, 1), -('B', 2, 2)]],
                      [], 2, _),
    add_fact(daughters_path, ['ARGS']).

pair(A, B, Node) :-
    once(describe([-(['A'], string, A), -(['B'], string, B)], Node)).

shared(Value, Node) :-
    once(describe([-(['A'], string, Value), -(['A'], tag, t), -(['B'], tag, t)], Node)).

repairs(Wanted, Found, Mother, Repairs) :-
    pair_signature,
    call(Wanted, WantedNode),
    call(Found, FoundNode),
    fill_daughters(every, [WantedNode], [FoundNode], Clashes),
    nth1(Mother, [WantedNode, FoundNode], MotherNode),
    findall(Loser-Values,
            ( repair(Clashes, Loser, _, Replacements),
              repaired(Replacements, MotherNode, Repaired),
              values(Repaired, Values) ),
            Repairs).

values(Node, Values) :-
    findall(Value,
            ( member(Feature, ['A', 'B']),
              existing_value([Feature], Node, Part),
              node_type(Part, Value) ),
            Values).

:- begin_tests(forgiving).

test(either_value_can_give_way, Repairs == [y-[x, z], x-[y, z]]) :-
    repairs(pair(x, z), pair(y, z), 1, Repairs).

test(a_shared_value_gives_way_at_all_its_paths, Repairs == [x-[y, y]]) :-
    repairs(shared(x), pair(y, y), 1, Repairs).

test(equal_values_that_are_not_shared_are_two_clashes, Repairs == []) :-
    repairs(pair(x, x), pair(y, y), 1, Repairs).

test(one_value_cannot_give_way_to_two, Repairs == []) :-
    repairs(shared(x), pair(y, z), 1, Repairs).

test(a_cause_tolerates_no_other_feature, fail) :-
    pair_signature,
    pair(x, z, Wanted),
    pair(y, z, Found),
    fill_daughters(cause('B', x), [Wanted], [Found], _).

:- end_tests(forgiving).
