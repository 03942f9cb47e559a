//! A `compile_fail` doctest passes on any error. Where a page quotes the error in the next block, it must be that one.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::page::{self, root};

#[test]
fn quoted_errors_are_what_the_compiler_says() {
    let (mut checked, mut stale) = (0, Vec::new());
    for page in page::all() {
        for pair in page.blocks.windows(2) {
            let (code, quote) = (&pair[0], &pair[1]);
            if code.language == "rust,compile_fail" && quote.text.starts_with("error") {
                let output = compile(&code.text);
                let mut said = significant_lines(&output);
                if !significant_lines(&quote.text).all(|quoted| said.any(|line| line == quoted)) {
                    stale.push(format!(
                        "{} quotes\n{}\nbut the compiler says\n{output}",
                        page.path.display(),
                        quote.text
                    ));
                }
                checked += 1;
            }
        }
    }
    assert!(checked > 0, "no page quotes a compile error");
    assert!(stale.is_empty(), "{}", stale.join("\n\n"));
}

/// The lines that do not depend on where the code stands, without their line numbers.
fn significant_lines(output: &str) -> impl Iterator<Item = &str> {
    let lines = output.lines().map(|line| line.trim().trim_start_matches(|c: char| c.is_ascii_digit()).trim_start());
    lines.filter(|line| !matches!(*line, "" | "|" | "...") && !line.starts_with("-->"))
}

/// What the compiler prints for a crate of this source.
fn compile(source: &str) -> String {
    let folder = env::current_exe().unwrap().ancestors().nth(2).unwrap().join("manual");
    let manifest = format!(
        "workspace = {{}}\npackage = {{ name = 'quoted', edition = '2024' }}\ndependencies.descant.path = {:?}",
        root().join("runtime")
    );
    write(&folder.join("Cargo.toml"), &manifest);
    write(&folder.join("src/lib.rs"), source);
    fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let arguments = ["check", "--offline", "--quiet", "--color=never", "--target-dir=target"];
    let output = Command::new(env!("CARGO")).args(arguments).current_dir(folder).output().unwrap();
    String::from_utf8_lossy(&output.stderr).into_owned()
}

fn write(path: &Path, text: &str) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}
