:- module(projection,
          [ project/4,                  % +View, +Dropped, +Nodes, -Copies
            without_features/3          % +Features, +Node, -Stripped
          ]).
:- use_module(store).
:- use_module(signature).
:- use_module(nodes).

/** <module> Compact and lean copies of full terms

Unifying two compounds leaves both in memory.  A projection has one compound
for each node again, which makes every later copy and unification cheaper.
*/

%!  project(+View, +Dropped:list, +Nodes:list, -Copies:list) is det.
%
%   Copies are the full terms Nodes in View, sharing what they share, and
%   with the features in Dropped left unfilled everywhere.

project(View, Dropped, Nodes, Copies) :-
    findall(Projected,
            ( set_view(View),
              maplist(project_node(View-Dropped), Nodes, Projected) ),
            [Copies]).

project_node(Options, Node, Copy) :-
    (   var(Node)
    ->  Copy = Node
    ;   arg(2, Node, Identity),
        (   get_attr(Identity, projection, Known)
        ->  Copy = Known
        ;   put_attr(Identity, projection, Copy),
            node_type(Node, Type),
            copy_plan(Options, Type, Plan),
            Plan = plan(Copy, Moves),
            project_slots(Moves, Options, Node)
        )
    ).

project_slots([], _, _).
project_slots([Argument-Copy|Moves], Options, Node) :-
    arg(Argument, Node, Value),
    project_node(Options, Value, Copy),
    project_slots(Moves, Options, Node).

copy_plan(Options, Type, Plan) :-
    (   atom(Type)
    ->  blank_node(Type, Blank),
        Plan = plan(Blank, [])
    ;   Options = View-Dropped,
        derived(copy_plan(Type, View, Dropped), Plan,
                ( blank_node(Type, Blank),
                  type_slots(Type, Slots),
                  convlist(move(View, Dropped, Blank), Slots, Moves),
                  Plan = plan(Blank, Moves) ))
    ).

move(View, Dropped, Blank, slot(Feature, Full, Lean), Full-Copy) :-
    \+ memberchk(Feature, Dropped),
    (   View == full
    ->  arg(Full, Blank, Copy)
    ;   arg(Lean, Blank, Copy)
    ).

%!  without_features(+Features:list, +Node, -Stripped) is det.
%
%   Stripped is a new node with the type and the values of the full term
%   Node, except those of Features.

without_features(Features, Node, Stripped) :-
    (   var(Node)
    ->  Stripped = Node
    ;   node_type(Node, Type),
        copy_plan(full-Features, Type, plan(Stripped, Moves)),
        maplist(share_slot(Node), Moves)
    ).

share_slot(Node, Argument-Value) :-
    arg(Argument, Node, Value).
