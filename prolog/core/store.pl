:- module(store,
          [ create_store/2,             % +Key, -Reply
            free_store/2,               % +Key, -Reply
            select_store/1,             % +Key
            fact/2,                     % +Name, -Value
            add_fact/2,                 % +Name, +Value
            derived/3,                  % +Name, -Value, :Goal
            store_table/2,              % +Name, -Trie
            table_value/3,              % +Trie, +Name, -Value
            put_value/3,                % +Trie, +Name, +Value
            clear_table/1,              % +Name
            store_image/2,              % +Key, -Image
            restore_image/3             % +Key, +Image, -Reply
          ]).

/** <module> Everything Prolog knows about one grammar or signature

A store is a few tries.  Unlike clauses, their values keep attributes,
sharing and cycles; every look-up yields a fresh copy; and destroying
them leaves nothing behind.  A request begins with select_store/1.
*/

:- meta_predicate derived(+, -, 0).

:- dynamic store_trie/3.                % Key, Name, Trie

%!  create_store(+Key, -Reply) is det.
%
%   Make an empty store, in place of any other with that key.

create_store(Key, []) :-
    free_store(Key, _).

%!  free_store(+Key, -Reply) is det.

free_store(Key, []) :-
    forall(retract(store_trie(Key, _, Trie)), trie_destroy(Trie)).

%!  select_store(+Key) is det.
%
%   Make Key the store of this request, with full terms as the view.

select_store(Key) :-
    b_setval(store_key, Key),
    store_table(facts, Facts),
    store_table(derived, Derived),
    store_table(meets, Meets),
    b_setval(store_facts, Facts),
    b_setval(store_derived, Derived),
    b_setval(store_meets, Meets),
    b_setval(term_view, full),
    b_setval(pending_constraints, []),
    b_setval(unplaced_constraints, []),
    b_setval(unification_is_exact, true),
    b_setval(types_in_expansion, []).

%!  store_table(+Name, -Trie) is det.
%
%   A trie that lives as long as the selected store.

store_table(Name, Trie) :-
    b_getval(store_key, Key),
    (   store_trie(Key, Name, Existing)
    ->  Trie = Existing
    ;   trie_new(Trie),
        assertz(store_trie(Key, Name, Trie))
    ).

%!  table_value(+Trie, +Name, -Value) is det.
%
%   As trie_lookup/3, for a Name that is known to be there.

table_value(Trie, Name, Value) :-
    (   trie_lookup(Trie, Name, Known)
    ->  Value = Known
    ;   no_room_for_copy
    ).

%!  put_value(+Trie, +Name, +Value) is det.
%
%   Add or replace a value.  trie_update/3 is safe only for atomic ones: in
%   SWI-Prolog 9.2.9 it miscounts the references to the atoms of a compound.

put_value(Trie, Name, Value) :-
    (   trie_delete(Trie, Name, _)
    ->  true
    ;   true
    ),
    trie_insert(Trie, Name, Value).

%!  clear_table(+Name) is det.

clear_table(Name) :-
    b_getval(store_key, Key),
    forall(retract(store_trie(Key, Name, Trie)), trie_destroy(Trie)).

%!  fact(+Name, -Value) is semidet.
%
%   Value is a fresh copy of what was added under the ground term Name.

fact(Name, Value) :-
    b_getval(store_facts, Facts),
    (   trie_lookup(Facts, Name, Known)
    ->  Value = Known
    ;   trie_gen(Facts, Name),
        no_room_for_copy
    ).

% When the stacks are too full for the value, trie_lookup/3 merely fails.
no_room_for_copy :-
    throw(error(resource_error(memory), _)).

%!  add_fact(+Name, +Value) is det.
%
%   Replaces any earlier value.

add_fact(Name, Value) :-
    b_getval(store_facts, Facts),
    put_value(Facts, Name, Value).

%!  derived(+Name, -Value, :Goal) is semidet.
%
%   Value is what Goal first made of it.  A failure is not remembered.

derived(Name, Value, Goal) :-
    b_getval(store_derived, Derived),
    (   trie_lookup(Derived, Name, Known)
    ->  Value = Known
    ;   \+ \+ ( once(Goal), put_value(Derived, Name, Value) ),
        table_value(Derived, Name, Value)
    ).

%!  store_image(+Key, -Image:list(atom)) is det.
%
%   Image holds the store's facts, a byte in each character.  It comes in
%   parts, so that restoring it never has them all on the stacks.

store_image(Key, Image) :-
    select_store(Key),
    store_table(facts, Facts),
    findall(Part,
            ( findnsols(500, Name-Value, trie_gen(Facts, Name, Value), Pairs),
              fast_term_serialized(Pairs, Bytes),
              atom_string(Part, Bytes) ),
            Image).

%!  restore_image(+Key, +Image:list(atom), -Reply) is det.

restore_image(Key, Image, []) :-
    select_store(Key),
    store_table(facts, Facts),
    forall(member(Part, Image),
           ( atom_string(Part, Bytes),
             fast_term_serialized(Pairs, Bytes),
             insert_pairs(Pairs, Facts) )).

insert_pairs([], _).
insert_pairs([Name-Value|Pairs], Trie) :-
    trie_insert(Trie, Name, Value),
    insert_pairs(Pairs, Trie).
