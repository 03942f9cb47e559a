//! Messages and completions leave out what a false `when` guards, even one that the next token does not lead to.

use descant::grammar;

grammar! {
    #[tree]
    #[allow(shadowed)]
    parser Options;
    skip " ";
    token INT = r"[0-9]+";

    pub options =
        mut a:{ None } mut b:{ None }
        ( #[when(a.is_none())] "retries" n:INT { a = Some(n); }
        | #[when(b.is_none())] "timeout" n:INT { b = Some(n); }
        | "quiet"
        )*
        ";";
    pub sized[is_big: bool] = #[when(is_big)] "big" | #[when(next!().len() > 9)] "any" | "small";
}

#[test]
fn a_message_leaves_out_every_refused_token_and_expected_keeps_them() {
    let text = "retries 1 timeout 2 timeout 3;";
    let error = Options::options().parse(text).unwrap_err();
    assert_eq!(error.message().to_string(), r#""timeout" is not allowed here; expected "quiet" or ";""#);
    assert!(error.expected().eq([r#""retries""#, r#""timeout""#, r#""quiet""#, r#"";""#]));

    let error = Options::options().parse("timeout 2 timeout 3;").unwrap_err();
    assert!(error.to_string().ends_with(r#"expected "retries", "quiet" or ";""#));
}

#[test]
fn completion_leaves_them_out() {
    let literals = |text: &str| Options::options().complete(text, text.len()).literals().collect::<Vec<_>>();
    assert_eq!(literals(""), ["retries", "timeout", "quiet", ";"]);
    assert_eq!(literals("retries 1 "), ["timeout", "quiet", ";"]);
    assert_eq!(literals("retries 1 timeout 2 "), ["quiet", ";"]);
    assert_eq!(literals("retries 1 timeout 2 re"), [""; 0]);
}

#[test]
fn a_guard_that_reads_the_next_token_is_not_asked_without_it() {
    assert!(Options::sized(false).complete("", 0).literals().eq(["any", "small"]));
}
