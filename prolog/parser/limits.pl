:- module(limits,
          [ start_limits/1,             % +Limits
            note_rule/1,                % +Rule
            spend_edges/1,              % +Count
            spend_bytes/1,              % +Count
            check_time/0,
            check_chain/1,              % +Length
            check_chain/2,              % +Length, +Steps
            suspect_rule/1,             % +Rule
            runaway/0,
            within_limits/1             % :Goal
          ]).
:- use_module('../core/store').
:- use_module('../grammar/rules').

/** <module> Limits on the work for one sentence

Reaching one throws workbench(limit, [Kind, RuleName]), which names the likeliest
runaway: a rule that seems to feed itself, or else the one applied most often.
*/

:- meta_predicate within_limits(0).

max_unary_chain(200).
usual_unary_chain(8).

%!  start_limits(+Limits) is det.
%
%   Limits is -(Edges, Seconds, Bytes).

start_limits(-(Edges, Seconds, Bytes)) :-
    get_time(Now),
    Deadline is Now+Seconds,
    fact(rule_count, Count),
    functor(Uses, uses, Count),
    b_setval(limits, limits(Edges, Bytes, Deadline, Uses, 0, 0)).

%!  note_rule(+Rule) is det.
%
%   Rule is about to be applied.

note_rule(Rule) :-
    b_getval(limits, Limits),
    nb_setarg(5, Limits, Rule),
    arg(4, Limits, Uses),
    (   arg(Rule, Uses, Count0)
    ->  (   var(Count0)
        ->  Count = 1
        ;   Count is Count0+1
        ),
        nb_setarg(Rule, Uses, Count)
    ;   true
    ).

%!  spend_edges(+Count) is det.

spend_edges(Count) :-
    spend(1, Count, edges).

%!  spend_bytes(+Count) is det.

spend_bytes(Count) :-
    spend(2, Count, memory).

spend(Argument, Count, Kind) :-
    b_getval(limits, Limits),
    arg(Argument, Limits, Left0),
    Left is Left0-Count,
    nb_setarg(Argument, Limits, Left),
    (   Left >= 0
    ->  true
    ;   reached(Kind)
    ).

%!  check_time is det.

check_time :-
    b_getval(limits, limits(_, _, Deadline, _, _, _)),
    get_time(Now),
    (   Now < Deadline
    ->  true
    ;   reached(time)
    ).

%!  check_chain(+Length) is det.
%
%   Length rules have applied one after another over the same words.

check_chain(Length) :-
    max_unary_chain(Longest),
    (   Length =< Longest
    ->  true
    ;   runaway
    ).

%!  check_chain(+Length, +Steps:list(pair)) is det.
%
%   As check_chain/1, for the latest Steps of cells.pl or words.pl.  In a long
%   chain, the suspect is a rule whose result was taken further.

check_chain(Length, Steps) :-
    usual_unary_chain(Usual),
    (   Length < Usual
    ->  suspect_rule(0)
    ;   (   Length > Usual,
            Steps = [_-Way|_],
            unary_way(Way, _, Daughter),
            b_getval(chain_steps, Earlier),
            member(Daughter-EarlierWay, Earlier),
            unary_way(EarlierWay, Rule, _)
        ->  suspect_rule(Rule)
        ;   true
        ),
        b_setval(chain_steps, Steps),
        check_chain(Length)
    ).

unary_way(first(Rule, _, Daughter), Rule, Daughter).
unary_way(lexical(Rule, _, Daughter), Rule, Daughter).

%!  suspect_rule(+Rule) is det.
%
%   Blame Rule if a limit is reached now.  Rule 0 clears the suspicion.

suspect_rule(Rule) :-
    b_getval(limits, Limits),
    nb_setarg(6, Limits, Rule).

%!  runaway is det.
%
%   Give up on a chain of rules that has no end.

runaway :-
    reached(chain).

%!  within_limits(:Goal) is semidet.
%
%   Run Goal once, and blame a rule for an endless constraint or a full stack.

within_limits(Goal) :-
    catch(catch(Goal, error(resource_error(_), _), reached(memory)),
          workbench(endless_constraint, _),
          reached(constraint)),
    !.

reached(Kind) :-
    b_getval(limits, limits(_, _, _, Uses, Latest, Suspect)),
    findall(Count-Rule, ( arg(Rule, Uses, Count), nonvar(Count) ), Counts),
    (   Kind \== constraint, Suspect > 0
    ->  rule_name(Suspect, Name)
    ;   Kind \== constraint, max_member(_-Busiest, Counts)
    ->  rule_name(Busiest, Name)
    ;   Latest > 0
    ->  rule_name(Latest, Name)
    ;   Name = ''
    ),
    throw(workbench(limit, [Kind, Name])).
