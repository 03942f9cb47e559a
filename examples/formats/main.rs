//! Six small formats, each about as short as its specification.
//!
//! ```text
//! cargo run --example formats -- uri 'https://example.com:8042/over/there?name=ferret#nose'
//! ```
//!
//! Each grammar is `#[scannerless]`, and so can follow its specification rule for rule.

mod address;
mod duration;
mod range;
#[cfg(test)]
mod tests;
mod timestamp;
mod uri;

use std::env;
use std::fmt::Debug;
use std::process::ExitCode;

use descant_examples::eprint_rendered;

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned()).collect();
    let [format, text] = &arguments[..] else { return usage() };
    match format.as_str() {
        "timestamp" => show(text, timestamp::Rfc3339::timestamp().parse(text)),
        "duration" => show(text, duration::Iso8601::duration().parse(text)),
        "ipv4" => show(text, address::Ip::v4().parse(text)),
        "ipv6" => show(text, address::Ip::v6().parse(text)),
        "uri" => show(text, uri::Rfc3986::reference().parse(text)),
        "range" => show(text, range::Semver::range().parse(text)),
        _ => usage(),
    }
}

fn show(text: &str, result: Result<impl Debug, descant::Error>) -> ExitCode {
    match result {
        Ok(value) => {
            println!("{value:?}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprint_rendered(error.render("input", text));
            ExitCode::FAILURE
        }
    }
}

fn usage() -> ExitCode {
    eprintln!("usage: formats timestamp|duration|ipv4|ipv6|uri|range TEXT");
    ExitCode::from(2)
}
