//! The code grows in step with the grammar, and a Unicode class costs one table.

fn code_size(grammar: &str) -> usize {
    let code = crate::compile(grammar.parse().unwrap()).to_string();
    assert_eq!(code.split_once("compile_error").map(|(_, error)| error.lines().next()), None);
    assert!(code.contains("struct G"));
    code.len()
}

/// Checks that ten times as many parts give not much more than ten times as much code.
fn check_growth(grammar: impl Fn(usize) -> String) {
    let [small, large] = [100, 1000].map(|parts| code_size(&format!("parser G; skip ' '; {}", grammar(parts))));
    assert!(large < 13 * small, "{small} bytes of code grow to {large}");
}

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(part)).join(separator)
}

#[test]
fn a_unicode_class_is_stored_once_however_often_it_is_used() {
    for class in [r"\w", r"\p{XID_Continue}"] {
        let with_uses = |class: &str| {
            let tokens = joined(20, " ", |index| format!(r#"token T{index} = r"{index}:{class}+-{class}{{2}}";"#));
            code_size(&format!("parser G; {tokens} pub s = {};", joined(20, " | ", |index| format!("T{index}"))))
        };
        let added = with_uses(class).saturating_sub(with_uses("[a-z]"));
        assert!(added < 40_000, "{class} adds {added} bytes of code");
    }
}

#[test]
fn keywords_cost_the_same_each() {
    let keywords = |count| joined(count, " | ", |index| format!(r#""k{}""#, index * 7919));
    check_growth(|count| format!(r#"token ID = r"[a-z0-9]+"; pub s = (ID | {})*;"#, keywords(count)));
    check_growth(|count| format!("pub s = ({})*;", keywords(count)));
}

/// A different word of seven letters for each index.
fn word(index: usize) -> String {
    let letters = std::iter::successors(Some(index * 1_000_003), |rest| Some(rest / 26)).take(7);
    letters.map(|rest| char::from(b'a' + (rest % 26) as u8)).collect()
}

fn with_keywords(attribute: &str, count: usize, keyword: impl Fn(usize) -> String) -> String {
    let keywords = joined(count, " | ", |index| format!("{:?}", keyword(index)));
    format!(r#"{attribute} parser G; skip ' '; token ID = r"[a-z]+"; pub s = (ID | {keywords})*;"#)
}

#[test]
fn a_thousand_keywords_can_ignore_case() {
    code_size(&with_keywords("#[ignore_case]", 1000, word));
}

#[test]
fn seven_thousand_keywords_can_be_contextual() {
    code_size(&with_keywords("#[contextual]", 7000, word));
}

#[test]
fn too_many_literals_get_an_error_that_names_the_limit() {
    let grammar = with_keywords("#[contextual]", 100, |index| word(index).repeat(100));
    let code = crate::compile(grammar.parse().unwrap()).to_string();
    assert!(code.contains("the literals of this grammar need more than 60000 states"));
}

#[test]
fn chinese_keywords_cost_the_same_each() {
    let chinese =
        |index: usize| (2 * index..2 * index + 2).filter_map(|at| char::from_u32(0x4E00 + at as u32)).collect();
    let [small, large] = [200, 2000].map(|count| code_size(&with_keywords("#[contextual]", count, chinese)));
    assert!(large < 13 * small, "{small} bytes of code grow to {large}");
}

#[test]
fn a_choice_can_have_a_hundred_patterns() {
    let patterns = joined(100, " | ", |index| format!(r#"r"{}=[0-9]+;""#, word(index)));
    code_size(&format!("parser G; pub s = ({patterns})*;"));
}

#[test]
fn rules_cost_the_same_each() {
    let rule = |index| format!(r#"r{index} = "a" r{} | "b" r{} "c" | "d" "e"?;"#, index + 1, index / 2);
    check_growth(|count| format!(r#"pub s = r0; {} r{count} = "z";"#, joined(count, " ", rule)));
}

#[test]
fn one_list_of_skips_too_many_is_refused() {
    let grammar = |lists: usize| {
        let rule = |index| format!(r#"skip S{index} = "<{index}>"; #[skip(S{index})] pub r{index} = "a" "b";"#);
        crate::compile(format!("parser G; {}", joined(lists - 1, " ", rule)).parse().unwrap()).to_string()
    };
    assert!(!grammar(32).contains("compile_error"));
    assert!(grammar(33).contains("more than 32 different lists of skips"));
}

#[test]
fn a_large_grammar_is_not_inlined_into_one_function() {
    let kept_apart = |count: usize| {
        let rules = joined(count, " ", |index| format!(r#"r{index} = "k{index}" "(" "a"? "b"* ")";"#));
        let grammar =
            format!("parser G; skip ' '; pub s = {}; {rules}", joined(count, " | ", |index| format!("r{index}")));
        let code = crate::compile(grammar.parse().unwrap()).to_string();
        (0..count).filter(|index| code.contains(&format!("[inline (never)] fn __parse_r{index}_"))).count()
    };
    assert_eq!([10, 100].map(kept_apart), [0, 100]);
}
