:- module(clashes,
          [ unify_leniently/4,          % +ReversedPath, ?Node1, ?Node2, -Clashes
            unify_locally/3,            % +View, ?Node1, ?Node2
            cycle_path/2                % +Node, -Path
          ]).
:- use_module(signature).
:- use_module(nodes).

/** <module> Where a unification fails

`=` only says no.  This walks two full terms together, lets `=` do one node
at a time, and goes on past the nodes that don't unify.
*/

%!  unify_leniently(+ReversedPath, ?Node1, ?Node2, -Clashes:list) is det.
%
%   Unify whatever can be unified.  Clashes has clash(Path, Type1, Type2)
%   for the rest; paths extend ReversedPath, which leads to the two nodes.

unify_leniently(Reversed, Node1, Node2, Clashes) :-
    phrase(walk(Node1, Node2, Reversed, 0), Clashes).

% Bounds constraints that unfold without end.
max_depth(500).

walk(Node1, Node2, Reversed, Depth) -->
    (   { max_depth(Depth) ; is_same_node(Node1, Node2) }
    ->  []
    ;   { unify_locally(full, Node1, Node2) }
    ->  { take_pending(Pending),
          Deeper is Depth+1
        },
        walk_slots(Node1, Node2, Reversed, Deeper),
        walk_pending(Pending, Reversed, Deeper)
    ;   { reverse(Reversed, Path),
          node_type(Node1, Type1),
          node_type(Node2, Type2)
        },
        [clash(Path, Type1, Type2)]
    ).

walk_slots(Node1, Node2, Reversed, Depth) -->
    (   { compound(Node1), \+ same_term(Node1, Node2) }
    ->  { node_type(Node1, Type),
          type_slots(Type, Slots)
        },
        foldl(walk_slot(Node1, Node2, Reversed, Depth), Slots)
    ;   []
    ).

walk_slot(Node1, Node2, Reversed, Depth, slot(Feature, Argument, _)) -->
    { arg(Argument, Node1, Value1),
      arg(Argument, Node2, Value2)
    },
    walk(Value1, Value2, [Feature|Reversed], Depth).

walk_pending([], _, _) -->
    [].
walk_pending([Type-Node|Pending], Reversed, Depth) -->
    (   { new_node(Type, Constraint) }
    ->  walk(Node, Constraint, Reversed, Depth)
    ;   []
    ),
    walk_pending(Pending, Reversed, Depth).

%!  unify_locally(+View, ?Node1, ?Node2) is semidet.
%
%   Unify the types and identities of two nodes, but not their values.

unify_locally(View, Node1, Node2) :-
    (   compound(Node1), compound(Node2)
    ->  functor(Node1, Name, Arity),
        functor(Node2, Name, Arity),
        arg(1, Node1, Type),
        arg(1, Node2, Type),
        (   View == full
        ->  node_identity(Node1, Identity),
            node_identity(Node2, Identity)
        ;   true
        )
    ;   Node1 = Node2
    ).

%!  cycle_path(+Node, -Path) is semidet.
%
%   Path leads from the full term Node to a node that it has already passed.

cycle_path(Node, Path) :-
    \+ acyclic_term(Node),
    cycle_path(Node, [], Path).

cycle_path(Node, Passed, Path) :-
    node_identity(Node, Identity),
    (   member(Earlier, Passed), Earlier == Identity
    ->  Path = []
    ;   node_type(Node, Type),
        type_slots(Type, Slots),
        member(slot(Feature, Argument, _), Slots),
        arg(Argument, Node, Value),
        \+ acyclic_term(Value)
    ->  Path = [Feature|Rest],
        cycle_path(Value, [Identity|Passed], Rest)
    ).
