//! The calculator's language. Actions compute as they go and build no tree, so a chain may have any length.

use std::collections::HashMap;
use std::f64::consts;

pub type Variables = HashMap<String, f64>;

descant::grammar! {
    /// Arithmetic on floats, with variables and functions.
    #[skip_bom]
    #[skip(BLANK)]
    pub parser Calc(variables: &mut Variables);

    skip BLANK = r"[ \t]+";
    skip BREAK = r"\r?\n|\r";
    #[allow(shadowed)]
    #[label("a line break")]
    token NEWLINE = r"\r?\n|\r";
    #[label("a number")]
    token NUMBER: f64 = r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?" { finite(text!().parse()?)? };
    #[label("a name")]
    token NAME = r"[\p{Alphabetic}_][\p{Alphabetic}_0-9]*";

    /// The value of each statement that is no assignment.
    pub program: Vec<f64> =
        mut results:{ Vec::new() }
        (
            // A name can also begin an expression: the second token decides.
            | #[peek(NAME "=")] name:NAME "=" value:expr { variables.insert(name.into(), value); }
            | value:expr                                 { results.push(value); }
            | ()
        )+ % (";" | NEWLINE)
        { results };

    // A line break ends a statement where one can end. After `+` or inside parentheses, it is skipped.
    #[skip(BLANK, BREAK)]
    #[label("an expression")]
    expr: f64 =
        | #[left(1)]    a:expr "+" b:expr { finite(a + b)? }
        | #[left(1)]    a:expr "-" b:expr { finite(a - b)? }
        | #[left(2)]    a:expr "*" b:expr { finite(a * b)? }
        | #[left(2)]    a:expr "/" b:expr { finite(a / divisor(b)?)? }
        | #[left(2)]    a:expr "%" b:expr { a % divisor(b)? }
        | #[prefix(3)]  "-" a:expr        { -a }
        | #[right(4)]   a:expr "^" b:expr { finite(a.powf(b))? }
        | #[postfix(5)] a:expr "!"        { factorial(a)? }
        | "(" expr ")"
        | NUMBER
        | name:NAME arguments:("(" expr* % "," ")")? {
            match arguments {
                Some(arguments) => finite(call(name, &arguments)?)?,
                None => look_up(name, variables)?,
            }
        };
}

fn look_up(name: &str, variables: &Variables) -> Result<f64, &'static str> {
    match (variables.get(name), name) {
        (Some(&value), _) => Ok(value),
        (None, "pi") => Ok(consts::PI),
        (None, "e") => Ok(consts::E),
        (None, _) => Err("this variable has no value"),
    }
}

fn call(name: &str, arguments: &[f64]) -> Result<f64, String> {
    let unary = |function: fn(f64) -> f64| match arguments {
        &[argument] => Ok(function(argument)),
        _ => Err(format!("`{name}` takes one argument, not {}", arguments.len())),
    };
    let fold = |function: fn(f64, f64) -> f64| {
        arguments.iter().copied().reduce(function).ok_or_else(|| format!("`{name}` takes at least one argument"))
    };
    match name {
        "abs" => unary(f64::abs),
        "cos" => unary(f64::cos),
        "exp" => unary(f64::exp),
        "ln" => unary(f64::ln),
        "max" => fold(f64::max),
        "min" => fold(f64::min),
        "round" => unary(f64::round),
        "sin" => unary(f64::sin),
        "sqrt" => unary(f64::sqrt),
        "tan" => unary(f64::tan),
        _ => Err("no such function: `calc --help` lists them".into()),
    }
}

fn factorial(n: f64) -> Result<f64, &'static str> {
    if n < 0.0 || n.fract() != 0.0 {
        return Err("a factorial needs a whole number that is not negative");
    }
    (1..=n as u64).try_fold(1.0, |product, factor| finite(product * factor as f64))
}

fn divisor(value: f64) -> Result<f64, &'static str> {
    if value == 0.0 { Err("division by zero") } else { Ok(value) }
}

/// Stops an infinity or a NaN where it arises, while the error can still point at the cause.
fn finite(value: f64) -> Result<f64, &'static str> {
    match value {
        _ if value.is_nan() => Err("this has no real value"),
        _ if value.is_infinite() => Err("this value is out of range"),
        _ => Ok(value),
    }
}
