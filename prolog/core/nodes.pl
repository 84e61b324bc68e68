:- module(nodes,
          [ blank_node/2,               % +Type, -Node
            new_node/2,                 % +Type, -Node
            node_type/2,                % +Node, -Type
            node_identity/2,            % +Node, -Identity
            is_same_node/2,             % @Node1, @Node2
            slot_value/3,               % +Feature, +Node, -Value
            is_unfilled/1,              % @Node
            unify/2,                    % ?Node1, ?Node2
            settle/0,
            take_pending/1,             % -Pending
            hidden_value/3,             % +Role, ?Piece, -Value
            hidden_list_end/2,          % +Value, -Piece
            set_view/1                  % +View
          ]).
:- use_module(store).
:- use_module(signature).

/** <module> Feature structures as terms that `=` unifies

A node is one of

  - node(Type, Identity, Slot...), whose arity is its module's.  Type is an
    integer for a leaf, an atom for a string, and else an attributed variable
    whose hook takes the glb.  Identity is never bound: unified compounds
    remain two terms, so `==` on it is what tells that they are one node.
  - An attributed variable, for a type that has subtypes but no features.
  - A plain variable, which is _unfilled_: it stands for the value type of
    the feature that leads to it.

That is the `full` view.  The chart uses the `lean` one, which has no Identity,
and where a leaf without features is its bare Type.  There the functor's name is
the number of the module's most general type, which an unbound Type stands for.

Unification is well-formed.  When a glb has constraints that neither operand
had, the hook queues the node, and settle/0 applies them.  To find the node,
the attribute of a _watched_ type is watched(Type, Node).

Lean terms don't watch, and have _hidden_ values in place of what signs only
collect.  The hook notes where that matters, and lean_unification.pl acts on it.
*/

%!  expand_type(+View, +Type, -Node) is semidet.
%
%   Hook: Node is the constraint of a type that has or inherits descriptions.

:- multifile expand_type/3.

max_settling_steps(20 000).

%!  set_view(+View) is det.
%
%   Work on `full` or `lean` terms, until backtracking.

set_view(View) :-
    b_setval(term_view, View).

%!  blank_node(+Type, -Node) is det.
%
%   Node has Type and unfilled slots, but not the type's constraint.

blank_node(0, _) :-
    !.
blank_node(Type, Node) :-
    b_getval(term_view, View),
    type_shape(Type, Module, Leaf, Watched),
    (   Module == 0, Leaf == false
    ->  put_attr(Fresh, nodes, Type)
    ;   Module == 0, View == lean
    ->  Fresh = Type
    ;   module_arity(View, Module, Arity),
        (   View == lean, module_root(Module, Root)
        ->  atom_number(Name, Root)
        ;   Name = node
        ),
        functor(Fresh, Name, Arity),
        arg(1, Fresh, Variable),
        (   Leaf == true
        ->  Variable = Type
        ;   Root == Type
        ->  true
        ;   Watched == true, View == full
        ->  put_attr(Variable, nodes, watched(Type, Fresh))
        ;   put_attr(Variable, nodes, Type)
        )
    ),
    Node = Fresh.

%!  new_node(+Type, -Node) is semidet.
%
%   Node is the most general well-formed structure of Type.  Fails if the
%   type's constraint is inconsistent.

new_node(Type, Node) :-
    (   atom(Type)
    ->  blank_node(Type, Node)
    ;   b_getval(term_view, View),
        derived(node(View, Type), Fresh, constraint(View, Type, Fresh)),
        Node = Fresh
    ).

constraint(View, Type, Node) :-
    (   inherited_constraints(Type, 0)
    ->  blank_node(Type, Node)
    ;   b_setval(pending_constraints, []),
        expand_type(View, Type, Node)
    ).

%!  node_type(+Node, -Type) is det.
%
%   The type of an unfilled node is given as the top.

node_type(Node, Type) :-
    (   compound(Node)
    ->  arg(1, Node, Variable)
    ;   Variable = Node
    ),
    (   nonvar(Variable)
    ->  Type = Variable
    ;   get_attr(Variable, nodes, Attribute)
    ->  (   integer(Attribute)
        ->  Type = Attribute
        ;   arg(1, Attribute, Type)
        )
    ;   compound(Node)
    ->  root_type(Node, Type)
    ;   Type = 0
    ).

