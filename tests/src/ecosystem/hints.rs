//! What the renderers add to a message: the whole word, a suggestion, and the open bracket.

use descant::Message;
use miette::Report;

use super::excerpts::by_miette;

descant::grammar! {
    parser Sizes;
    skip r"\s+";
    token INT: u8 = r"[0-9]+";
    pub sizes = size*;
    #[recover]
    size = INT ("kilo" | "mega" | "kilo-watt") | "[" size* % "," "]";
}

/// What each renderer draws below the title.
#[track_caller]
fn check(text: &str, like_rustc: &[&str], like_miette: &[&str]) {
    let error = Sizes::sizes().parse(text).unwrap_err();
    let rendered = error.render("f", text).to_string();
    assert_eq!(rendered.lines().skip(1).collect::<Vec<_>>(), like_rustc, "\n{rendered}");
    assert_eq!(Message::from(&error).render("f", text).to_string(), rendered);
    let drawn = by_miette(&*error.report("f", text));
    assert_eq!(drawn.lines().skip(1).collect::<Vec<_>>(), like_miette, "\n{drawn}");
}

#[test]
fn the_whole_word_is_underlined_and_a_literal_is_offered() {
    check(
        "3 megga",
        &[" --> f:1:3", "  |", "1 | 3 megga", "  |   ^^^^^ help: did you mean `mega`?"],
        &[
            "   ,-[f:1:3]",
            " 1 | 3 megga",
            "   :   ^^|^^",
            "   :     `-- here",
            "   `----",
            "  help: did you mean `mega`?",
        ],
    );
    let last_line = |text| {
        let rendered = Sizes::sizes().parse_recovering(text).render("f", text).to_string();
        rendered.lines().last().unwrap().to_owned()
    };
    assert_eq!(last_line("3 tons!"), "  |   ^^^^");
    assert_eq!(last_line("3 killo-wat!"), "  |   ^^^^^^^^^ help: did you mean `kilo-watt`?");
}

#[test]
fn a_bracket_in_the_same_excerpt_gets_a_second_label() {
    check(
        "[1 kilo\n",
        &[" --> f:2:1", "  |", "1 | [1 kilo", "  | - this is never closed", "2 |", "  | ^"],
        &[
            "   ,-[f:2:1]",
            " 1 | [1 kilo",
            "   : |",
            "   : `-- this is never closed",
            " 2 | ",
            "   : ^",
            "   : `-- here",
            "   `----",
        ],
    );
}

#[test]
fn a_bracket_far_away_gets_an_excerpt_of_its_own() {
    check(
        &format!("\n [{}1 kilo;", "\n".repeat(98)),
        &[
            "   --> f:100:7",
            "    |",
            "  2 |  [",
            "    |  - this is still open",
            "    |",
            "100 | 1 kilo;",
            "    |       ^",
        ],
        &[
            "   ,-[f:2:2]",
            " 2 |  [",
            "   :  |",
            "   :  `-- this is still open",
            "   `----",
            "     ,-[f:100:7]",
            " 100 | 1 kilo;",
            "     :       |",
            "     :       `-- here",
            "     `----",
        ],
    );
}

#[test]
fn hints_stay_small_and_bear_any_text() {
    let text = format!("[{}1 {}", "1 kilo, ".repeat(500), "é".repeat(5000));
    let errors = [&*text, "[[1 kilo]\r\n", "\n[1 megga"].map(|text| Sizes::sizes().parse(text).unwrap_err());
    for error in errors {
        for text in [&*text, "", "[", "日本語日本語", "\0\0\r\n\n\n\r\r\n\0"] {
            for drawn in [error.render("f", text).to_string(), by_miette(&*error.report("f", text))] {
                assert!(drawn.contains("f:") && !drawn.contains("Failed") && drawn.len() < 1500, "{drawn}");
            }
        }
    }
}

#[test]
fn a_bare_diagnostic_labels_its_bracket() {
    let drawn = by_miette(&*Report::new(Sizes::sizes().parse("[1 kilo;").unwrap_err()).with_source_code("[1 kilo;"));
    assert!(drawn.contains("[1 kilo;\n   : |      |\n") && drawn.contains("this is still open"), "{drawn}");
}

#[test]
fn miette_draws_the_error_of_an_action_once_and_keeps_its_causes() {
    let error = || Sizes::sizes().parse("999").unwrap_err();
    for report in [error().report("f", "999"), Report::new(error()).with_source_code("999")] {
        assert_eq!(by_miette(&*report).matches("number too large").count(), 1);
    }
    descant::grammar! {
        parser G;
        pub start = "x" { Err(anyhow::anyhow!("inner").context("outer"))?; };
    }
    let drawn = by_miette(&G::start().parse("x").unwrap_err());
    assert_eq!(["outer", "inner"].map(|words| drawn.matches(words).count()), [1, 1], "{drawn}");
}

#[test]
fn equal_lines_of_a_message_are_all_drawn() {
    let message = Message::new(0..1, "first\nagain\nagain");
    assert_eq!(
        message.render("f", "x").to_string(),
        "error: first\n       again\n       again\n --> f:1:1\n  |\n1 | x\n  | ^"
    );
    assert_eq!(by_miette(&*message.report("f", "x")).matches("again").count(), 2);
}
