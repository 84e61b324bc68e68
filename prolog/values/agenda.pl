:- module(agenda,
          [ start_agenda/0,
            post/4,                     % +Queue, ?Value, +Constraint, +Place
            queued/2,                   % +Queue, -Pendings
            next_queued/2,              % +Queue, -Pending
            finish/1,                   % +Pending
            pending_on/2,               % @Value, -Pending
            is_stated/1,                % @Value
            be_strict/0,
            is_strict/0,
            complain/4,                 % +Kind, +Place, ?Found, +Wanted
            complaints/1,               % -Faults
            step_into/3                 % +Step, +Place0, -Place
          ]).
:- use_module('../core/nodes').

/** <module> Constraints that wait, and faults that were found

A constraint that can't be decided yet is the term

    pending(State, Value, Constraint, Place, failures(Count))

whose State is bound when it is finished.  It is kept in one of two
queues, `tests` and `choices`, and in an attribute of the
value's identity, so that it follows the value through unification.

Place is place(ReversedPath, Origin, Supplied): where the value lies, which
declaration asks for the constraint (0 for the input itself), and the
features that were supplied on the way there.  All of this is undone on
backtracking.
*/

%!  start_agenda is det.
%
%   Begin with empty queues, and collect faults rather than fail on them.

start_agenda :-
    b_setval(tests, []),
    b_setval(choices, []),
    b_setval(value_faults, []).

%!  post(+Queue, ?Value, +Constraint, +Place) is det.

post(Queue, Value, Constraint, Place) :-
    duplicate_term(failures(0), Failures),
    Pending = pending(_, Value, Constraint, Place, Failures),
    b_getval(Queue, Pendings),
    b_setval(Queue, [Pending|Pendings]),
    attach([Pending], Value).

attach(Pendings, Value) :-
    node_identity(Value, Identity),
    (   get_attr(Identity, agenda, Earlier)
    ->  append(Pendings, Earlier, All)
    ;   All = Pendings
    ),
    put_attr(Identity, agenda, All).

attr_unify_hook(Pendings, Value) :-
    attach(Pendings, Value).

%!  queued(+Queue, -Pendings:list) is det.
%
%   The unfinished constraints, oldest first.

queued(Queue, Pendings) :-
    b_getval(Queue, All),
    unfinished(All, Open),
    b_setval(Queue, Open),
    reverse(Open, Pendings).

unfinished([], []).
unfinished([Pending|All], Open) :-
    (   arg(1, Pending, State), var(State)
    ->  Open = [Pending|Rest]
    ;   Open = Rest
    ),
    unfinished(All, Rest).

%!  next_queued(+Queue, -Pending) is semidet.
%
%   The newest unfinished constraint, in constant time on average.

next_queued(Queue, Pending) :-
    b_getval(Queue, [First|Rest]),
    (   arg(1, First, State), var(State)
    ->  Pending = First
    ;   b_setval(Queue, Rest),
        next_queued(Queue, Pending)
    ).

%!  finish(+Pending) is det.

finish(pending(finished, _, _, _, _)).

%!  pending_on(@Value, -Pending) is nondet.
%
%   The unfinished constraints on this very value, newest first.

pending_on(Value, Pending) :-
    node_identity(Value, Identity),
    get_attr(Identity, agenda, Pendings),
    member(Pending, Pendings),
    arg(1, Pending, State),
    var(State).

%!  is_stated(@Value) is semidet.
%
%   Something has been said about Value, if only that it is there.

is_stated(Value) :-
    (   nonvar(Value)
    ->  true
    ;   get_attr(Value, scalars, _)
    ->  true
    ;   once(pending_on(Value, _))
    ).

%!  be_strict is det.
%!  is_strict is semidet.
%
%   Fail at the first fault, as a trial must.

be_strict :-
    b_setval(value_faults, strict).

is_strict :-
    b_getval(value_faults, strict).

%!  complain(+Kind, +Place, ?Found, +Wanted) is semidet.
%
%   Note that the value Found doesn't meet the expression Wanted, and go on.

complain(Kind, Place, Found, Wanted) :-
    b_getval(value_faults, Faults),
    Faults \== strict,
    b_setval(value_faults, [fault(Kind, Place, Found, Wanted)|Faults]).

%!  complaints(-Faults:list) is det.

complaints(Faults) :-
    (   is_strict
    ->  Faults = []
    ;   b_getval(value_faults, Reversed),
        reverse(Reversed, Faults)
    ).

%!  step_into(+Step, +Place0, -Place) is det.
%
%   Step is a feature, or a member's position counting from 1.

step_into(Step, place(Path, Origin, Supplied), place([Step|Path], Origin, Supplied)).
