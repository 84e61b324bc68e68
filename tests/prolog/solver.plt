:- use_module('../../prolog/core/store').
:- use_module('../../prolog/values/agenda').
:- use_module('../../prolog/values/expressions').
:- use_module('../../prolog/values/entailment').
:- use_module('../../prolog/values/solver').
:- use_module('../../prolog/values/value_tables').

% Lists stand in for structures, which would need a signature.
pair(First, Second, collection(list, [One, Other])) :-
    maplist(part, [First, Second], [One, Other]).

part(Name, Expression) :-
    (   var(Name)
    ->  Expression = scalar(any)
    ;   Expression = scalar(is(symbol(Name)))
    ).

tell_and_solve(Expression, Value) :-
    impose(Expression, Value, place([], 0, [])),
    solve(enforce).

start :-
    select_store(solver_test),
    start_agenda.

:- begin_tests(solver, [cleanup(free_store(solver_test, _))]).

test(an_alternation_waits_and_is_then_decided, nondet) :-
    start,
    pair(a, b, One), pair(c, d, Other), pair(c, _, Later),
    tell_and_solve(alternation([One, Other]), Value),
    var(Value),
    tell_and_solve(Later, Value),
    entails(shared, Other, Value).

test(a_negation_waits_and_is_then_broken, Kind == clash) :-
    start,
    pair(a, b, Negated), pair(a, _, First), pair(_, b, Second),
    tell_and_solve(conjunction([negation(Negated), First]), Value),
    complaints([]),
    tell_and_solve(Second, Value),
    complaints([fault(Kind, _, _, _)]).

test(only_search_shows_that_two_alternations_exclude_each_other, Kind == no_choice) :-
    start,
    maplist(pair, [a, b, a, b], [a, b, b, a], [Same1, Same2, Mixed1, Mixed2]),
    tell_and_solve(conjunction([alternation([Same1, Same2]), alternation([Mixed1, Mixed2])]), _),
    complaints([fault(Kind, _, _, _)]).

test(a_cycle_passes_through_tables, Table == [[1], [[collection, [list], [1]]]]) :-
    start,
    table_expressions([1]-[-(tag, [], [2]), -(collection, [list], [1])], [Expression]),
    tell_and_solve(Expression, Value),
    value_tag(Value, Tag),
    value_table([Tag], Table).

:- end_tests(solver).
