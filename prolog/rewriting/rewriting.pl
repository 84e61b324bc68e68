:- module(rewriting,
          [ install_terms/3,            % +Key, +Terms, -Reply
            install_network/5,          % +Key, +Branchings, +Disjunctive, +SoleLeaves, -Reply
            check_types/3,              % +Key, +Types, -Faults
            generalize_types/3,         % +Key, +Families, -Reply
            check_conditions/3,         % +Key, +Types, -Faults
            definition_graph/3,         % +Key, +Type, -Outcome
            start_search/6,             % +Key, +Search, +Query, +Options, +MaxBytes, -Reply
            next_event/3,               % +Key, +Search, -Event
            stop_search/3,              % +Key, +Search, -Reply
            running_searches/1          % -Searches
          ]).
:- use_module('../core/store').
:- use_module('../core/nodes').
:- use_module('../core/descriptions', [feature_value/3]).
:- use_module('../core/graphs').
:- use_module(rewrite_agenda).
:- use_module(rewrite_definitions).
:- use_module(rewrite_generalization).
:- use_module(rewrite_rules).
:- use_module(rewrite_steps).
:- use_module(rewrite_subtypes).

/** <module> The TFS rewrite machine: requests from engine/rewriting.py, and the search

A fault is [Type, Culprit, Term, Place, Problem]: Type was being checked, and the
problem is in a term of Culprit, at a node's number or at a list of features.
*/

:- dynamic search_engine/2.             % Search, Engine

% In a breadth-first search, a branch without choices yields its turn after this many tasks.
tasks_per_turn(1000).


                 /*******************************
                 *           NETWORKS           *
                 *******************************/

%!  install_terms(+Key, +Terms:list(pair), -Reply) is det.
%!  install_network(+Key, +Branchings, +Disjunctive, +SoleLeaves, -Reply) is det.
%
%   Add what engine/networks.py sends to a store that has its signature.

install_terms(Key, Terms, []) :-
    select_store(Key),
    forall(member(Type-Own, Terms), add_fact(terms(Type), Own)).

install_network(Key, Branchings, Disjunctive, SoleLeaves, []) :-
    select_store(Key),
    forall(member(Branching, Branchings), install_subtypes(Branching)),
    forall(member(Type, Disjunctive), add_fact(disjunctive(Type), true)),
    forall(member(Type-Leaf, SoleLeaves), add_fact(sole_leaf(Type), Leaf)).

%!  check_types(+Key, +Types:list, -Faults:list) is det.

check_types(Key, Types, Faults) :-
    select_store(Key),
    findall(Fault, ( member(Type, Types), fault(check_type(Type), Type, 0, Fault) ), Faults).

% Recursive uses could not be expanded while the definition was being made.
check_type(Type) :-
    definition_outcome(written, Type, Outcome),
    (   Outcome = consistent(Node)
    ->  expand_within(written, [Node])
    ;   throw(Outcome)
    ).

%!  check_conditions(+Key, +Types:list, -Faults:list) is det.
%
%   Faults are the conditions that clash with a definition, so never hold.

check_conditions(Key, Types, Faults) :-
    select_store(Key),
    findall(Fault,
            ( member(Type, Types),
              fact(terms(Type), Terms),
              nth0(Count, Terms, Term),
              fault(check_term(Term), Type, Count, Fault) ),
            Faults).

check_term(Term) :-
    build_term(Term, Root, Conditions),
    expand_within(written, [Root|Conditions]).

% Fails if Goal throws no fault.
fault(Goal, Type, Term, Fault) :-
    catch(( catch(Goal, fault(Where, What), throw(inconsistent(Type, Term, fault(Where, What)))),
            fail ),
          inconsistent(Culprit, CulpritTerm, fault(Place, Problem)),
          ( arg(1, Place, NodeOrPath),
            Fault = [Type, Culprit, CulpritTerm, NodeOrPath, Problem] )).

%!  generalize_types(+Key, +Families:list(pair), -Reply) is det.
%
%   Families has Type-Subtypes for types with features, each before its supertypes.

generalize_types(Key, Families, []) :-
    select_store(Key),
    forall(member(Type-Subtypes, Families), generalize_upward(Type, Subtypes)).

%!  definition_graph(+Key, +Type, -Outcome) is det.
%
%   Outcome is the node table of Type's definition, or [] if nothing can have that type.

definition_graph(Key, Type, Outcome) :-
    select_store(Key),
    (   definition(complete, Type, Node)
    ->  node_table(fill, [], [Node], Outcome)
    ;   Outcome = []
    ).


                 /*******************************
                 *           SEARCHES           *
                 *******************************/

