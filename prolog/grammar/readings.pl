:- module(readings,
          [ derivation_graph/5,         % +Key, +Derivation, +Path, +Drawing, -Table
            derivation_tree/4,          % +Key, +Derivation, +Drawing, -Reply
            derivation_term/3           % +Derivation, -Node, -Nodes
          ]).
:- use_module('../core/store').
:- use_module('../core/descriptions').
:- use_module('../core/graphs').
:- use_module(rules).
:- autoload(labels, [node_label/2]).

/** <module> The full structure of a reading, rebuilt from its derivation

A derivation lists its nodes top down and left to right: a rule's number or an
entry's name.  Drawing is Unfilled-Dropped, as node_table/4 takes them.
*/

%!  derivation_term(+Derivation, -Node, -Nodes:list) is semidet.
%
%   Node is the full term of Derivation, and Nodes are those of all its nodes,
%   top down.  They share what the rules make them share.

derivation_term(Derivation, Node, Nodes) :-
    pairs_keys_values(Pairs, Derivation, Nodes),
    build(Node, Pairs, []).

build(Node, [Step-Node|Pairs0], Pairs) :-
    (   integer(Step)
    ->  fact(rule_arity(Step), Arity),
        length(Daughters, Arity),
        foldl(build, Daughters, Pairs0, Pairs),
        apply_full_rule(Step, Daughters, Node)
    ;   full_entry(Step, Node),
        Pairs0 = Pairs
    ).

% The one failure that the chart can miss is a cycle through a value that it hides.
reading_term(Derivation, Node, Nodes) :-
    (   derivation_term(Derivation, Node, Nodes)
    ->  true
    ;   throw(workbench(cyclic_reading, []))
    ).

%!  derivation_graph(+Key, +Derivation, +Path, +Drawing, -Table) is det.
%
%   Table is the value at Path, or [] if there is none.

derivation_graph(Key, Derivation, Path, Unfilled-Dropped, Table) :-
    select_store(Key),
    reading_term(Derivation, Node, _),
    (   existing_value(Path, Node, Value)
    ->  node_table(Unfilled, Dropped, [Value], Table)
    ;   Table = []
    ).

%!  derivation_tree(+Key, +Derivation, +Drawing, -Reply) is det.
%
%   Reply is [Labels, Table], with a label and a root for each node, top down.

derivation_tree(Key, Derivation, Unfilled-Dropped, [Labels, Table]) :-
    select_store(Key),
    reading_term(Derivation, _, Nodes),
    maplist(node_label, Nodes, Labels),
    node_table(Unfilled, Dropped, Nodes, Table).
