use crate::run::{Outcome, assert_reads_files_as_saved, run, run_on_file};

fn sql(text: &str) -> Outcome {
    run_on_file("sql", text, "")
}

/// After `start`, each text prints as its partner, and the partner as itself.
#[track_caller]
fn assert_prints(start: &str, pairs: &[(&str, &str)]) {
    for (text, printed) in pairs {
        for input in [text, printed] {
            assert_eq!(sql(&format!("{start} {input}")).words(), format!("{start} {printed};"), "from {input}");
        }
    }
}

#[test]
fn the_sample_prints_a_clause_on_each_line() {
    let lines = [
        "SELECT b.*, count(*) AS loans",
        "FROM ((books AS b INNER JOIN copies AS c USING (isbn)) LEFT JOIN loans AS l ON (l.copy = c.id))",
        "WHERE (((b.year BETWEEN 1900 AND (1950 + 9)) AND (b.title NOT LIKE '100!%%' ESCAPE '!')) \
         OR (b.isbn NOT IN (SELECT isbn FROM withdrawn)))",
        "GROUP BY b.isbn",
        "ORDER BY loans DESC",
        "LIMIT 10",
        "OFFSET 20;",
    ];
    assert_eq!(run("sql", &["sql/sample.sql"], "").output().lines().collect::<Vec<_>>(), lines);
    run("sql", &[], "").assert_usage();
}

#[test]
fn keywords_have_any_case_and_names_keep_theirs() {
    let text = r#"SeLeCt distinct Selection, "order" "a""b", 'it''s', nUll /* a; b */ having True; select all 1;"#;
    let printed = r#"SELECT DISTINCT Selection, "order" AS "a""b", 'it''s', NULL HAVING TRUE; SELECT 1;"#;
    assert_eq!(sql(text).words(), printed);
    assert_eq!(sql("-- nothing").output(), "");
}

#[test]
fn the_third_token_tells_all_columns_from_one() {
    assert_prints("SELECT", &[("t . *, t.a * 2, *", "t.*, (t.a * 2), *")]);
}

#[test]
fn operators_group_by_tier_and_level() {
    assert_prints(
        "SELECT",
        &[
            ("a between b and c and d", "((a BETWEEN b AND c) AND d)"),
            ("not a not between -1 and 2 or b", "((NOT (a NOT BETWEEN (-1) AND 2)) OR b)"),
            ("a like b || c escape d and e", "((a LIKE (b || c) ESCAPE d) AND e)"),
            ("a or b not in (1, (2)) and c is not null", "(a OR ((b NOT IN (1, 2)) AND (c IS NOT NULL)))"),
            ("1 - 2 - 3 * 4 <= (5 + 6) * 7", "(((1 - 2) - (3 * 4)) <= ((5 + 6) * 7))"),
            ("1 - (2 - 3), - -4", "(1 - (2 - 3)), (-(-4))"),
            ("case a when 1 then f() else g(distinct b) end", "CASE a WHEN 1 THEN f() ELSE g(DISTINCT b) END"),
            ("exists (select 1) = (select 2 order by a)", "(EXISTS (SELECT 1) = (SELECT 2 ORDER BY a ASC))"),
        ],
    );
}

#[test]
fn joins_group_to_the_left() {
    assert_prints(
        "SELECT * FROM",
        &[
            ("a join b join c on x", "((a INNER JOIN b) INNER JOIN c ON x)"),
            ("a cross join b right join c on x, d", "((a CROSS JOIN b) RIGHT JOIN c ON x), d"),
            ("a full join (b join (select 1) c)", "(a FULL JOIN (b INNER JOIN (SELECT 1) AS c))"),
        ],
    );
}

#[test]
fn mistakes_are_located() {
    sql("select a,\nfrom t").assert_error("2:1", r#"expected an expression or "*", found "FROM""#);
    sql("select a from order").assert_error("1:15", "expected a table");
    sql("select a not null").assert_error("1:14", r#"expected "BETWEEN", "LIKE" or "IN""#);
    sql("select a between 1 or 2").assert_error("1:20", r#""AND""#);
    sql("select a < b < c").assert_error("1:14", r#"found "<""#);
    sql("select * from a cross join b on x").assert_error("1:30", r#"found "ON""#);
    sql("select 'open").assert_error("1:8", "unclosed string");
}

#[test]
fn a_million_terms_give_a_result_or_an_error() {
    const COUNT: usize = 1_000_000;
    for (start, link) in [("select 0", "+1"), ("select * from t", " join t")] {
        let chain = start.to_owned() + &link.repeat(COUNT);
        assert_eq!(sql(&chain).output().matches(')').count(), COUNT);
    }
    sql(&format!("select {}", "1+".repeat(COUNT))).assert_error("1:2000008", "expected an expression");
    for opener in ["(", "not ", "- ", "* from (select "] {
        let outcome = sql(&format!("select {}", opener.repeat(COUNT)));
        assert!(outcome.places().len() == 1 && outcome.stderr.contains("nested too deeply"), "{opener}");
    }
}

#[test]
fn files_are_read_as_saved() {
    assert_reads_files_as_saved("sql", "select café -- all\nfrom menu; -- done\n");
}
