//! The core of SQL's `SELECT`. Every keyword is reserved, so a column called `order` needs its double quotes.

use super::tree::{
    Arguments, Case, Column, Constraint, Direction, Expr, Join, JoinKind, Predicate, Query, Table, Test,
};

descant::grammar! {
    /// Reads queries, with their keywords in any case.
    #[ignore_case]
    pub parser Sql;

    skip r"\s+";
    skip r"--[^\r\n]*";
    skip r"(?s)/\*.*?\*/";
    #[label("a name")]
    token NAME = r#"[\p{Alphabetic}_][\p{Alphabetic}_0-9]*|"([^"]|"")+""#;
    #[label("a number")]
    token NUMBER = r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?";
    #[label("a string")]
    token STRING = r"'([^']|'')*'";

    pub script: Vec<Query<'input>> = query* %% ";";

    query: Query<'input> =
        "SELECT" distinct:distinct columns:column+ % ","
        from:("FROM" table+ % "," | { Vec::new() })
        filter:("WHERE" expr)?
        groups:("GROUP" "BY" expr+ % "," | { Vec::new() })
        having:("HAVING" expr)?
        order:("ORDER" "BY" (expr direction)+ % "," | { Vec::new() })
        limit:("LIMIT" value)?
        offset:("OFFSET" value)?
        { Query { distinct, columns, from, filter, groups, having, order, limit, offset } };

    distinct: bool = "DISTINCT" { true } | "ALL"? { false };

    direction: Direction = "ASC"? { Direction::Ascending } | "DESC" { Direction::Descending };

    column: Column<'input> =
        | "*"                                      { Column::All }
        // `t.*` and the expression `t.price` differ only in their third token.
        | #[peek(NAME "." "*")] table:NAME "." "*" { Column::AllOf(table) }
        | expr:expr alias:alias?                   { Column::Expr(expr, alias) };

    alias: &'input str = "AS"? NAME;

    // A constraint may follow a join's right side, so a join is a postfix operator and not an infix one. That side is
    // the tighter rule `source`: a `table` there would take all later joins for itself.
    table: Table<'input> =
        | #[postfix(1)] left:table kind:join_kind "JOIN" right:source constraint:constraint?
            { left.join(Join { kind, right, constraint }) }
        | #[postfix(1)] left:table "CROSS" "JOIN" right:source
            { left.join(Join { kind: JoinKind::Cross, right, constraint: None }) }
        | source;

    #[label("a table")]
    source: Table<'input> =
        | path:NAME+ % "." alias:alias?                          { Table::Named(path, alias) }
        | #[peek("(" "SELECT")] "(" query:query ")" alias:alias? { Table::Subquery(Box::new(query), alias) }
        | "(" table ")";

    join_kind: JoinKind =
        | "INNER"?         { JoinKind::Inner }
        | "LEFT" "OUTER"?  { JoinKind::Left }
        | "RIGHT" "OUTER"? { JoinKind::Right }
        | "FULL" "OUTER"?  { JoinKind::Full };

    constraint: Constraint<'input> =
        | "ON" condition:expr               { Constraint::On(condition) }
        | "USING" "(" names:NAME+ % "," ")" { Constraint::Using(names) };

    // Expressions have two tiers. The bounds of `x BETWEEN 1 AND 2` are from the tighter one, `value`, which has no
    // `AND` of its own to confuse with this one.
    #[label("an expression")]
    expr: Expr<'input> =
        | #[left(1)]   a:expr "OR" b:expr  { a.then("OR", b) }
        | #[left(2)]   a:expr "AND" b:expr { a.then("AND", b) }
        | #[prefix(3)] "NOT" a:expr        { Expr::Not(Box::new(a)) }
        | subject:value test:test? {
            match test {
                Some((negated, predicate)) => Expr::Test(Box::new(Test { subject, negated, predicate })),
                None => subject,
            }
        };

    // Three tests can start with `NOT`, so it is read once, before the choice among them.
    test: (bool, Predicate<'input>) =
        | op:("=" | "<>" | "!=" | "<" | "<=" | ">" | ">=") other:value { (false, Predicate::Compare(op, other)) }
        | "IS" not:"NOT"? "NULL"                                       { (not.is_some(), Predicate::Null) }
        | not:"NOT"? predicate:predicate                               { (not.is_some(), predicate) };

    predicate: Predicate<'input> =
        | "BETWEEN" low:value "AND" high:value          { Predicate::Between { low, high } }
        | "LIKE" pattern:value escape:("ESCAPE" value)? { Predicate::Like { pattern, escape } }
        | "IN" "(" (
            | query:query      { Predicate::InQuery(Box::new(query)) }
            | list:expr+ % "," { Predicate::InList(list) }
        ) ")";

    #[label("an expression")]
    value: Expr<'input> =
        | #[left(1)]   a:value op:"||" b:value              { a.then(op, b) }
        | #[left(2)]   a:value op:("+" | "-") b:value       { a.then(op, b) }
        | #[left(3)]   a:value op:("*" | "/" | "%") b:value { a.then(op, b) }
        | #[prefix(4)] "-" a:value                          { Expr::Minus(Box::new(a)) }
        | text:(NUMBER | STRING)                            { Expr::Literal(text) }
        | "NULL"                                            { Expr::Literal("NULL") }
        | "TRUE"                                            { Expr::Literal("TRUE") }
        | "FALSE"                                           { Expr::Literal("FALSE") }
        | path:NAME+ % "."                                  { Expr::Column(path) }
        | #[peek(NAME "(")] f:NAME "(" args:arguments ")"   { Expr::Call(f, args) }
        | "EXISTS" "(" query:query ")"                      { Expr::Exists(Box::new(query)) }
        | "(" (query:query { Expr::Subquery(Box::new(query)) } | expr) ")"
        | "CASE" subject:expr? arms:("WHEN" expr "THEN" expr)+ otherwise:("ELSE" expr)? "END"
            { Expr::Case(Box::new(Case { subject, arms, otherwise })) };

    arguments: Arguments<'input> =
        | "*"                         { Arguments::Star }
        | "DISTINCT" list:expr+ % "," { Arguments::Distinct(list) }
        | list:expr* % ","            { Arguments::List(list) };
}
