//! The rules of Python's syntax that are easier to check than to spell as a grammar, and get better messages that way.

type Checked<T = ()> = Result<T, &'static str>;

/// What an expression is as a target. Each form can stand in fewer places than the one before it, so the form of a
/// tuple is the greatest of `Group` and those of its items.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    /// `a`, `a.b` or `a[0]`.
    Single,
    /// `a, b` or `[a]`.
    Group,
    /// `*a`, or a group with that in it.
    Starred,
    /// No target at all.
    Value,
}

impl Form {
    pub fn assign(self) -> Checked {
        ensure(self <= Self::Starred, "only names, attributes, items and lists of those can be assigned to")
    }

    pub fn delete(self) -> Checked {
        ensure(self <= Self::Group, "only names, attributes, items and lists of those can be deleted")
    }

    pub fn update(self) -> Checked {
        ensure(self == Self::Single, "only one name, attribute or item can be annotated or updated")
    }
}

/// Whether the next positional parameter needs a default.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Defaults {
    Optional,
    Required,
}

impl Defaults {
    pub fn after(self, default: Option<&str>) -> Checked<Self> {
        ensure(
            default.is_some() || self == Self::Optional,
            "this parameter needs a default, as the one before has one",
        )?;
        Ok(if default.is_some() { Self::Required } else { Self::Optional })
    }
}

pub fn capture(name: &str) -> Checked {
    ensure(name != "_", "`_` cannot be bound here")
}

pub fn string(literal: &str) -> Checked {
    escapes(literal, &[('x', 2), ('u', 4), ('U', 8)])
}

pub fn bytes(literal: &str) -> Checked {
    ensure(literal.is_ascii(), "a bytes literal can hold only ASCII")?;
    escapes(literal, &[('x', 2)])
}

/// No literal may hold a NUL. Unless it is raw, an escape with one of the letters in `widths` needs that many hexadecimal digits.
fn escapes(literal: &str, widths: &[(char, usize)]) -> Checked {
    ensure(!literal.contains('\0'), r"source code cannot hold a NUL; write `\0`")?;
    let is_raw = literal.bytes().take_while(u8::is_ascii_alphabetic).any(|letter| matches!(letter, b'r' | b'R'));
    let mut rest = if is_raw { "" } else { literal };
    while let Some((_, escaped)) = rest.split_once('\\') {
        let mut characters = escaped.chars();
        let letter = characters.next();
        rest = characters.as_str();
        if let Some(&(_, width)) = widths.iter().find(|(wanted, _)| letter == Some(*wanted)) {
            let digits = rest.get(..width).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
            let code = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
            ensure(code.is_some_and(|code| code <= char::MAX.into()), "this literal has a malformed escape")?;
        }
    }
    Ok(())
}

fn ensure(holds: bool, complaint: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(complaint) }
}
