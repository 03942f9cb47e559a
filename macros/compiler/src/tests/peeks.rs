//! Peeks over rules: their recognizers, and which of them are linear.

use descant_frontend::resolve::{Grammar, NodeKind, Role, Value};

use super::{errors, with_resolved};

const TOKENS: &str = r#"parser G; skip " "; token ID = r"[a-z]+"; token N = r"[0-9]+";"#;

fn roles<'g>(grammar: &'g Grammar<'_>) -> Vec<(&'g str, Role, usize)> {
    grammar.rules.values().map(|rule| (rule.name.as_str(), rule.role, rule.parameters.len())).collect()
}

#[test]
fn a_row_of_tokens_needs_no_recognizer() {
    let rules = r#"#[contextual] token "to"; pub s = g<("=" | ":")>; g<T> = #[peek(ID (T | $) "to")] ID T "to" | ID;"#;
    with_resolved(&format!("{TOKENS} {rules}"), |grammar| {
        let guards = Vec::from_iter(grammar.nodes.values().flat_map(|node| node.kind.guards()));
        assert_eq!(Vec::from_iter(guards[0].peek.iter().map(|tokens| tokens.len())), [1, 3, 1]);
        assert_eq!(grammar.parser_rules().count(), grammar.rules.len());
    });
}

