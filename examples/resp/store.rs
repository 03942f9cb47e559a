//! The commands, and the keys and values that all connections share.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A value is shared, so that no lock is held while a slow client reads it.
type Values = HashMap<Vec<u8>, Arc<[u8]>>;

#[derive(Default)]
pub struct Store(Mutex<Values>);

impl Store {
    /// Runs a command, and writes its reply.
    pub fn execute(&self, words: &[Cow<'_, [u8]>], output: &mut impl Write) -> io::Result<()> {
        let [name, arguments @ ..] = words else { return Ok(()) };
        match (&name.to_ascii_uppercase()[..], arguments) {
            (b"PING", []) => output.write_all(b"+PONG\r\n"),
            (b"PING" | b"ECHO", [text]) => write_string(output, text),
            (b"SET", [key, value]) => {
                self.values().insert(key.to_vec(), value[..].into());
                output.write_all(b"+OK\r\n")
            }
            (b"GET", [key]) => {
                let value = self.values().get(&key[..]).cloned();
                match value {
                    Some(value) => write_string(output, &value),
                    None => output.write_all(b"$-1\r\n"),
                }
            }
            (b"PING" | b"ECHO" | b"SET" | b"GET", _) => output.write_all(b"-ERR wrong number of arguments\r\n"),
            _ => output.write_all(b"-ERR unknown command: this server has PING, ECHO, SET and GET\r\n"),
        }
    }

    fn values(&self) -> MutexGuard<'_, Values> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn write_string(output: &mut impl Write, bytes: &[u8]) -> io::Result<()> {
    write!(output, "${}\r\n", bytes.len())?;
    output.write_all(bytes)?;
    output.write_all(b"\r\n")
}
