//! The automata and the facts about each token, as the runtime's `Lexicon`.

use proc_macro2::TokenStream;

use crate::expand::names::{array, number};
use crate::lexer::{Accept, Automaton, DEAD, Lexer, Unit};
use crate::resolve::Grammar;
use crate::support::ids::Id;

/// The runtime's `NONE` and `VETO`.
const NONE: usize = u16::MAX as usize;
const VETO: usize = NONE - 1;

pub fn lexicon(grammar: &Grammar<'_>, lexer: &Lexer) -> TokenStream {
    let automaton = automaton(&lexer.automaton);
    let [global, skips] = [lexer.global, lexer.skips].map(|state| number(state.index()));
    let contextual =
        array(lexer.contextual.iter().map(|(token, state)| format!("({},{})", token.index(), state.index())));
    let lexemes = grammar.tokens.iter().map(|(id, token)| {
        format!("Lexeme{{rank:{},is_literal:{},extends:{}}}", lexer.ranks[id], token.is_literal(), token.is_opener())
    });
    let lexemes = array(lexemes);
    code!({
        use __rt::{Automaton, Lexeme, Lexicon, Row, Unit};
        Lexicon { automaton: #automaton, global: #global, skips: #skips, contextual: &#contextual, lexemes: &#lexemes }
    })
}

fn automaton(Automaton { alphabet, states }: &Automaton) -> TokenStream {
    let unit = if alphabet.unit == Unit::Char { code!(Char) } else { code!(Byte) };
    let ascii = array((0..0x80).map(|code| alphabet.class(code).index()));
    let stretches = alphabet.stretches.iter().filter(|&&(start, _)| start >= 0x80);
    let starts = array(stretches.clone().map(|(start, _)| start));
    let classes = array(stretches.map(|(_, class)| class.index()));
    let (mut rows, mut targets) = (Vec::new(), Vec::new());
    for state in states.values() {
        let first_class = state.edges.first().map_or(0, |(class, _)| class.index());
        let offset = targets.len();
        for (class, target) in &state.edges {
            targets.resize(offset + class.index() - first_class, DEAD.index());
            targets.push(target.index());
        }
        let accepts = match state.accepts {
            Some(Accept::Token(token)) => token.index(),
            Some(Accept::Veto) => VETO,
            None => NONE,
        };
        rows.push(format!(
            "Row({accepts},{},{first_class},{},{offset})",
            state.heading.index(),
            targets.len() - offset
        ));
    }
    let (rows, targets) = (array(rows), array(targets));
    code!(Automaton { unit: Unit::#unit, ascii_classes: &#ascii, stretch_starts: &#starts, stretch_classes: &#classes, rows: &#rows, targets: &#targets })
}
