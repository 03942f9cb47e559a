//! Builds an example, runs it, and judges what it did.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{self, Command};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Cargo's report of a debug build of the examples. After `cargo test --workspace` there is nothing left to compile,
/// but under `--test` cargo would leave them missing or stale.
static BUILD: LazyLock<String> = LazyLock::new(|| {
    let examples = ["calc", "json", "micro", "sets", "sql", "toml"].map(|name| format!("--example={name}"));
    let mut cargo = Command::new(env!("CARGO"));
    let output =
        cargo.args(["build", "--workspace", "--message-format=json-render-diagnostics"]).args(examples).output();
    let output = output.unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
});

fn executable(example: &str) -> PathBuf {
    let quoted = BUILD.split(r#""executable":""#).skip(1).filter_map(|rest| rest.split('"').next());
    let mut paths = quoted.map(|path| PathBuf::from(path.replace(r"\\", r"\")));
    paths.find(|path| path.file_stem().is_some_and(|stem| stem == example)).unwrap()
}

/// A file that lasts as long as this value.
pub struct Scratch(String);

impl Scratch {
    pub fn new(content: impl AsRef<[u8]>) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!("input-{}-{}", process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::write(&path, content).unwrap();
        Self(path.to_str().unwrap().to_owned())
    }

    pub fn path(&self) -> &str {
        &self.0
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

pub fn run(example: &str, arguments: &[&str], stdin: &str) -> Outcome {
    let stdin = Scratch::new(stdin);
    let mut command = Command::new(executable(example));
    let output = command.args(arguments).stdin(File::open(stdin.path()).unwrap()).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

pub fn run_on_file(example: &str, content: impl AsRef<[u8]>, stdin: &str) -> Outcome {
    run(example, &[Scratch::new(content).path()], stdin)
}

impl Outcome {
    /// The output of a run that must have succeeded.
    #[track_caller]
    pub fn output(&self) -> &str {
        assert_eq!((self.status, self.stderr.as_str()), (Some(0), ""));
        &self.stdout
    }

    /// The output with one space for each run of blanks.
    #[track_caller]
    pub fn words(&self) -> String {
        self.output().split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// The `line:column` of each error of a run that must have failed.
    #[track_caller]
    pub fn places(&self) -> Vec<String> {
        assert_eq!(self.status, Some(1), "{:.2000}", self.stderr);
        let place = |line: &str| {
            let (rest, column) = line.trim_start().strip_prefix("--> ")?.rsplit_once(':')?;
            Some(format!("{}:{column}", rest.rsplit_once(':')?.1))
        };
        self.stderr.lines().filter_map(place).collect()
    }

    #[track_caller]
    pub fn assert_error(&self, place: &str, words: &str) {
        assert!(self.stderr.len() < 4000, "the message has {} bytes", self.stderr.len());
        assert_eq!(self.places(), [place], "{}", self.stderr);
        assert!(self.stderr.contains(words), "{}", self.stderr);
    }

    #[track_caller]
    pub fn assert_usage(&self) {
        assert_eq!((self.status, self.stdout.as_str()), (Some(2), ""));
        assert!(self.stderr.starts_with("usage: "), "{}", self.stderr);
    }
}

/// However `text` is saved, the example gives the same output or names the cause. `text` needs a Latin-1 letter.
#[track_caller]
pub fn assert_reads_files_as_saved(example: &str, text: &str) {
    let clean = run_on_file(example, text, "");
    for saved in [text.replace('\n', "\r\n"), format!("\u{feff}{text}"), text.trim_end().to_owned()] {
        assert_eq!(run_on_file(example, &saved, "").output(), clean.output(), "{saved:?}");
    }
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1: Vec<u8> = text.chars().map(|character| u8::try_from(character).unwrap()).collect();
    for (outcome, cause) in [
        (run_on_file(example, utf16, ""), "UTF-16"),
        (run_on_file(example, latin1, ""), "Latin-1"),
        (run(example, &["no-such-file"], ""), "no-such-file"),
    ] {
        assert!(outcome.status == Some(1) && outcome.stderr.contains(cause), "{outcome:?}");
    }
}
