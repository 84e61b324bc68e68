:- module(lean_unification,
          [ unify_lean/3                % ?Node1, ?Node2, -Inexact
          ]).
:- use_module('../core/signature').
:- use_module('../core/nodes').

/** <module> Unifying lean terms, and knowing whether full ones would do the same

A lean unification never invents a failure, but it may miss one: when it needs
a hidden value, or when new glbs keep bringing constraints.  Then it is _inexact_.
*/

% Constraints that go on longer than this may never end, so full terms must decide.
max_rounds(12).

%!  unify_lean(?Node1, ?Node2, -Inexact) is semidet.
%
%   Inexact is 0 or 1.  Fails if the result is cyclic.

unify_lean(Node, Node, Inexact) :-
    finish(Node, 0, Inexact).

% A lean type doesn't know its node, so a constraint goes to all nodes of the type.
finish(Node, Round, Inexact) :-
    settle,
    acyclic_term(Node),
    b_getval(unplaced_constraints, Types),
    (   b_getval(unification_is_exact, false)
    ->  Inexact = 1
    ;   Types == []
    ->  Inexact = 0
    ;   max_rounds(Round)
    ->  Inexact = 1
    ;   b_setval(unplaced_constraints, []),
        foldl(add_subtypes, Types, 0, Code),
        nodes_of_types(Node, Code, Found, []),
        maplist(constrain, Found),
        Next is Round+1,
        finish(Node, Next, Inexact)
    ).

add_subtypes(Type, Code0, Code) :-
    type_code(Type, Own),
    Code is Code0 \/ Own.

constrain(Type-Node) :-
    new_node(Type, Node).

nodes_of_types(Node, Code, Found0, Found) :-
    node_type(Node, Type),
    (   getbit(Code, Type) =:= 1
    ->  Found0 = [Type-Node|Found1]
    ;   Found0 = Found1
    ),
    functor(Node, _, Arity),
    arguments_of_types(Arity, Node, Code, Found1, Found).

arguments_of_types(1, _, _, Found, Found) :-
    !.
arguments_of_types(Argument, Node, Code, Found0, Found) :-
    arg(Argument, Node, Value),
    (   compound(Value)
    ->  nodes_of_types(Value, Code, Found0, Found1)
    ;   Found0 = Found1
    ),
    Previous is Argument-1,
    arguments_of_types(Previous, Node, Code, Found1, Found).
