//! A scratch package around one program, so that it shares no build output with any other.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant, SystemTime};

/// The folder of the benchmarks' workspace.
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub struct Package {
    folder: PathBuf,
    main: PathBuf,
}

impl Package {
    /// `main` is relative to [`ROOT`], and `dependencies` are lines of a manifest.
    pub fn new(main: &str, dependencies: &[&str]) -> io::Result<Self> {
        let root = Path::new(ROOT);
        let main = root.join(main);
        let name = main.file_stem().expect("a program has a file name");
        let folder = root.join("target/build-cost").join(name);
        fs::create_dir_all(&folder)?;
        fs::write(folder.join("Cargo.toml"), manifest(&main, dependencies))?;
        // The same versions as in the speed table.
        fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock"))?;
        Ok(Self { folder, main })
    }

    pub fn time_clean_build(&self) -> io::Result<Duration> {
        self.cargo(&["clean"])?;
        self.cargo(&["build"])
    }

    /// Must follow another debug build.
    pub fn time_rebuild(&self) -> io::Result<Duration> {
        self.touch()?;
        self.cargo(&["build"])
    }

    /// How long rustc says that it spends on the program's macros, which includes reading the code that they give.
    pub fn time_expansion(&self) -> io::Result<Duration> {
        self.touch()?;
        let mut command = self.command(&["rustc", "--profile", "check"]);
        // The variable lets a stable compiler take the flag.
        let output = command.args(["--", "-Ztime-passes"]).env("RUSTC_BOOTSTRAP", "1").output()?;
        let report = String::from_utf8_lossy(&output.stderr);
        // The line reads `time:   0.081; rss: ... macro_expand_crate`.
        let line = report.lines().find(|line| line.ends_with("macro_expand_crate"));
        match line.and_then(|line| line.split([':', ';']).nth(1)?.trim().parse().ok()) {
            Some(seconds) if output.status.success() => Ok(Duration::from_secs_f64(seconds)),
            _ => Err(io::Error::other(format!("cannot time the macros in {}:\n{report}", self.folder.display()))),
        }
    }

    /// The bytes in a stripped release build.
    pub fn stripped_size(&self) -> io::Result<u64> {
        self.cargo(&["build", "--release"])?;
        let program = format!("target/release/program{}", std::env::consts::EXE_SUFFIX);
        Ok(fs::metadata(self.folder.join(program))?.len())
    }

    fn touch(&self) -> io::Result<()> {
        File::options().write(true).open(&self.main)?.set_modified(SystemTime::now())
    }

    /// Runs cargo, and says how long it took.
    fn cargo(&self, arguments: &[&str]) -> io::Result<Duration> {
        let start = Instant::now();
        if !self.command(arguments).status()?.success() {
            let (command, folder) = (arguments.join(" "), self.folder.display());
            return Err(io::Error::other(format!("`cargo {command}` failed in {folder}")));
        }
        Ok(start.elapsed())
    }

    /// Cargo stays offline, to time no download: building this program fetched all that it needs.
    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO"));
        command
            .args(arguments)
            .args(["--quiet", "--offline", "--target-dir", "target"])
            // An empty wrapper turns off any compiler cache, which would make no build clean.
            .env("RUSTC_WRAPPER", "")
            .current_dir(&self.folder);
        command
    }
}

fn manifest(main: &Path, dependencies: &[&str]) -> String {
    let (main, dependencies) = (main.display(), dependencies.join("\n"));
    format!(
        "\
[package]
name = 'program'
edition = '2024'

[[bin]]
name = 'program'
path = '{main}'

[dependencies]
{dependencies}

# As for any dependency from a registry, which peg is.
[profile.dev.package.'*']
incremental = false

[profile.release]
strip = true

[workspace]
"
    )
}