root_type(Node, Type) :-
    functor(Node, Name, _),
    atom_number(Name, Type).

%!  node_identity(+Node, -Identity:var) is det.
%
%   Identity stands for the full node, whatever the number of its compounds.

node_identity(Node, Identity) :-
    (   compound(Node)
    ->  arg(2, Node, Identity)
    ;   Identity = Node
    ).

%!  is_same_node(@Node1, @Node2) is semidet.
%
%   The two full terms are one node, and not merely equal.

is_same_node(Node1, Node2) :-
    node_identity(Node1, Identity1),
    node_identity(Node2, Identity2),
    Identity1 == Identity2.

%!  slot_value(+Feature, +Node, -Value) is semidet.
%
%   Value is in the full term Node's slot for Feature, and may be unfilled.

slot_value(Feature, Node, Value) :-
    compound(Node),
    node_type(Node, Type),
    feature_slot(full, Type, Feature, Argument),
    arg(Argument, Node, Value).

%!  is_unfilled(@Node) is semidet.

is_unfilled(Node) :-
    var(Node),
    \+ get_attr(Node, nodes, _).

%!  unify(?Node1, ?Node2) is semidet.

unify(Node, Node) :-
    settle.

%!  settle is semidet.
%
%   Apply the constraints that new glbs have brought, and those they bring.
%
%   @throws workbench(endless_constraint, [Type]) if they never end.

settle :-
    b_getval(pending_constraints, Pending),
    (   Pending == []
    ->  true
    ;   max_settling_steps(Steps),
        settle(Steps)
    ).

settle(Steps) :-
    take_pending(Pending),
    (   Pending == []
    ->  true
    ;   apply_constraints(Pending, Steps, Left),
        settle(Left)
    ).

apply_constraints([], Steps, Steps).
apply_constraints([Type-Node|Pending], Steps0, Steps) :-
    (   Steps0 > 0
    ->  Steps1 is Steps0-1
    ;   acyclic_term(Node),             % copying a cyclic list is a plain failure
        throw(workbench(endless_constraint, [Type]))
    ),
    (   Steps1 /\ 63 =:= 0
    ->  acyclic_term(Node)
    ;   true
    ),
    new_node(Type, Node),
    apply_constraints(Pending, Steps1, Steps).

%!  take_pending(-Pending:list(pair)) is det.
%
%   Empty the queue of Type-Node whose constraint is still to be applied.

take_pending(Pending) :-
    b_getval(pending_constraints, Pending),
    b_setval(pending_constraints, []).

%!  hidden_value(+Role, ?Piece, ?Value:var) is det.
%
%   Value stands for something left out of a lean term.  Role is `front` or
%   `end` for the two ends of the open list that the variable Piece names,
%   one of the roles in append_lists.pl, or else `whole`.

hidden_value(Role, Piece, Value) :-
    put_attr(Value, nodes, hidden(0, Role, Piece)).

%!  hidden_list_end(+Value, -Piece) is semidet.

hidden_list_end(Value, Piece) :-
    get_attr(Value, nodes, hidden(_, end, Piece)).

note_inexact :-
    b_setval(unification_is_exact, false).

% Only appending one list to another is sure to succeed, whatever they hold.
meet_hidden(hidden(_, Role, Piece), Other) :-
    (   get_attr(Other, nodes, hidden(_, OtherRole, OtherPiece)),
        opposite_ends(Role, OtherRole),
        Piece \== OtherPiece
    ->  Piece = OtherPiece,
        hidden_value(whole, [], Other)
    ;   note_inexact
    ).

opposite_ends(front, end).
opposite_ends(end, front).
opposite_ends(copier, uncopied).
opposite_ends(uncopied, copier).

attr_unify_hook(Attribute, Other) :-
    (   integer(Attribute)
    ->  (   get_attr(Other, nodes, Attribute)
        ->  true
        ;   meet_value(Attribute, Attribute, Other)
        )
    ;   Attribute = watched(Type, _)
    ->  meet_value(Type, Attribute, Other)
    ;   meet_hidden(Attribute, Other)
    ).

