//! A whole input that has a reading by each of two branches, and the table that shows those.

use descant_analyser::analysis::Decision;
use descant_analyser::lexer::Unit;
use descant_analyser::network::{Frame, StackId};
use descant_analyser::scannerless::{Finding, FindingKind};
use descant_frontend::resolve::{END, NodeId, NodeKind, TokenId, TokenKind};
use descant_frontend::support::words::{self, brief};
use descant_frontend::syntax::Spacing;

use super::readings::{Lexeme, Passage, Reading, Readings};
use crate::Subject;
use crate::example::{Examples, sample};

/// The most tokens in front of the choice.
pub const MAX_TOKENS: usize = 100;
/// How many tokens a table shows before the choice, and from there on.
const SHOWN_BEFORE: usize = 3;
const SHOWN_AFTER: usize = 9;

pub struct Witness {
    text: Vec<u32>,
    /// That of the winning branch first.
    pub readings: [Reading; 2],
    /// For each reading, the indices of the tokens that its branch has taken.
    inside: [std::ops::Range<usize>; 2],
    /// The items that the losing reading has from the choice to the end of a pattern that has won against it.
    pub outrun_items: Option<Vec<NodeId>>,
}

impl Witness {
    pub fn find(subject: Subject<'_>, finding: &Finding, examples: &Examples<'_>) -> Option<Self> {
        let (FindingKind::Ambiguous | FindingKind::Unreachable | FindingKind::LiteralLoses) = finding.kind else {
            return None;
        };
        // The finding names one chain of calls of several, and no text may lead there. A shorter chain often does as well.
        let mut chains = (0..=finding.callers.len()).rev().map(|length| &finding.callers[..length]);
        chains.find_map(|callers| Self::inside_calls(callers, subject, finding, examples))
    }

    fn inside_calls(
        callers: &[NodeId],
        subject: Subject<'_>,
        finding: &Finding,
        examples: &Examples<'_>,
    ) -> Option<Self> {
        let (decision, mut reader) = (finding.decision(subject.analysis), Readings::new(subject)?);
        let mut stops = examples.route(*callers.last().unwrap_or(&finding.node), None)?.stops;
        stops.pop();
        stops.extend(callers.iter().rev());
        stops.push(finding.node);
        let tokens = examples.last_tokens(examples.passed(&stops, Some(decision)), MAX_TOKENS)?;
        let (entry, unit) = (subject.grammar.nodes[stops[0]].rule, Unit::of(subject.grammar));
        for blank in blanks(subject) {
            let before = write(subject, &tokens, &blank)?;
            for gap in [&blank[..], &[]] {
                let text = unit.codes(&[&before[..], gap, &finding.text].concat());
                let (point, offset) = (subject.analysis.network.point_of(decision), unit.codes(&before).len());
                let mut read = |index: usize| {
                    let passage = Passage { decision: point, branch: finding.branches[index], offset };
                    reader.best(entry, &text, Some(passage)).ok()?
                };
                let Some(readings) = read(0).zip(read(1)).map(<[Reading; 2]>::from) else { continue };
                if shows(&finding.kind, &readings, &reader, subject) {
                    let inside = [0, 1].map(|it| inside(&readings[it], decision, finding.branches[it], &reader));
                    let outrun =
                        last_outrun(&readings, subject).and_then(|last| readings[1].get(inside[1].start..=last));
                    let outrun_items = outrun.and_then(|lexemes| items(lexemes, decision, &reader, subject));
                    return Some(Self { text, readings, inside, outrun_items });
                }
            }
        }
        None
    }

    pub fn quote(&self, subject: Subject<'_>) -> String {
        quote(&self.text, subject)
    }

    /// The first two tokens in which the readings differ.
    pub fn first_difference(&self) -> Option<[TokenId; 2]> {
        let mut pairs = self.readings[0].iter().zip(&self.readings[1]);
        pairs.find(|(ours, theirs)| ours.token != theirs.token).map(|(ours, theirs)| [ours.token, theirs.token])
    }

