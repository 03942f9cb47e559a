//! The automata and the facts about each token, as the runtime's `Lexicon`.

use descant_analyser::lexer::{Accept, Automaton, DEAD, Unit};
use descant_frontend::support::ids::Id;
use descant_frontend::support::map::Map;
use descant_planner::SHORT_WALK;
use proc_macro2::{Literal, TokenStream};

use crate::names::{array, number};
use crate::printer::Printer;

impl Printer<'_> {
    pub(super) fn lexicon(&self) -> TokenStream {
        let (lexer, mut contextual, mut lexemes) = (self.lexer, Vec::new(), Vec::new());
        for (token, state) in lexer.contextual.iter() {
            let unbounded = self.plan.unbounded.get(token).map_or("NONE".to_owned(), |bit| bit.index().to_string());
            contextual.push(format!("Contextual({},{},{unbounded})", token.index(), state.index()));
        }
        for (id, token) in self.grammar.tokens.iter() {
            lexemes.push(format!("Lexeme({},{})", lexer.ranks[id], token.is_opener()));
        }
        let [global, skips] = [lexer.global, lexer.skips].map(|state| number(state.index()));
        let short_walk = number(SHORT_WALK);
        let (automaton, contextual, lexemes) = (self.automaton(), array(contextual), array(lexemes));
        code!({
            use __rt::{Automaton, Contextual, Lexeme, Lexicon, NO_BRANCH, NONE, Row, UNDECIDED, Unit, VETO};
            Lexicon { automaton: #automaton, global: #global, skips: #skips, contextual: &#contextual, lexemes: &#lexemes, short_walk: #short_walk }
        })
    }

    fn automaton(&self) -> TokenStream {
        let Automaton { alphabet, states } = &self.lexer.automaton;
        let unit = if alphabet.unit == Unit::Char { code!(Char) } else { code!(Byte) };
        let (mut ascii, mut starts, mut classes) = (Vec::new(), Vec::new(), Vec::new());
        for code in 0..0x80 {
            ascii.push(alphabet.class(code).index() as u8);
        }
        for &(start, class) in alphabet.stretches.iter().filter(|&&(start, _)| start >= 0x80) {
            starts.push(start as usize);
            classes.push(class.index());
        }
        let (mut rows, mut targets) = (Vec::new(), Vec::new());
        // States with the same edges share their targets, as the ends of all contextual words do.
        let mut offsets = Map::default();
        for (id, state) in states.iter() {
            let first_class = state.edges.first().map_or(0, |(class, _)| class.index());
            let class_count = state.edges.last().map_or(0, |(last_class, _)| last_class.index() + 1 - first_class);
            let offset = *offsets.entry(&state.edges).or_insert_with(|| {
                let offset = targets.len();
                for (class, target) in &state.edges {
                    targets.resize(offset + class.index() - first_class, DEAD.index());
                    targets.push(target.index());
                }
                offset
            });
            let accepts = match state.accepts {
                Some(Accept::Token(token)) => token.index().to_string(),
                Some(Accept::Veto) => "VETO".to_owned(),
                Some(Accept::Branch { branch, is_final }) => {
                    let branch = branch.map_or("NO_BRANCH".to_owned(), |branch| branch.to_string());
                    if is_final { branch } else { format!("{branch}+UNDECIDED") }
                }
                None => "NONE".to_owned(),
            };
            let patterns = self.plan.reachable.of[id];
            rows.push(format!("Row({accepts},{patterns},{first_class},{class_count},{offset})"));
        }
        let (width, mut reachable) = (self.grammar.tokens.len().div_ceil(64), Vec::new());
        for set in self.plan.reachable.sets.iter() {
            for index in 0..width {
                reachable.push(set.words().get(index).unwrap_or(&0).to_string());
            }
        }
        let (ascii, [starts, classes, targets]) = (Literal::byte_string(&ascii), [starts, classes, targets].map(array));
        let (rows, reachable, width) = (array(rows), array(reachable), number(width));
        code!(Automaton {
            unit: Unit::#unit,
            ascii_classes: #ascii,
            stretch_starts: &#starts,
            stretch_classes: &#classes,
            rows: &#rows,
            targets: &#targets,
            reachable: &#reachable,
            set_width: #width,
        })
    }
}
