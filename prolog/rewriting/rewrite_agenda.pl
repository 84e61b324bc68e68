:- module(rewrite_agenda,
          [ empty_agenda/1,             % -Agenda
            schedule/2,                 % +Depth, +Task
            schedule_choice/3,          % +Delay, +Task, +Ticket
            next_task/4,                % +Agenda0, -Depth, -Task, -Agenda
            collect_tasks/2,            % +Agenda0, -Agenda
            suspend/4,                  % +Variables, +Depth, +Task, -Ticket
            waiting_tickets/2,          % +Variable, -Tickets
            make_watchable/1            % +Term
          ]).
:- use_module(library(heaps), [empty_heap/1, add_to_heap/4, get_from_heap/4, min_of_heap/3]).

/** <module> What the rewrite machine does next, and what waits

Tasks are taken by depth, the outermost first.  There are only finitely many
at each depth, so none waits for ever: the machine is fair.

Tasks that need no choice go before those that do, because they often rule
choices out.  An endless run of them can't starve a choice, since after a
while they lose that privilege.

Choices are taken by bands of depth, and within a band in the order of their
arrival.  One that has just learnt something arrives anew, so it waits for as
long as other choices keep informing it.

A suspended task is ticket(Used, Depth, Task), in an attribute of each variable
that it waits for.  The first of them to change binds Used and schedules it.
*/

max_tasks_before_a_choice(200).
depths_per_band(16).

%!  empty_agenda(-Agenda) is det.

empty_agenda(agenda(Tasks, Choices, 0, 0)) :-
    empty_heap(Tasks),
    empty_heap(Choices),
    b_setval(rewrite_arrivals, []).

%!  schedule(+Depth, +Task) is det.
%
%   Task joins the agenda at the next collect_tasks/2.

schedule(Depth, Task) :-
    arrive(task(Depth, Task)).

%!  schedule_choice(+Delay, +Task, +Ticket) is det.
%
%   As schedule/2, for a choice that waits Delay bands below the depth of
%   Ticket.  It is dropped if Ticket wakes first.

schedule_choice(Delay, Task, ticket(Used, Depth, _)) :-
    depths_per_band(Band),
    Rank is (Depth//Band + Delay) * Band,
    arrive(choice(Rank, ticket(Used, Depth, Task))).

arrive(Arrival) :-
    b_getval(rewrite_arrivals, Arrivals),
    b_setval(rewrite_arrivals, [Arrival|Arrivals]).

%!  collect_tasks(+Agenda0, -Agenda) is det.

collect_tasks(Agenda0, Agenda) :-
    b_getval(rewrite_arrivals, Arrivals),
    b_setval(rewrite_arrivals, []),
    add_arrivals(Arrivals, Agenda0, Agenda).

add_arrivals([], Agenda, Agenda).
add_arrivals([Latest|Earlier], Agenda0, Agenda) :-
    add_arrivals(Earlier, Agenda0, Agenda1),
    add_arrival(Latest, Agenda1, Agenda).

add_arrival(task(Depth, Task), agenda(Tasks0, Choices, Count0, Run),
            agenda(Tasks, Choices, Count, Run)) :-
    Count is Count0+1,
    add_to_heap(Tasks0, Depth-Count, Task, Tasks).
add_arrival(choice(Rank, Ticket), agenda(Tasks, Choices0, Count0, Run),
            agenda(Tasks, Choices, Count, Run)) :-
    Count is Count0+1,
    add_to_heap(Choices0, Rank-Count, Ticket, Choices).

%!  next_task(+Agenda0, -Depth, -Task, -Agenda) is semidet.
%
%   Fails if nothing is left to do.

next_task(agenda(Tasks0, Choices0, Count, Run0), Depth, Task, Agenda) :-
    (   get_from_heap(Tasks0, Key, First, Tasks),
        \+ is_choice_overdue(Run0, Key, Choices0)
    ->  Key = Depth-_,
        Task = First,
        Run is Run0+1,
        Agenda = agenda(Tasks, Choices0, Count, Run)
    ;   get_from_heap(Choices0, _, ticket(Used, ChoiceDepth, Choice), Choices),
        (   var(Used)
        ->  Used = true,
            Depth-Task = ChoiceDepth-Choice,
            Agenda = agenda(Tasks0, Choices, Count, 0)
        ;   next_task(agenda(Tasks0, Choices, Count, Run0), Depth, Task, Agenda)
        )
    ).

is_choice_overdue(Run, TaskDepth-_, Choices) :-
    max_tasks_before_a_choice(Most),
    Run >= Most,
    min_of_heap(Choices, _, ticket(_, Depth, _)),
    Depth < TaskDepth.

%!  suspend(+Variables:list, +Depth, +Task, -Ticket) is det.
%
%   Schedule Task when one of Variables is bound, or joined to a watchable one.

suspend(Variables, Depth, Task, Ticket) :-
    Ticket = ticket(_, Depth, Task),
    maplist(add_ticket(Ticket), Variables).

add_ticket(Ticket, Variable) :-
    (   get_attr(Variable, rewrite_agenda, Tickets0)
    ->  drop_used(Tickets0, Tickets)
    ;   Tickets = []
    ),
    put_attr(Variable, rewrite_agenda, [Ticket|Tickets]).

drop_used(Tickets0, Tickets) :-
    (   Tickets0 = [Ticket|Rest], is_used(Ticket)
    ->  drop_used(Rest, Tickets)
    ;   Tickets = Tickets0
    ).

is_used(ticket(Used, _, _)) :-
    nonvar(Used).

%!  waiting_tickets(+Variable, -Tickets:list) is semidet.

waiting_tickets(Variable, Tickets) :-
    get_attr(Variable, rewrite_agenda, All),
    exclude(is_used, All, Tickets).

%!  make_watchable(+Term) is det.
%
%   When two type variables meet, only the hooks of one are called, and the
%   other's type changes in silence.  So every one of them needs our hook.

make_watchable(Term) :-
    term_variables(Term, Variables),
    maplist(add_hook, Variables).

add_hook(Variable) :-
    (   get_attr(Variable, nodes, _), \+ get_attr(Variable, rewrite_agenda, _)
    ->  put_attr(Variable, rewrite_agenda, [])
    ;   true
    ).

attr_unify_hook(Tickets, Other) :-
    wake(Tickets),
    (   compound(Other)
    ->  arg(1, Other, Changed)
    ;   Changed = Other
    ),
    (   nonvar(Changed)
    ->  true
    ;   (   get_attr(Changed, rewrite_agenda, OtherTickets)
        ->  wake(OtherTickets)
        ;   true
        ),
        put_attr(Changed, rewrite_agenda, [])
    ).

wake([]).
wake([ticket(Used, Depth, Task)|Earlier]) :-
    wake(Earlier),
    (   var(Used)
    ->  Used = true,
        schedule(Depth, Task)
    ;   true
    ).
