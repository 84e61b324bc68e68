:- module(rewrite_conditions,
          [ condition_owners/2,         % +Type, -Owners
            own_conditions/3,           % +Owner, ?Node, -Conditions
            sole_rewrite/2,             % +Type, -Leaf
            embeds_itself/1,            % +Type
            is_loop/1                   % +Type
          ]).
:- use_module('../core/store').
:- use_module('../core/signature').
:- use_module('../core/nodes').
:- use_module(rewrite_agenda, [make_watchable/1]).
:- use_module(rewrite_definitions).

/** <module> The conditions of TFS types, and which types are recursive
*/

%!  condition_owners(+Type, -Owners:list) is det.
%
%   Owners are the types at or above Type that have conditions.

condition_owners(Type, Owners) :-
    (   atom(Type)
    ->  Owners = []
    ;   derived(owners(Type), Owners, collect_owners(Type, Owners))
    ).

collect_owners(Type, Owners) :-
    type_parents(Type, Parents),
    maplist(condition_owners, Parents, Inherited),
    (   conditional_terms(Type, [_|_])
    ->  Own = [Type]
    ;   Own = []
    ),
    append([Own|Inherited], All),
    sort(All, Owners).

conditional_terms(Type, Conditional) :-
    fact(terms(Type), Terms),
    include(has_conditions, Terms, Conditional).

has_conditions(-(_, _, _, [_|_])).

%!  own_conditions(+Owner, ?Node, -Conditions:list) is semidet.
%
%   Conditions are fresh nodes for what Owner's own definitions ask of Node.

own_conditions(Owner, Node, Conditions) :-
    derived(conditions(Owner), Clause, make_conditions(Owner, Clause)),
    Clause = Node-Conditions.

% Expanding the conditions here saves doing it at every use.
make_conditions(Owner, Clause) :-
    conditional_terms(Owner, Terms),
    (   maplist(build_conditions(Root), Terms, Lists),
        append(Lists, Conditions),
        maplist(expand(complete), Conditions)
    ->  Clause = Root-Conditions,
        make_watchable(Clause)
    ;   Clause = never
    ).

build_conditions(Root, Term, Conditions) :-
    build_term(Term, Own, Conditions),
    Root = Own.

%!  sole_rewrite(+Type, -Leaf) is semidet.
%
%   A node of Type can be rewritten though it says nothing new, since there is
%   nothing to choose and the rewriting ends.  Leaf may be Type itself.

sole_rewrite(Type, Leaf) :-
    only_leaf(Type, Leaf),
    \+ recurs(without_choice, Type).

%!  embeds_itself(+Type) is semidet.
%
%   Whichever subtype is chosen, a node of Type has a value or a condition, at
%   some depth, that may be of Type again.

embeds_itself(Type) :-
    recurs(in_every_subtype, Type).

%!  is_loop(+Type) is semidet.
%
%   The one condition of Type is of one of its supertypes, as in the recursion of APPEND.

is_loop(Type) :-
    condition_owners(Type, [Owner]),
    own_conditions(Owner, _, [Condition]),
    node_type(Condition, Next),
    type_subsumes(Next, Type).

only_leaf(Type, Leaf) :-
    integer(Type),
    (   type_shape(Type, _, true, _)
    ->  Leaf = Type
    ;   fact(sole_leaf(Type), Leaf)
    ).

recurs(Way, Type) :-
    derived(recurs(Way, Type), Recurs,
            (   successors(Way, Type, Next),
                leads_to(Next, Way, Type, [])
            ->  Recurs = true
            ;   Recurs = false
            )),
    Recurs == true.

leads_to([Type|Types], Way, Goal, Seen) :-
    (   is_recurrence(Way, Type, Goal)
    ->  true
    ;   memberchk(Type, Seen)
    ->  leads_to(Types, Way, Goal, Seen)
    ;   successors(Way, Type, Next),
        append(Next, Types, Pending),
        leads_to(Pending, Way, Goal, [Type|Seen])
    ).

is_recurrence(without_choice, Type, Type).
is_recurrence(in_every_subtype, Type, Goal) :-
    are_compatible(Type, Goal).

successors(Way, Type, Types) :-
    derived(successors(Way, Type), Types,
            ( findall(Next, successor(Way, Type, Next), All), sort(All, Types) )).

successor(without_choice, Type, Next) :-
    (   fact(sole_leaf(Type), Next)
    ;   inner_type(Type, Next)
    ),
    only_leaf(Next, _).
successor(in_every_subtype, Type, Next) :-
    inner_type(Type, Next),
    integer(Next).

inner_type(Type, Next) :-
    definition(complete, Type, Node),
    condition_owners(Type, Owners),
    maplist(conditions_of(Node), Owners, Lists),
    append(Lists, Conditions),
    reachable_nodes([Node|Conditions], [_|Places]),
    member(_-Inner, Places),
    node_type(Inner, Next).

conditions_of(Node, Owner, Conditions) :-
    own_conditions(Owner, Node, Conditions).
