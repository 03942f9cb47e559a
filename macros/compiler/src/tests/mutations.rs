//! Real grammars, cut off and changed token by token, as they are while someone types them.

use std::panic;

use descant_frontend::resolve::resolve;
use descant_frontend::support::diagnostic::Diagnostics;
use descant_frontend::syntax::{self, Alternative, Binding, Code, ItemKind, Matcher, PassedOn};
use descant_generator::editor;
use descant_twins::random::Random;
use descant_twins::samples::grammars_in;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::parse::Parser;

/// What people type by mistake, besides the grammar's own tokens in the wrong places.
const STRAYS: &str = r##"
    ; = | : ? * + % < > , # $ ! & - / . _ () [] {} (()) 0 1.5 'a 'a' "" r"" b"\xFF" "x"i "x"y r"(" r"a*" r"(?&P)"
    pub mut token skip pattern parser self Self crate type r#type [prefer] [left(1)] [prefix(1)] [postfix(9)]
    [no_skip] [contextual] [peek($)] [when(true)] [recover(())] [priority(1)] [input(bytes)] [input(tokens(T))]
    [2] [0] [n] [1..=3] [n: u8] take [peek(a* $)] [lookahead(2)] [skip()] [sets_only] use ::
"##;

#[test]
fn a_grammar_that_is_cut_off_gets_an_error_and_stubs() {
    for_each_sample(|random, grammar| {
        let kept = random.below(count(grammar) + 1);
        cut(grammar, &mut { kept })
    });
}

#[test]
fn a_grammar_with_wrong_tokens_gets_an_error_and_stubs() {
    let strays = Vec::from_iter(STRAYS.parse::<TokenStream>().unwrap());
    for_each_sample(|random, grammar| {
        (0..random.pick(&[1, 1, 2, 4])).fold(grammar.to_vec(), |grammar, _| mutate(random, &grammar, &strays))
    });
}

fn for_each_sample(change: impl Fn(&mut Random, &[TokenTree]) -> Vec<TokenTree>) {
    let rounds = std::env::var("DESCANT_MUTATIONS").map_or(3, |rounds| rounds.parse().unwrap());
    let (mut all, mut refused) = (0, 0);
    for grammar in grammars_in(&["examples", "tests/src", "ui-tests"]) {
        let grammar = Vec::from_iter(grammar);
        // A seed of its own keeps one grammar's cases the same when other grammars come and go.
        let random = &mut Random::new(count(&grammar) as u64);
        for _ in 0..rounds {
            refused += usize::from(is_refused(TokenStream::from_iter(change(random, &grammar))));
            all += 1;
        }
    }
    assert!(refused > all / 2, "only {refused} of {all} spoiled grammars are refused");
}

/// Checks all that holds for any input.
fn is_refused(grammar: TokenStream) -> bool {
    let expansion = panic::catch_unwind(panic::AssertUnwindSafe(|| crate::compile(grammar.clone())));
    let expansion = expansion.unwrap_or_else(|_| panic!("the macro panics on\n{grammar}"));
    let code = expansion.to_string();
    let mut diagnostics = Diagnostics::default();
    let syntax = syntax::parse(grammar.clone(), &mut diagnostics);
    let for_editors = editor::view(&resolve(&syntax, &mut diagnostics), None, &diagnostics.errors);
    for expansion in [expansion, for_editors] {
        if let Err(error) = syn::parse2::<syn::File>(expansion) {
            assert!(has_bad_rust(&syntax), "the expansion is not Rust ({error}) for\n{grammar}");
        }
    }
    if let Some(name) = &syntax.header.name {
        assert!(code.contains(&format!("struct {name}")), "no struct for\n{grammar}");
    }
    code.contains("compile_error")
}

