:- module(members,
          [ new_collection/4,           % +Organization, ?Members, +Place, -Value
            collection_members/3,       % @Value, ?Organization, -Members
            is_collection/1,            % @Value
            pair_members/3,             % +Organization, +Members1, +Members2
            forced_pair/4,              % +Members1, +Members2, -Member, -Partner
            embed/4,                    % +Organization, :Match, +Part, +Whole
            merged_members/2,           % +Operands, -Members
            operand_members/2,          % @Operand, -Members
            split_list/2,               % +Operands, +Members
            is_indistinct/2             % @Value1, @Value2
          ]).
:- use_module('../core/nodes', [is_same_node/2]).
:- use_module(agenda).
:- use_module(scalars).

/** <module> Lists, sets and bags

A list is list(Members, Identity), which `=` unifies by position.  A set or
a bag is collection(Organization, Identity), with its members in an attribute
of Identity.  When two of them meet, `=` keeps the members of one and posts
the choice same_members(Organization, Others).

Two bags are equal if their members pair off one to one.  Two sets are equal
if each member of either is a member of the other, so members may coincide.
*/

:- meta_predicate embed(+, 2, +, +).

%!  new_collection(+Organization, ?Members, +Place, -Value) is det.
%
%   Members is unbound for a collection whose members are not known yet.

new_collection(list, Members, _, list(Members, _)) :-
    !.
new_collection(Organization, Members, Place, Value) :-
    Value = collection(Organization, Identity),
    (   var(Members)
    ->  true
    ;   put_attr(Identity, members, members(Organization, Members, Place))
    ).

attr_unify_hook(Attribute, Identity) :-
    (   get_attr(Identity, members, _)
    ->  Attribute = members(Organization, Members, Place),
        Value = collection(Organization, Identity),
        post(choices, Value, same_members(Organization, Members), Place)
    ;   put_attr(Identity, members, Attribute)
    ).

%!  is_collection(@Value) is semidet.

is_collection(Value) :-
    nonvar(Value),
    (   Value = list(_, _)
    ->  true
    ;   Value = collection(_, _)
    ).

%!  collection_members(@Value, ?Organization, -Members) is semidet.
%
%   Fails unless Value is a collection whose members are known.

collection_members(Value, Organization, Members) :-
    nonvar(Value),
    (   Value = list(Known, _)
    ->  nonvar(Known),
        Organization = list
    ;   Value = collection(Organization, Identity),
        get_attr(Identity, members, members(_, Known, _))
    ),
    Members = Known.

%!  is_indistinct(@Value1, @Value2) is semidet.
%
%   They are one value, or the same constant.

is_indistinct(Value1, Value2) :-
    (   is_constant(Value1), is_constant(Value2)
    ->  \+ Value1 \= Value2
    ;   is_same_node(Value1, Value2)
    ).

%!  pair_members(+Organization, +Members1, +Members2) is nondet.
%
%   Unify members so that the two sets or bags are equal.

pair_members(bag, Members1, Members2) :-
    same_length(Members1, Members2),
    cancel(Members1, Members2, Left1, Left2),
    by_fewest_partners(Left2, Left1, _),
    by_fewest_partners(Left1, Left2, Ordered),
    embed(bag, =, Ordered, Left2).
pair_members(set, Members1, Members2) :-
    uncovered(Members2, Members1, Left2),
    uncovered(Members1, Members2, Left1),
    by_fewest_partners(Left2, Members1, Ordered2),
    by_fewest_partners(Left1, Members2, Ordered1),
    crowded(Ordered1, Already),
    maplist(join_one_of(Members2), Ordered1),
    (   Already == []
    ->  crowded(Ordered1, Crowded)
    ;   Crowded = []
    ),
    maplist(cover(Members1, Crowded), Ordered2).

cancel([], Left2, [], Left2).
cancel([Member|Members], Others, Left1, Left2) :-
    (   select(Other, Others, Rest),
        is_indistinct(Member, Other)
    ->  Member = Other,
        cancel(Members, Rest, Left1, Left2)
    ;   Left1 = [Member|More],
        cancel(Members, Others, More, Left2)
    ).

