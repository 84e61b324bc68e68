:- module(lean_rules,
          [ compile_lean_rules/0,
            order_daughters/1,          % +Leftward
            lean_edge/2,                % +Node, -Lean
            affix_feeding/2             % +Key, -Pairs
          ]).
:- use_module('../core/store').
:- use_module('../core/signature').
:- use_module('../core/nodes').
:- use_module('../core/projection').
:- use_module('../grammar/rules').

/** <module> Rules and entries as the chart uses them

Whatever tells two edges apart without mattering to any rule keeps them from
being packed, so it is taken out here, once.
*/

%!  compile_lean_rules is det.
%
%   Add lean_rule(Rule) = Mother-Daughters for each rule, and `lean_roots`.

compile_lean_rules :-
    note_demanded_types,
    forall(rule_kind(Rule, _),
           ( lean_rule(Rule, Lean), add_fact(lean_rule(Rule), Lean) )),
    findall(Root, lean_rule(0, _-[Root]), Roots),
    add_fact(lean_roots, Roots),
    order_daughters([]).

lean_rule(Rule, LeanMother-LeanDaughters) :-
    full_rule(Rule, Mother, Daughters),
    (   has_edge_constraints
    ->  LeanMother-LeanDaughters = Mother-Daughters
    ;   (   Rule == 0
        ->  Whole = _
        ;   Whole = Mother
        ),
        maplist(drop_implied(Whole-Daughters), Daughters),
        project(lean, [Whole|Daughters], [Projected|LeanDaughters]),
        with_common_type(Projected, LeanMother)
    ).

%!  lean_edge(+Node, -Lean) is det.
%
%   Lean is what the chart holds for the full term Node.  Edge constraints
%   can look at anything, so with them it holds the full term.

lean_edge(Node, Lean) :-
    (   has_edge_constraints
    ->  Lean = Node
    ;   project(lean, [Node], [Projected]),
        with_common_type(Projected, Lean)
    ).

% A daughter need not demand a hidden value that every edge of its type has anyway.
drop_implied(Rule, Daughter) :-
    node_type(Daughter, Type),
    type_slots(Type, Slots),
    fact(hidden_features, Hidden),
    findall(Argument,
            ( member(slot(Feature, Argument, Lean), Slots),
              Lean > 0,
              memberchk(Feature, Hidden),
              arg(Argument, Daughter, Value),
              nonvar(Value),
              is_implied(Argument, Type, Daughter, Rule) ),
            Implied),
    maplist(empty_slot(Daughter), Implied).

is_implied(Argument, Type, Daughter, Rule) :-
    duplicate_term(Daughter-Rule, Restored-Changed),
    empty_slot(Restored, Argument),
    new_node(Type, Constraint),
    unify(Restored, Constraint),
    Restored-Changed =@= Daughter-Rule.

empty_slot(Node, Argument) :-
    setarg(Argument, Node, _).

% Unless a rule can pass a whole sign on, an edge's type only ever meets these.
note_demanded_types :-
    (   any_rule(Mother, Daughters),
        \+ are_unshared(Mother, Daughters)
    ->  true
    ;   findall(Type, demanded_type(Type), Types),
        sort(Types, Demanded),
        add_fact(demanded_types, Demanded)
    ).

demanded_type(Type) :-
    any_rule(_, Daughters),
    member(Daughter, Daughters),
    node_type(Daughter, Type).
demanded_type(Type) :-
    fact(chart_dependencies, Dependencies),
    member(Needs-Offers, Dependencies),
    member([Feature|_], [Needs, Offers]),
    feature_introducers(Feature, [Type|_]).

any_rule(Mother, Daughters) :-
    ( Rule = 0 ; rule_kind(Rule, _) ),
    full_rule(Rule, Mother, Daughters).

are_unshared(Mother, Daughters) :-
    maplist(compound, Daughters),
    maplist(node_identity, Daughters, Identities),
    sort(Identities, Distinct),
    same_length(Identities, Distinct),
    maplist(values_of, [Mother|Daughters], Values),
    \+ ( member(Identity, Identities), occurs_in(Identity, Values) ).

values_of(Node, Values) :-
    (   compound(Node)
    ->  compound_name_arguments(Node, _, [_, _|Values])
    ;   Values = []
    ).

occurs_in(Variable, Term) :-
    term_variables(Term, Variables),
    member(Other, Variables),
    Other == Variable,
    !.

% Of the types that the same daughters accept, the chart uses one.
with_common_type(Lean, Common) :-
    (   compound(Lean),
        node_type(Lean, Type),
        derived(common_type(Type), CommonType, common_type(Type, CommonType)),
        CommonType \== none
    ->  compound_name_arguments(Lean, Name, [_|Values]),
        compound_name_arguments(Common, Name, [CommonType|Values])
    ;   Common = Lean
    ).

common_type(Type, Common) :-
    fact(demanded_types, Demanded),
    partition(accepts(Type), Demanded, Accepting, Others),
    \+ ( member(Other, Others), glb(Other, Type, _) ),
    !,
    type_shape(Type, Module, _, _),
    (   fact(common_type(Module, Accepting), Known)
    ->  Common = Known
    ;   add_fact(common_type(Module, Accepting), Type),
        Common = Type
    ).
common_type(_, none).

accepts(Type, Demanded) :-
    type_subsumes(Demanded, Type).

%!  order_daughters(+Leftward:list) is det.
%
%   Give each rule its initial state(Rule, Mother, Wanted).  The rules in
%   Leftward look for their last daughter first.  Wanted has Slot-Daughter
%   in the order of search; a rule's first slot has the rule's number, and
%   its second that plus the number of rules.

order_daughters(Leftward) :-
    fact(rule_count, Count),
    findall(Rule, rule_kind(Rule, _), Rules),
    Reserved is 2*Count,
    foldl(order_rule(Leftward, Count), Rules, Reserved, Slots),
    add_fact(slot_count, Slots).

order_rule(Leftward, Count, Rule, Slots0, Slots) :-
    fact(lean_rule(Rule), Mother-Daughters),
    (   memberchk(Rule, Leftward)
    ->  Side = left,
        reverse(Daughters, Ordered)
    ;   Side = right,
        Ordered = Daughters
    ),
    Second is Count+Rule,
    number_slots(Ordered, [Rule, Second], Wanted, Slots0, Slots),
    add_fact(rule_side(Rule), Side),
    add_fact(initial_state(Rule), state(Rule, Mother, Wanted)).

number_slots([], _, [], Slots, Slots).
number_slots([Daughter|Daughters], Reserved, [Slot-Daughter|Wanted], Slots0, Slots) :-
    (   Reserved = [Slot|Others]
    ->  Slots1 = Slots0
    ;   Slot is Slots0+1, Slots1 = Slot, Others = []
    ),
    number_slots(Daughters, Others, Wanted, Slots1, Slots).

%!  affix_feeding(+Key, -Pairs:list) is det.
%
%   Pairs has [Inner, Outer] for the lexical rules where Inner's mother
%   may be Outer's daughter.

affix_feeding(Key, Pairs) :-
    select_store(Key),
    findall(Rule-Node,
            ( member(Kind, [lexical, affix]),
              rule_kind(Rule, Kind),
              fact(lean_rule(Rule), _-[Node]) ),
            Daughters),
    (   has_edge_constraints
    ->  true
    ;   set_view(lean)
    ),
    findall([Inner, Outer],
            ( member(Inner-_, Daughters),
              fact(lean_rule(Inner), Mother-_),
              member(Outer-Daughter, Daughters),
              \+ Mother \= Daughter ),
            Pairs).
