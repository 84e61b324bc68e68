:- module(probe, []).

/** <module> Goals with which test_bridge.py tries the bridges
*/

:- dynamic remembered/1.

echo(Data, Data).

shape(Term, [Name|Arguments]) :- compound_name_arguments(Term, Name, Arguments).

is_atom(Term, yes) :- atom(Term).

refuse(_) :- fail.

signal(Kind, Data, _) :- throw(workbench(Kind, Data)).

divide(Dividend, Divisor, Quotient) :- Quotient is Dividend / Divisor.

unbound(_).

chatter(done) :- writeln('[not, a, reply]').

remember(Fact, []) :- assertz(remembered(Fact)).

recall(Facts) :- findall(Fact, retract(remembered(Fact)), Facts).

process(Id) :- current_prolog_flag(pid, Id).

spin(_) :- repeat, fail.

overflow(_) :-
    current_prolog_flag(stack_limit, Limit),
    setup_call_cleanup(set_prolog_flag(stack_limit, 8 000 000),
                       grow([]),
                       set_prolog_flag(stack_limit, Limit)).

grow(List) :- grow([x|List]), List = [].

work(Seconds, []) :-
    statistics(cputime, Start),
    repeat,
    statistics(cputime, Now),
    Now > Start + Seconds,
    !.

use_engine([]) :-
    engine_create(x, true, Engine),
    engine_destroy(Engine).
