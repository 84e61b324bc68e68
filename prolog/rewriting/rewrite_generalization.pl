:- module(rewrite_generalization,
          [ generalize_upward/2         % +Type, +Subtypes
          ]).
:- use_module('../core/store').
:- use_module('../core/signature').
:- use_module('../core/nodes').
:- use_module(rewrite_definitions).

/** <module> What all the subtypes of a TFS type share

A type is covered by its subtypes, so whatever they all say holds for it too.
Unlike the generalization of two finished structures, this must look into
bare nodes, whose definitions may be recursive.
*/

% Deeper agreement between bare nodes is missed, which is safe.
max_nested_unfoldings(4).

%!  generalize_upward(+Type, +Subtypes:list) is det.
%
%   Add the fact shared(Type) if Subtypes agree on more than Type's written
%   definition.  Type has features, and its subtypes have had their turn.

generalize_upward(Type, [Child|Children]) :-
    definition(written, Type, Written),
    known_of(Child, First),
    join_roots(Type, First, First, Shared0),
    (   narrow_down(Children, Written, Shared0, Shared)
    ->  add_fact(shared(Type), Shared)
    ;   true
    ).

known_of(Type, Node) :-
    (   fact(shared(Type), Node)
    ->  true
    ;   definition(written, Type, Node)
    ).

% Fails as soon as nothing is left that Written lacks.
narrow_down(Children, Written, Shared0, Shared) :-
    \+ says_no_more(written, Shared0, Written),
    (   first_dissenter(Children, Shared0, Dissenter, Others)
    ->  node_type(Written, Type),
        join_roots(Type, Shared0, Dissenter, Shared1),
        narrow_down(Others, Written, Shared1, Shared)
    ;   Shared = Shared0
    ).

first_dissenter([Child|Children], Shared, Dissenter, Others) :-
    known_of(Child, Node),
    (   says_no_more(written, Shared, Node)
    ->  first_dissenter(Children, Shared, Dissenter, Others)
    ;   Dissenter = Node,
        Others = Children
    ).

join_roots(Type, Node1, Node2, Join) :-
    remember_join(Type, Node1, Node2, Join),
    join_values([], Node1, Node2, Join).

% Unfolded has the pairs of types whose bare nodes were looked into on the way here.
join(Unfolded, Node1, Node2, Join) :-
    (   known_join(Node1, Node2, Known)
    ->  Join = Known
    ;   node_type(Node1, Type1),
        node_type(Node2, Type2),
        lub(Type1, Type2, Type),
        remember_join(Type, Node1, Node2, Join),
        (   type_shape(Type, 0, _, _)
        ->  true
        ;   is_opened(Node1), is_opened(Node2)
        ->  join_values(Unfolded, Node1, Node2, Join)
        ;   is_worth_unfolding(Unfolded, Node1-Type1, Node2-Type2)
        ->  maplist(unfold, [Node1, Node2]),
            join_values([Type1-Type2|Unfolded], Node1, Node2, Join)
        ;   true
        )
    ).

is_worth_unfolding(Unfolded, Node1-Type1, Node2-Type2) :-
    \+ adds_nothing(Node1-Type1, Type2),
    \+ adds_nothing(Node2-Type2, Type1),
    \+ memberchk(Type1-Type2, Unfolded),
    length(Unfolded, Count),
    \+ max_nested_unfoldings(Count).

adds_nothing(Node-Type, OtherType) :-
    \+ is_opened(Node),
    type_subsumes(Type, OtherType).

unfold(Node) :-
    (   is_opened(Node)
    ->  true
    ;   expand(written, Node)
    ).

join_values(Unfolded, Node1, Node2, Join) :-
    open_node(Join),
    node_type(Join, Type),
    type_slots(Type, Slots),
    maplist(join_slot(Unfolded, Node1, Node2, Join), Slots).

join_slot(Unfolded, Node1, Node2, Join, slot(_, Argument, _)) :-
    maplist(arg(Argument), [Node1, Node2, Join], [Value1, Value2, Value]),
    join(Unfolded, Value1, Value2, Value).

% Two paths share a node in the join if they do in both operands.
remember_join(Type, Node1, Node2, Join) :-
    blank_node(Type, Join),
    node_identity(Node1, Identity),
    joins(Identity, Joins),
    put_attr(Identity, rewrite_joins, [Node2-Join|Joins]).

known_join(Node1, Node2, Join) :-
    node_identity(Node1, Identity),
    joins(Identity, Joins),
    member(Partner-Join, Joins),
    is_same_node(Partner, Node2),
    !.

joins(Identity, Joins) :-
    (   get_attr(Identity, rewrite_joins, Known)
    ->  Joins = Known
    ;   Joins = []
    ).

% Of the common supertypes, the most specific has the highest number.
lub(Type1, Type2, Lub) :-
    (   type_subsumes(Type1, Type2)
    ->  Lub = Type1
    ;   atom(Type1)
    ->  Lub = 0
    ;   derived(lub(Type1, Type2), Lub,
                ( type_parents(Type1, Parents),
                  maplist(lub_with(Type2), Parents, Lubs),
                  max_list(Lubs, Lub) ))
    ).

lub_with(Type2, Type1, Lub) :-
    lub(Type1, Type2, Lub).
