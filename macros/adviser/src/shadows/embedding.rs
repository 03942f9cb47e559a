//! Warns of a keyword that can cut a word in two, and leave the rest to an `embed!`.
//!
//! The search cannot find these, since it does not know with what the other parser starts.

use descant_analyser::lexer::is_keyword;
use descant_analyser::network::{Origin, Symbol};
use descant_frontend::resolve::{Matcher, NodeId, NodeKind, Taken, TokenId, TokenKind, TokenSet};
use descant_frontend::support::diagnostic::Diagnostic;

use crate::Subject;
use crate::simulation::Reader;
use crate::subject::shown;
use crate::trial::{Cure, Goal, Trials};
use crate::written::allows_shadowed;

/// One warning for all such keywords but the `blamed` ones.
pub fn split_words<'a>(subject: Subject<'a>, blamed: &TokenSet, trials: &mut Trials<'a>) -> Option<Diagnostic> {
    let (grammar, lexer) = (subject.grammar, subject.lexer?);
    if !grammar.has_skips() || !grammar.nodes.ids().any(|node| is_embed(subject, node)) {
        return None;
    }
    // A name that takes the longer word leaves nothing to cut.
    let is_open = |keyword: TokenId| {
        let word = with_a_letter(subject, keyword);
        !grammar.tokens_of(TokenKind::Global).any(|name| lexer.tokens.matches(name, &word))
    };
    let mut keywords = before_embeds(subject).difference(blamed).iter().collect::<Vec<_>>();
    keywords.retain(|&keyword| is_open(keyword) && !allows_shadowed(grammar, keyword));
    let (&first, others) = keywords.split_first()?;
    let (name, word) = (subject.token(first), shown(&with_a_letter(subject, first), grammar));
    let others = TokenSet::from_iter(others.iter().copied());
    let help = Cure::mark(subject, &others.union(&TokenSet::of(first)), true, None)
        .with_effect("a contextual word is refused in front of a letter or digit")
        .tried(&Goal::default(), trials);
    let warning = Diagnostic::new(
        grammar.tokens[first].place,
        format!("{name} can cut a word in two, and leave the rest to an `embed!`"),
    )
    .note(format!("the other parser may start with a letter, so `{word}` is read as {name} and `a`"))
    .notes((!others.is_empty()).then(|| format!("the same holds for {}", subject.all_of(&others))))
    .help(help.as_deref().unwrap_or("you may have to declare a pattern for names, which takes the whole word"));
    Some(warning.help("if such input does not matter, put `#[allow(shadowed)]` on the header"))
}

/// The global keywords after which an `embed!` can come, with a gap between the two that allows skips.
fn before_embeds(subject: Subject<'_>) -> TokenSet {
    let (grammar, mut keywords) = (subject.grammar, TokenSet::EMPTY);
    let mut explorer = subject.explorer(Reader::budget(grammar));
    for (id, node) in grammar.nodes.iter().filter(|(_, node)| subject.sets.reached.contains(node.rule)) {
        let Some(token) = node.kind.token() else { continue };
        if grammar.tokens[token].kind != TokenKind::Global || !is_keyword(token, grammar) {
            continue;
        }
        let after = explorer.at(subject.analysis.network.after[id]);
        for step in explorer.moves(&[after], Origin::AfterToken, None).unwrap_or_default() {
            let allows_skips = step.gap.is_some_and(|gap| gap.skips.is_some());
            if allows_skips && matches!(step.symbol, Symbol::Bytes(_, next) if is_embed(subject, next)) {
                keywords.insert(token);
            }
        }
    }
    keywords
}

fn is_embed(subject: Subject<'_>, node: NodeId) -> bool {
    matches!(subject.kind(node), NodeKind::Take(_, Taken::Embedded))
}

/// The text of `keyword`, and then an `a`.
fn with_a_letter(subject: Subject<'_>, keyword: TokenId) -> Vec<u8> {
    match subject.grammar.tokens[keyword].matcher {
        Matcher::Literal { bytes, .. } => [bytes, b"a"].concat(),
        _ => Vec::new(),
    }
}
