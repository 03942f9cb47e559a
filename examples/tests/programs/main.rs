//! Runs the examples as their users do: arguments and files in, text and an exit status out.

mod calc;
mod json;
mod micro;
mod run;
mod sets;
mod sql;
mod toml;
