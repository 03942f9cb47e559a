//! Small random grammars whose tokens overlap. They are made of few characters, so that short texts say much.

use std::cell::RefCell;
use std::collections::HashMap;

use descant_twins::pattern::Pattern;
use descant_twins::random::Random;

use crate::grammar::{
    Alternative, Count, Fixity, Grammar, Guard, Item, Operator, Repeat, Rule, RuleId, Separator, SkipId, Spelling,
    Token, TokenId,
};

const LITERALS: &[&str] = &["a", "a", "b", "ab", "ab", "ba", "aab", "1", "a1", "-", "-", "--", "-a", ";", ";", " "];

/// Each with some texts that it matches.
const PATTERNS: &[(&str, &[&str])] = &[
    ("[ab]+", &["a", "b", "ab"]),
    ("[ab][ab1_]*", &["a", "b1", "a_"]),
    ("a+", &["a", "aa"]),
    ("[ab]", &["a", "b"]),
    ("1+", &["1", "11"]),
    ("-?1+", &["1", "-1"]),
    ("[a1]{1,2}", &["a", "1", "a1"]),
    ("a(ba)*", &["a", "aba"]),
    ("a*b", &["b", "aab"]),
    ("1(-1)?", &["1", "1-1"]),
    ("[a-]+", &["a", "-", "a-"]),
    ("[^;]", &["a", "-", " "]),
    ("[^;]+", &["a", "1 "]),
    (";[^;]*;", &[";;", ";a;"]),
];

const TEXT_PATTERNS: &[(&str, &[&str])] = &[("[aé]+", &["a", "é"]), ("é1?", &["é", "é1"])];

const SKIPS: &[(&str, &[&str])] =
    &[("-", &["-"]), ("--[ab]*", &["--", "--a"]), (";1*;", &[";;", ";1;"]), (" -", &[" -"])];

/// Most grammars that it gives are refused by the macro, as random grammars are.
pub fn grammar(seed: u64, has_peeks: bool) -> Grammar {
    let mut random = Random::new(seed);
    let is_bytes = random.one_in(4);
    let mut tokens: Vec<Token> = Vec::new();
    for token in random.several(3..=6, |random| token(random, is_bytes)) {
        if tokens.iter().all(|other| other.spelling != token.spelling) {
            tokens.push(token);
        }
    }
    let blank = (random.pick(&[" ", " +"]), &[" "][..]);
    let skips = [blank, random.pick(SKIPS)].map(|it| pattern(it, is_bytes))[..random.pick(&[0, 0, 1, 1, 2])].to_vec();

    let rule_count = random.pick(&[1, 2, 2, 3, 3, 4]);
    let grammar = Grammar {
        is_bytes,
        has_tree: random.one_in(3),
        tokens,
        skips,
        skip_list: None,
        rules: Vec::new(),
        argument: random.below(3),
    };
    let has_conditions = random.one_in(6);
    let is_called = vec![false; rule_count];
    Generator { random, grammar, is_called, has_conditions, has_peeks, mentions: 0 }.finish()
}

fn token(random: &mut Random, is_bytes: bool) -> Token {
    let literal = |spelling, samples| Token { spelling, priority: 0, samples };
    let token = match random.below(20) {
        0 => literal(Spelling::AnyCase("ab"), vec!["ab", "Ab"]),
        1 if !is_bytes => pattern(random.pick(TEXT_PATTERNS), false),
        1..9 => pattern(random.pick(PATTERNS), is_bytes),
        _ => {
            let text = random.pick(LITERALS);
            literal(Spelling::Literal(text), vec![text])
        }
    };
    Token { priority: random.pick(&[0, 0, 0, 0, 0, 1, 2]), ..token }
}

