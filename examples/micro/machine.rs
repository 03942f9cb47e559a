//! Runs a Micro program.

use std::collections::HashMap;
use std::io::{self, BufRead, Write};

use descant::Span;

use super::tree::{Expression, Operator, Primary, Statement};

/// Why a program stopped early.
pub enum Failure {
    /// This part of the program could not be carried out.
    At(Span, String),
    Output(io::Error),
}

pub struct Machine<'input, R, W> {
    variables: HashMap<&'input str, i64>,
    input: R,
    /// What is left of the last line read, last word first.
    words: Vec<String>,
    output: W,
}

impl<'input, R: BufRead, W: Write> Machine<'input, R, W> {
    pub fn new(input: R, output: W) -> Self {
        Self { variables: HashMap::new(), input, words: Vec::new(), output }
    }

    pub fn execute(&mut self, statement: &Statement<'input>) -> Result<(), Failure> {
        match statement {
            Statement::Assign(target, value) => {
                self.variables.insert(target, self.evaluate(value)?);
            }
            Statement::Read(targets) => {
                for (name, span) in targets {
                    let value = self.read_integer().map_err(|reason| Failure::At(*span, reason))?;
                    self.variables.insert(name, value);
                }
            }
            Statement::Write(values) => {
                for value in values {
                    let value = self.evaluate(value)?;
                    writeln!(self.output, "{value}").map_err(Failure::Output)?;
                }
            }
            Statement::Broken => {}
        }
        Ok(())
    }

    fn evaluate(&self, expression: &Expression) -> Result<i64, Failure> {
        expression.rest.iter().try_fold(self.evaluate_primary(&expression.first)?, |total, term| {
            let operand = self.evaluate_primary(&term.operand)?;
            let total = match term.operator {
                Operator::Add => total.checked_add(operand),
                Operator::Subtract => total.checked_sub(operand),
            };
            total.ok_or_else(|| Failure::At(term.span, "the result does not fit in 64 bits".into()))
        })
    }

    fn evaluate_primary(&self, primary: &Primary) -> Result<i64, Failure> {
        match primary {
            Primary::Integer(value) => Ok(*value),
            Primary::Variable(name, span) => {
                let value = self.variables.get(name).copied();
                value.ok_or_else(|| Failure::At(*span, "this variable has no value yet".into()))
            }
            Primary::Parenthesized(inner) => self.evaluate(inner),
        }
    }

    /// Reads no further than it must, so that a program can take turns with a person.
    fn read_integer(&mut self) -> Result<i64, String> {
        loop {
            if let Some(word) = self.words.pop() {
                let shown: String = word.chars().take(40).collect();
                return word.parse().map_err(|error| format!("cannot read {shown:?} as an integer: {error}"));
            }
            let mut line = String::new();
            if self.input.read_line(&mut line).map_err(|error| format!("cannot read the input: {error}"))? == 0 {
                return Err("the input has no integer left for this variable".into());
            }
            self.words = line.trim_start_matches('\u{feff}').split_whitespace().rev().map(String::from).collect();
        }
    }
}
