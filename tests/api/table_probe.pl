:- module(table_probe, [table_count/1]).

/** <module> Lets test_loading.py see how many tables Prolog holds
*/

%!  table_count(-Count) is det.

table_count(Count) :-
    aggregate_all(count, current_trie(_), Count).
