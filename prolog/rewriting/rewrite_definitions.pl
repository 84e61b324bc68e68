:- module(rewrite_definitions,
          [ build_term/3,               % +Term, -Root, -Conditions
            definition/3,               % +Stage, +Type, ?Node
            definition_outcome/3,       % +Stage, +Type, -Outcome
            expand/2,                   % +Stage, ?Node
            expand_within/2,            % +Stage, +Roots
            is_opened/1,                % +Node
            open_node/1,                % +Node
            says_no_more/3,             % +Stage, +Node, +Other
            is_informative/1,           % +Node
            reachable_nodes/2           % +Roots, -Places
          ]).
:- use_module('../core/store').
:- use_module('../core/signature').
:- use_module('../core/nodes').
:- use_module(rewrite_agenda, [make_watchable/1]).
:- autoload('../core/clashes', [unify_leniently/4]).

/** <module> The definitions of a TFS network's types

TFS types are recursive, so a node does not get its type's definition when it
is made, as in a TDL grammar.  A node that is only named is _bare_.  One that
is written with features is _opened_, and its identity has an attribute: the
type whose definition it has been unified with, at first the top.

A definition has two stages.  The `written` one is the type's own terms and
all that it inherits.  The `complete` one also has what all its subtypes share.

A fault is thrown as fault(Place, Problem).  Place is node(Number) in a term,
or path(Features).  Problem is [clash, Path, Type1, Type2], or
[inappropriate, Feature, Type].
*/

% Subtypes have the higher numbers.
attr_unify_hook(Expanded, Identity) :-
    (   get_attr(Identity, rewrite_definitions, Other), Other >= Expanded
    ->  true
    ;   put_attr(Identity, rewrite_definitions, Expanded)
    ).

%!  is_opened(+Node) is semidet.

is_opened(Node) :-
    node_identity(Node, Identity),
    get_attr(Identity, rewrite_definitions, _).

%!  open_node(+Node) is det.

open_node(Node) :-
    node_identity(Node, Identity),
    attr_unify_hook(0, Identity).


                 /*******************************
                 *            TERMS             *
                 *******************************/

%!  build_term(+Term, -Root, -Conditions:list) is det.
%
%   Make the nodes of Term, which is -(Size, Labels, Arcs, Conditions) as in
%   model/network.py.  Types are inferred from features, but not expanded.
%
%   @throws fault(Place, Problem)

build_term(-(Size, Labels, Arcs, Numbers), Root, Conditions) :-
    functor(Nodes, nodes, Size),
    maplist(add_label(Nodes), Labels),
    maplist(add_arc(Nodes), Arcs),
    maplist(numbered(Nodes), [0|Numbers], [Root|Conditions]).

numbered(Nodes, Number, Node) :-
    Argument is Number+1,
    arg(Argument, Nodes, Node).

add_label(Nodes, Number-Type) :-
    numbered(Nodes, Number, Node),
    blank_node(Type, New),
    conjoin(node(Number), Node, New).

add_arc(Nodes, -(Number, Feature, Target)) :-
    numbered(Nodes, Number, Node),
    node_type(Node, Type),
    feature_introducers(Feature, [Introducer]),
    (   (   type_subsumes(Introducer, Type)
        ;   blank_node(Introducer, Node)
        )
    ->  open_node(Node)
    ;   throw(fault(node(Number), [inappropriate, Feature, Type]))
    ),
    feature_slot(full, Introducer, Feature, Argument),
    arg(Argument, Node, Value),
    numbered(Nodes, Target, New),
    conjoin(node(Target), Value, New).

conjoin(Place, Node1, Node2) :-
    (   Node1 = Node2
    ->  true
    ;   unify_leniently([], Node1, Node2, [clash(Path, Type1, Type2)|_]),
        spelled_place(Place, Spelled),
        throw(fault(Spelled, [clash, Path, Type1, Type2]))
    ).

