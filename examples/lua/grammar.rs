//! The syntax of Lua 5.4. The rules have the names that they have in section 9 of Lua's reference manual.

use super::literals::{long_bracket, long_string, numeral, short_string};
use super::tree::*;

descant::grammar! {
    // Small mistakes are mended. The five rules that are marked `#[recover]` take the others.
    #[repair]
    pub parser Lua;

    skip r"[ \t\n\r\f\v]+";
    skip r"--[^\n\r]*";
    #[extend(long_bracket)] skip r"--\[=*\[";

    #[label("a name")]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

    // As in Lua, a numeral takes all that clings to it, so `3x` is one bad numeral and not two good tokens.
    #[label("a number")]
    token NUMERAL: Numeral = r"(\.?[0-9]([0-9.eE]|[eE][+-])*|0[xX]([[:xdigit:].pP]|[pP][+-])*)[[:word:]]*"
        { numeral(text!())? };

    pattern ESCAPE = r"\\(z[[:space:]]*|\r\n|\n\r|(?s:.))";
    #[label("a string")]
    token STRING: Bytes<'input> = r#""([^"\\\n\r]|(?&ESCAPE))*"|'([^'\\\n\r]|(?&ESCAPE))*'"# { short_string(text!())? };
    #[label("a long string")] #[extend(long_bracket)]
    token LONG_STRING: Bytes<'input> = r"\[=*\[" { long_string(text!()) };

    // As in Lua, `local a <const>= 1` needs a blank before its `=`, and `a.....` one after its `..`.
    #[allow(shadowed)] token ">=", "...";

    pub chunk: Block<'input> = block;

    block: Block<'input> = stats:stat* returns:retstat? { Block { stats, returns } };

    #[label("a statement")] #[recover(Stat::Broken)]
    stat: Stat<'input> =
        | ";"                                       { Stat::Empty }
        | "::" name:NAME "::"                       { Stat::Label(name) }
        | "break"                                   { Stat::Break }
        | "goto" name:NAME                          { Stat::Goto(name) }
        | "do" body:block "end"                     { Stat::Do(body) }
        | "while" test:test "do" body:block "end"   { Stat::While(test, body) }
        | "repeat" body:block "until" test:exp      { Stat::Repeat(body, test) }
        | "if" arms:(test "then" block)+ % "elseif" otherwise:("else" block)? "end" { Stat::If(arms, otherwise) }
        | "for" range:range "do" body:block "end"   { Stat::For(Box::new(range), body) }
        | "function" name:funcname body:funcbody    { Stat::Function(name, body) }
        | "local" ( "function" name:NAME body:funcbody { Stat::LocalFunction(name, body) }
                  | names:(NAME ("<" NAME ">")?)+ % "," values:("=" explist)? { Stat::Local(names, values) } )
        // Only its end shows whether a prefixexp is a variable or a call.
        | head:head (suffixes, rest):( suffixes:#[prefer] suffix+ rest:assignment? { (suffixes, rest) }
                                     | rest:assignment                             { (Vec::new(), Some(rest)) } )
            { Stat::call_or_assignment(PrefixExp { head, suffixes }, rest)? };

    assignment: (Vec<PrefixExp<'input>>, Vec<Exp<'input>>) = ("," prefixexp)* "=" explist;

    #[recover(vec![Exp::Broken])]
    retstat: Vec<Exp<'input>> = "return" exp* % "," ";"?;

    // A mistake in the head of a statement does not hide those in its body.
    #[recover(Exp::Broken)]
    test: Exp<'input> = exp;

    range: Range<'input> =
        | #[peek(NAME "=")] name:NAME "=" start:exp "," limit:exp step:("," exp)?
                                                    { Range::Numeric { name, start, limit, step } }
        | names:NAME+ % "," "in" values:explist     { Range::Generic { names, values } };

    funcname: FuncName<'input> = path:NAME+ % "." method:(":" NAME)? { FuncName { path, method } };
    funcbody: Function<'input> = "(" params:parlist ")" body:block "end" { Function { params, body } };

    #[recover(Params::default())]
    parlist: Params<'input> =
        | names:#[peek("," NAME)] NAME+ % "," dots:("," "...")? { Params { names, is_vararg: dots.is_some() } }
        | dots:"..."?                               { Params { names: Vec::new(), is_vararg: dots.is_some() } };

    explist: Vec<Exp<'input>> = exp+ % ",";

    #[label("an expression")]
    exp: Exp<'input> =
        | #[left(1)]    a:exp op:"or" b:exp                                     { a.binary(op, b) }
        | #[left(2)]    a:exp op:"and" b:exp                                    { a.binary(op, b) }
        | #[left(3)]    a:exp op:("<" | ">" | "<=" | ">=" | "~=" | "==") b:exp  { a.binary(op, b) }
        | #[left(4)]    a:exp op:"|" b:exp                                      { a.binary(op, b) }
        | #[left(5)]    a:exp op:"~" b:exp                                      { a.binary(op, b) }
        | #[left(6)]    a:exp op:"&" b:exp                                      { a.binary(op, b) }
        | #[left(7)]    a:exp op:("<<" | ">>") b:exp                            { a.binary(op, b) }
        | #[right(8)]   a:exp op:".." b:exp                                     { a.binary(op, b) }
        | #[left(9)]    a:exp op:("+" | "-") b:exp                              { a.binary(op, b) }
        | #[left(10)]   a:exp op:("*" | "/" | "//" | "%") b:exp                 { a.binary(op, b) }
        | #[prefix(11)] op:("not" | "#" | "-" | "~") a:exp                      { Exp::Unary(op, Box::new(a)) }
        | #[right(12)]  a:exp op:"^" b:exp                                      { a.binary(op, b) }
        | "nil"                     { Exp::Nil }
        | "false"                   { Exp::Boolean(false) }
        | "true"                    { Exp::Boolean(true) }
        | "..."                     { Exp::Vararg }
        | value:NUMERAL             { Exp::Numeral(value) }
        | "function" body:funcbody  { Exp::Function(Box::new(body)) }
        | value:prefixexp           { Exp::Prefix(value) }
        | literal;

    // A `(` on the next line goes on with the call, and starts no statement (section 3.3.1).
    prefixexp: PrefixExp<'input> = head:head suffixes:#[prefer] suffix* { PrefixExp { head, suffixes } };

    head: Head<'input> = name:NAME { Head::Name(name) } | "(" inner:exp ")" { Head::Parenthesized(Box::new(inner)) };

    suffix: Suffix<'input> =
        | "." name:NAME             { Suffix::Field(name) }
        | "[" key:exp "]"           { Suffix::Index(key) }
        | ":" name:NAME args:args   { Suffix::Method(name, args) }
        | args:args                 { Suffix::Call(args) };

    args: Vec<Exp<'input>> = "(" exp* % "," ")" | only:literal { vec![only] };

    literal: Exp<'input> =
        | value:(STRING | LONG_STRING)              { Exp::String(value) }
        | "{" fields:field* %% ("," | ";") "}"      { Exp::Table(fields) };

    #[recover(Field::Positional(Exp::Broken))]
    field: Field<'input> =
        | "[" key:exp "]" "=" value:exp             { Field::Keyed(key, value) }
        | #[peek(NAME "=")] name:NAME "=" value:exp { Field::Named(name, value) }
        | value:exp                                 { Field::Positional(value) };
}

/// Lua's loader drops a first line such as `#!/usr/bin/lua`. Its line break stays, and with it the lines' numbers.
pub fn without_shebang(text: &str) -> &str {
    if text.starts_with('#') { text.trim_start_matches(|symbol| !matches!(symbol, '\r' | '\n')) } else { text }
}