fn pattern((source, samples): (&'static str, &[&'static str]), is_bytes: bool) -> Token {
    thread_local! {
        static BUILT: RefCell<HashMap<(&'static str, bool), Pattern>> = RefCell::default();
    }
    let build = || if is_bytes { Pattern::of_bytes(source) } else { Pattern::new(source) };
    let pattern = BUILT.with_borrow_mut(|built| built.entry((source, is_bytes)).or_insert_with(build).clone());
    Token { spelling: Spelling::Pattern(pattern), priority: 0, samples: samples.to_vec() }
}

/// It makes the items in the order in which they are written, and so can number the tokens.
struct Generator {
    random: Random,
    grammar: Grammar,
    is_called: Vec<bool>,
    has_conditions: bool,
    has_peeks: bool,
    mentions: usize,
}

impl Generator {
    fn finish(mut self) -> Grammar {
        self.grammar.skip_list = self.skip_list(8);
        for id in 0..self.is_called.len() {
            let rule = self.rule(id);
            self.grammar.rules.push(rule);
        }
        self.grammar
    }

    fn rule(&mut self, id: RuleId) -> Rule {
        let is_entry = !self.is_called[id] || self.random.one_in(6);
        let mut alternatives = self.alternatives(0);
        if self.random.one_in(8) {
            let fixities = [Fixity::Left, Fixity::Right, Fixity::Nonassoc, Fixity::Prefix, Fixity::Postfix];
            for level in 1..=self.random.within(1..=3) {
                let operator = Some(Operator::new(self.random.pick(&fixities), level));
                let items = Vec::from_iter((0..self.random.pick(&[1, 1, 1, 2])).map(|_| self.token()));
                alternatives.push(Alternative { guard: self.guard(&items[0]), operator, items });
            }
        }
        Rule {
            is_entry,
            has_type: is_entry || !self.random.one_in(3),
            no_skip: !self.grammar.skips.is_empty() && self.random.one_in(4),
            skip_list: self.skip_list(5),
            recovers: self.random.one_in(5),
            alternatives,
        }
    }

    fn skip_list(&mut self, odds: usize) -> Option<Vec<SkipId>> {
        let count = self.grammar.skips.len();
        (count > 0 && self.random.one_in(odds)).then(|| (0..count).filter(|_| self.random.one_in(2)).collect())
    }

    fn alternatives(&mut self, depth: usize) -> Vec<Alternative> {
        let count = self.random.pick(&[1, 1, 1, 2, 2, 3]);
        let alternative = |index: usize| {
            let is_last = index + 1 == count;
            let length = if depth == 0 && index > 0 && is_last && self.random.one_in(6) {
                0
            } else {
                self.random.pick(&[1, 1, 2, 2, 3][..5 - depth])
            };
            // The first alternative never calls back, so the rule can finish.
            let items = Vec::from_iter((0..length).map(|place| self.item(depth, place > 0 && index > 0)));
            let guard = items.first().filter(|_| !is_last).and_then(|first| self.guard(first));
            Alternative { guard, operator: None, items }
        };
        (0..count).map(alternative).collect()
    }

    fn item(&mut self, depth: usize, may_recurse: bool) -> Item {
        match self.random.below(60) {
            0 if self.mentions > 0 => Item::Take(self.random.within(1..=2)),
            0..18 => Item::Repeat(Box::new(self.repeat(depth, may_recurse))),
            _ => self.simple_item(depth, may_recurse),
        }
    }

    fn simple_item(&mut self, depth: usize, may_recurse: bool) -> Item {
        let (next_rule, rule_count) = (self.grammar.rules.len() + 1, self.is_called.len());
        match self.random.below(12) {
            0 if depth < 2 => Item::Group(self.alternatives(depth + 1)),
            1..4 if next_rule < rule_count => {
                let rule = self.random.within(next_rule..=rule_count - 1);
                self.is_called[rule] = true;
                Item::Call(rule)
            }
            4..7 if may_recurse => Item::Call(self.random.below(next_rule)),
            _ => self.token(),
        }
    }

    fn token(&mut self) -> Item {
        self.mentions += 1;
        Item::Token { token: self.any_token(), mention: self.mentions - 1 }
    }

    fn any_token(&mut self) -> TokenId {
        self.random.below(self.grammar.tokens.len())
    }

    fn repeat(&mut self, depth: usize, may_recurse: bool) -> Repeat {
        let count = match self.random.below(24) {
            0..9 => Count::Optional,
            9..14 => Count::Any,
            14..18 => Count::AtLeastOne,
            18..23 => {
                let (least, most) = self.random.pick(&[(2, 2), (0, 2), (1, 2), (2, 3)]);
                Count::Between(least, most)
            }
            _ => self.random.pick(&[Count::Argument, Count::UpToArgument]),
        };
        let item = self.simple_item(depth, may_recurse || count == Count::Optional && self.mentions > 2);
        let separator = (count != Count::Optional && self.random.one_in(3))
            .then(|| Separator { item: self.token(), may_trail: self.random.one_in(2) });
        let guard = match count {
            Count::Optional | Count::Any | Count::AtLeastOne if separator.is_none() => self.guard(&item),
            Count::Argument => None,
            Count::Between(least, most) if least == most => None,
            _ => self.random.one_in(5).then_some(Guard::Prefer),
        };
        Repeat { guard, item, count, separator }
    }

    /// A guard for a branch that starts with `first`, or more often none.
    fn guard(&mut self, first: &Item) -> Option<Guard> {
        if !self.has_conditions || self.random.one_in(2) {
            return self.random.one_in(5).then_some(Guard::Prefer);
        }
        let second = self.any_token();
        match *first {
            // Whether a keyword needs the end of a word depends on what follows the peek.
            Item::Token { token, .. } if self.has_peeks && !self.grammar.tokens[second].is_keyword() => {
                Some([Guard::Peek, Guard::Unless][second % 2](vec![token, second]))
            }
            _ => Some(Guard::When(self.random.one_in(2))),
        }
    }
}
