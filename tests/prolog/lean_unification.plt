:- use_module('../../prolog/core/nodes').
:- use_module('../../prolog/core/projection').
:- use_module('../../prolog/parser/lean_unification').
:- use_module(small_signature).

lean(Equations, Lean) :-
    described(Equations, Node),
    project(lean, [Node], [Lean]).

outcome(Equations1, Equations2, Outcome) :-
    small_signature,
    maplist(lean, [Equations1, Equations2], [Lean1, Lean2]),
    set_view(lean),
    (   unify_lean(Lean1, Lean2, Inexact)
    ->  nth0(Inexact, [exact, inexact], Outcome)
    ;   Outcome = clash
    ).

relation(Type,
         [['RELS', 'LIST', 'FIRST']:Type, ['RELS', 'LIST', 'REST']=end, ['RELS', 'LAST']=end]).

:- begin_tests(projection).

test(signs_that_differ_in_what_they_collect_come_out_alike) :-
    small_signature,
    maplist(relation, [x, y], [One, Other]),
    maplist(lean, [[['ARGS']:null|One], Other], [Lean1, Lean2]),
    Lean1 =@= Lean2.

test(stripping_shares_the_other_values, Types == [list, x]) :-
    small_signature,
    described([['ARGS']:null], Node),
    without_features(['ARGS'], Node, Stripped),
    described([['A']:x], Node),
    maplist(type_at, [['ARGS'], ['A']], [Stripped, Stripped], Types).

:- end_tests(projection).

:- begin_tests(lean_unification).

test(a_visible_clash_fails, Outcome == clash) :-
    outcome([['A']:x], [['A']:y], Outcome).

test(a_glb_brings_its_constraint, Outcome == clash) :-
    outcome([[]:left, ['A']:x], [[]:right, ['B']:y], Outcome).

test(passing_a_hidden_list_on_is_exact, Outcome == exact) :-
    relation(x, Equations),
    outcome(Equations, [['A']:x], Outcome).

test(comparing_hidden_lists_is_inexact, Outcome == inexact) :-
    maplist(relation, [x, y], [One, Other]),
    outcome(One, Other, Outcome).

test(joining_the_ends_of_one_hidden_list_is_inexact, Outcome == inexact) :-
    relation(x, Equations),
    outcome(Equations, [['RELS', 'LIST']=t, ['RELS', 'LAST']=t], Outcome).

:- end_tests(lean_unification).
