//! The command line.

use std::num::NonZeroU32;
use std::path::PathBuf;

pub const USAGE: &str = "\
usage: cargo run --release -- [FOLDER] [--lua FOLDER] [--job WORDS] [--contestant WORDS] [--rounds N]

  FOLDER              holds canada.json, citm_catalog.json and twitter.json from json-benchmark;
                      without it, similar input is generated
  --lua FOLDER        holds Lua files, at any depth; without it, Lua is generated
  --job WORDS         only jobs whose name contains one of these, as in `check,versions`
  --contestant WORDS  likewise, as in `descant,hand`
  --rounds N          report the best of this many rounds (default 30)";

pub struct Options {
    pub json_folder: Option<PathBuf>,
    pub lua_folder: Option<PathBuf>,
    pub jobs: Filter,
    pub contestants: Filter,
    pub rounds: NonZeroU32,
}

impl Options {
    /// Gives `None` if the arguments ask for help.
    pub fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Option<Self>, String> {
        let mut options = Self {
            json_folder: None,
            lua_folder: None,
            jobs: Filter::default(),
            contestants: Filter::default(),
            rounds: const { NonZeroU32::new(30).unwrap() },
        };
        while let Some(argument) = arguments.next() {
            let mut value = || arguments.next().ok_or(format!("`{argument}` needs a value"));
            match argument.as_str() {
                "--help" | "-h" => return Ok(None),
                "--lua" => options.lua_folder = Some(value()?.into()),
                "--job" => options.jobs.add(&value()?),
                "--contestant" => options.contestants.add(&value()?),
                "--rounds" => {
                    options.rounds = value()?.parse().or(Err("`--rounds` needs a positive number"))?;
                }
                folder if !folder.starts_with('-') && options.json_folder.is_none() => {
                    options.json_folder = Some(folder.into());
                }
                _ => return Err(format!("unexpected argument `{argument}`\n\n{USAGE}")),
            }
        }
        Ok(Some(options))
    }
}

/// Admits the names that contain one of its words, or every name if it has no words.
#[derive(Default)]
pub struct Filter {
    words: Vec<String>,
}

impl Filter {
    fn add(&mut self, words: &str) {
        self.words.extend(words.split(',').map(str::to_lowercase));
    }

    pub fn admits(&self, name: &str) -> bool {
        let name = name.to_lowercase();
        self.words.is_empty() || self.words.iter().any(|word| name.contains(word))
    }
}
