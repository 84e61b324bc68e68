:- module(tuning,
          [ tune_parser/3               % +Key, +Rounds, -Paths
          ]).
:- use_module(store).
:- use_module(signature).
:- use_module(nodes).
:- use_module(rules).
:- use_module(lean_rules).
:- use_module(categories).
:- use_module(quick_check).
:- use_module(chart).
:- use_module(limits).
:- use_module(parsing).

/** <module> Finding a grammar's quick-check paths and key daughters

The parser runs on strings of random words.  After each round, the paths that
explain most of the failures which got past the filter are added to it.  None
of this can change a result.
*/

max_paths(48).
sampled_failures(250).
sampled_categories(80).
max_path_length(12).

%!  tune_parser(+Key, +Rounds:list(list), -Count) is det.
%
%   Compile the lean rules and tune them.  A round is a list of samples,
%   each Length-Hypotheses.  Count is the number of paths chosen.

tune_parser(Key, Rounds, Count) :-
    select_store(Key),
    compile_lean_rules,
    install_quick_check([]),
    (   Rounds = [First, Second|Later]
    ->  foldl(tune_round(Key), [First, Second], [], Early),
        choose_sides(Key, Second, Early),
        foldl(tune_round(Key), Later, Early, Paths)
    ;   Paths = []
    ),
    length(Paths, Count).

tune_round(Key, Samples, Paths0, Paths) :-
    findall(Clashes, ( parse_samples(Key, Samples), failure_clashes(Clashes) ), Failures),
    length(Failures, Count),
    Least is max(2, Count // 50),
    cover(Failures, Least, Paths0, Paths),
    install_quick_check(Paths),
    forget_categories.

parse_samples(Key, Samples) :-
    forall(member(Length-Hypotheses, Samples),
           catch(( open_parser(Key, -(600, 60, 10 000 000)),
                   within_limits(build_chart(Length, Hypotheses, _)) ),
                 workbench(limit, _),
                 true)),
    open_parser(Key, -(0, 60, 0)).

failure_clashes(Clashes) :-
    findall(State-Category, tried_step(State, Category, -1), Failed),
    sampled_failures(Size),
    spread_member(Size, Failed, State-Category),
    item_term(State, state(_, _, [_-Daughter|_])),
    item_term(Category, Node),
    max_path_length(Depth),
    phrase(clash_paths(Daughter, Node, Depth, []), Clashes).

% About Size of the members, evenly spread, so that tuning is repeatable.
spread_member(Size, List, Member) :-
    msort(List, Sorted),
    length(Sorted, Length),
    Step is max(1, Length // Size),
    nth0(Index, Sorted, Member),
    Index mod Step =:= 0.

clash_paths(Node1, Node2, Depth, Reversed) -->
    (   { is_unfilled(Node1) ; is_unfilled(Node2) }
    ->  []
    ;   { node_type(Node1, Type1),
          node_type(Node2, Type2),
          Type1 \== Type2,
          \+ are_compatible(Type1, Type2)
        }
    ->  { reverse(Reversed, Path) },
        [Path]
    ;   { Depth > 0, compound(Node1), compound(Node2) }
    ->  { functor(Node1, _, Arity), Left is Depth-1 },
        argument_clashes(Arity, Node1, Node2, Left, Reversed)
    ;   []
    ).

argument_clashes(1, _, _, _, _) -->
    !.
argument_clashes(Argument, Node1, Node2, Depth, Reversed) -->
    { arg(Argument, Node1, Value1),
      arg(Argument, Node2, Value2),
      Previous is Argument-1
    },
    clash_paths(Value1, Value2, Depth, [Argument|Reversed]),
    argument_clashes(Previous, Node1, Node2, Depth, Reversed).

% Greedy set cover: add the path that explains the most failures, while that is worth it.
cover(Failures, Least, Paths0, Paths) :-
    append(Failures, All),
    msort(All, Sorted),
    clumped(Sorted, Counts),
    (   length(Paths0, Chosen),
        max_paths(Most),
        Chosen < Most,
        sort(2, @>=, Counts, [Best-Count|_]),
        Count >= Least
    ->  exclude(memberchk(Best), Failures, Unexplained),
        cover(Unexplained, Least, [Best|Paths0], Paths)
    ;   Paths = Paths0
    ).

% A rule should begin at the end that fewer edges can fill.
choose_sides(Key, Samples, Paths) :-
    findall(Rule,
            ( parse_samples(Key, Samples),
              sample_nodes(Nodes),
              rule_kind(Rule, _),
              fact(lean_rule(Rule), _-[First|Others]),
              last(Others, Last),
              filler_count(Nodes, First, FirstCount),
              filler_count(Nodes, Last, LastCount),
              LastCount < FirstCount ),
            Leftward),
    order_daughters(Leftward),
    install_quick_check(Paths),
    forget_categories.

sample_nodes(Nodes) :-
    findall(Category, tried_step(_, Category, _), Tried),
    sort(Tried, Categories),
    sampled_categories(Size),
    findall(Node, ( spread_member(Size, Categories, Category), item_term(Category, Node) ), Nodes).

filler_count(Nodes, Daughter, Count) :-
    findall(x, member(Daughter, Nodes), Fillers),
    length(Fillers, Count).
