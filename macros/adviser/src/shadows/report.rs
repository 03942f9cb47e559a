//! The words of a warning: who hides whom, the input, how it is cut, and the cure.

use descant_frontend::resolve::{END, TokenId};
use descant_frontend::support::diagnostic::Diagnostic;
use descant_frontend::support::words;

use super::cures::Cure;
use super::judge::{Fault, Witness};
use super::reader::{Lexeme, Reader};
use super::skips;
use crate::explain::{brief, shown};

/// How many tokens of a cut are shown before the place of the fault, and from there on.
const SHOWN_BEFORE: usize = 4;
const SHOWN_AFTER: usize = 4;
const NO_CURE: &str = "no attribute was found that mends this; you may have to make the tokens differ, or read the text \
                       as one token and tell the cases apart in a block";

pub fn warning(reader: &Reader<'_>, witness: &Witness, cures: &[Cure]) -> Diagnostic {
    let (grammar, words) = (reader.grammar, Words { reader, witness });
    let Witness { fault, entry, reading, meant, .. } = witness;
    let (winner, loser) = (words.name(witness.winner.token), words.name(witness.loser.token));
    let headline = match *fault {
        Fault::SplitWord => format!("{winner} can cut a word in two, and leave the rest to {loser}"),
        Fault::SkippedToken => format!("{winner} can take the text of {loser}"),
        Fault::WordBoundary => format!("{winner} does not match inside a word, where the rules need it"),
        Fault::Refused if winner == loser => format!("{winner} can take text that belongs to the next token"),
        Fault::Refused => format!("{winner} can hide {loser}"),
        Fault::UnusableSkip(skip) => format!("{winner} always hides {}", words.name(skip)),
        Fault::UnusableToken(node) => {
            let (rule, line) = (brief(&grammar.rule_of(node).name), grammar.nodes[node].place.line_remark());
            format!("{winner} leaves no input for {} in `{rule}`{line}", brief(&grammar.spell(node)))
        }
    };
    let (rule, input) = (brief(&grammar.rules[*entry].name), words.text(&witness.text));
    let mut warning = Diagnostic::new(grammar.tokens[witness.winner.token].place, headline);
    let verdict = if reading.is_accepted { "accepts" } else { "refuses" };
    warning = warning.note(format!("`{rule}` {verdict} the input {input}"));
    warning = warning.note(format!("the lexer cuts it as {}", words.cut(&reading.lexemes)));
    if !meant.is_empty() {
        warning = warning.note(format!("the rules allow {}", words.cut(meant)));
    }
    let mut steps = Vec::new();
    for cure in cures {
        steps.push(words.cure(cure));
    }
    warning = warning.help(if steps.is_empty() { NO_CURE.to_owned() } else { steps.join("; and ") });
    let token = &grammar.tokens[witness.winner.token];
    warning.help(match token.declaration {
        Some(_) => format!("if such input does not matter, put `#[allow(shadowed)]` on {winner}"),
        None if token.is_literal() => {
            format!(
                "if such input does not matter, declare `#[allow(shadowed)] token {};`",
                words.spelling(witness.winner.token)
            )
        }
        None => "if such input does not matter, put `#[allow(shadowed)]` on each rule with this pattern".to_owned(),
    })
}

struct Words<'w, 'a> {
    reader: &'w Reader<'a>,
    witness: &'w Witness,
}

impl Words<'_, '_> {
    fn name(&self, token: TokenId) -> String {
        let name = brief(&self.reader.grammar.tokens[token].name);
        if self.reader.is_skip(token) { format!("the skip {name}") } else { name }
    }

    /// The token as a rule or a declaration must write it.
    fn spelling(&self, token: TokenId) -> String {
        let grammar = self.reader.grammar;
        for (id, node) in grammar.nodes.iter() {
            if node.kind.token() == Some(token) {
                return grammar.spell(id);
            }
        }
        grammar.tokens[token].name.clone()
    }

    fn text(&self, codes: &[u32]) -> String {
        let mut bytes = Vec::new();
        for &code in codes {
            bytes.extend(self.reader.matchers.alphabet.unit.encode(code));
        }
        format!("`{}`", shown(&bytes, self.reader.grammar))
    }

