:- module(tuning,
          [ tune_parser/3               % +Key, +Rounds, -Reply
          ]).
:- use_module('../core/store').
:- use_module('../grammar/rules').
:- use_module(lean_rules).
:- use_module(categories).
:- use_module(quick_check).
:- use_module(path_learning).
:- use_module(chart).
:- use_module(limits).
:- use_module(parsing).

/** <module> Finding a grammar's quick-check paths and key daughters

The parser runs on strings of random words, and learns from each round.  None
of this can change a result.
*/

sampled_categories(80).

%!  tune_parser(+Key, +Rounds:list(list), -Reply) is det.
%
%   Compile the lean rules and tune them.  A round is a list of samples,
%   each Length-Hypotheses.

tune_parser(Key, Rounds, []) :-
    select_store(Key),
    compile_lean_rules,
    install_quick_check([]),
    forall(nth1(Number, Rounds, Samples), tune_round(Key, Number, Samples)),
    add_fact(renewals, 0).

tune_round(Key, Number, Samples) :-
    forall(member(Sample, Samples), parse_sample(Key, Sample)),
    open_parser(Key, -(0, 60, 0)),
    learn_paths,
    (   Number == 3                     % by now the samples are many, and still cheap
    ->  choose_sides
    ;   true
    ),
    forget_categories.

parse_sample(Key, Length-Hypotheses) :-
    catch(( open_parser(Key, -(300, 60, 5 000 000)),
            within_limits(build_chart(Length, Hypotheses, _)) ),
          workbench(limit, _),
          true).

% A rule should begin at the end that fewer edges can fill.
choose_sides :-
    sample_nodes(Nodes),
    findall(Rule,
            ( rule_kind(Rule, _),
              fact(lean_rule(Rule), _-[First|Others]),
              last(Others, Last),
              filler_count(Nodes, First, FirstCount),
              filler_count(Nodes, Last, LastCount),
              LastCount < FirstCount ),
            Leftward),
    order_daughters(Leftward),
    fact(quick_paths, Paths),
    install_quick_check(Paths).

sample_nodes(Nodes) :-
    findall(Category, tried_step(_, Category, _), Tried),
    sort(Tried, Categories),
    sampled_categories(Size),
    findall(Node, ( spread_member(Size, Categories, Category), item_term(Category, Node) ), Nodes).

filler_count(Nodes, Daughter, Count) :-
    findall(x, member(Daughter, Nodes), Fillers),
    length(Fillers, Count).
