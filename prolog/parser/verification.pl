:- module(verification,
          [ verified_nodes/2,           % +Numbers, -Verified
            is_root/1,                  % +Number
            accepted_nodes/2,           % +Numbers, -Accepted
            node_term/2                 % +Number, -Term
          ]).
:- use_module('../core/store').
:- use_module('../core/nodes').
:- use_module('../grammar/rules').
:- use_module(lean_rules).
:- use_module(categories).
:- use_module(forest).
:- use_module(limits).

/** <module> From a forest that may hold false trees to one that holds none

Only a step that was not exact on lean terms can be false.  Such a step is
redone on the full terms of each tree of its daughters.  Its results are then
packed again, so what lies above is still done once for each category.

The nodes that replace a node are its _versions_.  A _tree_ is a node with one
derivation and a full term.
*/

% Where most steps are inexact, packing again pays only above this many derivations.
max_unpacked(24).

%!  verified_nodes(+Numbers:list, -Verified:list(list)) is det.
%
%   Verified has the versions of each node.

verified_nodes(Numbers, Verified) :-
    clear_table(versions),
    store_table(versions, Versions),
    b_setval(versions, Versions),
    forest_size(Size),
    (   forest_is_cyclic
    ->  b_setval(repacking, false),
        verify_cycles(Size)
    ;   foldl(add_count, Numbers, 0, Count),
        max_unpacked(Few),
        (   Count =< Few, is_mostly_inexact(Size)
        ->  b_setval(repacking, false)
        ;   b_setval(repacking, true)
        ),
        verify_pass(Size)
    ),
    maplist(versions, Numbers, Verified).

forest_step(Size, Number, rule(Rule, Exact, Daughters)) :-
    between(1, Size, Number),
    forest_node(Number, node(_, _, Expansions)),
    member(rule(Rule, Exact, Daughters), Expansions).

is_mostly_inexact(Size) :-
    findall(Exact, forest_step(Size, _, rule(_, Exact, _)), Flags),
    length(Flags, Steps),
    sum_list(Flags, ExactSteps),
    2*ExactSteps < Steps.

add_count(Number, Count0, Count) :-
    derivation_count(Number, Own),
    Count is Count0+Own.

% What lean terms hide may end a cycle; if they were exact throughout, nothing does.
verify_cycles(Size) :-
    findall(Number-Rule,
            ( forest_step(Size, Number, rule(Rule, _, [Daughter])), Daughter >= Number ),
            Loops),
    (   forest_step(Size, _, rule(_, 0, _))
    ->  verify_to_fixpoint(Size, Loops, 0),
        suspect_rule(0)
    ;   suspect_longest(Loops),
        runaway
    ).

suspect_longest(Loops) :-
    findall(Count-Rule,
            ( member(Number-Rule, Loops), versions(Number, Own), length(Own, Count) ),
            Counts),
    (   max_member(_-Rule, Counts)
    ->  suspect_rule(Rule)
    ;   true
    ).

verify_to_fixpoint(Size, Loops, Passes) :-
    suspect_longest(Loops),
    check_chain(Passes),
    forest_size(Before),
    verify_pass(Size),
    (   forest_size(Before)
    ->  true
    ;   Next is Passes+1,
        verify_to_fixpoint(Size, Loops, Next)
    ).

verify_pass(Size) :-
    b_getval(versions, Versions),
    forall(between(1, Size, Number),
           ( forest_node(Number, Node),
             node_versions(Node, Number, Own),
             put_value(Versions, Number, Own) )).

versions(Number, Own) :-
    b_getval(versions, Versions),
    (   trie_lookup(Versions, Number, Known)
    ->  Own = Known
    ;   Own = []                        % above this node in a cycle, and not reached yet
    ).

node_versions(node(Span, Category, Expansions), Number, Own) :-
    (   maplist(is_sound, Expansions)
    ->  Own = [Number]
    ;   b_getval(repacking, true)
    ->  findall(Made, ( member(Each, Expansions), redo(Each, Span, Category, Made) ), Pairs),
        keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Groups),
        maplist(add_version(Span), Groups, Own)
    ;   findall(Tree,
                ( member(Each, Expansions),
                  with_versions(Each, Current),
                  expansion_tree(Current, Span, Tree) ),
                Own)
    ).

is_sound(entry(_)).
is_sound(rule(_, 1, Daughters)) :-
    are_own_versions(Daughters).

are_own_versions([]).
are_own_versions([Number|Numbers]) :-
    versions(Number, [Number]),
    are_own_versions(Numbers).

with_versions(entry(Name), entry(Name)).
with_versions(rule(Rule, Exact, Daughters), rule(Rule, Exact, Chosen)) :-
    maplist(version, Daughters, Chosen).

