:- module(edge_trees,
          [ true_edges/3,               % +Length, +Hypotheses, -Edges
            edge_size/2,                % +Number, -Size
            unpacked/2,                 % +Packed, -Tree
            tree_term/2,                % +Tree, -Node
            tree_category/2,            % +Tree, -Category
            forgiven_tree/3,            % +Rule, +Daughters, -Tree
            tree_rows//1                % +Tree
          ]).
:- use_module('../core/store').
:- use_module('../core/nodes').
:- use_module('../grammar/rules').
:- use_module('../parser/lean_rules').
:- use_module('../parser/categories').
:- use_module('../parser/words').
:- use_module('../parser/chart').
:- use_module('../parser/forest').
:- use_module('../parser/verification').
:- use_module(forgiving).

/** <module> Trees over a sentence's edges, in which a clash may have been forgiven

A tree is entry(Name, Width), rule(Rule, Daughters), or forgiven(Rule,
Daughters, Places, Loser).  Rule is a number or root(Name).  A place is
at(Daughter, ReversedPath, WantedType, FoundType), and Loser is the one of
the two types that gave way.  A _packed_ tree may have packed(Number), a node
of the forest, in place of a subtree.
*/

%!  true_edges(+Length, +Hypotheses, -Edges:list) is det.
%
%   Parse, and give found(Span, Status, Category, Number) for each node of
%   the forest.  Status is `phrase` if phrasal rules can take it, and else
%   word(Affixes) with the affix rules that it has yet to undergo.

true_edges(Length, Hypotheses, Edges) :-
    clear_table(tree_terms),
    store_table(tree_terms, Terms),
    b_setval(tree_terms, Terms),
    build_chart(Length, Hypotheses, Chart),
    lexical_edges(Hypotheses, Words),
    findall(Top, chart_item(Chart, Words, Top), Found),
    sort(Found, Tops),
    chart_forest(Chart, Tops, Numbers),
    verified_nodes(Numbers, Verified),
    pairs_keys_values(Pairs, Tops, Verified),
    findall(Edge, ( member(Top-Versions, Pairs), member(Number, Versions),
                    found_edge(Top, Number, Edge) ),
            Edges).

chart_item(Chart, _, Span-Category) :-
    ( Span = empty ; chart_span(Chart, Span) ),
    span_categories(Chart, Span, Categories),
    member(Category, Categories).
chart_item(_, Words, Span-Word) :-
    member(Span-words(_, Steps), Words),
    member(Word-_, Steps).

found_edge(Span-Item, Number, found(Span, Status, Category, Number)) :-
    (   Item = word(Affixes, _)
    ->  Status = word(Affixes)
    ;   Status = phrase
    ),
    forest_node(Number, node(_, Known, _)),
    (   Known == none
    ->  once(unpacked(packed(Number), Tree)),
        tree_category(Tree, Category)
    ;   Category = Known
    ).

%!  edge_size(+Number, -Size) is det.
%
%   The number of nodes in the smallest tree under a node of the forest.

edge_size(Number, Size) :-
    sized_expansions(Number, [Size-_|_]).

sized_expansions(Number, Sorted) :-
    b_getval(tree_terms, Terms),
    (   trie_lookup(Terms, Number, Known)
    ->  Sorted = Known
    ;   forest_node(Number, node(Span, _, Expansions)),
        maplist(sized_expansion(Span), Expansions, Sized),
        keysort(Sized, Sorted),
        trie_insert(Terms, Number, Sorted)
    ).

sized_expansion(Start-End, entry(Name), 1-entry(Name, Width)) :-
    !,
    Width is End-Start.
sized_expansion(_, rule(Rule, _, Numbers), Size-rule(Rule, Daughters)) :-
    maplist(edge_size, Numbers, Sizes),
    sum_list([1|Sizes], Size),
    findall(packed(Number), member(Number, Numbers), Daughters).

%!  unpacked(+Packed, -Tree) is multi.
%
%   The smallest tree comes first.

unpacked(packed(Number), Tree) :-
    sized_expansions(Number, Expansions),
    member(_-Packed, Expansions),
    unpacked(Packed, Tree).
