//! Operators by Dijkstra's shunting-yard: two stacks and no recursion.
//!
//! Every token is one character. A digit is an operand, and a tree is its text with each operation in braces.

use std::fmt;

/// `Display` writes it as the input of `grammar!`.
pub struct Table {
    pub operators: Vec<Operator>,
}

#[derive(Clone, Copy)]
pub struct Operator {
    pub fixity: Fixity,
    pub level: usize,
    pub shape: Shape,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Fixity {
    Left,
    Right,
    Nonassoc,
    Prefix,
    Postfix,
}

impl Fixity {
    pub fn has_left_operand(self) -> bool {
        self != Self::Prefix
    }

    pub fn has_right_operand(self) -> bool {
        self != Self::Postfix
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Sign(char),
    /// Two signs with an expression between them, as in `a ? b : c` and `a[b]`.
    Brackets(char, char),
    Juxtaposition,
}

/// The operands.
pub const DIGITS: &str = "123456789";

/// A parse in progress.
#[derive(Clone)]
pub struct Yard<'a> {
    table: &'a Table,
    operands: Vec<String>,
    waiting: Vec<Waiting>,
    wants_operand: bool,
}

#[derive(Clone)]
enum Waiting {
    /// An operator that lacks its last operand, and its text.
    Operator(Operator, String),
    /// The opening sign of an operator, or a parenthesis.
    Open { operator: Option<Operator>, opener: char, closer: char },
}

impl<'a> Yard<'a> {
    pub fn new(table: &'a Table) -> Self {
        Self { table, operands: Vec::new(), waiting: Vec::new(), wants_operand: true }
    }

    /// `None` if `sign` cannot come next.
    pub fn take(&self, sign: char) -> Option<Self> {
        let mut yard = self.clone();
        if yard.wants_operand { yard.start_operand(sign) } else { yard.follow_operand(sign) }?;
        Some(yard)
    }

    /// The tree, if the input can end here.
    pub fn finish(&self) -> Option<String> {
        let mut yard = (!self.wants_operand).then(|| self.clone())?;
        yard.reduce_while(|_| true);
        yard.operands.pop().filter(|_| yard.waiting.is_empty())
    }

    fn start_operand(&mut self, sign: char) -> Option<()> {
        if DIGITS.contains(sign) {
            self.operands.push(sign.to_string());
            self.wants_operand = false;
        } else if sign == '(' {
            self.waiting.push(Waiting::Open { operator: None, opener: '(', closer: ')' });
        } else {
            self.begin(self.find(|it| it.fixity == Fixity::Prefix && it.shape.signs().first() == Some(&sign))?);
        }
        Some(())
    }

    fn follow_operand(&mut self, sign: char) -> Option<()> {
        let is_closer = |waiting: &Waiting| matches!(waiting, Waiting::Open { closer, .. } if *closer == sign);
        if self.waiting.iter().rfind(|waiting| matches!(waiting, Waiting::Open { .. })).is_some_and(is_closer) {
            self.close();
            return Some(());
        }
        let written = self.find(|it| it.fixity != Fixity::Prefix && it.shape.signs().first() == Some(&sign));
        let operator = written.or(self.find(|it| it.shape == Shape::Juxtaposition))?;
        self.reduce_while(|top| {
            top.level > operator.level || top.level == operator.level && top.fixity == Fixity::Left
        });
        if let Some(Waiting::Operator(top, _)) = self.waiting.last()
            && (top.level, top.fixity) == (operator.level, Fixity::Nonassoc)
        {
            return None;
        }
        self.begin(operator);
        if written.is_some() { Some(()) } else { self.start_operand(sign) }
    }

    fn find(&self, is_wanted: impl Fn(&Operator) -> bool) -> Option<Operator> {
        self.table.operators.iter().copied().find(is_wanted)
    }

    fn begin(&mut self, operator: Operator) {
        if let Shape::Brackets(opener, closer) = operator.shape {
            self.waiting.push(Waiting::Open { operator: Some(operator), opener, closer });
            self.wants_operand = true;
        } else {
            self.complete(operator, String::from_iter(operator.shape.signs()));
        }
    }

    fn close(&mut self) {
        self.reduce_while(|_| true);
        if let Some(Waiting::Open { operator: Some(operator), opener, closer }) = self.waiting.pop() {
            let inner = self.operands.pop().unwrap();
            self.complete(operator, format!("{opener}{inner}{closer}"));
        }
    }

    /// All of the operator's own `text` has been read.
    fn complete(&mut self, operator: Operator, text: String) {
        self.wants_operand = operator.fixity != Fixity::Postfix;
        if self.wants_operand {
            self.waiting.push(Waiting::Operator(operator, text));
        } else {
            let left = self.operands.pop().unwrap();
            self.operands.push(format!("{{{left}{text}}}"));
        }
    }

    fn reduce_while(&mut self, should_reduce: impl Fn(&Operator) -> bool) {
        while let Some(Waiting::Operator(top, text)) =
            self.waiting.pop_if(|top| matches!(top, Waiting::Operator(top, _) if should_reduce(top)))
        {
            let right = self.operands.pop().unwrap();
            let left = if top.fixity == Fixity::Prefix { String::new() } else { self.operands.pop().unwrap() };
            self.operands.push(format!("{{{left}{text}{right}}}"));
        }
    }
}

impl Table {
    /// Every token but the digits, once.
    pub fn signs(&self) -> Vec<char> {
        let mut signs = Vec::from_iter(self.operators.iter().flat_map(|it| it.shape.signs()).chain(['(', ')']));
        signs.sort();
        signs.dedup();
        signs
    }
}

impl Shape {
    fn signs(self) -> Vec<char> {
        match self {
            Self::Sign(sign) => vec![sign],
            Self::Brackets(opener, closer) => vec![opener, closer],
            Self::Juxtaposition => Vec::new(),
        }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "parser G;\ntoken DIGIT: String = r\"[{DIGITS}]\";\npub e: String = DIGIT | '(' e ')'")?;
        for Operator { fixity, level, shape } in &self.operators {
            let (middle, text) = match shape {
                Shape::Sign(sign) => (format!("{sign:?}"), format!("\"{sign}\"")),
                Shape::Brackets(open, close) => {
                    (format!("{open:?} m:e {close:?}"), format!("\"{open}\", &m, \"{close}\""))
                }
                Shape::Juxtaposition => (String::new(), "\"\"".to_owned()),
            };
            let infix = |name| (name, format!("a:e {middle} b:e"), format!("&a, {text}, &b"));
            let (name, items, parts) = match fixity {
                Fixity::Left => infix("left"),
                Fixity::Right => infix("right"),
                Fixity::Nonassoc => infix("nonassoc"),
                Fixity::Prefix => ("prefix", format!("{middle} b:e"), format!("{text}, &b")),
                Fixity::Postfix => ("postfix", format!("a:e {middle}"), format!("&a, {text}")),
            };
            writeln!(f, "    | #[{name}({level})] {items} {{ [\"{{\", {parts}, \"}}\"].concat() }}")?;
        }
        writeln!(f, ";")
    }
}
