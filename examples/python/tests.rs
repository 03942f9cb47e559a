//! The verdicts here are those of CPython 3.11, except where a test says otherwise.

use super::grammar::Python;

#[track_caller]
fn assert_verdicts(texts: &[&str], is_sound: bool) {
    for text in texts {
        let result = Python::file().parse(text);
        assert_eq!(result.is_ok(), is_sound, "{text:?}: {result:?}");
    }
}

#[test]
fn files_are_read_as_people_save_them() {
    let text = "if a:  # one\n\n    b = (1,\n2) + \\\n  3\n    if c:\n        '''d\n'''\n";
    let saved =
        [text.replace('\n', "\r\n"), text.replace('\n', "\r"), text.replace("    ", "\t"), format!("\u{feff}{text}")];
    assert_verdicts(&saved.each_ref().map(String::as_str), true);
    assert_verdicts(&[text, text.trim_end(), "", "# nothing"], true);
    assert_verdicts(&["if a:\n \\\nb", "if a:\n \x0c b\n c\n  \x0c d"], true);
}

#[test]
fn soft_keywords_are_names_too() {
    assert_verdicts(&["match = case = _", "match(x)", "match[x]: int", "match (x):\n case [_, *_] | A(_=1): _"], true);
    assert_verdicts(&["match x:\n pass", "match x:\n case 1 as _: pass", "match x:\n case 1 + 2: pass"], false);
}

#[test]
fn with_takes_a_group_or_a_tuple() {
    assert_verdicts(&["with (a as b, c,): pass", "with (a, b) as c: pass", "with (a).b, (yield): pass"], true);
    assert_verdicts(&["with (a as b) as c: pass", "with a as b,: pass"], false);
}

#[test]
fn only_targets_are_assigned_to() {
    assert_verdicts(&["a, [*b.c, ()] = f().d[0] = 1", "(a) += 1", "del (a, b[0]),", "for a, in b: pass"], true);
    assert_verdicts(
        &["f() = 1", "a = b + c = 1", "a, b += 1", "[a]: int", "del [*a]", "(*a) = 1", "(a.b := 1)"],
        false,
    );
}

#[test]
fn parameters_and_arguments_keep_their_order() {
    assert_verdicts(
        &["def f(a, b=1, /, c=2, *d: *T, e, **g,): pass", "lambda *, a: 0", "f(a, b=1, *c, **d, e=2)"],
        true,
    );
    assert_verdicts(&["def f(a=1, /, b): pass", "lambda *: 0", "f(a=1, b)", "f(**a, *b)", "f(a, b for b in c)"], false);
}

#[test]
fn literals_are_checked() {
    assert_verdicts(&["0x_f + 1_0.e-1j + 00", r"rb'\x' B'\u'", r"'\\x' f'\u00e9'", "größe"], true);
    assert_verdicts(&["01", "1__0", "b'é'", r"'\x4'", "'a' b'b'", "'''a'"], false);
}

#[test]
fn no_nul_stands_anywhere() {
    assert_verdicts(&["'\0'", "rb'\0'", "f'\\\0'", "a # \0", "\0"], false);
}

#[test]
fn names_are_those_of_unicode_14() {
    assert_verdicts(&["a\u{b7}b", "\u{870}"], true);
    assert_verdicts(&["a\u{200d}b", "a\u{30fb}b", "\u{11f04}", "a\u{11f04}"], false);
}

#[test]
fn nesting_goes_as_deep_as_in_cpython() {
    let blocks: String = (0..99).map(|level| format!("{:level$}if a:\n", "")).collect();
    for (opener, closer) in [("(", ")"), ("f(a=", ")"), ("{a: -", "}"), ("a[", "]")] {
        let errors =
            |depth| crate::parse(&format!("{blocks}{:99}{}a{}", "", opener.repeat(depth), closer.repeat(depth))).errors;
        assert_eq!(errors(200), []);
        assert_eq!(errors(5000)[0].kind(), descant::ErrorKind::TooDeep);
    }
}

#[test]
fn every_mistake_is_reported_once() {
    let text = "def f(a b):\n    pass\nclass C:\n    x = = 1\n    if y:\n\tz\n        z\n    f() = 2\nwhile x:\npass\n";
    let errors = Python::file().parse_recovering(text).errors;
    assert_eq!(Vec::from_iter(errors.iter().map(|error| error.line())), [1, 4, 6, 8, 10]);
    assert_eq!(errors[4].to_string(), r#"10:1: expected an indented line, found "pass""#);
}

/// CPython gives the other verdict on each of these.
#[test]
fn known_differences() {
    assert_verdicts(&["f'{a b}'", r"'\N{NO SUCH NAME}'", "with 1as x: pass", "a\\\n", "(a).b: int"], true);
    assert_verdicts(&["if a:\n if b:\n\t c"], false);
}
