//! The data behind `GRAMMAR`.

use descant_analyser::analysis::Analysis;
use descant_frontend::resolve::{Grammar, NodeId, NodeKind, Repeat, Rule, RuleId, Source, TokenSet};
use descant_frontend::support::ids::{Id, IdVec};
use descant_frontend::support::map::Set;
use descant_frontend::syntax::{Count, Trailing};
use proc_macro2::{Literal, TokenStream};

use crate::names::{self, number};
use crate::verdict::{Row, Verdict};
use crate::vocabulary::token_names;

/// A `&'static Grammar`.
pub fn grammar(grammar: &Grammar<'_>, analysis: &Analysis<'_>, verdict: &Verdict) -> TokenStream {
    let mut describer = Describer { grammar, analysis, verdict, sets: Set::default(), most_rivals: 1 };
    let rules = grammar.parser_rules().map(|id| describer.rule(id, &grammar.rules[id])).collect::<Vec<_>>();
    let name = grammar.syntax.header.name.as_ref().map(ToString::to_string).unwrap_or_default();
    let sets = describer.sets.iter().map(|set| names::words(set, 0));
    let most_rivals = number(describer.most_rivals);
    let Verdict { is_ll1, sentence, .. } = verdict;
    code!({
        use __rt::description::{AlternativeData, GrammarData, RuleData, Shape};
        const DATA: &GrammarData = &GrammarData {
            name: #name, vocabulary: &__VOCABULARY, rules: &[#(#rules),*], sets: &[#(&#sets),*],
            most_rivals: #most_rivals, is_ll1: #is_ll1, verdict: #sentence,
        };
        &DATA.as_grammar()
    })
}

/// The names of the tokens, for a grammar with no parser to share them with.
pub fn vocabulary(grammar: &Grammar<'_>) -> TokenStream {
    let names = token_names(grammar);
    code!(static __VOCABULARY: __rt::Vocabulary = __rt::description::names_only(#names);)
}

struct Describer<'a> {
    grammar: &'a Grammar<'a>,
    analysis: &'a Analysis<'a>,
    verdict: &'a Verdict,
    sets: Set<TokenSet>,
    most_rivals: usize,
}

impl Describer<'_> {
    fn rule(&mut self, id: RuleId, rule: &Rule<'_>) -> TokenStream {
        let sets = &self.analysis.sets;
        let follow = sets.rule_follow(id);
        // How many alternatives each token predicts.
        let mut rivals = IdVec::default();
        let mut alternatives = Vec::new();
        for (&node, written) in rule.alternatives.iter().zip(&rule.syntax.alternatives) {
            let predict = sets.predict(node, &follow);
            for token in predict.iter() {
                let count: &mut usize = rivals.or_default(token);
                *count += 1;
                self.most_rivals = self.most_rivals.max(*count);
            }
            let text = self.grammar.speller(id).alternative(written);
            let predict = self.set(&predict);
            let shape = self.shape(node);
            alternatives.push(code!(AlternativeData { text: #text, predict: #predict, shape: #shape }));
        }
        let name = &rule.name;
        let nullable = sets.nullable[rule.body];
        let (first, follow) = (self.set(&sets.first[rule.body]), self.set(&follow));
        let (choices, overlaps) = (self.rows(&self.verdict.choices[id]), self.rows(&self.verdict.overlaps[id]));
        code!(RuleData {
            name: #name, nullable: #nullable, first: #first, follow: #follow, alternatives: &[#(#alternatives),*],
            choices: #choices, overlaps: #overlaps,
        })
    }

    /// In the form of the runtime's `Rows`.
    fn rows(&mut self, rows: &[Row]) -> String {
        let mut table = String::new();
        for Row { text, tokens } in rows {
            table.push_str(text);
            if let Some(tokens) = tokens {
                table.push_str(&format!("\t{}", self.sets.insert_full(tokens.clone()).0));
            }
            table.push('\n');
        }
        table
    }

    fn set(&mut self, set: &TokenSet) -> Literal {
        number(self.sets.insert_full(set.clone()).0)
    }

    fn shape(&self, id: NodeId) -> TokenStream {
        let node = &self.grammar.nodes[id];
        let leaf = |kind: TokenStream, index: usize| {
            let index = number(index);
            code!(Shape::#kind(#index))
        };
        match &node.kind {
            NodeKind::Token(token) => leaf(code!(Token), token.index()),
            NodeKind::Take(..) => {
                let text = self.grammar.spell(id);
                code!(Shape::Take(#text))
            }
            NodeKind::Call(rule, _) => match node.source {
                Source::Item(item) if item.brackets.is_some() => {
                    let (call, arguments) = (leaf(code!(Rule), rule.index()), item.brackets_spelling());
                    code!(Shape::Labelled(&#call, #arguments))
                }
                _ => leaf(code!(Rule), rule.index()),
            },
            NodeKind::LeftOperand => leaf(code!(Rule), node.rule.index()),
            NodeKind::Repeat(repeat) => self.repeat(repeat),
            kind => {
                let matching = kind.children().into_iter().filter(|&child| !self.grammar.nodes[child].kind.is_action());
                match matching.map(|child| self.shape(child)).collect::<Vec<_>>().as_slice() {
                    [only] => only.clone(),
                    shapes if matches!(kind, NodeKind::Choice(_)) => code!(Shape::Choice(&[#(#shapes),*])),
                    shapes => code!(Shape::Sequence(&[#(#shapes),*])),
                }
            }
        }
    }

    fn repeat(&self, repeat: &Repeat<'_>) -> TokenStream {
        let body = self.shape(repeat.body);
        let rounds = match repeat.separator.map(|(separator, trailing)| (self.shape(separator), trailing)) {
            None if repeat.count == Count::Optional => body,
            None => code!(Shape::Repeat(&#body, &Shape::Sequence(&[]))),
            Some((separator, Trailing::Forbidden)) => code!(Shape::Repeat(&#body, &#separator)),
            // A constant keeps separators inside separators from doubling the code at each level.
            Some((separator, Trailing::Allowed)) => code!({
                const SEPARATOR: &Shape = &#separator;
                Shape::Sequence(&[Shape::Repeat(&#body, SEPARATOR), Shape::Optional(SEPARATOR)])
            }),
        };
        let shape = if repeat.count == Count::AtLeastOne { rounds } else { code!(Shape::Optional(&#rounds)) };
        let Some(bounds) = repeat.bounds else { return shape };
        let label = format!("{} times", bounds.spelling());
        code!(Shape::Labelled(&#shape, #label))
    }
}
