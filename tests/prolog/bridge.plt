:- use_module('../../prolog/bridge').

:- begin_tests(bridge).

test(reply, Outcome == [reply, 3]) :-
    answer(system, plus, [1, 2], Outcome).

test(failure, Outcome = [error, _]) :-
    answer(lists, last, [[]], Outcome).

test(signal, Outcome == [signal, edges, [7]]) :-
    answer(system, catch, [throw(workbench(edges, [7])), other], Outcome).

test(other_exception, true(sub_atom(Text, _, _, _, type_error))) :-
    answer(system, succ, [a], [error, Text]).

:- end_tests(bridge).
