//! The grammars that people wrote for this project: its examples and its tests.

use std::fs;
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};

/// Those in the files under some `folders` of the workspace, in a fixed order.
pub fn grammars_in(folders: &[&str]) -> Vec<TokenStream> {
    let mut grammars = Vec::new();
    for folder in folders {
        visit(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder), &mut grammars);
    }
    assert!(!grammars.is_empty(), "no grammar in {folders:?}");
    grammars
}

fn visit(path: &Path, grammars: &mut Vec<TokenStream>) {
    if path.is_dir() && !path.ends_with("target") {
        let mut entries = Vec::from_iter(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        entries.sort();
        entries.iter().for_each(|entry| visit(entry, grammars));
    } else if path.extension().is_some_and(|extension| extension == "rs") {
        // A file that shows a mistake need not even be made of Rust tokens.
        extract(fs::read_to_string(path).unwrap().parse().unwrap_or_default(), grammars);
    }
}

pub fn extract(code: TokenStream, grammars: &mut Vec<TokenStream>) {
    let trees = Vec::from_iter(code);
    for (index, tree) in trees.iter().enumerate() {
        let TokenTree::Group(group) = tree else { continue };
        match &trees[..index] {
            // The grammars in there are templates.
            [.., TokenTree::Ident(name), TokenTree::Punct(_), TokenTree::Ident(_)] if name == "macro_rules" => {}
            [.., TokenTree::Ident(name), TokenTree::Punct(bang)] if name == "grammar" && bang.as_char() == '!' => {
                grammars.push(group.stream());
            }
            _ => extract(group.stream(), grammars),
        }
    }
}