spelled_place(node(Number), node(Number)).
spelled_place(steps(Steps), path(Path)) :-
    foldl(add_feature, Steps, [], Path).

add_feature(Node-Argument, Path, [Feature|Path]) :-
    node_type(Node, Type),
    type_slots(Type, Slots),
    memberchk(slot(Feature, Argument, _), Slots).


                 /*******************************
                 *         INHERITANCE          *
                 *******************************/

%!  definition(+Stage, +Type, ?Node) is semidet.
%
%   Unify Node with the definition of Type.

definition(Stage, Type, Node) :-
    definition_outcome(Stage, Type, Outcome),
    Outcome = consistent(Node).

%!  definition_outcome(+Stage, +Type, -Outcome) is det.
%
%   Outcome is consistent(Node), or inconsistent(Culprit, Term, Fault) where
%   Culprit is Type or one that it uses, and Term counts Culprit's terms from 0.

definition_outcome(Stage, Type, Outcome) :-
    definition_outcome(Stage, [], Type, Outcome).

definition_outcome(Stage, Unfinished, Type, Outcome) :-
    derived(definition(Stage, Type), Outcome,
            catch(( make_definition(Stage, [Type|Unfinished], Type, Node),
                    Outcome = consistent(Node) ),
                  inconsistent(Culprit, Term, Fault),
                  Outcome = inconsistent(Culprit, Term, Fault))).

make_definition(Stage, Unfinished, Type, Node) :-
    blank_node(Type, Node),
    add_own_terms(Type, Node),
    (   type_shape(Type, 0, _, _)
    ->  true
    ;   blaming(Type, 0, inherit(Stage, Unfinished, Type, Node)),
        node_identity(Node, Identity),
        put_attr(Identity, rewrite_definitions, Type),
        blaming(Type, 0, expand_within(Stage, Unfinished, [Node]))
    ),
    make_watchable(Node).

blaming(Type, Term, Goal) :-
    catch(Goal, fault(Place, Problem), throw(inconsistent(Type, Term, fault(Place, Problem)))).

add_own_terms(Type, Node) :-
    (   fact(terms(Type), Terms)
    ->  foldl(add_own_term(Type, Node), Terms, 0, _)
    ;   true
    ).

add_own_term(Type, Node, Term, Count, Next) :-
    blaming(Type, Count, ( build_term(Term, Root, _), conjoin(node(0), Node, Root) )),
    Next is Count+1.

inherit(Stage, Unfinished, Type, Node) :-
    type_parents(Type, Parents),
    maplist(add_definition(Stage, Unfinished, []-Node), Parents),
    (   Stage == complete, fact(shared(Type), Shared)
    ->  conjoin(steps([]), Node, Shared)
    ;   true
    ).

add_definition(Stage, Unfinished, Steps-Node, Type) :-
    definition_outcome(Stage, Unfinished, Type, Outcome),
    (   Outcome = consistent(Definition)
    ->  conjoin(steps(Steps), Node, Definition)
    ;   throw(Outcome)
    ).

%!  expand_within(+Stage, +Roots:list) is det.
%
%   Give each opened node that Roots now reach its type's definition.
%
%   @throws fault(Place, Problem), or inconsistent(Culprit, Term, Fault)

expand_within(Stage, Roots) :-
    expand_within(Stage, [], Roots).

expand_within(Stage, Unfinished, Roots) :-
    reachable_nodes(Roots, Places),
    expand_places(Stage, Unfinished, Places).

% One node's definition may narrow the type of another, so go round until none does.
expand_places(Stage, Unfinished, Places) :-
    include(can_expand(Unfinished), Places, Due),
    (   Due == []
    ->  true
    ;   maplist(expand_place(Stage, Unfinished), Due),
        expand_places(Stage, Unfinished, Places)
    ).

