//! Which part of a text an error shows, through both renderers.

use std::ops::Range;

use descant::{Message, Span};
use miette::{Diagnostic, GraphicalReportHandler, GraphicalTheme};

/// What `annotate-snippets` draws below the title.
#[track_caller]
fn check(text: &str, span: Range<usize>, lines: &[&str]) {
    let rendered = Message::new(span, "oops").render("f", text).to_string();
    assert_eq!(rendered, format!("error: oops\n{}", lines.join("\n")));
}

pub(super) fn by_miette(diagnostic: &dyn Diagnostic) -> String {
    let mut drawn = String::new();
    GraphicalReportHandler::new_themed(GraphicalTheme::none()).render_report(&mut drawn, diagnostic).unwrap();
    drawn
}

#[test]
fn the_underline_keeps_its_place_after_tabs_and_wide_characters() {
    check("\t日本 = 語;", 10..13, &[" --> f:1:7", "  |", "1 |     日本 = 語;", "  |            ^^"]);
}

#[test]
fn every_kind_of_line_end_gives_the_same_picture() {
    for end in ["\n", "\r\n", "\r"] {
        let text = ["a", "b (c", "d) e", "f"].join(end);
        let (open, close) = (text.find('(').unwrap(), text.find(')').unwrap());
        check(&text, open..open + 1, &[" --> f:2:3", "  |", "2 | b (c", "  |   ^"]);
        check(&text, 1..1 + end.len(), &[" --> f:1:2", "  |", "1 | a", "  |  ^"]);
        check(&text, open..close + 1, &[" --> f:2:3", "  |", "2 |   b (c", "  |  ___^", "3 | | d) e", "  | |__^"]);
        check(&format!("a{end}"), 1 + end.len()..1 + end.len(), &[" --> f:2:1", "  |", "1 | a", "2 |", "  | ^"]);
    }
}

#[test]
fn the_end_of_input_is_shown_after_the_last_line() {
    check("", 0..0, &[" --> f:1:1", "  |", "1 |", "  | ^"]);
    check("a =", 3..3, &[" --> f:1:4", "  |", "1 | a =", "  |    ^"]);
    check("a =\n", 4..4, &[" --> f:2:1", "  |", "1 | a =", "2 |", "  | ^"]);
}

#[test]
fn a_megabyte_line_is_cut_and_keeps_its_true_column() {
    let text = format!("{}oops{}", "é".repeat(400_000), "z".repeat(400_000));
    let line = format!("1 | ...{}oops{}...", "é".repeat(60), "z".repeat(60));
    check(&text, 800_000..800_004, &[" --> f:1:400001", "  |", &line, &format!("  | {}^^^^", " ".repeat(63))]);

    let drawn = by_miette(&*Message::new(800_000..800_004, "oops").report("f", &text));
    assert!(drawn.contains("[f:1:400001]") && drawn.contains(&line) && drawn.len() < 1000, "{drawn}");
}

#[test]
fn a_huge_span_is_cut() {
    for text in ["x".repeat(1 << 20), "x\n".repeat(1 << 19)] {
        let message = Message::new(0..text.len(), "oops");
        for drawn in [message.render("f", &text).to_string(), by_miette(&*message.report("f", &text))] {
            assert!(drawn.contains("f:1:1") && drawn.contains("...") && drawn.len() < 1000, "{drawn}");
        }
    }
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let hostile = "\x1b[2J\u{9b}\u{202e}";
    let message = Message::new(0..1, hostile);
    for drawn in [message.render(hostile, hostile).to_string(), by_miette(&*message.report(hostile, hostile))] {
        assert_eq!(drawn.matches("␛[2J\u{fffd}\u{fffd}").count(), 3, "{drawn}");
    }
}

#[test]
fn any_span_is_drawn_at_its_line() {
    let text = "é\r\n\r\t日\u{200d}\n\n\0x\r";
    let offsets = || (0..text.len() + 2).chain([usize::MAX]);
    for span in offsets().flat_map(|start| offsets().map(move |end| Span { start, end })) {
        let message = Message::new(span, "oops");
        let place = format!("f:{}:", span.line_column(text).0);
        let rendered = message.render("f", text).to_string();
        assert!(rendered.contains(&place) && rendered.contains('^'), "{span:?}\n{rendered}");
        let drawn = by_miette(&*message.report("f", text));
        assert!(drawn.contains(&place) && drawn.contains("here"), "{span:?}\n{drawn}");
    }
}

#[test]
fn colours_are_off_until_asked_for_and_change_nothing_else() {
    let rendered = Message::new(0..1, "oops").render("f", "a");
    let (plain, colored) = (rendered.to_string(), rendered.colored(true).to_string());
    assert!(!plain.contains('\x1b') && colored.starts_with('\x1b'));
    let uncolored: String = colored.split('\x1b').skip(1).map(|styled| styled.split_once('m').unwrap().1).collect();
    assert_eq!(uncolored, plain);
}
