//! What is wrong with one pattern.

use descant_analyser::lexer::{Fault, FaultKind, StoppedFlag};
use descant_frontend::limits;
use descant_frontend::resolve::Grammar;
use descant_frontend::support::diagnostic::Diagnostic;
use descant_frontend::support::words;
use descant_frontend::syntax::{Pattern, TokenKind};

use crate::subject::quoted;

/// How many of a pattern's `*` and `?` are tried as the cause of an empty match.
const MAX_TRIES: usize = 8;

pub fn fault(fault: &Fault<'_>, grammar: &Grammar<'_>) -> Diagnostic {
    match fault {
        Fault::Pattern(pattern, kind) => pattern_fault(pattern, kind, grammar),
        Fault::TooManyLiterals(place) => Diagnostic::new(
            *place,
            format!("the literals of this grammar need more than {} states", limits::ALL_STATES),
        )
        .note("a literal needs about one for each of its characters, and this one no longer fits")
        .help("match a family of words with one pattern, and tell them apart in a block"),
    }
}

fn pattern_fault(pattern: &Pattern, kind: &FaultKind, grammar: &Grammar<'_>) -> Diagnostic {
    let error = |headline: &str| Diagnostic::new(pattern.span, headline);
    match kind {
        FaultKind::Invalid { reason, excerpt } => invalid(pattern, reason, excerpt),
        FaultKind::Anchored if pattern.regex.contains("|$") || pattern.regex.contains("$|") => {
            error("a pattern cannot match the end of input").help(descant_frontend::syntax::END_OF_INPUT)
        }
        FaultKind::Anchored if pattern.regex.contains("(?m") && pattern.regex.contains('^') => {
            error("a pattern cannot ask for the start of a line")
                .note("it sees only the text from its own start on, so no pattern means the same")
                .help(r#"match the line break in front of it too, as in `r"\n//[^\n]*"`, and keep that break out of the other skips; the first line then needs an item of its own"#)
        }
        FaultKind::Anchored => error(r"a pattern cannot have an anchor such as `^`, `$` or `\b`")
            .note("it is tried only where the next token starts, and takes the longest text that it can")
            .help(
                r"remove the anchor; for the character itself write `\^` or `\$`, and for the rest of a line `[^\n]+`",
            ),
        FaultKind::MatchesEmpty => {
            let help = match without_empty_match(pattern) {
                Some(mended) => format!("make it take at least one character: write `{mended}`"),
                None => "make it take at least one character, with `+` in place of `*`".to_owned(),
            };
            error("this pattern can match the empty text")
                .note("every token and skip has to move the parser on; a rule can make a token optional with `?`")
                .help(help)
        }
        FaultKind::MatchesNothing => error("this pattern matches no text at all")
            .help("look for a class that leaves out every character, such as `[a&&b]`"),
        FaultKind::UnknownPiece(name) => unknown_piece(pattern, name, grammar),
        FaultKind::RecursivePiece(name) => error(&format!("the pattern {} is part of itself", quoted(name)))
            .note(format!("a piece is filled in where it is used, at most {} deep", limits::NESTING))
            .help("match nested text with a rule, or with `#[extend(...)]` on the token"),
        FaultKind::TooLong => {
            error(&format!("this pattern is longer than {} bytes, with its pieces filled in", limits::PATTERN_LENGTH))
                .help("split it into several tokens, and put them together in a rule")
        }
        FaultKind::TooManyStates => error("the automaton for this pattern has too many states")
            .note(format!(
                "the limit is {} states for the tokens that are tried together, and {} in all",
                limits::STATES,
                limits::ALL_STATES
            ))
            .note("a large count such as `{5000}` needs many, and so does a count after a repetition, as in `.*a.{20}`")
            .help("match more loosely, with `+` or `*`, and check the rest in the token's block"),
    }
}

fn invalid(pattern: &Pattern, reason: &str, excerpt: &str) -> Diagnostic {
    let place = if excerpt.is_empty() { String::new() } else { format!(", at {}", quoted(excerpt)) };
    let help = if reason.starts_with("look-around") {
        r#"to match up to a closer, repeat lazily, as in `r"(?s).*?end"`; to stop in front of it, write `#[unless("end")] r"(?s:.)"*` in the rule"#.to_owned()
    } else if reason.starts_with("backreferences") {
        "for a token whose end depends on its start, use `#[extend(...)]`".to_owned()
    } else if pattern.regex.chars().all(|c| c.is_ascii_punctuation()) {
        format!(
            "a raw string is a regular expression; for exactly this text, write {}",
            quoted(&format!("{:?}", pattern.regex))
        )
    } else {
        r"patterns have the syntax of the `regex` crate, in which `\(` or `\[` is the character itself".to_owned()
    };
    Diagnostic::new(pattern.span, "this pattern is not a valid regular expression")
        .note(format!("{reason}{place}"))
        .help(help)
}

fn unknown_piece(pattern: &Pattern, name: &str, grammar: &Grammar<'_>) -> Diagnostic {
    let names = |kind| grammar.syntax.declared(kind).filter_map(|token| Some(token.name.as_ref()?.text.as_str()));
    let help = match words::nearest(name, &names(TokenKind::Piece).collect::<Vec<_>>()) {
        _ if names(TokenKind::Token).any(|token| token == name) => {
            format!("`{name}` is a token: move its text into a `pattern`, and use that in both places")
        }
        Some(nearest) => format!("a pattern with a similar name exists: `{nearest}`"),
        None => format!("declare it with {}", quoted(&format!("pattern {name} = r\"...\";"))),
    };
    Diagnostic::new(pattern.span, format!("unknown pattern {}", quoted(name))).help(help)
}

/// The pattern with one `*` turned into `+`, or one `?` removed, if that is enough.
fn without_empty_match(pattern: &Pattern) -> Option<String> {
    let text = &pattern.written;
    let mend = |(index, suffix): (usize, &str)| {
        format!("{}{}{}", &text[..index], if suffix == "*" { "+" } else { "" }, &text[index + 1..])
    };
    let takes_something = |written: &String| {
        let regex = written.find('"').zip(written.rfind('"')).and_then(|(open, close)| written.get(open + 1..close));
        let parsed = regex.and_then(|regex| regex_syntax::parse(regex).ok());
        parsed.is_some_and(|parsed| parsed.properties().minimum_len() > Some(0))
    };
    let suffixes = text.rmatch_indices('*').chain(text.rmatch_indices('?'));
    suffixes.take(MAX_TRIES).map(mend).find(takes_something)
}

pub fn stopped_flag(&StoppedFlag { place, flag, is_set }: &StoppedFlag) -> Diagnostic {
    let (on, off) =
        if is_set { (flag.to_string(), format!("-{flag}")) } else { (format!("-{flag}"), flag.to_string()) };
    Diagnostic::new(place, format!("the flag `(?{on})` does not reach the pieces that this pattern uses"))
        .note("a piece means what it means alone, and this flag would have changed one")
        .help(format!("to apply it, start the piece with `(?{on})` too; to keep the piece as it is, write `(?{off}:(?&NAME))` here"))
}
