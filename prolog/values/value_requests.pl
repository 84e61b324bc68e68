:- module(value_requests,
          [ install_declarations/4,     % +Key, +Facts, +Clauses, -Reply
            unify_values/5,             % +Key, +Steps, +Mode, +Table, -Reply
            find_faults/5,              % +Key, +Steps, +Mode, +Tables, -Reply
            list_cases/6                % +Key, +Steps, +Mode, +Limit, +Table, -Reply
          ]).
:- use_module('../core/store').
:- use_module('../core/signature').
:- use_module(agenda).
:- use_module(expressions).
:- use_module(solver).
:- use_module(value_tables).

/** <module> The requests of workbench/engine/solver.py

Faults are replied as a table and a list of [Kind, Path, Origin]; the table
has two roots for each, the value that was found and what was wanted of it.
Steps is how many inferences a table may take, besides some for each row.
*/

:- meta_predicate within_limit(+, +, 0).

inferences_per_row(5 000).
added_depth(300).

%!  install_declarations(+Key, +Types, +Clauses, -Reply) is det.
%
%   Types is -(Untyped, Declared, Undeclared), and Clauses has a table for
%   each clause, counting from 1.  The signature is already in the store, and
%   the type Untyped has every feature.

install_declarations(Key, -(Untyped, Declared, Undeclared), Clauses, []) :-
    select_store(Key),
    type_slots(Untyped, Slots),
    forall(( member(slot(Feature, Argument, _), Slots), Position is Argument-2 ),
           add_fact(slot_name(Position), Feature)),
    forall(member(-(Type, Rows, Rules), Declared),
           ( maplist(feature_row, Rows, Features),
             add_fact(declared(Type), declared(Features, Rules)),
             add_fact(has_declarations, true) )),
    forall(member(Type, Undeclared), add_fact(undeclared(Type), true)),
    forall(nth1(Number, Clauses, Table),
           ( table_expressions(Table, Expressions),
             add_fact(clause(Number), Expressions) )).

feature_row(-(Name, Obligatory, Ranges, Defaults), feature(Name, Obligatory, Ranges, Defaults)).

%!  unify_values(+Key, +Steps, +Mode, +Table, -Reply) is det.
%
%   Unify all the roots of Table.  Reply is [Result, Faults].

unify_values(Key, Steps, Mode, Table, [Result, Faults]) :-
    select_store(Key),
    within_limit(Steps, Table,
                 ( impose_roots(Table, Value),
                   solve(Mode),
                   value_tag(Value, Tag),
                   value_table([Tag], Result),
                   (   Mode == enforce, complaints([])
                   ->  solve(complete)          % only to see that it can be done
                   ;   true
                   ),
                   fault_reply(Faults) )).

%!  find_faults(+Key, +Steps, +Mode, +Tables:list, -Reply:list) is det.
%
%   For each table, the faults that unify_values/5 would find: [] for none.

find_faults(Key, Steps, Mode, Tables, Reply) :-
    select_store(Key),
    findall(Faults,
            ( member(Table, Tables),
              within_limit(Steps, Table, ( impose_roots(Table, _),
                                           solve(Mode),
                                           fault_reply(Faults) )) ),
            Reply).

%!  list_cases(+Key, +Steps, +Mode, +Limit, +Table, -Reply:list) is det.
%
%   The results of making the choices at the root, up to Limit of them.

list_cases(Key, Steps, Mode, Limit, Table, Reply) :-
    select_store(Key),
    within_limit(Steps, Table, findall(Case, limit(Limit, case(Mode, Table, Case)), Reply)).

case(Mode, Table, Case) :-
    impose_roots(Table, Value),
    complaints([]),
    be_strict,
    choose_for(Value),
    solve(Mode),
    value_tag(Value, Tag),
    value_table([Tag], Case).

impose_roots(Table, Value) :-
    start_agenda,
    table_expressions(Table, Expressions),
    impose(conjunction(Expressions), Value, place([], 0, [])).

fault_reply(Reply) :-
    complaints(Faults),
    (   Faults == []
    ->  Reply = []
    ;   maplist(fault_row, Faults, Rows, Pairs),
        append(Pairs, Expressions),
        value_table(Expressions, Table),
        Reply = [Table, Rows]
    ).

fault_row(fault(Kind, place(Reversed, Origin, _), Found, Wanted),
          [Kind, Path, Origin], [Tag, Wanted]) :-
    reverse(Reversed, Path),
    value_tag(Found, Tag).

within_limit(Steps, _-Rows, Goal) :-
    length(Rows, Size),
    inferences_per_row(PerRow),
    Limit is Steps+PerRow*Size,
    added_depth(Added),
    Depth is 2*Size+Added,
    b_setval(max_value_depth, Depth),
    call_with_inference_limit(once(Goal), Limit, Outcome),
    (   Outcome == inference_limit_exceeded
    ->  throw(workbench(too_hard, Limit))
    ;   true
    ).
