//! From a TOML tree to a JSON tree.

use super::datetime::Datetime;
use super::json::Value as Json;
use super::value::{Table, Value};

/// How a value that is no array or table appears.
#[derive(Clone, Copy)]
pub enum Style {
    /// As the nearest JSON value. Dates, times, `inf` and `nan` become strings.
    Plain,
    /// As `{"type": "integer", "value": "1"}`, the form of the toml-test suite.
    Tagged,
}

impl Style {
    pub fn table(self, table: Table<'_>) -> Json<'_> {
        Json::Object(table.entries.into_iter().map(|(name, value)| (name, self.value(value))).collect())
    }

    fn value(self, value: Value<'_>) -> Json<'_> {
        let (tag, plain) = match value {
            Value::Table(table) => return self.table(table),
            Value::Tables(tables) => return Json::Array(tables.into_iter().map(|table| self.table(table)).collect()),
            Value::Array(items) => return Json::Array(items.into_iter().map(|item| self.value(item)).collect()),
            Value::Boolean(truth) => ("bool", Json::Bool(truth)),
            Value::Integer(number) => ("integer", Json::Number(number.to_string().into())),
            Value::Float(number) if number.is_finite() => ("float", Json::Number(format!("{number:?}").into())),
            Value::Float(number) => ("float", Json::String(number.to_string().to_lowercase().into())),
            Value::String(text) => ("string", Json::String(text)),
            Value::Datetime(moment) => (datetime_tag(moment), Json::String(moment.to_string().into())),
        };
        match self {
            Self::Plain => plain,
            Self::Tagged => {
                let text = if let Json::String(text) = plain { text } else { plain.to_string().into() };
                Json::Object(vec![("type".into(), Json::String(tag.into())), ("value".into(), Json::String(text))])
            }
        }
    }
}

fn datetime_tag(moment: Datetime) -> &'static str {
    match moment {
        Datetime::Offset(..) => "datetime",
        Datetime::Local(..) => "datetime-local",
        Datetime::LocalDate(_) => "date-local",
        Datetime::LocalTime(_) => "time-local",
    }
}
