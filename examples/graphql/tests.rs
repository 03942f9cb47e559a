//! What needs no other program. `.ci/checks/graphql` compares many more documents with npm's `graphql`.

use descant::NodeKind;

use crate::format::format;
use crate::grammar::GraphQl;

const SAMPLE: &str = include_str!("sample.graphql");

/// Also checks that formatting again changes nothing.
#[track_caller]
fn formatted(text: &str) -> String {
    let once = |text: &str| {
        let tree = GraphQl::document().parse_tree(text);
        assert_eq!(tree.errors(), [], "{text}");
        format(tree.root())
    };
    let result = once(text);
    assert_eq!(once(&result), result);
    result
}

fn errors(text: &str) -> Vec<String> {
    GraphQl::document().parse_tree(text).errors().iter().map(ToString::to_string).collect()
}

#[test]
fn blocks_get_lines_and_lists_get_commas() {
    assert_eq!(
        formatted("query Q($a:[Int!]=[1 2]){b:c(d:{e:$a})@f ...G ...on H{i}}scalar J"),
        "query Q($a: [Int!] = [1, 2]) {\n  b: c(d: { e: $a }) @f\n  ...G\n  ... on H {\n    i\n  }\n}\n\nscalar J\n"
    );
    assert_eq!(formatted("{\n\na\n\n\nb\nc\n\n}"), "{\n  a\n\n  b\n  c\n}\n");
}

#[test]
fn a_list_that_is_too_long_gets_a_line_for_each_item() {
    let [fits, long] = [70, 71].map(|length| "x".repeat(length));
    assert_eq!(formatted(&format!("{{abc(d:{fits})}}")), format!("{{\n  abc(d: {fits})\n}}\n"));
    assert_eq!(formatted(&format!("{{abc(d:{long})}}")), format!("{{\n  abc(\n    d: {long}\n  )\n}}\n"));
    assert_eq!(formatted("union U=|A|B"), "union U = A | B\n");
    assert_eq!(formatted(&format!("union U=A|{long}")), format!("union U =\n  | A\n  | {long}\n"));
}

#[test]
fn a_comment_stays_at_the_end_of_its_line_or_on_its_own() {
    assert_eq!(
        formatted("#a\n\n{#b\nx(y:1#c\n)\n#d\n}#e\n#f\n{z}\n#g"),
        "#a\n\n{ #b\n  x(\n    y: 1 #c\n  )\n  #d\n} #e\n\n#f\n{\n  z\n}\n\n#g\n"
    );
}

#[test]
fn a_comment_after_any_token_is_kept() {
    let tree = GraphQl::document().parse_tree(SAMPLE);
    for definition in tree.root().children().filter(|child| child.kind() == NodeKind::Rule) {
        for token in definition.descendants().filter(|node| node.kind() == NodeKind::Token) {
            let (before, after) = definition.text().split_at(token.span().end - definition.span().start);
            for comment in ["#kept\n", "\n\n#kept\n\n"] {
                let result = formatted(&[before, comment, after].concat());
                assert_eq!(result.matches("#kept\n").count(), 1, "{result}");
            }
        }
    }
}

#[test]
fn a_block_string_is_indented_only_if_its_value_stays() {
    assert_eq!(
        formatted("enum E{\"\"\"a\r\n     b\n\n      \\\"\"\"\n\n\"\"\"V}"),
        "enum E {\n  \"\"\"\n  a\n  b\n\n   \\\"\"\"\n  \"\"\"\n  V\n}\n"
    );
    assert_eq!(formatted("\"\"\" a\n\"\"\" scalar S"), "\"\"\" a\n\"\"\"\nscalar S\n");
}

#[test]
fn no_word_is_reserved() {
    assert_eq!(formatted("query query{...on on{type}}"), "query query {\n  ... on on {\n    type\n  }\n}\n");
}

#[test]
fn what_the_specification_forbids_is_refused() {
    let values = ["[01]", "[1st]", "1.", r#""\q""#, r#""\uD83D""#, r#""\u{110000}""#, r#"["""a"]"#];
    let definitions = ["", "{}", "fragment on on T{a}", "enum E{null}", "query($a:B=$c){d}", "extend type T"];
    for text in values.map(|value| format!("{{a(b:{value})}}")).into_iter().chain(definitions.map(String::from)) {
        assert!(GraphQl::document().parse(&text).is_err(), "{text}");
    }
}

#[test]
fn each_mistake_is_reported() {
    let [missing, misspelt, malformed] = &errors("type A { b: }\ndirective @c on FEILD\n{ d(e: 1x) }")[..] else {
        panic!("there are three mistakes")
    };
    assert_eq!(missing, r#"1:13: expected a name or "[", found "}""#);
    assert_eq!(misspelt, "2:17: `FEILD` is no place for a directive");
    assert!(malformed.starts_with("3:8: ") && malformed.ends_with("found a malformed number"), "{malformed}");
}

#[test]
fn deep_nesting_is_an_error_and_the_deepest_sound_document_is_formatted() {
    let nested = |depth| format!("{{a(b:{}{})}}", "[".repeat(depth), "]".repeat(depth));
    assert_eq!(errors(&nested(100_000)).len(), 1);
    let deepest = (0..300).rev().map(nested).find(|text| errors(text).is_empty()).unwrap();
    assert_eq!(formatted(&deepest).matches('[').count(), deepest.matches('[').count());
}