    /// The readings one under the other, with a column for each token. Brackets enclose what the branch has read.
    pub fn table(&self, subject: Subject<'_>, names: [String; 2]) -> String {
        let rows = [0, 1].map(|index| self.cells(index, subject));
        let width = |cell: Option<&String>| cell.map_or(0, |cell| cell.chars().count());
        let name_width = width(Some(&names[0])).max(width(Some(&names[1])));
        let line = |index: usize| {
            let mut line = format!("    {:name_width$} ", names[index]);
            for (column, cell) in rows[index].iter().enumerate() {
                line += &format!(" {cell:0$}", width(rows[0].get(column)).max(width(rows[1].get(column))));
            }
            line.trim_end().to_owned()
        };
        format!("{}\n{}", line(0), line(1))
    }

    fn cells(&self, index: usize, subject: Subject<'_>) -> Vec<String> {
        let (reading, inside) = (&self.readings[index], &self.inside[index]);
        let tokens = reading.iter().filter(|lexeme| lexeme.token != END);
        let mut cells =
            Vec::from_iter(tokens.map(|lexeme| cell(lexeme.token, &self.text[lexeme.start..lexeme.end], subject)));
        cells.resize(cells.len().max(inside.start + 1), String::new());
        let end = inside.end.min(inside.start + SHOWN_AFTER);
        if inside.is_empty() {
            cells[inside.start].insert_str(0, "[] ");
        } else {
            cells[inside.start].insert(0, '[');
            cells[end - 1].push_str(if end < inside.end { " …]" } else { "]" });
        }
        if cells.len() > inside.start + SHOWN_AFTER {
            cells.truncate(inside.start + SHOWN_AFTER);
            cells.extend((end == inside.end).then(|| "…".to_owned()));
        }
        if inside.start > SHOWN_BEFORE {
            cells.drain(..inside.start - SHOWN_BEFORE);
            cells.insert(0, "…".to_owned());
        }
        cells
    }
}

/// A literal as it is written, and any other token with its text, as in `ID(ab)`.
pub fn cell(token: TokenId, text: &[u32], subject: Subject<'_>) -> String {
    let (token, own) = (&subject.grammar.tokens[token], words::shorten(&subject.input(text), 20));
    if token.is_literal() { brief(&token.name) } else { format!("{}({own})", words::shorten(&brief(&token.name), 24)) }
}

pub fn quote(text: &[u32], subject: Subject<'_>) -> String {
    if text.is_empty() {
        "the empty text".to_owned()
    } else {
        format!("`{}`", words::shorten(&subject.input(text), 100))
    }
}

/// What to try between tokens: nothing, and then a short text of each skip.
fn blanks(subject: Subject<'_>) -> Vec<Vec<u8>> {
    let of_skip = |skip| match subject.lexer? {
        lexer if lexer.tokens.matches(skip, b" ") => Some(b" ".to_vec()),
        lexer => sample(subject.grammar, lexer, skip),
    };
    let mut blanks = vec![Vec::new()];
    blanks.extend(subject.grammar.tokens_of(TokenKind::Skip).filter_map(of_skip));
    blanks
}

/// A text of `tokens`, with a `blank` wherever one may stand. `None` if one of them is a `take!`.
fn write(subject: Subject<'_>, tokens: &[(Spacing, Option<TokenId>)], blank: &[u8]) -> Option<Vec<u8>> {
    let mut text = Vec::new();
    for &(spacing, token) in tokens {
        if spacing == Spacing::Skips && !text.is_empty() {
            text.extend(blank);
        }
        text.extend(sample(subject.grammar, subject.lexer?, token?)?);
    }
    Some(text)
}

/// Whether the two readings are an example of a finding of this `kind`.
fn shows(kind: &FindingKind, readings: &[Reading; 2], reader: &Readings<'_>, subject: Subject<'_>) -> bool {
    let [winner, loser] = [0, 1].map(|index| reader.strength(&readings[index]));
    match kind {
        FindingKind::Ambiguous => winner == loser,
        FindingKind::LiteralLoses => winner > loser && last_outrun(readings, subject).is_some(),
        kind => *kind == FindingKind::Unreachable,
    }
}

