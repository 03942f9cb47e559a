//! Left recursion, loops that can go round without input, and rules that never finish.

use descant_analyser::analysis::Defect;
use descant_frontend::resolve::{Node, NodeId, NodeKind, Role, RuleId, Taken};
use descant_frontend::support::diagnostic::{Diagnostic, Diagnostics};
use descant_frontend::support::ids::IdSet;
use descant_frontend::support::words::{self, brief};
use descant_frontend::syntax::Speller;

use super::cures::LeftRecursion;
use super::{MAX_EXPLAINED, MAX_REPORTED, Subject, reasons, too_many};
use crate::subject::suggested;
use crate::trial::{Cure, Edit, Fault, Goal, Start, Trials};
use crate::written::{Term, primary};

pub fn report<'a>(subject: Subject<'a>, trials: &mut Trials<'a>, diagnostics: &mut Diagnostics) {
    let (recursion, mut seen, mut count) = (LeftRecursion::new(subject), IdSet::EMPTY, 0);
    for defect in &subject.analysis.defects {
        let node = match defect {
            Defect::LeftRecursion(calls) => calls[0],
            Defect::EmptyLoop(node) => *node,
            Defect::Endless(rules) | Defect::LeftRecursivePeek(rules) => subject.grammar.rules[rules[0]].body,
            Defect::ChoiceOnTake { choice, .. } => *choice,
        };
        let is_new = seen.insert(subject.originals[node]);
        count += usize::from(is_new);
        if !is_new || count > MAX_REPORTED {
            continue;
        }
        let is_explained = count <= MAX_EXPLAINED;
        diagnostics.error(match defect {
            Defect::LeftRecursion(calls) if is_explained => left_recursion(subject, calls, &recursion, trials),
            Defect::LeftRecursion(_) => starts_with_itself(subject, node),
            Defect::EmptyLoop(_) if is_explained => empty_loop(subject, node, trials),
            Defect::EmptyLoop(_) => repeats_nothing(subject, node),
            Defect::Endless(rules) => endless(subject, rules),
            Defect::LeftRecursivePeek(cycle) => left_recursive_peek(subject, cycle),
            Defect::ChoiceOnTake { choice, take } => choice_on_take(subject, *choice, *take),
        });
    }
    diagnostics.errors.extend(too_many(count, "rules and loops that cannot end"));
}

fn left_recursive_peek(subject: Subject<'_>, cycle: &[RuleId]) -> Diagnostic {
    let rules = &subject.grammar.rules;
    let chain = words::chain(cycle.iter().map(|&rule| brief(&rules[rule].name)).collect::<Vec<_>>());
    let headline = "left recursion: this guard can start with itself";
    Diagnostic::new(subject.grammar.nodes[rules[cycle[0]].body].place, headline)
        .note(format!("the parser would go round {chain} for ever, without taking a token"))
        .help("look at a rule that does not start with this choice, such as one for the guarded branch alone")
}

fn choice_on_take(subject: Subject<'_>, choice: NodeId, take: NodeId) -> Diagnostic {
    let Node { place, rule, .. } = subject.grammar.nodes[choice];
    let (quoted, line) = (subject.quote(take), subject.line(take));
    if subject.grammar.rules[rule].role == Role::Peek && subject.grammar.rules[rule].body == choice {
        return Diagnostic::new(place, format!("{} cannot start with {quoted}", subject.grammar.guard_of(rule)))
            .help("start it with a token, or test the bytes with `#[when(...)]` and `rest!()`");
    }
    let error = Diagnostic::new(place, format!("in {}, a choice depends on {quoted}", subject.rule_of(choice)));
    if let NodeKind::Take(_, Taken::Embedded) = subject.kind(take) {
        return error
            .note(format!("{quoted}{line} can come next there, and the macro cannot see how the other grammar starts"))
            .help(r#"put a token before the `embed!`, as in `("=" embed!(...))?`; a list is `embed!(...)+ % ","`"#);
    }
    error
        .note(format!("{quoted}{line} can come next there, and its bytes may look like any token"))
        .help("put a token before the `take!`, or decide with an exact count, as in `x*[n]` or `x*[usize::from(flag)]`")
}

fn starts_with_itself(subject: Subject<'_>, call: NodeId) -> Diagnostic {
    let alternative = subject.grammar.nodes[call].parent.unwrap_or(call);
    let headline = format!("left recursion: {} can start with itself", subject.rule_of(call));
    Diagnostic::new(subject.grammar.nodes[alternative].place, headline)
}

fn left_recursion<'a>(
    subject: Subject<'a>,
    calls: &[NodeId],
    recursion: &LeftRecursion<'a>,
    trials: &mut Trials<'a>,
) -> Diagnostic {
    let name = |&call: &NodeId| brief(&subject.grammar.rule_of(call).name);
    let link =
        |(index, call)| format!("{}{}", name(call), if index == 0 { String::new() } else { subject.line(*call) });
    let mut links = Vec::from_iter(calls.iter().enumerate().map(link));
    links.push(name(&calls[0]));
    let cycle = words::chain(links);
    let hidden = calls.iter().find_map(|&call| Some((call, empty_before(subject, call)?)));
    let hidden_note = hidden.map(|(call, empty)| {
        let why = reasons::emptiness(subject, empty);
        format!("{} stands before {}, but can be empty{why}", subject.quote(empty), subject.quote(call))
    });
    starts_with_itself(subject, calls[0])
        .note(format!("the parser would go round {cycle} for ever, without taking a token"))
        .notes(hidden_note)
        .help(recursion.help(calls, hidden.map(|(_, empty)| empty), trials))
}

