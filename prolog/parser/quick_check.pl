:- module(quick_check,
          [ install_quick_check/1,      % +Paths
            open_quick_check/1,         % -Filter
            trim_quick_check/0,
            quick_code/4                % +Filter, +Side, +Node, -Code
          ]).
:- use_module('../core/store').
:- use_module('../core/signature').
:- use_module('../core/nodes').
:- use_module(path_reader).

/** <module> The filter that spares most failing unifications

An edge _offers_ types at a few paths, and a rule's daughter _demands_ them.
Each side of each type at each path gets a bit when it is first seen, and its
code is that bit with those of the opposite types that it clashes with.  So an
offer can't unify with a demand if their codes have a bit in common.

The lowest bits are for rule slots: an offer has those that it can't fill.
A path is a list of argument numbers into lean terms.
*/

max_kept_bits(8000).

%!  install_quick_check(+Paths:list) is det.

install_quick_check(Paths) :-
    sort([[]|Paths], Sorted),
    findall(Path-Number, nth1(Number, Sorted, Path), Numbered),
    path_tree(Numbered, Tree),
    add_fact(quick_paths, Paths),
    add_fact(quick_check, Tree),
    clear_table(quick_codes),
    findall(Number-(Type-Slot), slot_demand(Tree, Number, Type, Slot), Demands),
    forall(member(_-Number, Numbered),
           ( findall(Demand, member(Number-Demand, Demands), Own),
             slot_masks(Own, Masks),
             add_fact(slot_demands(Number), Masks) )).

% tree(Number, Branches), where Number is 0 if the node is only passed through.
path_tree(Numbered, tree(Number, Branches)) :-
    (   Numbered = [[]-Own|Longer]
    ->  Number = Own
    ;   Number = 0, Longer = Numbered
    ),
    findall(Argument-(Path-N), member([Argument|Path]-N, Longer), Steps),
    group_pairs_by_key(Steps, Groups),
    maplist(branch, Groups, Branches).

branch(Argument-Numbered, Argument-Tree) :-
    path_tree(Numbered, Tree).

slot_demand(Tree, Number, Type, Slot) :-
    fact(rule_count, Count),
    between(1, Count, Rule),
    fact(initial_state(Rule), state(_, _, Wanted)),
    member(Slot-Daughter, Wanted),
    type_at(Tree, Daughter, Number, Type).

type_at(tree(Number, _), Node, Number, Type) :-
    Number > 0,
    node_type(Node, Type),
    Type \== 0.
type_at(tree(_, Branches), Node, Number, Type) :-
    compound(Node),
    member(Argument-Tree, Branches),
    arg(Argument, Node, Value),
    type_at(Tree, Value, Number, Type).

slot_masks(Demands, Masks) :-
    keysort(Demands, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(slot_mask, Groups, Masks).

slot_mask(Type-Slots, Type-Mask) :-
    foldl(add_bit, Slots, 0, Mask).

add_bit(Bit, Mask0, Mask) :-
    Mask is Mask0 \/ 1<<Bit.

%!  open_quick_check(-Filter) is det.
%
%   Codes are comparable until the paths change, or trim_quick_check/0 is called.

open_quick_check(filter(Codes, Joint)) :-
    fact(quick_check, Tree),
    use_path_reader(Tree),
    store_table(quick_codes, Codes),
    store_table(joint_codes, Joint).

%!  trim_quick_check is det.
%
%   Free memory.  The codes of single types are costly, so they usually stay.

trim_quick_check :-
    clear_table(joint_codes),
    store_table(quick_codes, Codes),
    max_kept_bits(Most),
    (   trie_lookup(Codes, last_bit, Last), Last > Most
    ->  clear_table(quick_codes)
    ;   true
    ).

%!  quick_code(+Filter, +Side, +Node, -Code:integer) is det.
%
%   Side is 0 for an offer and 1 for a demand.

quick_code(Filter, Side, Node, Code) :-
    read_paths(Node, Side, Groups),
    group_codes(Groups, Filter, 0, Code).

% Neighbouring paths vary together, so their joint code is worth remembering.
group_codes([], _, Code, Code).
group_codes([Group|Groups], Filter, Code0, Code) :-
    Filter = filter(Codes, Joint),
    (   trie_lookup(Joint, Group, Own)
    ->  true
    ;   Group =.. [_, Side, First|Types],
        type_codes(Types, First, Side, Codes, 0, Own),
        put_value(Joint, Group, Own)
    ),
    Code1 is Code0 \/ Own,
    group_codes(Groups, Filter, Code1, Code).

type_codes([], _, _, _, Code, Code).
type_codes([Type|Types], Number, Side, Codes, Code0, Code) :-
    (   Type == 0
    ->  Own = 0
    ;   trie_lookup(Codes, type(Side, Number, Type), Own)
    ->  true
    ;   new_code(Codes, Side, Number, Type, Own),
        put_value(Codes, type(Side, Number, Type), Own)
    ),
    Code1 is Code0 \/ Own,
    Next is Number+1,
    type_codes(Types, Next, Side, Codes, Code1, Code).

new_code(Codes, Side, Number, Type, Code) :-
    (   trie_lookup(Codes, last_bit, Last)
    ->  true
    ;   fact(slot_count, Last)
    ),
    Bit is Last+1,
    trie_update(Codes, last_bit, Bit),
    Opposite is 1-Side,
    seen_types(Codes, Opposite, Number, Opposites),
    Own is 1<<Bit,
    add_clashing_bits(Opposites, Type, Own, Code0),
    (   Side == 0
    ->  fact(slot_demands(Number), Masks),
        add_clashing_masks(Masks, Type, Code0, Code)
    ;   Code = Code0
    ),
    seen_types(Codes, Side, Number, Seen),
    put_value(Codes, seen(Side, Number), [Type-Bit|Seen]).

seen_types(Codes, Side, Number, Seen) :-
    (   trie_lookup(Codes, seen(Side, Number), Known)
    ->  Seen = Known
    ;   Seen = []
    ).

add_clashing_bits([], _, Code, Code).
add_clashing_bits([Other-Bit|Others], Type, Code0, Code) :-
    (   are_compatible(Type, Other)
    ->  Code1 = Code0
    ;   Code1 is Code0 \/ 1<<Bit
    ),
    add_clashing_bits(Others, Type, Code1, Code).

add_clashing_masks([], _, Code, Code).
add_clashing_masks([Other-Mask|Others], Type, Code0, Code) :-
    (   are_compatible(Type, Other)
    ->  Code1 = Code0
    ;   Code1 is Code0 \/ Mask
    ),
    add_clashing_masks(Others, Type, Code1, Code).
