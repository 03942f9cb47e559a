//! The `Vocabulary`: what messages and fixes know of a grammar's tokens.

use descant_frontend::resolve::{Grammar, Matcher, TokenSet};
use descant_frontend::support::ids::Id;
use descant_planner::Label;
use proc_macro2::{Literal, TokenStream};

use crate::names::{self, number};
use crate::printer::Printer;

impl Printer<'_> {
    pub fn vocabulary(&self) -> TokenStream {
        let (token_names, mut labels) = (token_names(self.grammar), Vec::new());
        for Label { text, bit, covers, is_of_token } in &self.plan.labels {
            let (bit, covers) = (number(bit.index()), names::words(covers, 0));
            labels.push(code!(__rt::Label { text: #text, bit: #bit, covers: &#covers, is_of_token: #is_of_token }));
        }
        let (terminators, spaced) = (names::words(&self.plan.message_order.terminators, 0), self.spaced());
        let mut in_message_order = Vec::new();
        for token in &self.plan.message_order.in_message_order {
            in_message_order.push(token.index().to_string());
        }
        let (in_message_order, literals) = (names::array(in_message_order), self.literals());
        code!(__rt::Vocabulary {
            names: #token_names,
            labels: &[#(#labels),*],
            in_message_order: &#in_message_order,
            literals: { use __rt::Literal; &#literals },
            terminators: &#terminators,
            spaced: #spaced,
        })
    }

    fn literals(&self) -> TokenStream {
        let (mut literals, mut keywords, mut rows) = (Vec::new(), TokenSet::EMPTY, Vec::new());
        for &keyword in self.lexer.keywords.values().flatten() {
            keywords.insert(keyword);
        }
        for (id, token) in self.grammar.tokens.iter().take(self.grammar.token_count()) {
            if let Matcher::Literal { bytes, ignore_case } = token.matcher {
                literals.push((bytes, ignore_case, id));
            }
        }
        literals.sort_by_key(|(text, ..)| (text.len(), text.to_ascii_lowercase()));
        for (text, ignore_case, id) in literals {
            let (text, token, is_keyword) = (Literal::byte_string(text), id.index(), keywords.contains(id));
            rows.push(format!(
                "Literal{{text:{text},token:{token},ignore_case:{ignore_case},is_keyword:{is_keyword}}}"
            ));
        }
        names::array(rows)
    }

    /// The literals with blanks round them, from which a fix cuts its text. Empty if no blank is skipped.
    fn spaced(&self) -> String {
        let mut spaced = String::new();
        if self.plan.looks.skip_bytes.contains(b' ') {
            spaced.push(' ');
            for token in self.grammar.tokens.values().take(self.grammar.token_count()) {
                if let Matcher::Literal { bytes, .. } = token.matcher {
                    spaced.extend([str::from_utf8(bytes).unwrap_or_default(), " "]);
                }
            }
        }
        spaced
    }
}

pub fn token_names(grammar: &Grammar<'_>) -> TokenStream {
    let (mut text, mut bounds) = (String::new(), vec![0]);
    for token in grammar.tokens.values().take(grammar.token_count()) {
        text.push_str(&token.name);
        bounds.push(text.len());
    }
    let bounds = names::array(bounds);
    code!(__rt::TokenNames(#text, &#bounds))
}
