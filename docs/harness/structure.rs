//! No page or block escapes the doctests, and no link leads nowhere.

use std::fs;
use std::path::Path;

use crate::page::{self, Page, REFERENCE, root};

#[test]
fn every_page_is_doctested() {
    let modules = include_str!(concat!(env!("OUT_DIR"), "/pages.rs"));
    for Page { path, .. } in page::all() {
        let is_tested = match path.strip_prefix("docs") {
            Ok(inside) => modules.contains(&format!("\"/{}\"", inside.display())),
            Err(_) if path == Path::new(REFERENCE) => fs::read_to_string(root().join("runtime/src/lib.rs"))
                .unwrap()
                .contains(r#"#[doc = include_str!("../REFERENCE.md")]"#),
            Err(_) => modules.contains(&format!("\"/../{}\"", path.display())),
        };
        assert!(is_tested, "no doctest runs the code of {}", path.display());
    }
}

#[test]
fn no_rust_block_is_ignored() {
    const LANGUAGES: [&str; 6] = ["rust", "rust,compile_fail", "text", "sh", "toml", "lua"];
    for page in page::all() {
        for block in &page.blocks {
            let (path, language) = (page.path.display(), block.language.as_str());
            assert!(LANGUAGES.contains(&language), "{path}: a block is marked {language:?}, not one of {LANGUAGES:?}");
        }
    }
}

#[test]
fn the_readme_links_to_every_page() {
    let readme = Page::read("README.md".into());
    for Page { path, .. } in page::all().iter().filter(|page| page.path != readme.path) {
        assert!(readme.links().any(|link| Path::new(link) == path), "the README has no link to {}", path.display());
    }
}

#[test]
fn every_link_leads_somewhere() {
    let mut broken = Vec::new();
    for page in page::all() {
        let links = page.links().filter(|link| !link.contains("://") && !leads_somewhere(link, &page));
        broken.extend(links.map(|link| format!("{}: {link}", page.path.display())));
    }
    assert!(broken.is_empty(), "broken links: {broken:#?}");
}

fn leads_somewhere(link: &str, from: &Page) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { from.path.clone() } else { from.path.with_file_name(file) };
    root().join(&target).exists() && (anchor.is_empty() || Page::read(target).anchors().any(|found| found == anchor))
}