version(Number, Version) :-
    versions(Number, Own),
    member(Version, Own).

add_version(Span, Category-Expansions, Number) :-
    add_forest_node(node(Span, Category, Expansions), Number).

redo(Expansion, Span, Category, Made) :-
    (   is_sound(Expansion)
    ->  Made = Category-Expansion
    ;   with_versions(Expansion, rule(Rule, _, Daughters)),
        lean_outcome(Rule, Daughters, Mother, Exact),
        (   Exact == true
        ->  Made = Mother-rule(Rule, 1, Daughters)
        ;   expansion_tree(rule(Rule, 1, Daughters), Span, Tree),
            forest_node(Tree, node(_, _, [Single])),
            node_term(Tree, Node),
            lean_edge(Node, Lean),
            term_category(Lean, Exactly),
            Made = Exactly-Single
        )
    ).

lean_outcome(Rule, Daughters, Mother, Exact) :-
    (   fact(rule_side(Rule), left)
    ->  reverse(Daughters, Ordered)
    ;   Ordered = Daughters
    ),
    foldl(take_daughter, Ordered, Rule-true, Mother-Exact).

take_daughter(Number, State-Exact0, Item-Exact) :-
    forest_node(Number, node(_, Category, _)),
    (   Category == none
    ->  Item = State, Exact = false
    ;   advance(State, Category, Outcome),
        outcome_item(Outcome, Item),
        (   is_exact_outcome(Outcome)
        ->  Exact = Exact0
        ;   Exact = false
        )
    ).

% Tree is one of the trees under a sound node.
node_tree(Number, Tree) :-
    b_getval(versions, Versions),
    (   trie_lookup(Versions, trees(Number), Trees)
    ->  true
    ;   forest_node(Number, node(Span, _, Expansions)),
        findall(Each, ( member(Expansion, Expansions), expansion_tree(Expansion, Span, Each) ), Trees),
        trie_insert(Versions, trees(Number), Trees)
    ),
    member(Tree, Trees).

expansion_tree(entry(Name), Span, Tree) :-
    single_tree(entry(Name), Span, Tree).
expansion_tree(rule(Rule, _, Daughters), Span, Tree) :-
    maplist(node_tree, Daughters, Trees),
    single_tree(rule(Rule, 1, Trees), Span, Tree).

single_tree(Expansion, Span, Tree) :-
    b_getval(versions, Versions),
    (   trie_lookup(Versions, tree(Span, Expansion), Known)
    ->  true
    ;   (   findall(Made, add_tree(Expansion, Span, Made), [Known])
        ->  true
        ;   Known = none
        ),
        trie_insert(Versions, tree(Span, Expansion), Known)
    ),
    Known \== none,
    Tree = Known.

add_tree(Expansion, Span, Tree) :-
    set_view(full),
    check_time,
    expansion_term(Expansion, Node),
    spend_edges(1),
    term_size(Node, Cells),
    Bytes is 3*Cells,
    spend_bytes(Bytes),
    add_forest_node(node(Span, none, [Expansion]), Tree),
    b_getval(versions, Versions),
    trie_insert(Versions, term(Tree), Node),
    trie_insert(Versions, trees(Tree), [Tree]).

expansion_term(entry(Name), Node) :-
    full_entry(Name, Node).
expansion_term(rule(Rule, _, Trees), Mother) :-
    note_rule(Rule),
    maplist(node_term, Trees, Daughters),
    apply_full_rule(Rule, Daughters, Mother).

%!  node_term(+Number, -Term) is semidet.
%
%   Term is the full term of one tree under a verified node.

node_term(Number, Term) :-
    b_getval(versions, Versions),
    (   trie_lookup(Versions, term(Number), Known)
    ->  Term = Known
    ;   forest_node(Number, node(_, _, [Expansion|_])),
        set_view(full),
        expansion_term(Expansion, Term)
    ).

%!  accepted_nodes(+Numbers:list, -Accepted:list) is det.
%
%   Accepted are nodes for the trees under the verified Numbers that meet a
%   root condition.

accepted_nodes(Numbers, Accepted) :-
    findall(Node, ( member(Number, Numbers), accepted(Number, Node) ), Accepted).

accepted(Number, Accepted) :-
    lean_outcome(0, [Number], _, Exact),
    (   Exact == true
    ->  Accepted = Number
    ;   node_tree(Number, Accepted),
        is_root(Accepted)
    ).

%!  is_root(+Number) is semidet.

is_root(Number) :-
    \+ \+ ( node_term(Number, Node), set_view(full), apply_full_rule(0, [Node], _) ).