% A recursive use is left for the machine to expand, if it ever gets there.
can_expand(Unfinished, _-Node) :-
    is_opened(Node),
    lacks_definition(Node, Type),
    \+ ( member(Above, Unfinished), type_subsumes(Above, Type) ).

expand_place(Stage, Unfinished, Steps-Node) :-
    (   can_expand(Unfinished, Steps-Node)
    ->  node_type(Node, Type),
        add_definition(Stage, Unfinished, Steps-Node, Type)
    ;   true
    ).

lacks_definition(Node, Type) :-
    compound(Node),
    arg(3, Node, _),
    node_type(Node, Type),
    arg(2, Node, Identity),
    \+ get_attr(Identity, rewrite_definitions, Type).

%!  expand(+Stage, ?Node) is semidet.
%
%   Node has its type's definition.  The nodes inside it may not have theirs.

expand(Stage, Node) :-
    (   lacks_definition(Node, Type)
    ->  definition(Stage, Type, Node),
        expand(Stage, Node)
    ;   true
    ).

%!  reachable_nodes(+Roots:list, -Places:list(pair)) is det.
%
%   Places has Steps-Node for each node that has a type.  Steps are the
%   Parent-Argument pairs that lead to it, the last one first.

reachable_nodes(Roots, Places) :-
    foldl(reach([]), Roots, Places, []),
    maplist(forget_visit, Places).

reach(Steps, Node, Places, Tail) :-
    node_identity(Node, Identity),
    (   ( is_unfilled(Node) ; get_attr(Identity, rewrite_visited, _) )
    ->  Places = Tail
    ;   put_attr(Identity, rewrite_visited, true),
        Places = [Steps-Node|Inner],
        reach_values(3, Node, Steps, Inner, Tail)
    ).

reach_values(Argument, Node, Steps, Places, Tail) :-
    (   compound(Node), arg(Argument, Node, Value)
    ->  reach([Node-Argument|Steps], Value, Places, Rest),
        Next is Argument+1,
        reach_values(Next, Node, Steps, Rest, Tail)
    ;   Places = Tail
    ).

forget_visit(_-Node) :-
    node_identity(Node, Identity),
    del_attr(Identity, rewrite_visited).


                 /*******************************
                 *           LAZINESS           *
                 *******************************/

%!  is_informative(+Node) is semidet.
%
%   Node says more than the definition of its type.

is_informative(Node) :-
    compound(Node),
    arg(3, Node, _),
    node_type(Node, Type),
    \+ ( definition(complete, Type, Definition),
         says_no_more(complete, Node, Definition) ).

%!  says_no_more(+Stage, +Node, +Other) is semidet.
%
%   Node subsumes Other, once the nodes of Other have their definitions.
%   They are unfolded only as far as Node goes, so this always ends.

says_no_more(Stage, Node, Other) :-
    \+ \+ maps_to(Stage, Node, Other).

maps_to(Stage, Node, Other) :-
    node_identity(Node, Identity),
    (   get_attr(Identity, rewrite_image, Image)
    ->  is_same_value(Image, Other)
    ;   node_type(Node, Type),
        node_type(Other, OtherType),
        type_subsumes(Type, OtherType),
        put_attr(Identity, rewrite_image, Other),
        (   is_opened(Node)
        ->  expand(Stage, Other),
            values_map_to(3, Stage, Node, Other)
        ;   true
        )
    ).

values_map_to(Argument, Stage, Node, Other) :-
    (   arg(Argument, Node, Value)
    ->  arg(Argument, Other, OtherValue),
        maps_to(Stage, Value, OtherValue),
        Next is Argument+1,
        values_map_to(Next, Stage, Node, Other)
    ;   true
    ).

% Sharing an atom says no more than having it twice.
is_same_value(Node1, Node2) :-
    (   nonvar(Node1), nonvar(Node2), Node1 = node(Type1, _), Node2 = node(Type2, _)
    ->  Type1 == Type2
    ;   is_same_node(Node1, Node2)
    ).
