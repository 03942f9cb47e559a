//! The sets, choices and values of counts and `take!`.

use descant_analyser::analysis;
use descant_frontend::resolve::{END, NodeKind, TokenSet, Type};

use super::{errors, with_resolved};

/// Whether `item` can be empty, its FIRST set, what follows its body, and how many decisions it makes.
fn facts(item: &str) -> (bool, String, String, usize) {
    let tokens = r#"token A = "a"; token S = ","; token Z = "z";"#;
    with_resolved(&format!("parser G; {tokens} pub s = {item} Z;"), |grammar| {
        let analysis = analysis::analyse(grammar);
        let names =
            |set: &TokenSet| set.iter().filter(|&it| it != END).map(|it| grammar.tokens[it].name.clone()).collect();
        let mut repeats = grammar.nodes.iter().rev().filter_map(|(id, node)| match &node.kind {
            NodeKind::Repeat(repeat) => Some((id, repeat.body)),
            _ => None,
        });
        let ((node, body), sets) = (repeats.next().unwrap(), &analysis.sets);
        (
            sets.nullable[node],
            names(&sets.first[node]),
            names(&sets.follow(body, grammar)),
            analysis.decisions[node].len(),
        )
    })
}

#[test]
fn sets_and_decisions_follow_the_count() {
    for (item, is_nullable, first, after_body, decisions) in [
        ("A*[0]", true, "", "Z", 0),
        ("A*[1]", false, "A", "Z", 0),
        ("A*[4]", false, "A", "AZ", 0),
        ("A*[3..4]", false, "A", "AZ", 0),
        ("A*[n]", true, "A", "AZ", 0),
        ("A*[4] % S", false, "A", "SZ", 0),
        ("A*[4] %% S", false, "A", "SZ", 1),
        ("(A?)*[2] % S", false, "AS", "SZ", 0),
        ("A*[..=1]", true, "A", "Z", 1),
        ("A*[2..]", false, "A", "AZ", 1),
        ("A*[n..=4]", true, "A", "AZ", 1),
        ("A*[2..=4] % S", false, "A", "SZ", 1),
        ("A*[..4] %% S", true, "A", "SZ", 3),
    ] {
        assert_eq!(facts(item), (is_nullable, first.to_owned(), after_body.to_owned(), decisions), "{item}");
    }
}

#[test]
fn only_real_choices_have_errors() {
    for (items, error) in [
        (r#""a"*[4] "a""#, None),
        (r#""a"*[n] "a""#, None),
        (r#"("a"*[w])*[h]"#, None),
        (r#"take!(2)*[n] take!(1) "a"?"#, None),
        (r#"("a" take!(n))* "b""#, None),
        (r#"take!(1)+ % ",""#, None),
        (r#"("a"*[n] | "b") "b""#, Some("cannot choose")),
        (r#"("a"*[n])*"#, Some("for ever")),
        (r#""a"*[1..=2] take!(1)"#, Some("depends on `take!(1)`")),
        (r#"("a"*[n] take!(1))?"#, Some("depends on `take!(1)`")),
        (r#"(take!(1) "a"?)*[2]"#, Some("depends on `take!(1)`")),
        (r#"("a" | ()) "b"*[n] take!(1)"#, Some("depends on `take!(1)`")),
        (r#"take!(1)+ %% ",""#, Some("depends on `take!(1)`")),
    ] {
        let errors = errors(&format!("parser G; pub s = {items};"));
        assert_eq!(errors.is_empty(), error.is_none(), "{items}: {errors:?}");
        assert!(error.is_none_or(|error| errors[0].contains(error)), "{items}: {errors:?}");
    }
}

#[test]
fn only_a_literal_count_gives_an_array() {
    let source = r#"parser G; token A = "a"; pub s = g<(A*[4] A*[4..=4] A*[n] take!(1))>; g<T>: T = T;"#;
    with_resolved(source, |grammar| {
        let Type::Written(_, arguments) = &grammar.rules.values().last().unwrap().ty else { panic!("no type") };
        let Type::Tuple(parts) = &arguments[0].1 else { panic!("no tuple") };
        assert!(matches!(parts[..], [Type::Array(_, 4), Type::Vec(_), Type::Vec(_), Type::Text]));
    });
}