/// Whether there is a syntax error in the user's Rust code, which the macro passes on unread.
fn has_bad_rust(grammar: &syntax::Grammar) -> bool {
    let is_bad_pattern = |tokens: &TokenStream| syn::Pat::parse_multi_with_leading_vert.parse2(tokens.clone()).is_err();
    let is_bad_block = |code: &Code| syn::Block::parse_within.parse2(code.tokens.clone()).is_err();
    let has_bad_binding = |alternatives: &[Alternative]| {
        let mut elements = alternatives.iter().flat_map(|alternative| &alternative.elements);
        elements.any(|element| matches!(&element.binding, Binding::Pattern(pattern) if is_bad_pattern(pattern)))
    };
    let has_bad_attribute = |PassedOn { docs, cfgs, lints, .. }: &PassedOn| {
        syn::Attribute::parse_outer.parse2(quote::quote!(#docs #cfgs #lints)).is_err()
    };
    let mut is_bad = has_bad_attribute(&grammar.header.passed);
    for token in &grammar.tokens {
        is_bad |= matches!(&token.matcher, Matcher::Rust(pattern) if is_bad_pattern(pattern));
        is_bad |= token.block.as_ref().is_some_and(is_bad_block);
    }
    for rule in &grammar.rules {
        is_bad |= has_bad_attribute(&rule.passed) || has_bad_binding(&rule.alternatives);
        rule.visit(&mut |item| is_bad |= item.expressions().into_iter().any(is_bad_block));
        rule.visit(&mut |item| match &item.kind {
            ItemKind::Group(alternatives) => is_bad |= has_bad_binding(alternatives),
            ItemKind::Action(code) => is_bad |= is_bad_block(code),
            _ => {}
        });
    }
    is_bad
}

/// The inside of `tree`, unless that is the user's Rust code: its mistakes are for rustc to find.
fn inside(tree: &TokenTree) -> Option<Vec<TokenTree>> {
    let TokenTree::Group(group) = tree else { return None };
    let trees = Vec::from_iter(group.stream());
    let holds_code = matches!(&trees[..], [TokenTree::Ident(name), _] if name == "when" || name == "recover");
    (group.delimiter() != Delimiter::Brace && !holds_code).then_some(trees)
}

fn with_inside(tree: &TokenTree, inside: Vec<TokenTree>) -> TokenTree {
    let TokenTree::Group(group) = tree else { unreachable!("only a group has an inside") };
    Group::new(group.delimiter(), inside.into_iter().collect()).into()
}

fn count(trees: &[TokenTree]) -> usize {
    trees.iter().map(|tree| 1 + inside(tree).map_or(0, |inside| count(&inside))).sum()
}

/// The first `kept` tokens, with open brackets closed as an editor would.
fn cut(trees: &[TokenTree], kept: &mut usize) -> Vec<TokenTree> {
    let keep = |tree| {
        *kept = kept.checked_sub(1)?;
        Some(inside(tree).map_or_else(|| tree.clone(), |inside| with_inside(tree, cut(&inside, kept))))
    };
    trees.iter().map_while(keep).collect()
}

fn mutate(random: &mut Random, trees: &[TokenTree], strays: &[TokenTree]) -> Vec<TokenTree> {
    let mut trees = trees.to_vec();
    if trees.is_empty() {
        return vec![random.pick(strays)];
    }
    let (at, other) = (random.below(trees.len()), random.below(trees.len()));
    match (random.below(7), inside(&trees[at])) {
        (0..=4, Some(inside)) if random.one_in(2) => {
            trees[at] = with_inside(&trees[at], mutate(random, &inside, strays))
        }
        (0, _) => drop(trees.remove(at)),
        (1, _) => trees.insert(at, random.pick(strays)),
        (2, _) => trees[at] = random.pick(strays),
        (3, _) => trees.insert(at, trees[other].clone()),
        (4, _) => trees.swap(at, other),
        // A name for a name and a string for a string is still well spelled, so it reaches the later passes.
        _ => {
            let is_alike = |tree: &&TokenTree| std::mem::discriminant(*tree) == std::mem::discriminant(&trees[at]);
            trees[at] = random.pick(&Vec::from_iter(trees.iter().filter(is_alike).cloned()));
        }
    }
    trees
}
