//! A TOML tree, which borrows from the input where it can.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::mem;

use super::datetime::Datetime;

#[derive(Clone, Debug)]
pub enum Value<'input> {
    Boolean(bool),
    Integer(i64),
    Float(f64),
    String(Cow<'input, str>),
    Datetime(Datetime),
    Array(Vec<Value<'input>>),
    Table(Table<'input>),
    /// The tables of a repeated `[[header]]`. Unlike an `Array`, it can grow later in the document.
    Tables(Vec<Table<'input>>),
}

#[derive(Clone, Debug, Default)]
pub struct Table<'input> {
    pub entries: BTreeMap<Cow<'input, str>, Value<'input>>,
    pub origin: Origin,
}

/// How a table came to be, which decides what may still be added to it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Origin {
    /// `a` in `[a.b]`, which can still be defined.
    Implied,
    /// `a` in `[a]`, and the root.
    #[default]
    Header,
    /// `a` in `a.b = 1`.
    Dotted,
    /// `a` in `a = { b = 1 }`, which is complete.
    Inline,
}

/// `a.b.c`: a name, after the tables that lead to it.
#[derive(Debug)]
pub struct Key<'input> {
    pub parents: Vec<Cow<'input, str>>,
    pub name: Cow<'input, str>,
}

impl Value<'_> {
    /// How many levels of arrays and tables it has.
    pub fn height(&self) -> usize {
        let tallest = match self {
            Self::Array(items) => items.iter().map(Self::height).max(),
            Self::Table(table) => return table.height(),
            Self::Tables(tables) => tables.iter().map(Table::height).max(),
            _ => return 0,
        };
        1 + tallest.unwrap_or(0)
    }
}

impl Table<'_> {
    pub fn new(origin: Origin) -> Self {
        Self { entries: BTreeMap::new(), origin }
    }

    fn height(&self) -> usize {
        1 + self.entries.values().map(Value::height).max().unwrap_or(0)
    }
}

impl<'input> Key<'input> {
    pub fn new(name: Cow<'input, str>) -> Self {
        Self { parents: Vec::new(), name }
    }

    /// Adds `.name`.
    pub fn push(&mut self, name: Cow<'input, str>) {
        self.parents.push(mem::replace(&mut self.name, name));
    }
}
