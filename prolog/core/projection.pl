:- module(projection,
          [ project/3,                  % +View, +Nodes, -Copies
            project_replacing/3,        % +Replacements, +Node, -Copy
            without_features/3          % +Features, +Node, -Stripped
          ]).
:- use_module(store).
:- use_module(signature).
:- use_module(nodes).
:- use_module(append_lists).

/** <module> Compact and lean copies of full terms

Unifying two compounds leaves both in memory.  A projection has one compound
for each node again, which makes every later copy and unification cheaper.

A lean projection also hides the values of the store's `hidden_features`.  Of a
difference list it keeps the two ends, so that appending needs nothing hidden.
*/

%!  project(+View, +Nodes:list, -Copies:list) is det.
%
%   Copies are the full terms Nodes in View, and share what they share.

project(View, Nodes, Copies) :-
    findall(Projected,
            ( set_view(View),
              project_nodes(Nodes, View, Projected) ),
            [Copies]).

%!  project_replacing(+Replacements:list(pair), +Node, -Copy) is det.
%
%   Copy is the full term Node, with New in place of the node Old for each Old-New.

project_replacing(Replacements, Node, Copy) :-
    findall(Projected,
            ( set_view(full),
              maplist(replace_node, Replacements),
              project_node(Node, full, Projected) ),
            [Copy]).

replace_node(Old-New) :-
    (   var(Old)
    ->  del_attr(Old, nodes),
        Old = New
    ;   arg(2, Old, Identity),
        put_attr(Identity, projection, Copy),
        project_node(New, full, Copy)
    ).

project_nodes([], _, []).
project_nodes([Node|Nodes], View, [Copy|Copies]) :-
    project_node(Node, View, Copy),
    project_nodes(Nodes, View, Copies).

project_node(Node, View, Copy) :-
    (   var(Node)
    ->  Copy = Node
    ;   arg(2, Node, Identity),
        (   get_attr(Identity, projection, Known)
        ->  Copy = Known
        ;   put_attr(Identity, projection, Copy),
            node_type(Node, Type),
            copy_plan(View, Type, plan(Copy, Moves)),
            make_moves(Moves, View, Node)
        )
    ).

make_moves([], _, _).
make_moves([move(How, Argument, Copy)|Moves], View, Node) :-
    arg(Argument, Node, Value),
    (   var(Value)
    ->  Copy = Value
    ;   How == show
    ->  project_node(Value, View, Copy)
    ;   is_idle_append(Node, Value)
    ->  true
    ;   hide(Value, Copy)
    ),
    make_moves(Moves, View, Node).

copy_plan(View, Type, Plan) :-
    (   atom(Type)
    ->  blank_node(Type, Blank),
        Plan = plan(Blank, [])
    ;   derived(copy_plan(View, Type), Plan,
                ( blank_node(Type, Blank),
                  type_slots(Type, Slots),
                  slot_moves(Slots, View, Blank, Moves),
                  Plan = plan(Blank, Moves) ))
    ).

slot_moves([], _, _, []).
slot_moves([slot(Feature, Full, Lean)|Slots], View, Blank, Moves) :-
    (   View == full
    ->  arg(Full, Blank, Copy),
        Moves = [move(show, Full, Copy)|Others]
    ;   arg(Lean, Blank, Copy)
    ->  (   fact(hidden_features, Hidden), memberchk(Feature, Hidden)
        ->  Moves = [move(hide, Full, Copy)|Others]
        ;   Moves = [move(show, Full, Copy)|Others]
        )
    ;   Moves = Others
    ),
    slot_moves(Slots, View, Blank, Others).

hide(Value, Copy) :-
    node_type(Value, Type),
    fact(list_features, -(_, Rest, Front, Last)),
    arg(2, Value, Identity),
    (   get_attr(Identity, projection, Known)
    ->  Copy = Known
    ;   feature_slot(full, Type, Front, FrontArgument),
        feature_slot(full, Type, Last, LastArgument),
        copy_plan(lean, Type, plan(Copy, Moves)),
        select(move(_, FrontArgument, FrontCopy), Moves, Moves1),
        select(move(_, LastArgument, LastCopy), Moves1, Others)
    ->  put_attr(Identity, projection, Copy),
        arg(FrontArgument, Value, FrontValue),
        arg(LastArgument, Value, LastValue),
        feature_value_type(Last, AnyList),
        maplist(unfill(AnyList), [FrontValue, LastValue]),
        (   FrontValue == LastValue
        ->  hide_list(FrontValue, Rest-AnyList, FrontCopy)
        ;   hide_filled_list(FrontValue, Rest-AnyList, FrontCopy)
        ),
        hide_filled_list(LastValue, Rest-AnyList, LastCopy),
        make_moves(Others, lean, Value)
    ;   append_list_role(Value, Role)
    ->  hidden_value(Role, _, Copy),
        put_attr(Identity, projection, Copy)
    ;   integer(Type), type_shape(Type, 0, _, _)
    ->  Copy = Type                     % one of a few, and rules select by them
    ;   hidden_value(whole, [], Copy)
    ).

% "Any list" is all that the end of a list says when it is open.
unfill(AnyList, Value) :-
    (   var(Value), node_type(Value, AnyList), AnyList \== 0
    ->  del_attr(Value, nodes)
    ;   true
    ).

hide_filled_list(List, Lists, Copy) :-
    (   var(List)
    ->  Copy = List
    ;   hide_list(List, Lists, Copy)
    ).

hide_list(List, Rest-AnyList, Copy) :-
    list_end(List, Rest, End),
    unfill(AnyList, End),
    (   is_unfilled(End)
    ->  hidden_value(end, Piece, End),
        hidden_value(front, Piece, Copy)
    ;   hidden_list_end(End, Piece)
    ->  hidden_value(front, Piece, Copy)
    ;   hidden_value(whole, [], Copy)
    ).

list_end(List, Rest, End) :-
    (   slot_value(Rest, List, Tail)
    ->  list_end(Tail, Rest, End)
    ;   End = List
    ).

%!  without_features(+Features:list, +Node, -Stripped) is det.
%
%   Stripped is a new node with the type and the values of the full term
%   Node, except those of Features.

without_features(Features, Node, Stripped) :-
    (   var(Node)
    ->  Stripped = Node
    ;   node_type(Node, Type),
        blank_node(Type, Stripped),
        type_slots(Type, Slots),
        share_slots(Slots, Features, Node, Stripped)
    ).

share_slots([], _, _, _).
share_slots([slot(Feature, Argument, _)|Slots], Features, Node, Stripped) :-
    (   memberchk(Feature, Features)
    ->  true
    ;   arg(Argument, Node, Value),
        arg(Argument, Stripped, Value)
    ),
    share_slots(Slots, Features, Node, Stripped).