#[test]
fn recognizers_come_last_and_have_no_code() {
    let rules = r#"pub s: u8 = #[peek(pair "=")] pair "=" { 1 } | "(" { 2 };
        #[recover(0)] pub pair: u8 = "(" a:s { a; } b:s ")" { b };"#;
    with_resolved(&format!("{TOKENS} {rules}"), |grammar| {
        let (parser, copy) = (Role::Parser, Role::Recognizer);
        let peek = (r#"peek(pair "=")"#, Role::Peek, 0);
        assert_eq!(roles(grammar), [("s", parser, 0), ("pair", parser, 0), peek, ("pair", copy, 0), ("s", copy, 0)]);
        for rule in grammar.rules.values().skip(2) {
            assert!(!rule.is_entry() && rule.recover().is_none());
            for node in rule.nodes().map(|node| &grammar.nodes[node]) {
                assert!(node.value == Value::Unused && !node.kind.is_action());
                assert!(!matches!(node.kind, NodeKind::Call(callee, _) if grammar.rules[callee].role == parser));
            }
        }
    });
}

#[test]
fn a_recognizer_keeps_only_the_parameters_on_which_a_count_depends() {
    let rules = r#"pub s[n: usize] = #[peek(plain[n] run[n + 1] ";")] "a" "a" | "a";
        plain[depth: usize] = "a" { drop(depth); };
        run[n: usize] = "a"*[n];"#;
    with_resolved(&format!("{TOKENS} {rules}"), |grammar| {
        let peek = (r#"peek(plain[n] run[n + 1] ";")"#, Role::Peek, 1);
        assert_eq!(roles(grammar)[3..], [peek, ("plain", Role::Recognizer, 0), ("run", Role::Recognizer, 1)]);
    });
}

/// Expressions with a rule for each of many levels, as in Python's or C's grammar.
fn layered_expressions(atoms: &str) -> String {
    let levels = (0..14).map(|level| format!(r#"e{level} = e{0} (("+{level}" | "-{level}") e{0})*;"#, level + 1));
    let suffixes = r#"("." ID | "(" expr* % "," ")" | "[" expr "]")*"#;
    format!(r#"expr = e0; {} e14 = atom {suffixes}; atom = ID | N | {atoms};"#, String::from_iter(levels))
}

#[test]
fn linear_peeks_are_accepted() {
    let arrows = r#"#[peek(params "=>")] params "=>" "{" block "}" | "(" expr ")""#;
    let params = r#"params = "(" (ID ("=" expr)?)* % "," ")";"#;
    let expressions = layered_expressions(r#""(" expr ")" | "{" block "}""#);
    for rules in [
        format!(r#"pub block = (expr ";")*; {params} {}"#, layered_expressions(arrows)),
        format!(r#"pub block = ((#[peek(targets "=")] targets "=")* expr ";")*; targets = e14+ % ","; {expressions}"#),
        format!(
            r#"pub block = s*; s = #[peek(expr "=")] expr "=" expr ";" | expr ";" | "if" expr ":" s; {expressions}"#
        ),
        // Only the stack tells the `:` of a condition from the one before a statement.
        format!(
            r#"pub block = s*; s = #[peek(expr "=")] expr "=" expr ";" | expr ";" | "if" expr ":" s; {}"#,
            expressions.replace("expr = e0;", r#"expr = e0 ("?" expr ":" expr)? | "lambda" ID* % "," ":" expr;"#)
        ),
        // A bracket at the end of a peek needs no partner.
        format!(
            r#"pub block = ((#[peek(targets "=")] targets "=")* expr ";")*; targets = target+ % ",";
            target = #[peek(atom ("." | "(" | "["))] atom (("(" expr ")")* ("." ID | "[" expr "]"))+
                | ID | "(" targets ")";
            {}"#,
            expressions.replace("expr = e0;", r#"expr = e0 ("?" expr ":" expr)? | "lambda" ID* % "," ":" expr;"#)
        ),
        // Each `<` nests, so the depth limit ends the peek.
        r#"pub list = e+ % ","; e = #[left(1)] e ("<" | ">") e | ID (#[peek(types "(")] types "(" list ")")?;
            types = "<" (ID types?)+ % "," ">";"#
            .to_owned(),
        // The loop that asks the peek again is inside the peek's own items.
        r#"pub e = #[left(1)] e "+" e | ID | #[peek("if" e "then")] "if" e "then" ID | "if" e "do" "!" "then";"#
            .to_owned(),
        // `prefer` leaves no `-` to start the next statement.
        r#"pub block = (#[peek(e "=")] e "=" e | e)*; e = "-"? ID #[prefer] ("-" ID)*;"#.to_owned(),
        r#"pub s = (#[peek(ID*[..=8] ";")] ID+ ";" | ID)*;"#.to_owned(),
        r#"pub s = (#[peek("a" ID* ";")] "a" ID* ";" | "a" | ID)*;"#.to_owned(),
        r#"pub s = #[peek(ID* ";")] ID+ ";" | ID+;"#.to_owned(),
        r#"pub s = #[peek("a" (#[peek("k" $)] "k")* $)] "a" "k"? | "a" "k" "k";"#.to_owned(),
        r#"pub s = item ";" s | (); item = #[peek(names "=")] names "=" N | names; names = ID names?;"#.to_owned(),
    ] {
        assert_eq!(errors(&format!("{TOKENS} {rules}")), [""; 0], "{rules}");
    }
}

#[test]
fn an_empty_branch_at_the_end_of_a_peek_is_still_tried() {
    let rules = r#"pub s = #[peek(line)] "a" "b"? | "a" "c"; line = "a" ("b" | #[peek($)] ());"#;
    with_resolved(&format!("{TOKENS} {rules}"), |grammar| {
        let analysis = descant_analyser::analysis::analyse(grammar);
        let decision = analysis.decisions.values().flatten().last().unwrap();
        assert!(grammar.rule_of(decision.node).role == Role::Recognizer);
        assert!(decision.branches[1].tried_on().contains(descant_frontend::resolve::END));
    });
}

/// The expansion of `source`, which must have no error.
fn expansion(source: &str) -> String {
    let code = crate::compile(source.parse().unwrap()).to_string();
    assert!(!code.contains("compile_error"), "{code}");
    code
}

#[test]
fn three_hundred_rules_may_peek() {
    let rules = (0..300).map(|index| format!(r#"r{index} = #[peek(e "=")] e "=" e ";" | e ";";"#));
    let uses = Vec::from_iter((0..300).map(|index| format!(r#""k{index}" r{index}"#))).join(" | ");
    let e = r#"#[contextual] token "+"; e = (ID | "(" e ")") ("+" ID)*;"#;
    assert!(
        !expansion(&format!("{TOKENS} pub s = (N | {uses})*; {e} {}", String::from_iter(rules))).contains("deprecated")
    );
}

#[test]
fn a_search_that_runs_out_gives_a_warning() {
    let rules = r#"pub s = #[peek(table "=")] table "=" | table "=="; table = ("a"*[200])*[200];"#;
    assert!(expansion(&format!("#[contextual] parser G; {rules}")).contains("too intricate to follow"));
    assert!(!expansion(&format!("parser G; {rules}")).contains("deprecated"));
    let tokens = r#"parser G; token RUN = r"(a{1500})*b"; pub s = ("a" | RUN)*;"#;
    assert!(crate::compile(tokens.parse().unwrap()).to_string().contains("to read in linear time"));
}

/// The plan for `source`, as text.
fn plan(source: &str) -> String {
    with_resolved(source, |grammar| {
        let (analysis, lexer) =
            (descant_analyser::analysis::analyse(grammar), descant_analyser::lexer::build(grammar).ok().unwrap());
        descant_planner::plan(grammar, &analysis, &lexer).display(grammar).to_string()
    })
}

#[test]
fn the_plan_of_a_list() {
    let wanted = r#"
Parser list
  "[": look 5, then {N "[" "]"}
  N: then {"," "]"}
  list: Descent, then {"," "]"}
  (N | list): look 4
  (N | list): Alternatives by look 3
    {N} -> 0
    {"["} -> 1
  ",": then {N "["}
  (N | list)* % ",": Enter by look 1
    {N "["} -> 0
    not {} -> 1
  (N | list)* % ",": Again by look 2
    {","} -> 0
    not {} -> 1
  "]": look 0, then the caller's
"#;
    assert_eq!(plan(r#"parser G; token N = r"[0-9]+"; pub list = "[" (N | list)* % "," "]";"#), wanted[1..]);
}

#[test]
fn the_plan_of_a_row_has_its_rivals_as_constants() {
    let wanted = r#"
Parser s
  "a": then {"="}
  "=": look 3, then the caller's
  "a": then {"=="}
  "==": look 2, then the caller's
  s: Alternatives by look 1
    {"a"} if (of {"=" "=="}: {"="} -> 1, else 0) -> 0
    {"a"} -> 1
"#;
    assert_eq!(plan(r#"#[contextual] parser G; pub s = #[peek("a" "=")] "a" "=" | "a" "==";"#), wanted[1..]);
}

#[test]
fn the_plan_of_a_peek_over_rules_has_cuts() {
    let wanted = r#"
cut 1: {"a"}, {"a"} -> 2
cut 2: {"a" "=" "=="}, {"a"} -> 3
cut 3: {"a" "="}, {"a"} -> 3
"#;
    let plan = plan(r#"#[contextual] parser G; pub s = #[peek("a"+ "=")] "a"+ "=" | "a" "==";"#);
    assert!(plan.contains(r#"{"a"} if its peek holds from cut 1 -> 0"#) && plan.ends_with(wanted), "{plan}");
}

#[test]
fn a_chain_of_rules_that_recover_and_record_lists_only_direct_calls() {
    let rules = (0..1000).map(|index| format!(r#"#[recover] r{index} = #[prefer] "k"? r{};"#, index + 1));
    let rules = String::from_iter(rules).replace("= #", "= () #");
    with_resolved(&format!(r#"#[tree] parser G; pub s = r0; {rules} r1000 = "z";"#), |grammar| {
        let (analysis, lexer) =
            (descant_analyser::analysis::analyse(grammar), descant_analyser::lexer::build(grammar).ok().unwrap());
        let tree = descant_planner::plan(grammar, &analysis, &lexer).tree.unwrap();
        assert!(tree.sites.iter().all(|site| site.rules.len() <= 1));
    });
}