meet_value(Type, Attribute, Other) :-
    (   var(Other)
    ->  (   get_attr(Other, nodes, OtherAttribute)
        ->  meet_variable(Type, Attribute, OtherAttribute, Other, _)
        ;   put_attr(Other, nodes, Attribute)
        )
    ;   compound(Other)
    ->  arg(1, Other, Variable),
        (   get_attr(Variable, nodes, OtherAttribute)
        ->  meet_variable(Type, Attribute, OtherAttribute, Variable, Other)
        ;   var(Variable)
        ->  root_type(Other, Root),
            meet_variable(Type, Attribute, Root, Variable, Other)
        ;   meet(Type, Variable, first_subsumes)
        )
    ;   meet(Type, Other, first_subsumes)
    ).

% Node is unbound unless the caller happens to know whose type Variable is.
meet_variable(Type, Attribute, OtherAttribute, Variable, Node) :-
    (   integer(OtherAttribute)
    ->  OtherType = OtherAttribute
    ;   OtherAttribute = watched(OtherType, _)
    ->  true
    ;   OtherType = 0,
        note_inexact
    ),
    meet(Type, OtherType, Outcome),
    (   Outcome == first_subsumes
    ->  true
    ;   Outcome == second_subsumes
    ->  put_attr(Variable, nodes, Attribute)
    ;   integer(Outcome)
    ->  put_attr(Variable, nodes, Outcome)
    ;   Outcome == replace
    ->  glb(Type, OtherType, Glb),
        del_attr(Variable, nodes),
        new_node(Glb, Variable)
    ;   Outcome = narrow(Glb, Leaf, Watched, Constrains),
        find_node(Attribute, OtherAttribute, Node),
        narrow(Leaf, Watched, Glb, Variable, Node),
        (   Constrains == false
        ->  true
        ;   var(Node)
        ->  b_getval(unplaced_constraints, Unplaced),
            b_setval(unplaced_constraints, [Glb|Unplaced])
        ;   b_getval(pending_constraints, Pending),
            b_setval(pending_constraints, [Glb-Node|Pending])
        )
    ).

find_node(Attribute, OtherAttribute, Node) :-
    (   nonvar(Node)
    ->  true
    ;   OtherAttribute = watched(_, Node)
    ->  true
    ;   Attribute = watched(_, Node)
    ->  true
    ;   true
    ).

narrow(Leaf, Watched, Glb, Variable, Node) :-
    (   Leaf == true
    ->  del_attr(Variable, nodes),
        Variable = Glb
    ;   Watched == true, b_getval(term_view, full)
    ->  put_attr(Variable, nodes, watched(Glb, Node))
    ;   put_attr(Variable, nodes, Glb)
    ).

% What to do with a variable of Type2 when Type1 arrives.  Fails on a clash.
meet(Type1, Type2, Outcome) :-
    (   integer(Type2)
    ->  b_getval(store_meets, Meets),
        Key is Type1<<24 \/ Type2,
        (   trie_lookup(Meets, Key, Known)
        ->  true
        ;   meet_outcome(Type1, Type2, Known),
            trie_insert(Meets, Key, Known)
        ),
        Known \== clash,
        Outcome = Known
    ;   type_subsumes(Type1, Type2),
        Outcome = first_subsumes
    ).

meet_outcome(Type1, Type2, Outcome) :-
    (   glb(Type1, Type2, Glb)
    ->  glb_outcome(Type1, Type2, Glb, Outcome)
    ;   Outcome = clash
    ).

glb_outcome(_, Glb, Glb, first_subsumes) :-
    !.
glb_outcome(Glb, _, Glb, second_subsumes) :-
    !.
glb_outcome(Type1, Type2, Glb, Outcome) :-
    type_shape(Type2, Module2, _, _),
    type_shape(Glb, Module, Leaf, Watched),
    maplist(inherited_constraints, [Type1, Type2, Glb], [Code1, Code2, Code]),
    (   Code =:= Code1 \/ Code2
    ->  Constrains = false
    ;   Constrains = true
    ),
    (   Module2 == 0, ( Module \== 0 ; Leaf == true )
    ->  Outcome = replace
    ;   [Leaf, Watched, Constrains] == [false, false, false]
    ->  Outcome = Glb
    ;   Outcome = narrow(Glb, Leaf, Watched, Constrains)
    ).
