:- module(instances,
          [ expand_types/3,             % +Key, +Types, -Faults
            install_instances/4,        % +Key, +Instances, +Spelling, -Outcomes
            instance_node/2,            % +Name, -Node
            list_members/3,             % +Lists, +Node, -Members
            type_graph/4,               % +Key, +Type, +Drawing, -Table
            instance_graph/4            % +Key, +Name, +Drawing, -Table
          ]).
:- use_module('../core/store').
:- use_module('../core/signature').
:- use_module('../core/nodes').
:- use_module('../core/descriptions').
:- use_module('../core/graphs').
:- autoload('../core/clashes', [unify_leniently/4, cycle_path/2]).

/** <module> Expanding a grammar's types and instances, and saying why one fails

A diagnosis is [clash, Path, Type1, Type2], [cycle, Path], [endless, Type],
or [inherited] when the fault lies in a type that the definition uses.
*/

%!  expand_types(+Key, +Types:list, -Faults:list) is det.
%
%   Faults has [Type|Diagnosis] for each of the written Types that fails.

expand_types(Key, Types, Faults) :-
    select_store(Key),
    findall([Type|Diagnosis],
            ( member(Type, Types),
              diagnosed(new_node(Type, _), replay_type(Type, Types), Diagnosis) ),
            Faults).

%!  install_instances(+Key, +Instances, +Spelling, -Outcomes) is det.
%
%   Add each Name-Equations.  Its outcome is a diagnosis, or [words|Words]
%   with the strings at the orthography path.  Spelling is Path-Lists.

install_instances(Key, Instances, Spelling, Outcomes) :-
    select_store(Key),
    findall(Outcome,
            ( member(Name-Equations, Instances),
              add_fact(instance(Name), Equations),
              instance_outcome(Equations, Spelling, Outcome) ),
            Outcomes).

instance_outcome(Equations, Spelling, Outcome) :-
    (   catch(expand(Equations, Node), workbench(endless_constraint, _), fail)
    ->  spelling(Spelling, Node, Words),
        Outcome = [words|Words]
    ;   diagnosed(expand(Equations, _), replay(Equations, _), Outcome)
    ).

%!  instance_node(+Name, -Node) is semidet.
%
%   Node is a fresh full term for the instance.

instance_node(Name, Node) :-
    fact(instance(Name), Equations),
    expand(Equations, Node).

expand(Equations, Node) :-
    once(describe(Equations, Node)),
    acyclic_term(Node).

spelling(Path-Lists, Node, Words) :-
    (   existing_value(Path, Node, Value)
    ->  (   list_members(Lists, Value, Members), Members \== []
        ->  true
        ;   Members = [Value]
        ),
        maplist(node_type, Members, Types),
        include(atom, Types, Words)
    ;   Words = []
    ).

%!  list_members(+Lists, +Node, -Members:list) is det.
%
%   The members that the list or difference list Node is known to have.
%   Lists is -(First, Rest, Front, Last): the features that lists are made of.

list_members(Lists, Node, Members) :-
    Lists = -(First, Rest, Front, _),
    (   existing_value([First], Node, Member)
    ->  Members = [Member|Others],
        (   existing_value([Rest], Node, Tail)
        ->  list_members(Lists, Tail, Others)
        ;   Others = []
        )
    ;   existing_value([Front], Node, List)
    ->  list_members(Lists, List, Members)
    ;   Members = []
    ).

% Fails if Goal succeeds.
diagnosed(Goal, Replay, Diagnosis) :-
    catch(( \+ Goal,
            (   call(Replay)
            ->  true
            ;   true
            ),
            Diagnosis = [inherited] ),
          workbench(Kind, Details),
          signal_diagnosis(Kind, Details, Diagnosis)).

signal_diagnosis(diagnosis, Diagnosis, Diagnosis).
signal_diagnosis(endless_constraint, [Type], [endless, Type]).

replay_type(Type, Written) :-
    blank_node(Type, Node),
    replay_parents(Type, Written, Node),
    (   fact(description(Type), Equations)
    ->  true
    ;   Equations = []
    ),
    replay(Equations, Node).

% The clash between two parents may lie in a synthetic type, which nobody reports.
replay_parents(Type, Written, Node) :-
    type_parents(Type, Parents),
    maplist(replay_parent(Written, Node), Parents).

replay_parent(Written, Node, Parent) :-
    (   new_node(Parent, Constraint)
    ->  unify_or_report([], Node, Constraint)
    ;   \+ memberchk(Parent, Written),
        replay_parents(Parent, Written, Node)
    ).

replay(Equations, Node) :-
    foldl(replay_equation(Node), Equations, [], _),
    cycle_path(Node, Path),
    throw(workbench(diagnosis, [cycle, Path])).

replay_equation(Node, Equation, Tags0, Tags) :-
    apply_equation(unify_or_report, Equation, Node, Tags0, Tags).

unify_or_report(Reversed, Node1, Node2) :-
    (   unify(Node1, Node2)
    ->  true
    ;   unify_leniently(Reversed, Node1, Node2, [clash(Path, Type1, Type2)|_]),
        throw(workbench(diagnosis, [clash, Path, Type1, Type2]))
    ).

%!  type_graph(+Key, +Type, +Drawing, -Table) is semidet.
%
%   Table is the expanded constraint of Type.  Drawing is Unfilled-Dropped,
%   as node_table/4 takes them.

type_graph(Key, Type, Unfilled-Dropped, Table) :-
    select_store(Key),
    new_node(Type, Node),
    node_table(Unfilled, Dropped, [Node], Table).

%!  instance_graph(+Key, +Name, +Drawing, -Table) is det.
%
%   Table is [] if there is no such instance.

instance_graph(Key, Name, Unfilled-Dropped, Table) :-
    select_store(Key),
    (   instance_node(Name, Node)
    ->  node_table(Unfilled, Dropped, [Node], Table)
    ;   Table = []
    ).