uncovered(Members, Others, Left) :-
    include(is_constant, Others, Constants),
    exclude(is_covered(Constants, Others), Members, Left).

is_covered(Constants, Others, Member) :-
    (   is_constant(Member)
    ->  memberchk(Member, Constants)
    ;   counterpart(Member, Others, _)
    ).

is_constant(Value) :-
    nonvar(Value),
    Value = constant(_, _).

counterpart(Member, Others, Other) :-
    member(Other, Others),
    is_indistinct(Member, Other),
    !.

join_one_of(Others, Member) :-
    pick(Other, Others, _),
    Member = Other.

% To join two members that have just come to coincide would only repeat, less
% generally, the solution in which one of them has this partner alone.
cover(Others, Crowded, Member) :-
    (   counterpart(Member, Others, Other)
    ->  Member = Other
    ;   pick(Other, Others, _),
        \+ ( member(Taken, Crowded), is_same_node(Taken, Other) ),
        Member = Other
    ).

crowded(Members, Crowded) :-
    include(coincides(Members), Members, Crowded).

coincides(Members, Member) :-
    include(is_same_node(Member), Members, [_, _|_]).

% Fails if some member has no partner at all.
by_fewest_partners(Members, Others, Ordered) :-
    map_list_to_pairs(count_partners(Others), Members, Counted),
    keysort(Counted, Sorted),
    pairs_values(Sorted, Ordered).

count_partners(Others, Member, Count) :-
    findall(x, member(Member, Others), Partners),
    length(Partners, Count),
    Count > 0.

% As select/3, but of several members that can't be told apart only the last.
pick(Picked, [Member|Members], Rest) :-
    (   \+ ( member(Later, Members), is_indistinct(Member, Later) ),
        Picked = Member,
        Rest = Members
    ;   Rest = [Member|More],
        pick(Picked, Members, More)
    ).

%!  forced_pair(+Members1, +Members2, -Member, -Partner) is semidet.
%
%   Member of the first collection can only be Partner, and is not yet.

forced_pair(Members1, Members2, Member, Partner) :-
    member(Member, Members1),
    \+ counterpart(Member, Members2, _),
    include(unifiable_with(Member), Members2, [Partner]),
    !.

unifiable_with(Member, Other) :-
    \+ Member \= Other.

%!  embed(+Organization, :Match, +Part:list, +Whole:list) is nondet.
%
%   Match each of Part with a member of Whole: any member in a set, a
%   different one each time in a bag, and a later one each time in a list.

embed(_, _, [], _).
embed(Organization, Match, [Item|Part], Whole) :-
    available(Organization, Whole, Member, Rest),
    call(Match, Item, Member),
    embed(Organization, Match, Part, Rest).

available(set, Whole, Member, Whole) :-
    pick(Member, Whole, _).
available(bag, Whole, Member, Rest) :-
    pick(Member, Whole, Rest).
available(list, Whole, Member, Rest) :-
    append(_, [Member|Rest], Whole).

%!  merged_members(+Operands:list, -Members:list) is semidet.
%!  operand_members(@Operand, -Members:list) is semidet.
%
%   What the operands of a merge contribute.  Fails while that is not known.

merged_members(Operands, Members) :-
    maplist(operand_members, Operands, Lists),
    append(Lists, Members).

operand_members(Operand, Members) :-
    (   is_collection(Operand)
    ->  collection_members(Operand, _, Members)
    ;   ( nonvar(Operand) ; \+ possibly(other, Operand) )
    ->  Members = [Operand]
    ).

%!  split_list(+Operands:list, +Members:list) is nondet.
%
%   Share out the members of a merged list; an unknown operand is a list.

split_list([], []).
split_list([Operand|Operands], Members) :-
    (   operand_members(Operand, Own)
    ->  true
    ;   Operand = list(Own, _)
    ;   once(pending_on(Operand, _)),   % an alternation may have other options
        Own = [Operand]
    ),
    append(Own, Rest, Members),
    split_list(Operands, Rest).
