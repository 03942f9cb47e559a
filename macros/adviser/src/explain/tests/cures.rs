//! Each kind of fix: what it says, and that the grammar compiles once that is done.

use super::{errors, help, only_error, suggestions};

#[track_caller]
fn check(rules: &str, expected: &str) {
    let error = only_error(rules);
    assert!(help(&error).contains(expected), "{error}");
    let results = suggestions::applied(rules, &error);
    assert!(results.iter().any(|mended| errors(mended).is_empty()), "{error}\n{results:#?}");
}

#[track_caller]
fn check_words(rules: &str, expected: &str) {
    let error = only_error(rules);
    assert!(help(&error).contains(expected), "{error}");
}

#[test]
fn a_duplicate_is_removed() {
    check(r#"pub s = "a" ID | INT | "a" ID;"#, r#"twice: remove one `"a" ID`"#);
    check_words("pub s = either<ID, ID>; either<A, B> = A | B;", "with these arguments, `A` and `B` are the same");
}

#[test]
fn only_one_branch_stays_empty() {
    check(r#"pub s = ID* | ();"#, "remove `()`");
    check(r#"pub s = ID* | INT? | "a"* % ",";"#, r#"`INT?` with `INT`, and replace `"a"* % ","` with `"a"+ % ","`"#);
    check(r#"pub s = ID* | t; t = INT?;"#, "replace `ID*` with `ID+`");
    check(r#"pub s = t? ";"; t = INT*;"#, "replace `t?` with `t`");
    check(r#"pub s = (ID?)* % ",";"#, r#"with `(ID?)+ % ","`"#);
    check_words(r#"pub s = ID* | ID? "a"?;"#, "they will still conflict on ID");
    check_words("pub s = t | u; t = ID?; u = INT?;", "all but one of `t` and `u`");
}

#[test]
fn a_common_start_is_written_once() {
    check(r#"pub s = "a" ID "c" | "a" ID "d";"#, r#"`"a" ID ("c" | "d")`"#);
    check(r#"pub s = ID | ID "(" ")";"#, r#"`ID ("(" ")")?`"#);
    check(r#"pub s = "a" "b" ID | "a" "e" | "a" "b" INT | "a";"#, r#"`"a" ("b" (ID | INT) | "e")?`"#);
    check(r#"pub s = ("a" ID | "a" INT)+;"#, r#"`"a" (ID | INT)`"#);
    check_words(r#"pub s = two<ID> two<INT>; two<T> = T "=" | T ":";"#, r#"`T ("=" | ":")`"#);
    check(r#"pub e = #[left(1)] e "is" e | #[left(1)] e "is" "not" e | INT;"#, r#"`#[left(1)] e "is" "not"? e`"#);
    check(r#"pub e = #[postfix(1)] e "." ID | #[postfix(1)] e "." INT | INT;"#, r#"`#[postfix(1)] e "." (ID | INT)`"#);
}

#[test]
fn fixes_are_tried_under_every_kind_of_header() {
    check_words(r#"#[input(bytes)] parser G; pub s = b"\xFF" "a" | b"\xFF" r"\x80";"#, r#"`b"\xff" ("a" | r"\x80")`"#);
    check(r#"#[ignore_case] parser G; pub s = "a" "b" | "a" "c"i;"#, r#"`"a" ("b" | "c"i)`"#);
    check(r#"#[contextual] parser G; pub s = t | u; t = "a"+ "b"; u = "a"+ "c";"#, r#"`#[peek("a"+ "b")] t`"#);
    check_words(r#"#[input(bytes)] parser G; pub s = r"[\x80-\x90]" | r"[\x80-\xFF]";"#, "#[priority(1)]");
}

#[test]
fn suggestions_leave_out_bindings_and_blocks() {
    check_words(r#"pub s: u8 = "a" x:ID { 1 } | "a" { f(); } _:INT { 2 };"#, r#"`"a" (ID | INT)`"#);
}

#[test]
fn a_trailing_separator_becomes_a_list() {
    check(r#"pub s = "[" ID+ % "," ","? "]";"#, r#"with `ID+ %% ","`"#);
    // `%%` would lose `[,]`.
    check(r#"pub s = "[" ID* % "," ","? "]";"#, "`#[lookahead(2)]`");
    check(r#"pub s = ID ("," ID)* ","?;"#, r#"with `ID+ %% ","`"#);
    check(r#"pub s = ID "=" INT ("," ID "=" INT)* ","?;"#, r#"with `(ID "=" INT)+ %% ","`"#);
    check(r#"pub s = (ID ",")* ID?;"#, r#"with `ID* %% ","`"#);
    check(r#"pub s = INT ("," ID)* ","?;"#, "`#[lookahead(2)]`");
    check(r#"pub s = (ID ",")* ID;"#, r#"with `ID+ % ","`"#);
    check(r#"pub s = "[" t ","? "]"; t = ID+ % ",";"#, r#"with `ID+ %% ","`, and remove `","?` from `s`"#);
    check(r#"pub s = list<ID> ";" list<INT>; list<T> = T+ % "," ","?;"#, r#"with `T+ %% ","`"#);
}

#[test]
fn later_tokens_decide() {
    for (rules, count, rule) in [
        (r#"pub s = set | call; set = ID "=" INT; call = ID ("(" | "." ID);"#, 2, "s"),
        (r#"pub s = t | u; t = ID ":" INT; u = ID ":" ID;"#, 3, "s"),
        (r#"pub s = t | u; t = ID; u = ID ("a" | "b");"#, 2, "s"),
        (r#"pub s = t | u | v; t = ID "a"; u = ID "b"; v = ID "c";"#, 2, "s"),
        (r#"pub s = path "." "*"; path = ID ("." ID)*;"#, 2, "path"),
        (r#"pub s = path "." "*"; path = ID+ % ".";"#, 2, "path"),
        (r#"pub s = ID* ID | INT;"#, 2, "s"),
        (r#"pub s = e "!" "="; e = #[postfix(1)] e "!" "!" | INT;"#, 2, "e"),
        (r#"pub s = opt<ID> ID ";" opt<INT> INT; opt<T> = (T "=")?;"#, 2, "opt"),
        (r#"pub s = #[prefer] t | u; t = ID "a"; u = ID "b";"#, 2, "s"),
        (r#"pub s = t | u; t = ID "a" | INT "b"; u = ID ("c" | "d" | "e" | "f");"#, 2, "s"),
        (r#"pub s = t | u; t = ID ID ID "a"; u = ID ID ID "b";"#, 4, "s"),
        (r#"pub s = t | u; t = INT r"x+"; u = INT r"y+";"#, 2, "s"),
        (r#"pub s = t ID ID ID "a" | "b" t; t = ID*;"#, 4, "t"),
    ] {
        check(rules, &format!("put `#[lookahead({count})]` on `{rule}`"));
    }
}

#[test]
fn too_little_lookahead_shows_the_shared_tokens() {
    let error = only_error(r#"#[lookahead(2)] pub s = t | u; t = ID ":" INT; u = ID ":" ID;"#);
    assert!(error.contains(r#"`#[lookahead(2)]` is not enough: both can go on with ID ":""#), "{error}");
    assert!(help(&error).contains("put `#[lookahead(3)]` on `s`, in place of"), "{error}");
}

#[test]
fn a_peek_decides_where_no_number_of_tokens_does() {
    check(r#"pub s = t | u; t = path "=" ID; u = path "!"; path = ID+;"#, r#"`#[peek(path "=")] t`"#);
    check(r#"pub s = "a" t | "a" u; t = ID+ "b" INT; u = ID+ "c";"#, r#"`#[peek("a" ID+ "b")] "a" t`"#);
    check(r#"pub s = t | u; t = ID+; u = ID+ "!" INT;"#, r#"`#[peek(ID+ "!")] u`"#);
    check(r#"pub s = t | u | v; t = ID+ "a"; u = ID+ "b"; v = ID+ "c";"#, r#"t` and `#[peek(ID+ "b")] u`"#);
    check(r#"pub s = ("d"+ "e")* "d"* "f";"#, r#"`(#[peek("d"+ "e")] "d"+ "e")*`"#);
    let with_argument =
        r#"pub s = t[true] | u; t[b: bool] = ID+ "=" v[b]; u = ID+ "!"; v[c: bool] = #[when(c)] INT | ID;"#;
    check(with_argument, r#"`#[peek(ID+ "=")] t[true]`"#);
    check(r#"pub s = #[prefer] t | u; t = ID+ "a"; u = ID+ "b";"#, r#"replace the guard with `#[peek(ID+ "a")]`"#);
    let arrow = r#"pub e = arrow | "(" e+ % "," ")" | INT | name; name = ID; arrow = params "=>" e; params = "(" ID* % "," ")";"#;
    check(arrow, r#"`#[peek(params "=>")] arrow`"#);
}

#[test]
fn no_cure_is_claimed_where_none_works() {
    let no_cure = "no `lookahead` decides this, and no `peek` was found";
    check_words(r#"pub s = t | u; t = ID+ "a"?; u = ID+ "a"*;"#, no_cure);
    // The tokens that would decide match the same text.
    check_words(r#"pub s = t | u; t = INT ID; u = INT r"[a-f]+";"#, "no `peek` was found");
    // A peek would read each run of names again from each of its names.
    check_words(r#"pub s = (t | u)*; t = ID+ "="; u = ID;"#, no_cure);
    // A peek has no bindings for the `when`.
    check_words(r#"pub s = t "=" | u "!"; t = a:ID (#[when(f(a))] ID)+; u = b:ID (#[when(f(b))] ID)+;"#, no_cure);
    check_words(r#"pub s = t | u; t = path "=" ID?; u = path "=" INT?; path = ID+;"#, "parse `path` once");
    check_words(r#"pub s = "a" t | "a" u; t = ID+; u = ID+ "c"?;"#, r#"common start `"a"` once"#);
}

#[test]
fn an_ambiguity_gets_a_peek_where_a_prefer_would_lose_inputs() {
    check(r#"pub s = "[" item+ "]"; item = m ("-" m)?; m = ID | "-";"#, r#"`(#[peek("-" m)] "-" m)?`, so that"#);
    check(
        r#"pub e = ID ("=>" body)? | "{" ID* "}"; body = "{" "return"? "}" | e;"#,
        r#"`#[peek("{" "return"? "}")] "{" "return"? "}"`, so that"#,
    );
    check(
        r#"pub e = ID ("=>" body)? | "{" "}"; body = "{" e* % "," "}" | e;"#,
        r#""{" always starts this alternative"#,
    );
}

#[test]
fn a_peek_is_not_offered_over_a_count_that_needs_a_binding() {
    let error = only_error(r#"pub s = t | n:INT "a"*[n.len()] "="; t = INT "a"* "!";"#);
    assert!(!help(&error).contains("n.len()"), "{error}");
    let error = only_error(r#"#[contextual] parser G; token N = r"[0-9]+"; pub s = (n:N ":" take!(f(n)))* r"0+" ":";"#);
    assert!(help(&error).contains(r#"#[peek(N ":")]"#), "{error}");
}

#[test]
fn a_peek_is_not_offered_for_a_pattern_that_is_never_the_longest() {
    let tokens = r#"#[contextual] parser G; token N = r"[0-9]+"; token ANY = r"[0-9a-z-]+";"#;
    check_words(&format!(r#"{tokens} pub s = N "-" N? | ANY;"#), "no `peek` or `priority` was found");
}

#[test]
fn a_dangling_or_greedy_item_is_preferred() {
    check(
        r#"pub s = "if" ID s ("else" s)? | INT;"#,
        r#"`(#[prefer] "else" s)?`, so that "else" always belongs to the innermost `s`"#,
    );
    check(r#"pub s = "if" ID s t | INT; t = "else" s | ();"#, r#"`#[prefer] "else" s`"#);
    check(r#"pub s = "if" ID s | "if" ID s "else" s | INT;"#, r#"`"if" ID s (#[prefer] "else" s)?`"#);
    check(r#"pub s = t*; t = "-"? ID+;"#, "`#[prefer] ID+`, so that it takes as much as it can");
    check(r#"pub s = e*; e = #[left(1)] e "-" e | #[prefix(2)] "-" e | INT;"#, r#"`#[prefer] #[left(1)] e "-" e`"#);
}

#[test]
fn an_open_end_gets_a_level() {
    check(r#"pub e = #[left(1)] e "+" e | #[left(2)] e "*" e | "fn" ID e | INT;"#, r#"`#[prefix(0)] "fn" ID e`"#);
    check_words(r#"pub e = #[left(1)] e "+" e | #[left(2)] e "*" e | f | INT; f = "fn" ID e;"#, "mark every infix");
}

#[test]
fn prefer_is_not_offered_where_the_token_must_follow() {
    check_words(r#"pub s = t ID*[9] "a" | "b" t; t = ID*;"#, "closing token");
}

#[test]
fn prefer_names_an_input_that_it_would_lose() {
    let rules = r#"pub s = t* | "x" t ID "y"; t = ID+;"#;
    check(rules, r#"never ends it; that refuses inputs such as "x" ID ID "y""#);
    assert!(!only_error(r#"pub s = t*; t = ID+;"#).contains("refuses"));
}

#[test]
fn left_recursion_becomes_a_repetition() {
    check(r#"pub s = "go" args "end"; args = args "arg" | ();"#, r#"`"arg"*`"#);
    check(r#"pub s = s ID | ID;"#, "`ID+`");
    check(r#"pub s = s "," ID | ID;"#, r#"`ID+ % ","`"#);
    check(r#"pub s = (s ",")? ID;"#, r#"`ID+ % ","`"#);
    check(r#"pub s = s "+" t | s "-" t | t | ID; t = INT;"#, r#"`(t | ID) ("+" t | "-" t)*`"#);
    check(r#"pub s = list<ID> ";" list<INT>; list<T> = list<T> T | T;"#, "`T+`");
    check(r#"pub t = s; var = ID | s "." ID; s = var | call; call = s "(" ")";"#, "define `s`");
    check(r#"pub s = s | ID;"#, "define `s` as `ID`");
    check(r#"pub s = var | call; var = ID | s "." ID; call = s "(" ")";"#, r#"`ID ("." ID | "(" ")")*`"#);
}

#[test]
fn left_recursion_becomes_operators() {
    check(r#"pub e = e "+" e | INT;"#, r#"`#[left(1)] e "+" e | INT`"#);
    check(
        r#"pub e = "-" e | e "!" | e "+" e | e "*" e | INT;"#,
        "| #[prefix(3)] \"-\" e\n        | #[postfix(4)] e \"!\"",
    );
    check(r#"pub e = #[left(4)] e "+" e | e "*" e | INT;"#, r#"#[left(5)] e "*" e"#);
    check(r#"pub e = sum | INT; sum = e "+" e;"#, r#"#[left(1)] e "+" e"#);
}

#[test]
fn an_empty_loop_loses_a_suffix() {
    check_words(r#"pub s = many<(ID?)> ";" many<INT>; many<T> = T*;"#, "make `ID?` take at least one token");
    check("pub s = (ID?)+;", "`ID*`");
    check("pub s = (ID? INT*)*;", "`(ID | INT)*`");
}

#[test]
fn patterns_are_mended() {
    for pattern in [r#"r"[0-9]*""#, r#"r"a*b*""#, r#"r"[*]?""#, r##"r#""*"#"##] {
        let grammar = |pattern: &str| format!("parser G; token T = {pattern}; pub s = T;");
        let error = only_error(&grammar(pattern));
        let mended = help(&error).rsplit('`').nth(1).unwrap();
        assert_eq!(errors(&grammar(mended)), [""; 0], "{error}");
    }
}
