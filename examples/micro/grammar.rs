//! Micro's syntax. The `sets` example has the same language in the textbook's form, without `*` and `%`.

use super::tree::{Expression, Operator, Primary, Statement, Term, Variable};

descant::grammar! {
    /// Reads a Micro program, and can go on after a broken statement.
    pub parser Micro;

    skip r"\s+";
    skip r"--[^\r\n]*";
    #[label("a name")]
    token ID = r"[A-Za-z][A-Za-z0-9_]*";
    #[label("an integer")]
    token INTLIT: i64 = r"[0-9]+";

    pub program: Vec<Statement<'input>> = "begin" statement+ "end";

    #[label("a statement")]
    #[recover(Statement::Broken)]
    statement: Statement<'input> =
        | target:variable ":=" value:expression ";"    { Statement::Assign(target, value) }
        | "read" "(" targets:variable+ % "," ")" ";"   { Statement::Read(targets) }
        | "write" "(" values:expression+ % "," ")" ";" { Statement::Write(values) };

    expression: Expression<'input> = first:primary rest:term* { Expression { first, rest } };

    term: Term<'input> = operator:operator operand:primary { Term { operator, operand, span: span!() } };

    operator: Operator = "+" { Operator::Add } | "-" { Operator::Subtract };

    #[label("an expression")]
    primary: Primary<'input> =
        | value:INTLIT             { Primary::Integer(value) }
        | variable:variable        { Primary::Variable(variable) }
        | "(" inner:expression ")" { Primary::Parenthesized(Box::new(inner)) };

    variable: Variable<'input> = name:ID { Variable { name, span: span!() } };
}