/// If the winner has won by a pattern that runs over a literal of the loser: the index of the loser's last token that
/// starts inside that pattern.
fn last_outrun([winner, loser]: &[Reading; 2], subject: Subject<'_>) -> Option<usize> {
    let is_literal = |lexeme: &Lexeme| subject.grammar.tokens[lexeme.token].is_literal();
    let first = winner.iter().zip(loser).position(|(ours, theirs)| ours.end != theirs.end)?;
    let long = Some(&winner[first]).filter(|long| long.token != END && !is_literal(long))?;
    let has_literal = loser[first..].iter().any(|lexeme| is_literal(lexeme) && lexeme.end < long.end);
    loser.iter().rposition(|lexeme| lexeme.start < long.end).filter(|_| has_literal)
}

/// The items that have read `lexemes` after `decision`, as they are written: they also match the other texts of a
/// repetition, option or rule on the way.
fn items(
    lexemes: &[Lexeme],
    decision: &Decision<'_>,
    reader: &Readings<'_>,
    subject: Subject<'_>,
) -> Option<Vec<NodeId>> {
    let (grammar, last) = (subject.grammar, lexemes.last()?);
    // From the token outward, through the rules that have called its own.
    let path = |node: NodeId, stack: StackId| {
        Vec::from_iter(
            [node].into_iter().chain(calls(stack, reader).into_iter().rev()).flat_map(|it| grammar.ancestors(it)),
        )
    };
    let unfinished = [path(decision.node, lexemes[0].passage?), path(last.node, last.stack)].concat();
    let is_token =
        |node: NodeId| matches!(subject.terms(node)[..], [only] if subject.kind(only.node).token().is_some());
    // In `(": " | " #")`, the other tokens would lose in the same way.
    let is_choice_of_tokens = |&node: &NodeId| {
        matches!(subject.kind(node), NodeKind::Choice(_)) && subject.kind(node).children().into_iter().all(is_token)
    };
    let mut items: Vec<NodeId> = Vec::new();
    for lexeme in lexemes {
        let whole = path(lexeme.node, lexeme.stack).into_iter().take_while(|node| !unfinished.contains(node)).last();
        let item = whole.or(grammar.ancestors(lexeme.node).nth(2).filter(is_choice_of_tokens)).unwrap_or(lexeme.node);
        let siblings = grammar.nodes[item].parent.map(|parent| subject.kind(parent).children()).unwrap_or_default();
        if let Some(&before) = items.last().filter(|before| siblings.contains(before)) {
            // Those between the two have matched nothing here.
            let between = siblings.into_iter().take_while(|&it| it != item).skip_while(|&it| it != before).skip(1);
            items.extend(between.filter(|&it| !subject.kind(it).is_action()));
        }
        if items.last() != Some(&item) || subject.kind(item).token().is_some() {
            items.push(item);
        }
    }
    Some(items)
}

/// The calls that are open on `stack`, from the outermost.
fn calls(stack: StackId, reader: &Readings<'_>) -> Vec<NodeId> {
    let call = |frame| if let Frame::Call { node, .. } = frame { Some(node) } else { None };
    let mut calls = Vec::from_iter(reader.explorer.frames(stack).filter_map(call));
    calls.reverse();
    calls
}

/// The indices of the tokens of `reading` that `branch` has read.
fn inside(reading: &Reading, decision: &Decision<'_>, branch: usize, reader: &Readings<'_>) -> std::ops::Range<usize> {
    let Some((start, stack)) = reading.iter().enumerate().find_map(|(index, it)| Some((index, it.passage?))) else {
        return 0..0;
    };
    let Some(root) = decision.branches[branch].way.node() else { return start..start };
    let calls = |stack| calls(stack, reader);
    let is_within = |node: NodeId| reader.explorer.grammar.ancestors(node).any(|outer| outer == root);
    let (outer, mut end) = (calls(stack), start);
    while let Some(lexeme) = reading.get(end).filter(|lexeme| lexeme.token != END) {
        let own = calls(lexeme.stack);
        let is_below = own.starts_with(&outer) && is_within(*own.get(outer.len()).unwrap_or(&lexeme.node));
        // The gap before a further token is the branch's own, unless a loop around it has started it anew.
        let shares_a_call =
            || own.len() > outer.len() && calls(reading[end - 1].stack).get(outer.len()) == own.get(outer.len());
        let is_in_callee =
            || shares_a_call() && !reader.explorer.grammar.ancestors(root).any(|it| it == lexeme.owner && it != root);
        if !is_below || (end > start && !is_within(lexeme.owner) && !is_in_callee()) {
            break;
        }
        end += 1;
    }
    start..end
}
