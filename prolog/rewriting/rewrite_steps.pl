:- module(rewrite_steps,
          [ start_counting/3,           % +Type, +MaxSteps, +Tracing
            count_step/0,
            count_step/1,               % +Type
            trace_step/4                % +Kind, +Depth, +Node, +Details
          ]).
:- use_module('../core/graphs', [node_table/4]).

/** <module> Reports from a running rewrite machine

The machine runs in a Prolog engine, and pauses now and then to tell Python how
far it is.  Python holds the limits, and simply does not resume it.
*/

% A prime, so that the types reported are a fair sample of a loop.
steps_between_reports(499).

%!  start_counting(+Type, +MaxSteps, +Tracing:boolean) is det.

start_counting(Type, MaxSteps, Tracing) :-
    nb_setval(rewrite_progress, progress(0, Type, MaxSteps)),
    nb_setval(rewrite_tracing, Tracing).

%!  count_step is det.
%!  count_step(+Type) is det.
%
%   Type is the one to blame if the query runs away.

count_step :-
    nb_getval(rewrite_progress, Progress),
    Progress = progress(Before, Type, MaxSteps),
    Steps is Before+1,
    nb_setarg(1, Progress, Steps),
    steps_between_reports(Interval),
    (   ( Steps mod Interval =:= 0 ; Steps > MaxSteps )
    ->  engine_yield([progress, Steps, Type])
    ;   true
    ).

count_step(Type) :-
    nb_getval(rewrite_progress, Progress),
    nb_setarg(2, Progress, Type),
    count_step.

%!  trace_step(+Kind, +Depth, +Node, +Details:list) is det.

trace_step(Kind, Depth, Node, Details) :-
    (   nb_getval(rewrite_tracing, true)
    ->  node_table(fill, [], [Node], Table),
        engine_yield([step, Kind, Depth, Table, Details])
    ;   true
    ).
