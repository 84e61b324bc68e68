:- module(categories,
          [ open_categories/0,
            category_bytes/1,           % -Bytes
            forget_categories/0,
            entry_category/2,           % +Name, -Category
            term_category/2,            % +Lean, -Category
            empty_category/2,           % ?Rule, -Category
            advance/3,                  % +State, +Category, -Outcome
            outcome_item/2,             % +Outcome, -Item
            is_exact_outcome/1,         % +Outcome
            item_info/2,                % +Item, -Info
            item_term/2,                % +Item, -Term
            first_steps/3,              % +Kind, +Category, -Steps
            rules_of_kind/2,            % +Kind, -Mask
            steps_of_rules/3,           % +Mask, +Category, -Steps
            tried_step/3                % -State, -Category, -Outcome
          ]).
:- use_module('../core/store').
:- use_module('../core/nodes').
:- use_module(lean_unification).
:- use_module('../grammar/rules').
:- use_module(lean_rules).
:- use_module(quick_check).
:- use_module(limits).

/** <module> Each distinct lean term once, and each unification of two of them once

The chart holds numbers, which are _items_.  A _category_ is the lean term of
an edge.  A _state_ is a rule that still wants daughters; a rule's number is
its initial state.  Equal terms get one number, which packs ambiguity, and
what a state makes of a category is remembered, also for later sentences.

An _outcome_ is an item times 4, plus 2 if a spanning-only rule made it, plus
1 if the unification was not exact (see lean_unification.pl).
*/

% The tables take about this many bytes of memory for each byte of a serialized term.
memory_factor(3).

%!  open_categories is det.
%
%   Make the tables ready for this request, and switch to their view.

open_categories :-
    maplist(store_table, [item_numbers, item_terms, item_infos, item_steps, outcomes],
            [Numbers, Terms, Infos, Steps, Outcomes]),
    open_quick_check(Filter),
    (   has_edge_constraints
    ->  View = full
    ;   View = lean
    ),
    set_view(View),
    fact(rule_count, Rules),
    b_setval(categories, tables(Numbers, Terms, Filter, Rules)),
    b_setval(item_infos, Infos),
    b_setval(item_steps, Steps),
    b_setval(outcomes, Outcomes).

%!  category_bytes(-Bytes) is det.
%
%   About how much memory the tables take.

category_bytes(Bytes) :-
    store_table(item_numbers, Numbers),
    (   trie_lookup(Numbers, 0, _-Total)
    ->  Bytes = Total
    ;   Bytes = 0
    ).

%!  forget_categories is det.

forget_categories :-
    maplist(clear_table, [item_numbers, item_terms, item_infos, item_steps, outcomes]),
    trim_quick_check,
    garbage_collect_atoms.

%!  entry_category(+Name, -Category) is semidet.

entry_category(Name, Category) :-
    b_getval(item_steps, Steps),
    (   trie_lookup(Steps, entry(Name), Known)
    ->  Category = Known
    ;   derived(lean_entry(Name), Lean,
                ( set_view(full), full_entry(Name, Node), lean_edge(Node, Lean) )),
        term_category(Lean, Category),
        trie_insert(Steps, entry(Name), Category)
    ).

%!  empty_category(?Rule, -Category) is nondet.
%
%   Category is the mother of a rule without daughters.

empty_category(Rule, Category) :-
    fact(empty_rules, Rules),
    member(Rule, Rules),
    fact(initial_state(Rule), state(_, Mother, [])),
    constrain_edge(Mother),
    term_category(Mother, Category).

%!  term_category(+Lean, -Category) is det.

term_category(Lean, Category) :-
    intern(Lean, category, Category).

intern(Term, Kind, Item) :-
    b_getval(categories, tables(Numbers, Terms, Filter, Rules)),
    fast_term_serialized(Term, Bytes),
    atom_string(Key, Bytes),
    (   trie_lookup(Numbers, Key, Known)
    ->  Item = Known
    ;   (   trie_lookup(Numbers, 0, Last-Total0)
        ->  true
        ;   Last = Rules, Total0 = 0
        ),
        Item is Last+1,
        string_length(Bytes, Size),
        memory_factor(Factor),
        Memory is Factor*Size,
        Total is Total0+Memory,
        put_value(Numbers, 0, Item-Total),
        trie_insert(Terms, Item, Term),
        describe_item(Kind, Term, Filter, Info),
        b_getval(item_infos, Infos),
        trie_insert(Infos, Item, Info),
        trie_insert(Numbers, Key, Item),    % last, so that an interrupt leaves no half item
        spend_bytes(Memory)
    ).

describe_item(category, Node, Filter, category(Code)) :-
    quick_code(Filter, 0, Node, Code).
describe_item(state, state(Rule, _, [Slot-Node|_]), Filter, state(Side, Slot, Code)) :-
    fact(rule_side(Rule), Side),
    quick_code(Filter, 1, Node, Code).

