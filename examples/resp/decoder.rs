//! Turns the bytes of a connection into commands, however they are cut into pieces.

#[path = "inline.rs"]
mod inline;

use std::borrow::Cow;
use std::fmt;

pub type Words<'a> = Vec<Cow<'a, [u8]>>;

/// The most bytes of one command.
pub const MAX_MESSAGE: usize = 16 << 20;
/// The most words of one command, and the most bytes of one that is typed as a line.
///
/// Each new piece makes the parser start the command afresh. These two bound what that costs: `take!` passes a value
/// of any size in one step.
pub const MAX_WORDS: usize = 1024;
pub const MAX_LINE: usize = 4096;

descant::grammar! {
    /// What a client sends in the Redis protocol.
    #[input(bytes)]
    #[contextual]
    pub parser Resp;

    #[label("a length")]
    token LENGTH: usize = r"0|[1-9][0-9]{0,8}";
    #[label("a negative count")]
    token NEGATIVE = r"-[1-9][0-9]{0,8}";
    #[label("a line")]
    token LINE: Words<'input> = r"([^*\n].*)?\n" { inline::words(text!())?.into_iter().map(Cow::Owned).collect() };

    /// The words of one command. An empty line has none, nor has an array whose count is negative.
    pub command: Words<'input> = "*" array | LINE;

    array: Words<'input> =
        | count:length[MAX_WORDS] (word:string { Cow::Borrowed(word) })*[count]
        | _:NEGATIVE "\r\n" { Vec::new() };

    string: &'input [u8] = "$" size:length[MAX_MESSAGE] take!(size) "\r\n";

    length[limit: usize]: usize = length:LENGTH "\r\n" {
        if length <= limit { length } else { Err(format!("{length} is over the limit of {limit}"))? }
    };
}

/// Why no further command can be read from a connection.
#[derive(Debug)]
pub enum Fault {
    Syntax(descant::Error),
    TooLong { limit: usize },
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fault::Syntax(error) => error.message().fmt(f),
            Fault::TooLong { limit } => write!(f, "the command is longer than {limit} bytes"),
        }
    }
}

#[derive(Default)]
pub struct Decoder {
    buffer: Vec<u8>,
    /// How much of `buffer` has been handed out as commands.
    used: usize,
}

impl Decoder {
    pub fn feed(&mut self, piece: &[u8]) {
        self.buffer.drain(..std::mem::take(&mut self.used));
        self.buffer.extend_from_slice(piece);
    }

    /// The next command, or `None` until all of it has been fed.
    pub fn next_command(&mut self) -> Result<Option<Words<'_>>, Fault> {
        let pending = &self.buffer[self.used..];
        let limit = if pending.starts_with(b"*") { MAX_MESSAGE } else { MAX_LINE };
        let pending = pending.get(..limit).unwrap_or(pending);
        match Resp::command().parse_partial(pending).map_err(Fault::Syntax)? {
            Some((words, rest)) => {
                self.used += pending.len() - rest.len();
                Ok(Some(words))
            }
            None if pending.len() == limit => Err(Fault::TooLong { limit }),
            None => Ok(None),
        }
    }
}
