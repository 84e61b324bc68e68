:- module(inspection,
          [ replay/4,                   % +Key, +Steps, +Drawing, -Reply
            derivation_holds/3,         % +Key, +Derivation, -Holds
            step_clashes/3,             % +Key, +Steps, -Outcomes
            unify_descriptions/4,       % +Key, +Descriptions, +Drawing, -Reply
            term_layout/3,              % +Key, +Subject, -Reply
            rule_arity/3,               % +Key, +Rule, -Arity
            rule_costs/5                % +Key, +Length, +Hypotheses, +Limits, -Rows
          ]).
:- use_module('../core/store').
:- use_module('../core/signature').
:- use_module('../core/nodes').
:- use_module('../core/descriptions').
:- use_module('../core/graphs').
:- use_module('../grammar/instances').
:- use_module('../grammar/rules').
:- use_module('../grammar/readings').
:- use_module('../parser/categories').
:- use_module('../parser/chart').
:- use_module('../parser/limits').
:- use_module('../parser/parsing').
:- use_module(forgiving).

/** <module> The requests behind the debugging commands

A clash is sent as [Daughter, Path, WantedType, FoundType]; see forgiving.pl.
Drawing is Unfilled-Dropped, as node_table/4 takes them.
*/

%!  replay(+Key, +Steps:list, +Drawing, -Reply) is semidet.
%
%   Build a derivation from whole instances, past any clashes, so that one
%   graph shows where each equation of each definition ends up.  Steps has
%   Kind-Name for each node, top down, where Kind is `entry`, `rule` or `root`.
%
%   Reply is [Table, Clashes], with the clashes of each step.  The roots of
%   Table are each step's instance and edge, then the two nodes of each clash.

replay(Key, Steps, Unfilled-Dropped, [Table, Rows]) :-
    select_store(Key),
    pairs_keys_values(Pairs, Steps, Results),
    replay_step(_, Pairs, []),
    maplist(result_parts, Results, Nodes, Clashes),
    append(Clashes, All),
    maplist(clash_nodes, All, Clashing),
    append(Nodes, Clashing, Groups),
    append(Groups, Roots),
    node_table(Unfilled, Dropped, Roots, Table),
    maplist(maplist(clash_row), Clashes, Rows).

replay_step(Edge, [(Kind-Name)-result(Instance, Edge, Clashes)|Pairs0], Pairs) :-
    instance_node(Name, Instance),
    instance_parts(Kind, Instance, Edge, Wanted),
    same_length(Wanted, Daughters),
    foldl(replay_step, Daughters, Pairs0, Pairs),
    fill_daughters(every, Wanted, Daughters, Clashes).

instance_parts(root, Instance, Instance, [Instance]).
instance_parts(entry, Instance, Edge, []) :-
    without_daughters(Instance, Edge).
instance_parts(rule, Instance, Edge, Wanted) :-
    rule_daughters(Instance, Wanted),
    fact(mother_path, MotherPath),
    existing_value(MotherPath, Instance, Mother),
    without_daughters(Mother, Edge).

result_parts(result(Instance, Edge, Clashes), [Instance, Edge], Clashes).

clash_nodes(clash(_, _, _-Wanted, _-Found, _), [Wanted, Found]).

clash_row(clash(Daughter, Reversed, Wanted-_, Found-_, _), [Daughter, Path, Wanted, Found]) :-
    reverse(Reversed, Path).

%!  derivation_holds(+Key, +Derivation, -Holds) is det.
%
%   Holds is 0 or 1.  An FSD can reject a derivation in which nothing clashes.

derivation_holds(Key, Derivation, Holds) :-
    select_store(Key),
    (   derivation_term(Derivation, _, _)
    ->  Holds = 1
    ;   Holds = 0
    ).

%!  step_clashes(+Key, +Steps:list, -Outcomes:list) is det.
%
%   Each step is Rule-Derivations, as readings.pl takes them.  Its outcome
%   lists its clashes, once for each pair of nodes.

step_clashes(Key, Steps, Outcomes) :-
    select_store(Key),
    findall(Rows,
            ( member(Rule-Derivations, Steps),
              maplist(daughter_term, Derivations, Daughters),
              full_rule(Rule, _, Wanted),
              fill_daughters(every, Wanted, Daughters, Clashes),
              distinct_rows(Clashes, Rows) ),
            Outcomes).

daughter_term(Derivation, Node) :-
    once(derivation_term(Derivation, Node, _)).

distinct_rows([], []).
distinct_rows([Clash|Clashes], [Row|Rows]) :-
    clash_row(Clash, Row),
    exclude(is_same_clash(Clash), Clashes, Others),
    distinct_rows(Others, Rows).

