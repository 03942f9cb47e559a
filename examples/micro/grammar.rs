//! Micro's syntax. The `sets` example has the same language in the textbook's form, without `*` and `%`.

use super::tree::{Expression, Operator, Primary, Statement, Term};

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
        | target:ID ":=" value:expression ";"            { Statement::Assign(target, value) }
        | "read" "(" targets:spanned!(ID)+ % "," ")" ";" { Statement::Read(targets) }
        | "write" "(" values:expression+ % "," ")" ";"   { Statement::Write(values) };

    expression: Expression<'input> = first:primary rest:term* { Expression { first, rest } };

    term: Term<'input> = operator:operator operand:primary { Term { operator, operand, span: span!() } };

    operator: Operator = "+" { Operator::Add } | "-" { Operator::Subtract };

    #[label("an expression")]
    primary: Primary<'input> =
        | value:INTLIT             { Primary::Integer(value) }
        | (name, at):spanned!(ID)  { Primary::Variable(name, at) }
        | "(" inner:expression ")" { Primary::Parenthesized(Box::new(inner)) };
}
