//! The command line.

use std::num::NonZeroUsize;

pub const USAGE: &str = "\
usage: cargo run --release --bin build-cost -- [ROWS...] [--rounds N] [--grammars N] [--rules N]

  ROWS          any of these; without one, all
    clean       a clean debug build, from a path and from a git URL, which sees only what is committed
    serde       the same from a git URL, in a program that also has serde's derive
    rebuild     a debug rebuild
    size        the bytes that a JSON checker adds
    grammars    what many small grammars cost rustc
    rules       what one large grammar costs it
    lua         the time to expand the Lua grammar
  --rounds N    report the median of this many builds (default 7)
  --grammars N  the number of small grammars (default 200)
  --rules N     the number of rules in the large grammar (default 100)";

#[derive(Clone, Copy)]
pub enum Rows {
    Clean,
    Serde,
    Rebuild,
    Size,
    Grammars,
    Rules,
    Lua,
}

pub struct Options {
    pub rows: Vec<Rows>,
    pub grammars: usize,
    pub rules: usize,
    pub rounds: usize,
}

impl Options {
    /// Gives `None` for arguments that it does not understand.
    pub fn parse(mut arguments: impl Iterator<Item = String>) -> Option<Self> {
        let mut options = Self { rows: Vec::new(), grammars: 200, rules: 100, rounds: 7 };
        while let Some(argument) = arguments.next() {
            let mut number = || arguments.next()?.parse().ok().map(NonZeroUsize::get);
            match argument.as_str() {
                "clean" => options.rows.push(Rows::Clean),
                "serde" => options.rows.push(Rows::Serde),
                "rebuild" => options.rows.push(Rows::Rebuild),
                "size" => options.rows.push(Rows::Size),
                "grammars" => options.rows.push(Rows::Grammars),
                "rules" => options.rows.push(Rows::Rules),
                "lua" => options.rows.push(Rows::Lua),
                "--rounds" => options.rounds = number()?,
                "--grammars" => options.grammars = number()?,
                "--rules" => options.rules = number()?,
                _ => return None,
            }
        }
        if options.rows.is_empty() {
            options.rows =
                vec![Rows::Clean, Rows::Serde, Rows::Rebuild, Rows::Size, Rows::Grammars, Rows::Rules, Rows::Lua];
        }
        Some(options)
    }
}