is_same_clash(Clash, Other) :-
    maplist(clash_nodes, [Clash, Other], Nodes),
    maplist(maplist(node_identity), Nodes, [[One, Two], Identities]),
    ( Identities == [One, Two] ; Identities == [Two, One] ).

%!  unify_descriptions(+Key, +Descriptions:list, +Drawing, -Reply) is det.
%
%   Reply is [unified, Table] or [clashes, Clashes].  Of a description that
%   is inconsistent in itself, only the first clash is found.

unify_descriptions(Key, Descriptions, Unfilled-Dropped, Reply) :-
    select_store(Key),
    catch(( maplist(description_node, Descriptions, [Node|Others]),
            maplist(clashes_with(Node), Others, Each),
            append(Each, Clashes),
            (   Clashes == []
            ->  node_table(Unfilled, Dropped, [Node], Table),
                Reply = [unified, Table]
            ;   distinct_rows(Clashes, Rows),
                Reply = [clashes, Rows]
            ) ),
          inconsistent(Rows),
          Reply = [clashes, Rows]).

clashes_with(Node, Other, Clashes) :-
    fill_daughters(every, [Node], [Other], Clashes).

description_node(Equations, Node) :-
    (   describe(Equations, Node)
    ->  unify_or_throw([], _, Node)
    ;   foldl(strict_equation(_), Equations, [], _),
        fail
    ;   throw(inconsistent([]))
    ).

strict_equation(Node, Equation, Tags0, Tags) :-
    apply_equation(unify_or_throw, Equation, Node, Tags0, Tags).

unify_or_throw(Reversed, Old, New) :-
    clashes_with(Old, New, Clashes),
    (   Clashes = [Clash|_]
    ->  clash_row(Clash, [Daughter, Below|Types]),
        reverse(Reversed, Above),
        append(Above, Below, Path),
        throw(inconsistent([[Daughter, Path|Types]]))
    ;   true
    ).

%!  term_layout(+Key, +Subject, -Reply) is det.
%
%   Subject is type-Number, instance-Name or edge-Derivation.  Reply is
%   [Table, Layouts]: its full term with nothing filled in, and [Type, Arity,
%   Slots] for each type there, where Slots has [Feature, Argument].  Arity
%   is 0 for a type that is a bare attributed variable.  Reply is [] if the
%   subject is inconsistent.

term_layout(Key, Subject, Reply) :-
    select_store(Key),
    (   subject_term(Subject, Node)
    ->  node_table(omit, [], [Node], Table),
        Table = [_, Rows],
        findall(Type, ( member([Type|_], Rows), integer(Type) ), All),
        sort(All, Types),
        maplist(type_layout, Types, Layouts),
        Reply = [Table, Layouts]
    ;   Reply = []
    ).

subject_term(type-Type, Node) :-
    new_node(Type, Node).
subject_term(instance-Name, Node) :-
    instance_node(Name, Node).
subject_term(edge-Derivation, Node) :-
    daughter_term(Derivation, Node).

type_layout(Type, [Type, Arity, Places]) :-
    blank_node(Type, Node),
    (   compound(Node)
    ->  functor(Node, _, Arity)
    ;   Arity = 0
    ),
    type_slots(Type, Slots),
    findall([Feature, Argument], member(slot(Feature, Argument, _), Slots), Places).

%!  rule_arity(+Key, +Rule, -Arity) is det.

rule_arity(Key, Rule, Arity) :-
    select_store(Key),
    fact(rule_arity(Rule), Arity).

%!  rule_costs(+Key, +Length, +Hypotheses, +Limits, -Rows:list) is det.
%
%   Rows has [Rule, Failed, Seconds] for each unification that the parser
%   makes for the sentence when it remembers nothing of earlier ones.  The
%   parser keeps no clock, so each is timed by making it once more.

rule_costs(Key, Length, Hypotheses, Limits, Rows) :-
    select_store(Key),
    forget_categories,
    open_parser(Key, Limits),
    within_limits(build_chart(Length, Hypotheses, _)),
    findall(State-Category, ( tried_step(State, Category, _), State > 0 ), Steps),
    maplist(timed_step, Steps, Rows).

timed_step(State-Category, [Name, Failed, Seconds]) :-
    statistics(cputime, Start),
    item_term(State, state(Rule, Mother, [_-Daughter|Wanted])),
    item_term(Category, Node),
    (   \+ \+ ( unify(Daughter, Node), acyclic_term(Node), duplicate_term(Mother-Wanted, _) )
    ->  Failed = 0
    ;   Failed = 1
    ),
    statistics(cputime, End),
    Seconds is End-Start,
    rule_name(Rule, Name).
