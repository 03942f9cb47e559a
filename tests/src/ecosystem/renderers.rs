//! A parser's errors through `annotate-snippets` and `miette`.

use descant::Message;
use miette::{JSONReportHandler, NamedSource, Report};

use super::excerpts::by_miette;

descant::grammar! {
    parser Settings;
    skip r"\s+";
    token NAME = r"[a-z]+";
    token BYTE: u8 = r"[0-9]+";

    pub settings = setting*;
    #[recover(())]
    setting = NAME "=" BYTE ";";
}

const TWO_MISTAKES: &str = "a = 1;\nb 2;\n\n\n\n\n\n\n\nc = 300;\n";

#[test]
fn all_recovered_errors_are_rendered_in_one_call() {
    let rendered = Settings::settings().parse_recovering(TWO_MISTAKES).render("app.conf", TWO_MISTAKES);
    let expected = r#"error: expected "=", found `2`
 --> app.conf:2:3
  |
2 | b 2;
  |   ^

error: number too large to fit in target type
  --> app.conf:10:5
   |
10 | c = 300;
   |     ^^^"#;
    assert_eq!(rendered.to_string(), expected);
}

#[test]
fn sound_input_renders_as_nothing() {
    let recovered = Settings::settings().parse_recovering("a = 1;");
    assert_eq!(recovered.render("app.conf", "a = 1;").to_string(), "");
    assert!(recovered.reports("app.conf", "a = 1;").is_empty());
}

#[test]
fn miette_gets_a_report_for_each_recovered_error() {
    let reports = Settings::settings().parse_recovering(TWO_MISTAKES).reports("app.conf", TWO_MISTAKES);
    let [first, second] = &reports[..] else { panic!("{reports:?}") };
    let expected = r#"  x expected "=", found `2`
   ,-[app.conf:2:3]
 2 | b 2;
   :   |
   :   `-- here
   `----
"#;
    assert_eq!(by_miette(&**first), expected);
    assert!(by_miette(&**second).contains("[app.conf:10:5]"));
}

#[test]
fn miettes_json_has_the_offsets_of_the_whole_text() {
    descant::grammar! {
        parser Lists;
        skip r"[\s\x00]+";
        pub list = "[" r"[a-zé]+"* "]";
    }
    let json = |text: &str, error: descant::Error| {
        let mut json = String::new();
        JSONReportHandler::new().render_report(&mut json, &*error.report("f", text)).unwrap();
        assert!(json.contains(r#""filename": "f""#), "{json}");
        json
    };
    let label = |words, offset, length| format!(r#""{words}","span": {{"offset": {offset},"length": {length}}}"#);

    let long_line = "é ".repeat(100);
    for before in ["", "\0\0", "\n\n  "] {
        for between in ["", "a\r\n\r\nb ", "a\n", &long_line] {
            let text = format!("{before}[{between}42]");
            let json = json(&text, Lists::list().parse(&text).unwrap_err());
            assert!(json.contains(&label("here", text.find('4').unwrap(), 2)), "{text:?}: {json}");
            assert!(json.contains(&label("this is still open", before.len(), 1)), "{text:?}: {json}");
        }
    }
    let json = json("\n[a\r\n", Lists::list().parse("\n[a\r\n").unwrap_err());
    assert!(json.contains(&label("here", 5, 0)) && json.contains(&label("this is never closed", 1, 1)), "{json}");
}

#[test]
fn errors_and_messages_are_diagnostics() {
    let error = Settings::settings().parse("b 2;").unwrap_err();
    for report in [Report::new(Message::from(&error)), Report::new(error)] {
        let drawn = by_miette(&*report.with_source_code(NamedSource::new("app.conf", "b 2;")));
        assert!(drawn.contains("[app.conf:1:3]\n 1 | b 2;\n   :   |\n"), "{drawn}");
    }
}

#[test]
fn errors_of_your_own_lexer_find_their_line_in_the_text() {
    descant::grammar! {
        #[input(tokens(char))]
        parser Pair;
        token "(" = '(';
        token ")" = ')';
        pub pair = "(" ")";
    }
    let error = Pair::pair().parse([(Ok::<_, ()>('('), 0..1), (Ok('('), 3..4)]).unwrap_err();
    let picture = " --> f:2:2\n  |\n1 | (\n  | - this is still open\n  |\n2 |  (\n  |  ^";
    assert!(error.render("f", "(\n (").to_string().ends_with(picture));
}
