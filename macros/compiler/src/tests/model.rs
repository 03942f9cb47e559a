//! What the first two passes make of each part of the language.

use descant_frontend::resolve::{Grammar, Matcher, NodeId, Rule, Token, TokenId, TokenKind};

use super::with_resolved;

fn rule<'g, 's>(grammar: &'g Grammar<'s>, name: &str) -> &'g Rule<'s> {
    grammar.rules.values().find(|rule| rule.name == name).unwrap()
}

fn token<'g, 's>(grammar: &'g Grammar<'s>, name: &str) -> &'g Token<'s> {
    grammar.tokens.values().find(|token| token.name == name).unwrap()
}

/// The innermost nodes that are spelled like this.
fn nodes(grammar: &Grammar<'_>, spelling: &str) -> Vec<NodeId> {
    let is_so = |node| grammar.spell(node) == spelling;
    let is_innermost = |node| !grammar.nodes[node].kind.children().into_iter().any(is_so);
    grammar.nodes.ids().filter(|&node| is_so(node) && is_innermost(node)).collect()
}

fn names<'g>(grammar: &'g Grammar<'_>, tokens: impl IntoIterator<Item = TokenId>) -> Vec<&'g str> {
    tokens.into_iter().map(|token| grammar.tokens[token].name.as_str()).collect()
}

