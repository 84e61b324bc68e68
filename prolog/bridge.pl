:- module(bridge,
          [ answer/4,                   % +Module, +Predicate, +Arguments, -Outcome
            load_module/2,              % +File, -Reply
            prolog_version/1,           % -Version
            cpu_seconds/1,              % -Seconds
            watch_for_interrupts/1,     % -Reply
            start_heartbeat/0,
            serve/0
          ]).

/** <module> The Prolog end of the bridge from Python

Every request goes through answer/4, which janus calls directly.  Without
janus, serve/0 reads the same requests from a pipe.  Replies are made of
numbers, atoms and lists.
*/

:- set_prolog_flag(encoding, utf8).

:- dynamic on_heartbeat/1.
:- multifile prolog:heartbeat/0.

%!  answer(+Module, +Predicate, +Arguments, -Outcome) is det.
%
%   Run Module:Predicate once, on Arguments and a last one for its reply.
%   Outcome is [reply, Reply], [signal, Kind, Data], [error, Text] or
%   [interrupted].

answer(Module, Predicate, Arguments, Outcome) :-
    with_last(Arguments, Reply, AllArguments),
    Goal =.. [Predicate|AllArguments],
    (   catch(Module:Goal, Ball, true)
    ->  (   var(Ball)
        ->  Outcome = [reply, Reply]
        ;   exception_outcome(Ball, Outcome)
        )
    ;   Outcome = [error, 'the goal failed']
    ).

with_last([], Last, [Last]).
with_last([Item|Items], Last, [Item|Longer]) :-
    with_last(Items, Last, Longer).

exception_outcome(workbench(Kind, Data), [signal, Kind, Data]) :- !.
exception_outcome(error(resource_error(_), _), [signal, memory, []]) :- !,
    garbage_collect,
    trim_stacks.
exception_outcome(interrupted, [interrupted]) :- !.
exception_outcome(Ball, [error, Text]) :-
    format(atom(Text), '~W', [Ball, [quoted(true), max_depth(12)]]).

%!  load_module(+File, -Reply) is det.
%
%   Load File with arithmetic compiled.  A fault in it is an exception.

load_module(File, []) :-
    statistics(errors, Before),
    use_module(library(apply_macros), []),  % as janus does, so both compile alike
    load_files(File, [if(not_loaded), must_be_module(true), imports([]), optimise(true)]),
    statistics(errors, After),
    (   After =:= Before
    ->  true
    ;   throw(errors_while_loading(File))
    ).

%!  prolog_version(-Version) is det.
%
%   Version is SWI-Prolog's, as in '9.2.9'.

prolog_version(Version) :-
    current_prolog_flag(version_data, swi(Major, Minor, Patch, _)),
    atomic_list_concat([Major, Minor, Patch], '.', Version).

%!  cpu_seconds(-Seconds) is det.
%
%   Seconds is the CPU time that this process has used.

cpu_seconds(Seconds) :-
    statistics(process_cputime, Seconds).


                 /*******************************
                 *          INTERRUPTS          *
                 *******************************/

%!  watch_for_interrupts(-Reply) is det.
%
%   Under janus, Python notices Ctrl-C only while it runs, so let it run
%   now and then.

watch_for_interrupts([]) :-
    start_heartbeat(let_python_run).

start_heartbeat(Goal) :-
    assertz(on_heartbeat(Goal)),
    start_heartbeat.

%!  start_heartbeat is det.
%
%   Run the goal of start_heartbeat/1 in the calling thread's engine, too.

start_heartbeat :-
    set_prolog_flag(heartbeat, 50 000).     % inferences

prolog:heartbeat :-
    on_heartbeat(Goal),
    call(Goal).

:- if(current_predicate(janus:py_call/1)).
let_python_run :-
    catch(janus:py_call(janus_swi:heartbeat_tick()), _, throw(interrupted)).
:- endif.

% Python sends nothing while it waits, so input means that it has gone.
halt_if_orphaned(Requests) :-
    (   nb_current(bridge_busy, true),
        wait_for_input([Requests], [_], 0)
    ->  halt(1)
    ;   true
    ).


                 /*******************************
                 *       AS A CHILD PROCESS     *
                 *******************************/

%!  serve is det.
%
%   Answer each term [Module, Predicate, Arguments] on standard input with
%   one line on standard output, until the input ends.

serve :-
    stream_property(Requests, alias(user_input)),
    stream_property(Replies, alias(user_output)),
    set_stream(Requests, encoding(utf8)),
    set_stream(Replies, encoding(utf8)),
    set_stream(Replies, buffer(full)),
    prompt(_, ''),
    set_stream(user_error, alias(user_output)),     % stray output is no reply
    set_output(user_error),
    start_heartbeat(halt_if_orphaned(Requests)),
    repeat,
    read_term(Requests, Request, []),
    (   Request = [Module, Predicate, Arguments]
    ->  skip(Requests, 0'\n),
        nb_setval(bridge_busy, true),
        answer(Module, Predicate, Arguments, Outcome),
        nb_setval(bridge_busy, false),
        send(Replies, Outcome),
        fail
    ;   !
    ).

send(Replies, Outcome) :-
    catch(outcome_text(Outcome, Text), Ball,
          ( exception_outcome(Ball, Failure),
            outcome_text(Failure, Text)
          )),
    write(Replies, Text),
    nl(Replies),
    flush_output(Replies).

outcome_text(Outcome, Text) :-
    atoms_as_strings(Outcome, Data),
    format(string(Text), '~W', [Data, [quoted(true), character_escapes_unicode(true)]]).

% Strings are always quoted, which keeps the reader in Python simple.
atoms_as_strings(Term, Data) :-
    (   ( integer(Term) ; float(Term) ; string(Term) ; Term == [] )
    ->  Data = Term
    ;   atom(Term)
    ->  atom_string(Term, Data)
    ;   is_list(Term)
    ->  items_as_strings(Term, Data)
    ;   throw(not_reply_data(Term))
    ).

items_as_strings([], []).
items_as_strings([Term|Terms], [Item|Items]) :-
    atoms_as_strings(Term, Item),
    items_as_strings(Terms, Items).
