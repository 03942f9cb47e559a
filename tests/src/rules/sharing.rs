//! One expression grammar from another crate, in two hosts whose tokens differ from its own.

use descant::grammar;
use descant_formula::Formula;

const VARIABLES: &[(&str, u32)] = &[("limit", 5), ("where", 2)];

grammar! {
    parser Query;
    skip r"\s+";
    token N: u32 = r"[0-9]+";
    #[contextual] token "where";
    pub query: (u32, Option<u32>) = "where" embed!(Formula::value(VARIABLES)) ("limit" N)?;
}

grammar! {
    parser Template(source: &str);
    skip " ";
    pub greedy: u32 = "{%" embed!(Formula::value(VARIABLES)) "%}";
    pub tag: u32 = "{%" embed!(Formula::value(VARIABLES).within(..source.find("%}").unwrap_or(source.len()))) "%}";
}

#[test]
fn a_formula_means_the_same_in_both_hosts() {
    for (formula, value) in [("limit > 3", 1), ("limit % where", 1), ("(17 % limit) > where", 0)] {
        let (query, tag) = (format!("where {formula} limit 10"), format!("{{% {formula} %}}"));
        assert_eq!(Formula::value(VARIABLES).parse(formula), Ok(value));
        assert_eq!(Query::query().parse(&query), Ok((value, Some(10))));
        assert_eq!(Template::tag(&tag).parse(&tag), Ok(value));
    }
}

#[test]
fn its_errors_keep_their_words_and_stand_in_the_hosts_text() {
    let error = Query::query().parse("where\n  limit >").unwrap_err();
    assert_eq!(error.to_string(), r#"2:10: expected N, NAME or "(", found end of input"#);
    assert!(error.is_incomplete());

    let tag = "{% 1 % depth %}";
    assert_eq!(Template::tag(tag).parse(tag).unwrap_err().to_string(), "1:8: no such variable");
}

#[test]
fn without_within_its_operator_takes_the_start_of_the_hosts_closer() {
    let tag = "{% 7 %}";
    assert_eq!(Template::greedy(tag).parse(tag).unwrap_err().span().start, 6);
}
