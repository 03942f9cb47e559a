//! The pages of the manual, read as far as the tests need.

use std::fs;
use std::path::{Path, PathBuf};

pub const REFERENCE: &str = "runtime/REFERENCE.md";

pub struct Page {
    /// From the root of the project.
    pub path: PathBuf,
    /// The lines outside the code blocks.
    pub prose: Vec<String>,
    pub blocks: Vec<Block>,
}

pub struct Block {
    /// What follows the opening fence, such as `rust,compile_fail`.
    pub language: String,
    pub text: String,
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The README, the reference, and every page at any depth under `docs`.
pub fn all() -> Vec<Page> {
    let mut paths = vec![PathBuf::from("README.md"), PathBuf::from(REFERENCE)];
    let mut folders = vec![PathBuf::from("docs")];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(root().join(&folder)).unwrap() {
            let path = folder.join(entry.unwrap().file_name());
            if root().join(&path).is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "md") {
                paths.push(path);
            }
        }
    }
    paths.into_iter().map(Page::read).collect()
}

impl Page {
    pub fn read(path: PathBuf) -> Self {
        let text = fs::read_to_string(root().join(&path)).unwrap();
        let (mut prose, mut blocks, mut lines) = (Vec::new(), Vec::new(), text.lines());
        while let Some(line) = lines.next() {
            if let Some(language) = line.trim().strip_prefix("```") {
                let inside: Vec<&str> = lines.by_ref().take_while(|line| line.trim() != "```").collect();
                blocks.push(Block { language: language.to_owned(), text: inside.join("\n") });
            } else {
                prose.push(line.to_owned());
            }
        }
        Self { path, prose, blocks }
    }

    /// The targets of its links and images.
    pub fn links(&self) -> impl Iterator<Item = &str> {
        let outside_code = self.prose.iter().flat_map(|line| line.split('`').step_by(2));
        outside_code.flat_map(|text| text.split("](").skip(1)).filter_map(|rest| Some(rest.split_once(')')?.0))
    }

    /// What follows the `#` in a link to each of its headings.
    pub fn anchors(&self) -> impl Iterator<Item = String> {
        let is_kept = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_');
        self.prose.iter().filter(|line| line.starts_with('#')).map(move |heading| {
            heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-").replace(|c| !is_kept(c), "")
        })
    }
}