%!  start_search(+Key, +Search:integer, +Query, +Options, +MaxBytes, -Reply) is det.
%
%   Options is -(Strategy, Path, Brief, MaxSteps, Tracing).

start_search(Key, Search, Query, Options, MaxBytes, []) :-
    engine_create(Event, search_event(Key, Query, Options, Event), Engine,
                  [stack_limit(MaxBytes)]),
    assertz(search_engine(Search, Engine)).

%!  next_event(+Key, +Search, -Event) is semidet.
%
%   Event is [solution, Table], [no_value, Feature, Type], [inconsistent, Fault],
%   [done], or a report from rewrite_steps.pl.

next_event(_, Search, Event) :-
    search_engine(Search, Engine),
    (   engine_next(Engine, Next)
    ->  Event = Next
    ;   Event = [done]
    ).

%!  stop_search(+Key, +Search, -Reply) is det.

stop_search(_, Search, []) :-
    forall(( retract(search_engine(Search, Engine)), is_engine(Engine) ),
           engine_destroy(Engine)).

%!  running_searches(-Searches:list) is det.

running_searches(Searches) :-
    findall(Search, search_engine(Search, _), Searches).

search_event(Key, Query, -(Strategy, Path, Brief, MaxSteps, Tracing), Event) :-
    % In SWI-Prolog 9.2 an engine starts with no room for big integers, which type codes are.
    set_prolog_flag(max_integer_size, infinite),
    select_store(Key),
    empty_agenda(Agenda0),
    (   catch(build_query(Query, Root), Ball, ( is_fault(Ball) -> fail ; throw(Ball) ))
    ->  node_type(Root, Type),
        start_counting(Type, MaxSteps, Tracing),
        start_goal(Root),
        collect_tasks(Agenda0, Agenda),
        search(Strategy, Root-Agenda, Solution),
        solution_event(Path, Brief, Solution, Event)
    ;   fault(build_query(Query, _), 0, 0, Fault),
        Event = [inconsistent, Fault]
    ).

is_fault(fault(_, _)).
is_fault(inconsistent(_, _, _)).

build_query(Query, Root) :-
    build_term(Query, Root, _),
    expand_within(complete, [Root]),
    make_watchable(Root).

search(depth, State, Solution) :-
    take_turn(State, Outcome),
    (   Outcome = solved(Root)
    ->  Solution = Root
    ;   search(depth, Outcome, Solution)
    ).
search(breadth, State, Solution) :-
    breadth_first([State|Tail], Tail, Solution).

breadth_first(Queue, Tail0, Solution) :-
    Queue \== Tail0,
    Queue = [State|Later],
    (   State = solved(Root)
    ->  (   Solution = Root
        ;   breadth_first(Later, Tail0, Solution)
        )
    ;   findall(Outcome, take_turn(State, Outcome), Tail0, Tail),
        breadth_first(Later, Tail, Solution)
    ).

% Work up to and including one choice.  Outcome is solved(Root) or Root-Agenda.
take_turn(Root-Agenda, Outcome) :-
    tasks_per_turn(Tasks),
    take_turn(Tasks, Root, Agenda, Outcome).

take_turn(TasksLeft, Root, Agenda0, Outcome) :-
    (   next_or_last_task(Root, Agenda0, Depth, Task, Agenda1)
    ->  perform(Task, Depth),
        collect_tasks(Agenda1, Agenda),
        (   ( Task = choose(_, _) ; TasksLeft =:= 0 )
        ->  Outcome = Root-Agenda
        ;   Fewer is TasksLeft-1,
            take_turn(Fewer, Root, Agenda, Outcome)
        )
    ;   Outcome = solved(Root)
    ).

next_or_last_task(_, Agenda0, Depth, Task, Agenda) :-
    next_task(Agenda0, Depth, Task, Agenda).
next_or_last_task(Root, _, Depth, Task, Agenda) :-
    open_disjunction(Root, Depth, Task),
    empty_agenda(Agenda).

% The table's first root is the value; the others say no more than their types.
solution_event([], Brief, Value, [solution, Table]) :-
    (   Brief == true
    ->  reachable_nodes([Value], Places),
        convlist(plain_node, Places, Plain)
    ;   Plain = [],
        ignore(expand(complete, Value))
    ),
    node_table(fill, [], [Value|Plain], Table).
solution_event([Feature|Path], Brief, Node, Event) :-
    (   feature_value(Feature, Node, Value),
        expand(complete, Node)
    ->  solution_event(Path, Brief, Value, Event)
    ;   node_type(Node, Type),
        Event = [no_value, Feature, Type]
    ).

plain_node(_-Node, Node) :-
    is_opened(Node),
    \+ is_informative(Node).