%!  item_info(+Item, -Info) is det.
%
%   Info is category(Code), or state(Side, Slot, Code) for a state that
%   looks to that Side; see quick_check.pl.  Item is no initial state.

item_info(Item, Info) :-
    b_getval(item_infos, Infos),
    table_value(Infos, Item, Info).

%!  item_term(+Item, -Term) is det.

item_term(Item, Term) :-
    b_getval(categories, tables(_, Terms, _, Rules)),
    (   Item =< Rules
    ->  fact(initial_state(Item), Term)
    ;   table_value(Terms, Item, Term)
    ).

%!  advance(+State, +Category, -Outcome) is semidet.
%
%   Outcome is what State becomes with Category as its next daughter.  For
%   state 0, the root condition, its item is 0.

advance(State, Category, Outcome) :-
    b_getval(outcomes, Outcomes),
    Key is State<<26 \/ Category,
    (   trie_lookup(Outcomes, Key, Outcome)
    ->  true
    ;   Found = found(-1),
        (   unify_step(State, Category, Made),
            nb_setarg(1, Found, Made),
            fail
        ;   Found = found(Outcome)
        ),
        trie_insert(Outcomes, Key, Outcome)
    ),
    Outcome >= 0.

unify_step(0, Category, Outcome) :-
    !,
    fact(lean_roots, Roots),
    item_term(Category, Node),
    findall(Inexact,
            ( member(Root, Roots), unify_lean(Root, Node, Inexact), constrain_daughter(_, Node) ),
            Ways),
    min_member(Outcome, Ways).
unify_step(State, Category, Outcome) :-
    item_term(State, state(Rule, Mother, [_-Daughter|Wanted])),
    item_term(Category, Node),
    note_rule(Rule),
    unify_lean(Daughter, Node, Inexact),
    constrain_daughter(Mother, Node),
    check_time,
    (   Wanted == []
    ->  constrain_edge(Mother),
        intern(Mother, category, Item),
        (   fact(rule(Rule), _-spanning)
        ->  Outcome is Item<<2 + 2 + Inexact
        ;   Outcome is Item<<2 + Inexact
        )
    ;   intern(state(Rule, Mother, Wanted), state, Item),
        Outcome is Item<<2 + Inexact
    ).

%!  outcome_item(+Outcome, -Item) is det.

outcome_item(Outcome, Item) :-
    Item is Outcome>>2.

%!  is_exact_outcome(+Outcome) is semidet.

is_exact_outcome(Outcome) :-
    Outcome /\ 1 =:= 0.

%!  first_steps(+Kind, +Category, -Steps:list(pair)) is det.
%
%   Steps has Rule-Outcome for each rule that can begin with Category.  Kind
%   is `lexical`, `unary`, or the side where the rule then looks.

first_steps(Kind, Category, Steps) :-
    b_getval(item_steps, Known),
    kind_number(Kind, Number),
    Key is Category<<2 \/ Number,
    (   trie_lookup(Known, Key, Steps)
    ->  true
    ;   rules_of_kind(Kind, Rules),
        steps_of_rules(Rules, Category, Steps),
        put_value(Known, Key, Steps)
    ).

kind_number(lexical, 0).
kind_number(unary, 1).
kind_number(left, 2).
kind_number(right, 3).

%!  rules_of_kind(+Kind, -Mask:integer) is det.

rules_of_kind(Kind, Mask) :-
    derived(rules_of_kind(Kind), Mask,
            ( findall(Bit, ( search_kind(Rule, Kind), Bit is 1<<Rule ), Bits),
              sum_list(Bits, Mask) )).

search_kind(Rule, Kind) :-
    rule_kind(Rule, RuleKind),
    (   memberchk(RuleKind, [lexical, affix])
    ->  Kind = RuleKind
    ;   fact(initial_state(Rule), state(_, _, [_|Later])),
        (   Later == []
        ->  Kind = unary
        ;   fact(rule_side(Rule), Kind)
        )
    ).

%!  steps_of_rules(+Mask:integer, +Category, -Steps:list(pair)) is det.
%
%   As first_steps/3, for the rules that have a bit in Mask.

steps_of_rules(Mask, Category, Steps) :-
    item_info(Category, category(Code)),
    Candidates is Mask /\ \Code,
    try_rules(Candidates, Category, Steps).

try_rules(Candidates, Category, Steps) :-
    (   Candidates == 0
    ->  Steps = []
    ;   Rule is msb(Candidates),
        Others is Candidates xor (1<<Rule),
        (   advance(Rule, Category, Outcome)
        ->  Steps = [Rule-Outcome|Rest]
        ;   Steps = Rest
        ),
        try_rules(Others, Category, Rest)
    ).

%!  tried_step(-State, -Category, -Outcome) is nondet.
%
%   Enumerate what advance/3 remembers.  Outcome is -1 for a failure.

tried_step(State, Category, Outcome) :-
    b_getval(outcomes, Outcomes),
    trie_gen(Outcomes, Key, Outcome),
    State is Key>>26,
    Category is Key /\ (1<<26 - 1).