unpacked(entry(Name, Width), entry(Name, Width)).
unpacked(rule(Rule, Packed), rule(Rule, Daughters)) :-
    maplist(unpacked, Packed, Daughters).
unpacked(forgiven(Rule, Daughters, Places, Loser), forgiven(Rule, Daughters, Places, Loser)).

%!  tree_term(+Tree, -Node) is semidet.
%
%   Node is a fresh full term.  Fails if some step of Tree does.

tree_term(Tree, Node) :-
    b_getval(tree_terms, Terms),
    (   trie_lookup(Terms, Tree, Known)
    ->  true
    ;   (   findall(Made, ( set_view(full), make_term(Tree, Made) ), [Known])
        ->  true
        ;   Known = none
        ),
        trie_insert(Terms, Tree, Known)
    ),
    Known \== none,
    Node = Known.

make_term(entry(Name, _), Node) :-
    full_entry(Name, Node).
make_term(rule(Rule, Trees), Mother) :-
    maplist(tree_term, Trees, Daughters),
    (   Rule = root(Name)
    ->  full_root(Name, Root),
        Daughters = [Mother],
        unify(Root, Mother),
        constrain_daughter(_, Mother),
        acyclic_term(Mother)
    ;   apply_full_rule(Rule, Daughters, Mother)
    ).

%!  tree_category(+Tree, -Category) is semidet.

tree_category(Tree, Category) :-
    b_getval(tree_terms, Terms),
    (   trie_lookup(Terms, category(Tree), Known)
    ->  Category = Known
    ;   findall(Made,
                ( tree_term(Tree, Node), lean_edge(Node, Lean), term_category(Lean, Made) ),
                [Category]),
        trie_insert(Terms, category(Tree), Category)
    ).

%!  forgiven_tree(+Rule, +Daughters:list, -Tree) is nondet.
%
%   Rule fails on the trees Daughters by just one clash.  There is a Tree for
%   each of the two values that can give way.

forgiven_tree(Rule, Daughters, Tree) :-
    b_getval(tree_terms, Terms),
    (   trie_lookup(Terms, repairs(Rule, Daughters), Trees)
    ->  true
    ;   findall(Each, forgive(Rule, Daughters, Terms, Each), Trees),
        trie_insert(Terms, repairs(Rule, Daughters), Trees)
    ),
    member(Tree, Trees).

forgive(Rule, Trees, Terms, Tree) :-
    set_view(full),
    maplist(tree_term, Trees, Daughters),
    (   Rule = root(Name)
    ->  full_root(Name, Mother),
        Wanted = [Mother]
    ;   full_rule(Rule, Mother, Wanted)
    ),
    fill_daughters(one, Wanted, Daughters, Clashes),
    maplist(constrain_daughter(Mother), Daughters),
    repair(Clashes, Loser, Distinct, Replacements),
    repaired(Replacements, Mother, Repaired),
    constrain_edge(Repaired),
    maplist(clash_place, Distinct, Places),
    Tree = forgiven(Rule, Trees, Places, Loser),
    put_value(Terms, Tree, Repaired).

clash_place(clash(Daughter, Reversed, Wanted-_, Found-_, _), at(Daughter, Reversed, Wanted, Found)).

%!  tree_rows(+Tree)// is det.
%
%   A row for each node, top down: [entry, Name, Width], or [Kind, Name,
%   Arity] for a `rule` or a `root`.  That row goes on with [Daughter,
%   Path, WantedType, FoundType] for each clash that the step forgave.

tree_rows(entry(Name, Width)) -->
    [[entry, Name, Width]].
tree_rows(rule(Rule, Daughters)) -->
    step_rows(Rule, Daughters, []).
tree_rows(forgiven(Rule, Daughters, Places, _)) -->
    { maplist(place_row, Places, Clashes) },
    step_rows(Rule, Daughters, Clashes).

place_row(at(Daughter, Reversed, Wanted, Found), [Daughter, Path, Wanted, Found]) :-
    reverse(Reversed, Path).

step_rows(Rule, Daughters, Clashes) -->
    { (   Rule = root(Name)
      ->  Kind = root
      ;   Kind = rule,
          rule_name(Rule, Name)
      ),
      length(Daughters, Arity)
    },
    [[Kind, Name, Arity|Clashes]],
    foldl(tree_rows, Daughters).
