:- module(descriptions,
          [ describe/2,                 % +Equations, ?Node
            describe/4,                 % +Equations, ?Node, +Tags0, -Tags
            apply_equation/5,           % :Unify, +Equation, ?Node, +Tags0, -Tags
            path_value/3,               % +Path, ?Node, -Value
            feature_value/3,            % +Feature, ?Node, -Value
            existing_value/3,           % +Path, +Node, -Value
            fill/2                      % +Feature, ?Value
          ]).
:- use_module(store).
:- use_module(signature).
:- use_module(nodes).
:- use_module(projection).

/** <module> From descriptions to well-formed terms

A description is a list of equations -(Path, Kind, Value): the node at Path
has a `type`, is a `string`, or is every other node with that `tag`.  Types
are expanded from their descriptions on demand, by the same unifier.

A slot is filled only when it says more than its feature's value type.  So
that this stays unambiguous, all arcs to an unfilled node have one value type.
*/

:- meta_predicate apply_equation(3, +, ?, +, -).

nodes:expand_type(full, Type, Node) :-
    b_getval(types_in_expansion, Outer),
    (   memberchk(Type, Outer)
    ->  throw(workbench(endless_constraint, [Type]))
    ;   b_setval(types_in_expansion, [Type|Outer])
    ),
    blank_node(Type, Node),
    type_parents(Type, Parents),
    maplist(inherit(Node), Parents),
    settle,
    (   fact(description(Type), Equations)
    ->  describe(Equations, Node)
    ;   true
    ),
    acyclic_term(Node).
nodes:expand_type(lean, Type, Lean) :-
    set_view(full),
    new_node(Type, Node),
    project(lean, [Node], [Lean]).

inherit(Node, Parent) :-
    (   inherited_constraints(Parent, 0)
    ->  true
    ;   new_node(Parent, Node)
    ).

%!  describe(+Equations, ?Node) is nondet.
%
%   Make Node satisfy Equations.  Leaves a choice only where a feature has
%   several introducers and the node's type doesn't decide among them.

describe(Equations, Node) :-
    describe(Equations, Node, [], _).

%!  describe(+Equations, ?Node, +Tags0, -Tags) is nondet.
%
%   As describe/2, for descriptions that share tags.  Tags0 is [] at first.

describe([], _, Tags, Tags).
describe([Equation|Equations], Node, Tags0, Tags) :-
    apply_equation(unify_at, Equation, Node, Tags0, Tags1),
    describe(Equations, Node, Tags1, Tags).

unify_at(_, Node, Node) :-
    settle.

%!  apply_equation(:Unify, +Equation, ?Node, +Tags0, -Tags) is nondet.
%
%   Every unification is call(Unify, ReversedPath, Old, New), so that a
%   diagnosis can replay a description with a unifier that explains itself.

apply_equation(Unify, -(Path, Kind, Name), Node, Tags0, Tags) :-
    follow(Path, Unify, [], Node, Reversed, Value),
    value_type(Reversed, ValueType),
    (   Kind == tag
    ->  add_tag(Name, Unify, Reversed, Value-ValueType, Tags0, Tags)
    ;   add_type(Name, Unify, Reversed, Value-ValueType),
        Tags = Tags0
    ).

value_type([], 0).
value_type([Feature|_], Type) :-
    feature_value_type(Feature, Type).

add_type(Type, Unify, Reversed, Value-ValueType) :-
    (   is_unfilled(Value)
    ->  (   type_subsumes(Type, ValueType)
        ->  true
        ;   glb(Type, ValueType, Glb)
        ->  new_node(Glb, Value)
        ;   new_node(ValueType, Value),
            unify_with_type(Type, Unify, Reversed, Value)
        )
    ;   node_type(Value, Current),
        (   type_subsumes(Type, Current)
        ->  true
        ;   unify_with_type(Type, Unify, Reversed, Value)
        )
    ).

unify_with_type(Type, Unify, Reversed, Value) :-
    new_node(Type, New),
    call(Unify, Reversed, Value, New).

add_tag(Tag, Unify, Reversed, Value-ValueType, Tags0, Tags) :-
    (   memberchk(Tag-Tagged, Tags0)
    ->  Tagged = Other-OtherValueType,
        (   ValueType == OtherValueType
        ->  true
        ;   fill_with(ValueType, Value),
            fill_with(OtherValueType, Other)
        ),
        call(Unify, Reversed, Value, Other),
        Tags = Tags0
    ;   Tags = [Tag-(Value-ValueType)|Tags0]
    ).

%!  fill(+Feature, ?Value) is semidet.
%
%   If the value of Feature is unfilled, bind it to what it stands for.

fill(Feature, Value) :-
    (   is_unfilled(Value)
    ->  feature_value_type(Feature, Type),
        new_node(Type, Value)
    ;   true
    ).

fill_with(Type, Value) :-
    (   is_unfilled(Value)
    ->  new_node(Type, Value)
    ;   true
    ).

%!  path_value(+Path, ?Node, -Value) is nondet.
%
%   Value is at Path in the full term Node, whose types are narrowed until
%   they have the features of Path.  Value may be unfilled.

path_value(Path, Node, Value) :-
    follow(Path, unify_at, [], Node, _, Value).

%!  feature_value(+Feature, ?Node, -Value) is nondet.

feature_value(Feature, Node, Value) :-
    path_value([Feature], Node, Value).

follow([], _, Reversed, Node, Reversed, Node).
follow([Feature|Path], Unify, Reversed0, Node, Reversed, Value) :-
    (   var(Node), Reversed0 = [Previous|_]
    ->  fill(Previous, Node)
    ;   true
    ),
    (   slot_value(Feature, Node, Next)
    ->  true
    ;   feature_introducers(Feature, Introducers),
        member(Introducer, Introducers),
        unify_with_type(Introducer, Unify, Reversed0, Node),
        slot_value(Feature, Node, Next)
    ),
    follow(Path, Unify, [Feature|Reversed0], Next, Reversed, Value).

%!  existing_value(+Path, +Node, -Value) is semidet.
%
%   As path_value/3, but fails rather than narrow a type.  Value is filled.

existing_value([], Node, Node).
existing_value([Feature|Path], Node, Value) :-
    slot_value(Feature, Node, Next),
    fill(Feature, Next),
    existing_value(Path, Next, Value).
