//! Railroad diagrams.

use std::path::Path;
use std::{env, fs};

descant::grammar! {
    parser Json;
    token STRING = r#""[^"]*""#;
    token NUMBER = r"[0-9]+";

    pub value =
        | "{" (STRING ":" value)* % "," "}"
        | "[" value* % "," "]"
        | STRING | NUMBER | "true" | "false" | "null";
}

descant::grammar! {
    parser Markup;

    pub page = "<script>" list<"&amp;"> list<word> tail "</svg>";
    list<T> = "(" T+ %% "," ")";
    word = r"<[a-z]+>!";
    tail = "]]>" | ();
}

/// Every stretch of `text` from `open` to the next `close`.
fn between<'text>(text: &'text str, open: &str, close: &str) -> Vec<&'text str> {
    text.split(open).skip(1).map(|rest| rest.split_once(close).unwrap().0).collect()
}

#[test]
fn the_diagram_in_the_manual_is_up_to_date() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/diagram.svg");
    let image = Json::GRAMMAR.rule("value").unwrap().railroad_svg();
    if env::var_os("UPDATE_DIAGRAM").is_some() {
        fs::write(&path, &image).unwrap();
    }
    let saved = fs::read_to_string(path).unwrap();
    assert!(saved.lines().eq(image.lines()), "run the tests with UPDATE_DIAGRAM=1, and look at docs/diagram.svg");
}

#[test]
fn each_rule_has_a_section_and_each_link_leads_to_one() {
    let page = Markup::GRAMMAR.railroad_html();
    let mut sections = between(&page, "<section id=\"", "\"");
    sections.sort_unstable();
    sections.dedup();
    assert_eq!((sections.len(), page.matches("<svg").count()), (5, 5));
    assert_eq!(between(&page, "xlink:href=\"#", "\"").len(), 4);
    for link in between(&page, "href=\"#", "\"") {
        assert!(sections.contains(&link), "{link} is not among {sections:?}");
    }
}

#[test]
fn a_section_has_the_sets_and_the_callers_of_its_rule() {
    let page = Markup::GRAMMAR.railroad_html();
    let section = between(&page, "<section id=\"tail\">", "</section>")[0];
    assert_eq!(
        between(section, "<dd>", "</dd>"),
        [
            r#"<code class="token">&quot;]]&gt;&quot;</code> (nullable)"#,
            r#"<code class="token">&quot;&lt;/svg&gt;&quot;</code> "#,
            "\n<a href=\"#page\">page</a>\n",
        ]
    );
}

#[test]
fn markup_in_a_grammar_stays_text() {
    let image = Markup::GRAMMAR.rule("page").unwrap().railroad_svg();
    assert_eq!(image.matches("</svg>").count(), 1);
    for drawn in [image, Markup::GRAMMAR.railroad_html()] {
        assert!(drawn.contains("&lt;script&gt;") && drawn.contains("&amp;amp;"));
        assert!(!drawn.contains("<script") && !drawn.contains("<[a-z]") && !drawn.contains("]]>"));
    }
}

#[test]
fn counts_lengths_and_arguments_are_shown_and_recognizers_are_not() {
    descant::grammar! {
        #[sets_only]
        parser Wire;
        pub frame = #[peek(cells[2] ";")] cells[2] ";" take!(1 << 4) | "c" "!";
        cells[n: usize] = "c"*[1..=n] % ",";
    }
    let printed = Wire::GRAMMAR.to_string();
    assert!(printed.contains(r#"#[peek(cells[2] ";")] cells[2] ";" take!(1 << 4)"#), "{printed}");
    assert!(printed.contains(r#""c"*[1..=n] % ",""#), "{printed}");
    assert_eq!(Vec::from_iter(Wire::GRAMMAR.rules().map(|rule| rule.name())), ["frame", "cells"]);
    let image = |rule| Wire::GRAMMAR.rule(rule).unwrap().railroad_svg();
    assert!(image("frame").contains("[2]") && image("frame").contains("take!(1 &lt;&lt; 4)"));
    assert!(image("cells").contains("1..=n times"));
}