    /// The tokens near the fault, and the skips that have a part in it.
    fn cut(&self, lexemes: &[Lexeme]) -> String {
        let Witness { text, winner, .. } = self.witness;
        let (mut parts, mut before) = (Vec::new(), 0);
        for &Lexeme { token, start, end, .. } in lexemes {
            let piece = self.text(&text[start..end]);
            parts.push(match token {
                END if start == text.len() => continue,
                END => format!("no token at {}", self.text(&text[start..])),
                _ if start == end => self.name(token),
                _ if self.reader.is_skip(token) && start != winner.start => continue,
                _ if self.reader.is_skip(token) => format!("a skip {piece}"),
                _ if self.reader.grammar.tokens[token].is_literal() => piece,
                _ => format!("{} {piece}", self.name(token)),
            });
            before += usize::from(start < winner.start);
        }
        if parts.len() > before + SHOWN_AFTER
            || lexemes.last().is_some_and(|last| last.token != END && last.end < text.len())
        {
            parts.truncate(before + SHOWN_AFTER);
            parts.push("…".to_owned());
        }
        let hidden = before.saturating_sub(SHOWN_BEFORE);
        format!("{}{}", if hidden > 0 { "…, " } else { "" }, parts[hidden..].join(", "))
    }

    fn cure(&self, cure: &Cure) -> String {
        let grammar = self.reader.grammar;
        match cure {
            Cure::Contextual(tokens) => {
                let mut steps = Vec::new();
                for &token in tokens {
                    steps.push(self.mark(token, "#[contextual]"));
                }
                let reason = match self.witness.fault {
                    Fault::SplitWord if tokens.contains(&self.witness.winner.token) => {
                        "it then matches only where a word ends"
                    }
                    _ if tokens.iter().any(|&token| self.reader.ends_in_word(token)) => {
                        "a contextual word is tried only where the rules allow it, and must end where the word does"
                    }
                    _ => "a contextual token is tried wherever the rules allow it, and nowhere else",
                };
                format!("{}: {reason}", words::list(steps, "and"))
            }
            Cure::ContextualHeader => {
                let effect = "no word is then reserved, and a token is tried only where the rules allow it";
                format!("put `#[contextual]` on the header: {effect}")
            }
            Cure::Priority(token, priority) => {
                self.mark(*token, &format!("#[priority({priority})]")) + ", so that it wins where both match one text"
            }
            Cure::Peek { token, priority, branch, next } => {
                let mut attributes = Vec::from_iter(self.reader.is_global(*token).then(|| "#[contextual]".to_owned()));
                attributes.extend(priority.map(|priority| format!("#[priority({priority})]")));
                let mark = match attributes.is_empty() {
                    true => String::new(),
                    false => format!("{}, and ", self.mark(*token, &attributes.join(" "))),
                };
                let is_unnamed = grammar.tokens[*token].declaration.is_none() && !grammar.tokens[*token].is_literal();
                let first = if is_unnamed && priority.is_some() { "NAME".to_owned() } else { self.spelling(*token) };
                let mut second = Vec::new();
                for token in next.iter() {
                    second.push(self.spelling(token));
                }
                let second = if second.len() > 1 { format!("({})", second.join(" | ")) } else { second.concat() };
                let effect = format!("{first} then wins only where its branch goes on");
                format!(
                    "{mark}put `#[peek({first} {second})]` at the start of `{}`: {effect}",
                    brief(&grammar.spell(*branch))
                )
            }
            Cure::Pattern(token) => {
                let name = self.name(*token);
                format!("write the pattern `r{name}` in place of {name}: a pattern may end inside a word")
            }
            Cure::Exclude(token, code) => {
                format!("change {} so that it never matches {}", self.name(*token), self.text(&[*code]))
            }
            Cure::NoSkips(rule) => {
                let mut idle = Vec::new();
                for skip in skips::with_gaps(grammar, None).difference(&skips::with_gaps(grammar, Some(*rule))).iter() {
                    idle.push(self.name(skip));
                }
                let removal = match idle.is_empty() {
                    true => String::new(),
                    false => format!(", and remove {}, for which no place is left", words::list(idle, "and")),
                };
                let effect = "nothing is then skipped at the input's ends, or in the rules that it calls";
                format!("put `#[skip()]` on `{}`{removal}: {effect}", brief(&grammar.rules[*rule].name))
            }
        }
    }

    /// How to give `token` these attributes.
    fn mark(&self, token: TokenId, attributes: &str) -> String {
        let spelling = self.spelling(token);
        match &self.reader.grammar.tokens[token] {
            declared if declared.declaration.is_some() => format!("put `{attributes}` on {}", self.name(token)),
            literal if literal.is_literal() => format!("declare `{attributes} token {spelling};`"),
            _ => {
                format!("write NAME for the pattern and declare `#[contextual] {attributes} token NAME = {spelling};`")
            }
        }
    }
}
