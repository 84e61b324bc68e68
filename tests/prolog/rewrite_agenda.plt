:- use_module('../../prolog/rewriting/rewrite_agenda').

drain(Agenda0, Tasks) :-
    collect_tasks(Agenda0, Agenda1),
    (   next_task(Agenda1, _, Task, Agenda)
    ->  Tasks = [Task|Later],
        drain(Agenda, Later)
    ;   Tasks = []
    ).

:- begin_tests(rewrite_agenda).

test(outermost_first_then_by_arrival, Tasks == [outer, first, second]) :-
    empty_agenda(Agenda),
    schedule(2, first),
    schedule(2, second),
    schedule(1, outer),
    drain(Agenda, Tasks).

test(a_choice_waits_for_other_tasks, Tasks == [task, choice]) :-
    empty_agenda(Agenda),
    suspend([_], 0, woken, Ticket),
    schedule_choice(0, choice, Ticket),
    schedule(9, task),
    drain(Agenda, Tasks).

test(a_choice_does_not_wait_for_ever, true(Position < 999)) :-
    empty_agenda(Agenda),
    suspend([_], 0, woken, Ticket),
    schedule_choice(0, choice, Ticket),
    numlist(1, 999, Depths),
    maplist(schedule, Depths, Depths),
    drain(Agenda, Tasks),
    once(nth0(Position, Tasks, choice)).

test(a_task_wakes_once_and_replaces_its_choice, Tasks == [woken]) :-
    empty_agenda(Agenda),
    suspend([X, Y], 0, woken, Ticket),
    schedule_choice(0, choice, Ticket),
    X-Y = 1-2,
    drain(Agenda, Tasks).

test(joining_two_variables_wakes_both, Sorted == [left, right]) :-
    empty_agenda(Agenda),
    suspend([X], 0, left, _),
    suspend([Y], 0, right, _),
    X = Y,
    drain(Agenda, Tasks),
    msort(Tasks, Sorted).

test(a_trial_unification_wakes_nothing, Tasks == []) :-
    empty_agenda(Agenda),
    suspend([X], 0, woken, _),
    \+ \+ X = 1,
    drain(Agenda, Tasks).

:- end_tests(rewrite_agenda).