#[test]
fn a_contextual_header_leaves_only_the_layout_global() {
    let source = r#"#[contextual] #[indentation(NL, IN, OUT)] parser G; skip " "; token A = "a"; pub s = A "b" NL;"#;
    with_resolved(source, |grammar| {
        assert_eq!(names(grammar, grammar.tokens_of(TokenKind::Contextual)), ["A", r#""b""#]);
        assert_eq!(names(grammar, grammar.tokens_of(TokenKind::Global)), ["NL", "IN", "OUT"]);
        let layout = grammar.indentation.unwrap();
        assert_eq!(names(grammar, [layout.newline, layout.indent, layout.dedent]), ["NL", "IN", "OUT"]);
        assert!(matches!(token(grammar, "NL").matcher, Matcher::Layout(_)));
    });
}

#[test]
fn several_literals_share_their_attributes() {
    with_resolved(r#"parser G; #[contextual] #[allow(shadowed)] token "a", "b",; pub s = "a" "b" "c";"#, |grammar| {
        assert_eq!(names(grammar, grammar.tokens_of(TokenKind::Contextual)), [r#""a""#, r#""b""#]);
        assert!(token(grammar, r#""b""#).declaration.unwrap().allows_shadowed);
    });
}

#[test]
fn rustc_never_sees_the_lint_shadowed() {
    for (lints, passed_on) in [
        ("shadowed", ""),
        (r#"shadowed, reason = "why""#, ""),
        ("shadowed, dead_code", "#[allow(dead_code)]"),
        ("unused", "#[allow(unused)]"),
    ] {
        with_resolved(&format!(r#"#[allow({lints})] parser G; pub s = "a";"#), |grammar| {
            let passed = &grammar.syntax.header.passed;
            assert!(passed.allows_shadowed);
            assert_eq!(passed.lints.to_string().replace(' ', ""), passed_on);
        });
    }
}

#[test]
fn lookahead_is_that_of_the_rule_in_which_a_choice_is_written() {
    let source = r#"#[lookahead(2)] parser G;
        pub s = "a"? twice<"b"?> t;
        #[lookahead(3)] t = twice<"b"?>;
        #[lookahead(4)] twice<T> = T "c"?;"#;
    with_resolved(source, |grammar| {
        let of = |spelling| Vec::from_iter(nodes(grammar, spelling).into_iter().map(|node| grammar.lookahead(node)));
        assert_eq!([of(r#""a"?"#), of(r#""b"?"#), of(r#""c"?"#)], [vec![2], vec![2, 3], vec![4, 4]]);
    });
}

#[test]
fn skip_lists_name_skips() {
    let rules =
        r##"parser G; skip A = " "; skip B = "#"; skip "!"; pub s = t u; #[skip(B, A)] t = "t"; #[skip()] u = "u";"##;
    with_resolved(rules, |grammar| {
        assert_eq!(names(grammar, grammar.default_skips.clone()), ["A", "B", r#""!""#]);
        let own = |name| rule(grammar, name).skips.clone().map(|skips| names(grammar, skips));
        assert_eq!([own("s"), own("t"), own("u")], [None, Some(vec!["A", "B"]), Some(vec![])]);
    });
    with_resolved(&format!("#[skip(B)] {rules}"), |grammar| {
        assert_eq!(names(grammar, grammar.default_skips.clone()), ["B"]);
    });
}

fn arguments(grammar: &Grammar<'_>, call: &str) -> Vec<String> {
    grammar.nodes[nodes(grammar, call)[0]].arguments.iter().map(|argument| argument.spelling()).collect()
}

#[test]
fn arguments_are_split_at_their_own_commas() {
    let written = ["f::<A, B>(1, 2)", "|a, b| a < b", "x < 1", "&mut *y"];
    let source =
        format!(r#"parser G; pub s = t[{},]; t[a: A, b: B<u8, u8>, c: C, d: &mut D] = "t";"#, written.join(", "));
    with_resolved(&source, |grammar| {
        let call = grammar.nodes.values().find(|node| !node.arguments.is_empty()).unwrap();
        let tokens = |code: &str| code.replace(' ', "");
        assert_eq!(Vec::from_iter(call.arguments.iter().map(|it| tokens(&it.spelling()))), written.map(tokens));
        assert_eq!(rule(grammar, "t").parameters.len(), 4);
    });
}

#[test]
fn a_generic_rule_is_given_the_parameters_that_its_arguments_use() {
    let source = r#"parser G;
        pub e[flag: bool, other: u8] = #[left(1)] e "+" e | list<e[!flag, 0]>[3] | "x";
        list<T>[limit: usize] = "(" inner<T> ")";
        inner<T> = T;"#;
    with_resolved(source, |grammar| {
        assert_eq!(arguments(grammar, "list<e[!flag, 0]>[3]"), ["3", "flag"]);
        assert_eq!(arguments(grammar, "inner<e[!flag, 0]>"), ["flag"]);
        assert_eq!(arguments(grammar, "e[!flag, 0]"), ["!flag", "0"]);
        assert_eq!(arguments(grammar, "e"), [""; 0]);
        let parameters = &rule(grammar, "list<e[!flag, 0]>").parameters;
        assert_eq!(Vec::from_iter(parameters.iter().map(|it| it.name.to_string())), ["limit", "flag"]);
    });
}

#[test]
fn the_new_notation_is_spelled_as_it_is_written() {
    for item in [
        r#""a"*[4] % ".""#,
        r#""a"*[2..=4]"#,
        r#""a"*[1..]"#,
        r#""a"*[n.len() - 1..usize::from(m)]"#,
        "take!(n * 2 + -x[0])",
        "t[a && !b, &mut c]",
        "t[a == b, a != b]",
        r#"(#[peek(t[1, 2] "=" $)] "t" | "b")"#,
    ] {
        with_resolved(&format!(r#"parser G; pub s = {item}; t[a: A, b: B] = "t";"#), |grammar| {
            assert_eq!(grammar.spell(rule(grammar, "s").body), item);
        });
    }
}

#[test]
fn an_unless_reserves_no_word_that_it_gets_as_an_argument() {
    let source = r#"
        parser G;
        token ID = r"[a-z]+";
        pub s = until<"end"> again<"stop"> through<closer> closed<"done">;
        until<E> = (#[unless(E)] ID)*;
        again<E> = #[unless(E)] ID again<E> | ";";
        through<E> = until<E>;
        closed<E> = until<E> E;
        closer = "fin";
        spare = "unused";
    "#;
    with_resolved(source, |grammar| {
        let contextual = names(grammar, grammar.tokens_of(TokenKind::Contextual));
        assert_eq!(contextual, [r#""end""#, r#""stop""#, r#""fin""#]);
    });
}
