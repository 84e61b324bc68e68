:- module(rewrite_rules,
          [ start_goal/1,               % +Root
            perform/2,                  % +Task, +Depth
            open_disjunction/3          % +Root, -Depth, -Task
          ]).
:- use_module('../core/store').
:- use_module('../core/signature').
:- use_module('../core/nodes').
:- use_module(rewrite_agenda).
:- use_module(rewrite_choices).
:- use_module(rewrite_conditions).
:- use_module(rewrite_definitions).
:- use_module(rewrite_steps).
:- use_module(rewrite_subtypes).

/** <module> The inheritance rule and the specialization rule (Zajac 1992, 2.4)

A node becomes a goal when it is the query, or a value or a condition of a node
that is being rewritten.  Nothing inside a suspended node is a goal, which is
why recursive types don't unfold for ever.  A goal's identity has the attribute

    goal(Inherited, Posted, Excluded)

Inherited is the last type for which the inheritance rule was applied; before
that it is 0, or -1 if the node came as a bare name.  Posted has Owner-Conditions
for the conditions that are goals already.  Excluded has the types that earlier
branches of the search dealt with, so that a type with two supertypes is found once.
*/

% Two goals that become one node need only one proof.
attr_unify_hook(goal(Inherited1, Posted1, Excluded1), Other) :-
    (   goal_state(Other, goal(Inherited2, Posted2, Excluded2))
    ->  Inherited is max(Inherited1, Inherited2),
        append(Posted1, Posted2, Both),
        sort(1, @<, Both, Posted),
        append(Excluded1, Excluded2, Excluded),
        set_goal_state(Other, goal(Inherited, Posted, Excluded)),
        maplist(share_conditions(Posted), Both)
    ;   set_goal_state(Other, goal(Inherited1, Posted1, Excluded1))
    ).

share_conditions(Posted, Owner-Conditions) :-
    memberchk(Owner-Kept, Posted),
    Kept = Conditions.

goal_state(Node, State) :-
    node_identity(Node, Identity),
    get_attr(Identity, rewrite_rules, State).

set_goal_state(Node, State) :-
    node_identity(Node, Identity),
    put_attr(Identity, rewrite_rules, State).

%!  start_goal(+Root) is semidet.
%
%   The query is there to be answered, so its conditions hold even if it says nothing new.

start_goal(Root) :-
    (   is_unfilled(Root)
    ->  true
    ;   make_goal(Root),
        expand(complete, Root),
        node_type(Root, Type),
        (   type_shape(Type, _, true, _)
        ->  inherit(Root, 0)
        ;   post_conditions(Root, Type, 0)
        ),
        schedule(0, examine(Root))
    ).

%!  perform(+Task, +Depth) is nondet.
%
%   Only the task choose(Node, Subtypes) has more than one solution.

perform(adopt(Node), Depth) :-
    adopt(Depth, Node).
perform(examine(Node), Depth) :-
    (   expand(complete, Node),
        node_type(Node, Type),
        \+ is_excluded(Node, Type)
    ->  examine(Node, Type, Depth)
    ;   dead_end(Depth, Node)
    ).
perform(choose(Node, Subtypes), Depth) :-
    member(Subtype, Subtypes),
    \+ is_excluded(Node, Subtype),
    specialize(Node, Subtype, Depth).

adopt(Depth, Node) :-
    (   is_unfilled(Node)
    ->  suspend([Node], Depth, adopt(Node), _)
    ;   ( goal_state(Node, _) ; is_inert_atom(Node) )
    ->  true
    ;   make_goal(Node),
        schedule(Depth, examine(Node))
    ).

make_goal(Node) :-
    (   is_opened(Node)
    ->  set_goal_state(Node, goal(0, [], []))
    ;   set_goal_state(Node, goal(-1, [], []))
    ).

is_inert_atom(Node) :-
    nonvar(Node),
    Node = node(Type, _),
    condition_owners(Type, []).

is_excluded(Node, Type) :-
    goal_state(Node, goal(_, _, Excluded)),
    member(Earlier, Excluded),
    type_subsumes(Earlier, Type),
    !.

examine(Node, Type, Depth) :-
    (   type_shape(Type, _, true, _)
    ->  (   needs_no_information(Node, Type)
        ->  inherit(Node, Depth)
        ;   is_informative(Node)
        ->  (   condition_owners(Type, [])
            ->  true
            ;   count_step(Type)
            ),
            inherit(Node, Depth)
        ;   wait(Node, Type, Depth)
        )
    ;   is_informative(Node)
    ->  inherit_before_choice(Node, Type, Depth),
        find_subtypes(Node, Type, Depth)
    ;   wait(Node, Type, Depth)
    ).

% A leaf that was written with features only passes the work on to its values.
needs_no_information(Node, Leaf) :-
    goal_state(Node, goal(Inherited, _, _)),
    (   Inherited == Leaf
    ->  true
    ;   Inherited >= 0,
        condition_owners(Leaf, []),
        sole_rewrite(Leaf, _)
    ).

