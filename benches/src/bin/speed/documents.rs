//! The three JSON documents.

use std::fs;

use crate::generate;
use crate::options::Options;

/// The name and text of each file of json-benchmark, or of its stand-in.
pub fn json(options: &Options) -> Result<[(String, &'static str); 3], String> {
    Ok([
        document(options, "canada", generate::map)?,
        document(options, "citm_catalog", generate::catalog)?,
        document(options, "twitter", generate::posts)?,
    ])
}

fn document(options: &Options, name: &str, stand_in: fn() -> String) -> Result<(String, &'static str), String> {
    let Some(folder) = &options.json_folder else {
        return Ok((format!("{name} (generated)"), stand_in().leak()));
    };
    let path = folder.join(name).with_extension("json");
    match fs::read_to_string(&path) {
        Ok(text) => Ok((name.to_owned(), text.leak())),
        Err(error) => Err(format!("cannot read {}: {error}", path.display())),
    }
}
