//! How `GRAMMAR` and the diagrams show lazy patterns, `unless`, `spanned!`, `skipped!()` and `embed!`.

descant::grammar! {
    parser Words;
    token ID = r"[a-z]+";

    pub file = item* note sum;
    item = #[unless("end" | ID "!")] ID ";" | "(" skipped!() spanned!(ID+ % ",") ")";
    note = r"<.*?>";
    sum = "=" embed!(Words::file()) | #[left(1)] spanned!(sum) "+" spanned!(sum);
}

#[test]
fn the_productions_are_as_written_but_for_what_matches_nothing() {
    let printed = Words::GRAMMAR.to_string();
    for production in [
        r#"item = #[unless("end" | ID "!")] ID ";""#,
        r#"item = "(" spanned!(ID+ % ",") ")""#,
        r#"note = r"<.*?>""#,
        r#"sum  = "=" embed!(Words::file())"#,
        r#"sum  = #[left(1)] spanned!(sum) "+" spanned!(sum)"#,
    ] {
        assert!(printed.contains(production), "{production} is not in\n{printed}");
    }
    assert!(Words::GRAMMAR.rule("item").unwrap().first().eq(["ID", r#""(""#]));
}

#[test]
fn a_diagram_shows_only_what_is_matched() {
    let boxes = |rule| {
        let image = Words::GRAMMAR.rule(rule).unwrap().railroad_svg();
        let labels = image.split("<text").skip(1).map(|rest| rest.split(['>', '<']).nth(1).unwrap().trim());
        Vec::from_iter(labels).join(" ").replace("&quot;", "'")
    };
    assert_eq!(boxes("item"), "ID ';' '(' ',' ID ')'");
    assert_eq!(boxes("note"), "r'&lt;.*?&gt;'");
    assert_eq!(boxes("sum"), "'=' embed!(Words::file()) sum '+' sum");
}
