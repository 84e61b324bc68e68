:- module(graphs,
          [ node_table/4                % +Unfilled, +Dropped, +Roots, -Table
          ]).
:- use_module(signature).
:- use_module(nodes).
:- use_module(descriptions).

/** <module> From terms to tables of nodes, which Python reads as graphs
*/

%!  node_table(+Unfilled, +Dropped:list, +Roots:list, -Table:list) is det.
%
%   Table is Indexes-Rows as a list of two: the row of each full term in
%   Roots, counting from 0, and a row [Type, Feature, Row, ...] for each
%   node.  The features in Dropped are left out.  With Unfilled = `fill`,
%   an unfilled value is spelled out; with `omit`, it is left out unless it
%   is shared, and then its type is the top.

node_table(Unfilled, Dropped, Roots, Table) :-
    findall([Indexes, Rows],
            ( omitted_marks(Unfilled, Roots),
              number_nodes(Roots, Indexes, 0, Count, Queue, Tail),
              rows(Queue, Tail, Count, Unfilled-Dropped, Rows) ),
            [Table]).

omitted_marks(fill, _).
omitted_marks(omit, Roots) :-
    maplist(count_arcs, Roots).

% Identity variables stand for their nodes, whatever the number of compounds.
count_arcs(Node) :-
    node_identity(Node, Identity),
    (   get_attr(Identity, graph_arcs, _)
    ->  put_attr(Identity, graph_arcs, several)
    ;   put_attr(Identity, graph_arcs, one),
        (   compound(Node)
        ->  compound_name_arguments(Node, _, [_, _|Values]),
            maplist(count_arcs, Values)
        ;   true
        )
    ).

number_nodes([], [], Count, Count, Tail, Tail).
number_nodes([Node|Nodes], [Index|Indexes], Count0, Count, Tail0, Tail) :-
    number_node(Node, Index, Count0, Count1, Tail0, Tail1),
    number_nodes(Nodes, Indexes, Count1, Count, Tail1, Tail).

number_node(Node, Index, Count0, Count, Tail0, Tail) :-
    node_identity(Node, Identity),
    (   get_attr(Identity, graph_row, Known)
    ->  Index = Known, Count = Count0, Tail = Tail0
    ;   put_attr(Identity, graph_row, Count0),
        Index = Count0,
        Count is Count0+1,
        Tail0 = [Node|Tail]
    ).

rows(Queue, Tail, _, _, []) :-
    Queue == Tail,
    !.
rows([Node|Queue], Tail0, Count0, Options, [[Type|Arcs]|Rows]) :-
    node_type(Node, Type),
    (   compound(Node)
    ->  type_slots(Type, Slots)
    ;   Slots = []
    ),
    arcs(Slots, Node, Options, Arcs, Count0, Count, Tail0, Tail),
    rows(Queue, Tail, Count, Options, Rows).

arcs([], _, _, [], Count, Count, Tail, Tail).
arcs([slot(Feature, Argument, _)|Slots], Node, Options, Arcs, Count0, Count, Tail0, Tail) :-
    arg(Argument, Node, Value),
    (   is_shown(Options, Feature, Value)
    ->  Arcs = [Feature, Index|Rest],
        number_node(Value, Index, Count0, Count1, Tail0, Tail1)
    ;   Arcs = Rest, Count1 = Count0, Tail1 = Tail0
    ),
    arcs(Slots, Node, Options, Rest, Count1, Count, Tail1, Tail).

is_shown(Unfilled-Dropped, Feature, Value) :-
    \+ memberchk(Feature, Dropped),
    (   nonvar(Value)
    ->  true
    ;   Unfilled == fill
    ->  (   get_attr(Value, graph_row, _)
        ->  true
        ;   fill(Feature, Value)
        )
    ;   \+ ( is_unfilled(Value), get_attr(Value, graph_arcs, one) )
    ).
