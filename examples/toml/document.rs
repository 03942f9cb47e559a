//! The rules that no grammar can state: a key or table is defined once, and some tables are closed to additions.

use std::borrow::Cow;
use std::collections::btree_map::Entry;
use std::mem;

use super::value::{Key, Origin, Table, Value};

/// A long dotted key is flat for the parser, but makes a deep tree, which could overflow the stack when it is dropped.
const MAX_DEPTH: usize = 128;

/// A document that is being read.
#[derive(Default)]
pub struct Document<'input> {
    root: Table<'input>,
    /// The table of the last header. It is lifted out of `root`, so that a key need not search for it.
    section: Table<'input>,
    /// Where `section` belongs.
    path: Vec<Cow<'input, str>>,
}

impl<'input> Document<'input> {
    /// `key = value`
    pub fn insert(&mut self, key: Key<'input>, value: Value<'input>) -> Result<(), String> {
        self.section.insert(key, value)
    }

    /// `[key]`
    pub fn open_table(&mut self, key: Key<'input>) -> Result<(), String> {
        self.section = match self.move_to(&key)?.or_insert(Value::Table(Table::new(Origin::Implied))) {
            Value::Table(table) if table.origin == Origin::Implied => mem::take(table),
            other => return Err(already_defined(&key.name, other)),
        };
        self.section.origin = Origin::Header;
        Ok(())
    }

    /// `[[key]]`
    pub fn append_table(&mut self, key: Key<'input>) -> Result<(), String> {
        match self.move_to(&key)?.or_insert(Value::Tables(Vec::new())) {
            Value::Tables(tables) => tables.push(Table::default()),
            other => return Err(already_defined(&key.name, other)),
        }
        Ok(())
    }

    pub fn finish(mut self) -> Table<'input> {
        self.close_section();
        self.root
    }

    /// Leaves the current section for the one that the header `key` names.
    fn move_to(&mut self, key: &Key<'input>) -> Result<Entry<'_, Cow<'input, str>, Value<'input>>, String> {
        check_depth(key.parents.len() + 1)?;
        self.close_section();
        self.path.extend(key.parents.iter().chain([&key.name]).cloned());
        Ok(self.root.follow_header(&key.parents)?.entries.entry(key.name.clone()))
    }

    fn close_section(&mut self) {
        let home = self.root.follow_header(&self.path).expect("the section's header has made this path");
        *home = mem::take(&mut self.section);
        self.path.clear();
    }
}

impl<'input> Table<'input> {
    /// `key = value`
    pub fn insert(&mut self, key: Key<'input>, value: Value<'input>) -> Result<(), String> {
        check_depth(key.parents.len() + value.height())?;
        match self.follow_dots(&key.parents)?.entries.entry(key.name) {
            Entry::Vacant(entry) => entry.insert(value),
            Entry::Occupied(entry) => return Err(already_defined(entry.key(), entry.get())),
        };
        Ok(())
    }

    /// A header passes through any table that is not inline, and through the latest of an array of tables.
    fn follow_header(&mut self, names: &[Cow<'input, str>]) -> Result<&mut Self, String> {
        names.iter().try_fold(self, |table, name| match table.child(name) {
            closed @ Value::Table(Table { origin: Origin::Inline, .. }) => Err(already_defined(name, closed)),
            Value::Table(table) => Ok(table),
            Value::Tables(tables) => Ok(tables.last_mut().expect("a header adds a table")),
            other => Err(already_defined(name, other)),
        })
    }

    /// A dotted key defines the tables that it passes through, so nothing else may have defined them.
    fn follow_dots(&mut self, names: &[Cow<'input, str>]) -> Result<&mut Self, String> {
        names.iter().try_fold(self, |table, name| match table.child(name) {
            Value::Table(table @ Table { origin: Origin::Implied | Origin::Dotted, .. }) => {
                table.origin = Origin::Dotted;
                Ok(table)
            }
            other => Err(already_defined(name, other)),
        })
    }

    fn child(&mut self, name: &Cow<'input, str>) -> &mut Value<'input> {
        self.entries.entry(name.clone()).or_insert_with(|| Value::Table(Table::new(Origin::Implied)))
    }
}

fn check_depth(levels: usize) -> Result<(), String> {
    if levels > MAX_DEPTH { Err(format!("this nests more than {MAX_DEPTH} levels deep")) } else { Ok(()) }
}

fn already_defined(name: &str, value: &Value) -> String {
    let kind = match value {
        Value::Boolean(_) => "a boolean",
        Value::Integer(_) => "an integer",
        Value::Float(_) => "a float",
        Value::String(_) => "a string",
        Value::Datetime(_) => "a date or time",
        Value::Array(_) => "an array",
        Value::Tables(_) => "an array of tables",
        Value::Table(table) => match table.origin {
            Origin::Implied | Origin::Header => "a table, by a header",
            Origin::Dotted => "a table, by a dotted key",
            Origin::Inline => "an inline table",
        },
    };
    let name: String = name.chars().take(60).collect();
    format!("{name:?} is already defined as {kind}")
}