% With nothing to choose, conditions and written features are taken up in the end anyway.
wait(Node, Type, Depth) :-
    term_variables(Node, Variables),
    suspend(Variables, Depth, examine(Node), Ticket),
    (   sole_rewrite(Type, Leaf),
        (   condition_owners(Leaf, [_|_])
        ;   \+ goal_state(Node, goal(-1, _, _))
        )
    ->  schedule_choice(1, choose(Node, [Leaf]), Ticket)
    ;   var(Node)                       % atomic, so not worth a line in a trace
    ->  true
    ;   trace_step(suspend, Depth, Node, [])
    ).

dead_end(Depth, Node) :-
    trace_step(fail, Depth, Node, []),
    fail.


                 /*******************************
                 *         INHERITANCE          *
                 *******************************/

% Node has its definition.  Its conditions and its values become goals.
inherit(Node, Depth) :-
    node_type(Node, Type),
    goal_state(Node, goal(Inherited, Posted, Excluded)),
    (   ( Inherited == Type ; atom(Type) )
    ->  true
    ;   count_step,
        set_goal_state(Node, goal(Type, Posted, Excluded)),
        type_slots(Type, Slots),
        Inner is Depth+1,
        maplist(adopt_value(Inner, Node), Slots),
        post_conditions(Node, Type, Depth)
    ).

% What all subtypes need may spare a choice.  But if that brings another node of
% the same kind, as a phrase brings daughters, only the choice can end the descent.
inherit_before_choice(Node, Type, Depth) :-
    (   embeds_itself(Type), is_informative(Node)
    ->  true
    ;   inherit(Node, Depth)
    ).

post_conditions(Node, Type, Depth) :-
    condition_owners(Type, Owners),
    (   Owners == []
    ->  true
    ;   goal_state(Node, goal(Inherited, Posted0, Excluded)),
        foldl(new_conditions(Node, Depth), Owners, Posted0-Conditions, Posted-[]),
        set_goal_state(Node, goal(Inherited, Posted, Excluded)),
        Inner is Depth+1,
        maplist(adopt(Inner), Conditions)
    ).

new_conditions(Node, Depth, Owner, Posted0-Conditions, Posted-Later) :-
    (   memberchk(Owner-_, Posted0)
    ->  Posted-Later = Posted0-Conditions
    ;   trace_step(inherit, Depth, Node, [Owner]),
        (   own_conditions(Owner, Node, Own)
        ->  Posted = [Owner-Own|Posted0],
            append(Own, Later, Conditions)
        ;   dead_end(Depth, Node)
        )
    ).

adopt_value(Depth, Node, slot(_, Argument, _)) :-
    arg(Argument, Node, Value),
    adopt(Depth, Value).


                 /*******************************
                 *        SPECIALIZATION        *
                 *******************************/

% A subtype that does not fit takes all its own subtypes with it.
find_subtypes(Node, Type, Depth) :-
    (   node_type(Node, Type)
    ->  candidate_subtypes(Type, Node, Candidates),
        (   first_fitting(Candidates, Node, First, Others)
        ->  (   first_fitting(Others, Node, Second, Untried)
            ->  put_off_choice(Node, [First, Second|Untried], Depth)
            ;   specialize(Node, First, Depth)
            )
        ;   dead_end(Depth, Node)
        )
    ;   schedule(Depth, examine(Node))  % its own conditions have narrowed it
    ).

first_fitting([Subtype|Subtypes], Node, Fitting, Others) :-
    (   \+ is_excluded(Node, Subtype),
        \+ \+ definition(complete, Subtype, Node)
    ->  Fitting-Others = Subtype-Subtypes
    ;   first_fitting(Subtypes, Node, Fitting, Others)
    ).

specialize(Node, Subtype, Depth) :-
    node_type(Node, Type),
    count_step(Type),
    definition(complete, Subtype, Node),
    expand(complete, Node),
    trace_step(specialize, Depth, Node, [Type]),
    earlier_overlaps(Type, Subtype, Siblings),
    goal_state(Node, goal(Inherited, Posted, Excluded0)),
    append(Siblings, Excluded0, Excluded),
    set_goal_state(Node, goal(Inherited, Posted, Excluded)),
    (   type_shape(Subtype, _, true, _)
    ->  inherit(Node, Depth)
    ;   inherit_before_choice(Node, Subtype, Depth),
        schedule(Depth, examine(Node))
    ).

%!  open_disjunction(+Root, -Depth, -Task) is semidet.
%
%   Task splits a suspended node in Root whose type stands for several.  One
%   that is merely part of another suspended node's definition is left alone.

open_disjunction(Root, Depth, choose(Node, Subtypes)) :-
    term_variables(Root, Variables),
    member(Variable, Variables),
    node_type(Variable, Type),
    fact(disjunctive(Type), _),
    waiting_tickets(Variable, Tickets),
    Tickets = [ticket(_, Depth, examine(Node))|_],
    maplist(is_ticket_of(Variable), Tickets),
    !,
    maplist(use_ticket, Tickets),
    candidate_subtypes(Type, Node, Subtypes).

is_ticket_of(TypeVariable, ticket(_, _, examine(Node))) :-
    (   compound(Node)
    ->  arg(1, Node, Own)
    ;   Own = Node
    ),
    Own == TypeVariable.

use_ticket(ticket(true, _, _)).