/// An item that is written before `call`, which is at the left edge of its rule all the same.
fn empty_before(subject: Subject<'_>, call: NodeId) -> Option<NodeId> {
    subject.grammar.steps_outward(call).find_map(|(inner, outer)| {
        let first = match subject.kind(outer) {
            NodeKind::Repeat(repeat) => repeat.body,
            _ => subject.terms(outer).first()?.node,
        };
        (first != inner).then_some(first)
    })
}

fn repeats_nothing(subject: Subject<'_>, node: NodeId) -> Diagnostic {
    let headline =
        format!("in {}, {} can repeat for ever without taking a token", subject.rule_of(node), subject.quote(node));
    Diagnostic::new(subject.grammar.nodes[node].place, headline)
}

fn empty_loop<'a>(subject: Subject<'a>, node: NodeId, trials: &mut Trials<'a>) -> Diagnostic {
    let error = repeats_nothing(subject, node);
    let NodeKind::Repeat(repeat) = subject.kind(node) else {
        return error
            .note("all that comes after the operator's first operand can be empty")
            .help("make the operator take at least one token: it is optional and can repeat already");
    };
    let is_empty = |part| format!("{} can be empty{}", subject.quote(part), reasons::emptiness(subject, part));
    let body = subject.quote(repeat.body);
    let tried = |cure: Cure| {
        let keeps = trials.samples(&[Start::Node(node)]);
        cure.tried(&Goal { cures: vec![Fault::EmptyLoop], keeps }, trials)
    };
    let help = match (repeat.separator, flattened(subject, node).and_then(tried)) {
        (None, Some(help)) => help,
        (None, None) => format!("make {body} take at least one token; a `*` allows for none already"),
        (Some((separator, _)), _) => format!("make {body} or {} take at least one token", subject.quote(separator)),
    };
    error.notes(subject.kind(node).children().into_iter().map(is_empty)).help(help)
}

/// `x*` for the body `(x?)` or `(x*)`, and `(x | y)*` for `(x? y?)`, which match the same when repeated.
fn flattened(subject: Subject<'_>, node: NodeId) -> Option<Cure> {
    let (item, mut items) = (subject.repeat(node)?.0, Vec::new());
    for term in subject.plain_repetition(Term { node, item }).filter(|outer| outer.separator.is_none())?.item {
        items.push(primary(&[subject.plain_repetition(term).filter(|inner| inner.separator.is_none())?.body]));
    }
    let text = format!("{}*", Speller::choice(items));
    Some(Cure::new(format!("one suffix is enough: write {}", suggested(&text)), vec![Edit::Replace(item.id, text)]))
}

fn endless(subject: Subject<'_>, rules: &[RuleId]) -> Diagnostic {
    let (rule, name) = (&subject.grammar.rules[rules[0]], subject.rule(rules[0]));
    let error = Diagnostic::new(rule.syntax.name.span, format!("the rule {name} matches no finite input"));
    if subject.grammar.lacks_operands(rules[0]) {
        return error
            .note(format!("every alternative is an operator, which needs {name} on its left"))
            .help("add an alternative for the plain operands, such as a number or a name");
    }
    let note = match rules {
        [_] => format!("every way through {name} needs another {name}"),
        _ => format!(
            "{} need one another, whichever alternatives are taken",
            words::list(rules.iter().map(|&rule| subject.rule(rule)), "and")
        ),
    };
    error.note(note).help(format!(
        "give it a way to end: add an alternative without {name}, or make an inner {name} optional with `?`"
    ))
}
