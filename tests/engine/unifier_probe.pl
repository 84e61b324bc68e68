:- module(unifier_probe, [unify_descriptions/4]).
:- use_module('../../prolog/core/store').
:- use_module('../../prolog/core/nodes').
:- use_module('../../prolog/core/descriptions').
:- use_module('../../prolog/core/projection').
:- use_module('../../prolog/core/graphs').
:- use_module('../../prolog/core/clashes').

/** <module> Lets test_unifier.py unify two descriptions in every way that we can
*/

%!  unify_descriptions(+Key, +Equations1, +Equations2, -Reply) is det.
%
%   Reply has the unifier's table or [], the number of clashes that the
%   lenient unifier finds, and 1 if the lean terms unify.

unify_descriptions(Key, Equations1, Equations2, [Table, Count, LeanUnifies]) :-
    select_store(Key),
    describe(Equations1, Node1),
    describe(Equations2, Described),
    project(full, [Described], [Node2]),
    project(lean, [Node1, Node2], [Lean1, Lean2]),
    (   \+ \+ ( set_view(lean), unify(Lean1, Lean2) )
    ->  LeanUnifies = 1
    ;   LeanUnifies = 0
    ),
    findall(N, ( unify_leniently([], Node1, Node2, Clashes), length(Clashes, N) ), [Count]),
    (   unify(Node1, Node2), acyclic_term(Node1)
    ->  node_table(fill, [], [Node1], Table)
    ;   Table = []
    ).
