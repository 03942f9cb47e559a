//! A scratch package around one program, and the ways to build it.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant, SystemTime};

/// The folder of the benchmarks' workspace.
const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// Where the packages are made, relative to [`ROOT`].
const SCRATCH: &str = "target/build-cost";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Library {
    /// From a path. Cargo builds such a dependency incrementally, which makes its first build dearer.
    Descant,
    DescantFromGit,
    Peg,
    Pest,
}

impl Library {
    /// Its folder in `contestants`.
    pub fn contestant(self) -> &'static str {
        match self {
            Self::Descant | Self::DescantFromGit => "descant",
            Self::Peg => "peg",
            Self::Pest => "pest",
        }
    }

    /// Its lines in a manifest.
    fn dependencies(self) -> String {
        let repository = Path::new(ROOT).parent().expect("the benchmarks are inside the repository").display();
        match self {
            Self::Descant => format!("descant = {{ path = '{repository}/runtime' }}"),
            Self::DescantFromGit => format!("descant = {{ git = 'file://{repository}' }}"),
            Self::Peg => "peg = '0.8'".to_owned(),
            Self::Pest => "pest = '2'\npest_derive = '2'".to_owned(),
        }
    }
}

#[derive(Clone, Copy)]
pub enum Profile {
    Debug,
    Release,
}

impl Profile {
    pub fn name(self) -> &'static str {
        match self {
            Self::Debug => "debug",
            Self::Release => "release",
        }
    }

    fn flag(self) -> &'static str {
        match self {
            Self::Debug => "--profile=dev",
            Self::Release => "--release",
        }
    }
}

#[derive(Debug)]
pub struct Package {
    name: String,
    folder: PathBuf,
    main: PathBuf,
    library: Option<Library>,
}

impl Package {
    /// `main` is a file, relative to [`ROOT`].
    pub fn around(main: &str, library: Option<Library>) -> io::Result<Self> {
        let main = Path::new(ROOT).join(main);
        let mut name = main.file_stem().expect("a program has a file name").display().to_string();
        if library == Some(Library::DescantFromGit) {
            name += "_from_git";
        }
        let package = Self { folder: scratch().join(&name), name, main, library };
        fs::create_dir_all(&package.folder)?;
        fs::write(package.folder.join("Cargo.toml"), package.manifest())?;
        // The same versions as in the speed table.
        fs::copy(Path::new(ROOT).join("Cargo.lock"), package.folder.join("Cargo.lock"))?;
        if library == Some(Library::Pest) {
            // pest looks for grammar files in the package that it builds.
            for file in ["arithmetic.pest", "json.pest", "version.pest"] {
                fs::copy(Path::new(ROOT).join("contestants/pest/src").join(file), package.folder.join(file))?;
            }
        }
        // No download is ever timed.
        package.run(package.cargo(&["fetch"]))?;
        Ok(package)
    }

    pub fn with_source(name: &str, source: &str, library: Library) -> io::Result<Self> {
        let main = format!("{SCRATCH}/{}_{name}.rs", library.contestant());
        fs::create_dir_all(scratch())?;
        fs::write(Path::new(ROOT).join(&main), source)?;
        Self::around(&main, Some(library))
    }

    pub fn add_serde(&self) -> io::Result<()> {
        self.run(self.cargo(&["add", "serde", "--features=derive"]))?;
        self.run(self.cargo(&["fetch"])).map(drop)
    }

    /// Builds the program and all that it depends on, in a folder of its own.
    pub fn time_clean_build(&self) -> io::Result<Duration> {
        self.run(self.cargo(&["clean", "--target-dir=target"]))?;
        self.run(self.cargo(&["build", "--target-dir=target"]))
    }

    /// Builds the program from nothing, once its dependencies are built.
    pub fn time_program(&self, profile: Profile) -> io::Result<Duration> {
        let mut dependencies = self.cargo(&["build", profile.flag(), "--package=contest"]);
        dependencies.args(self.library.map(|library| format!("--package={}", library.contestant())));
        self.run(dependencies)?;
        self.run(self.cargo(&["clean", profile.flag(), "--package", &self.name]))?;
        self.run(self.cargo(&["build", profile.flag()]))
    }

    pub fn time_rebuild(&self) -> io::Result<Duration> {
        self.run(self.cargo(&["build"]))?;
        self.touch()?;
        self.run(self.cargo(&["build"]))
    }

    /// How long rustc says that it spends on the program's macros, which includes reading the code that they give.
    pub fn time_expansion(&self) -> io::Result<Duration> {
        self.touch()?;
        let mut command = self.cargo(&["rustc", "--profile=check"]);
        // The variable lets a stable compiler take the flag, for this crate alone.
        let output = command.args(["--", "-Ztime-passes"]).env("RUSTC_BOOTSTRAP", &self.name).output()?;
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
        self.run(self.cargo(&["build", "--release"]))?;
        let program = format!("target/release/{}{}", self.name, std::env::consts::EXE_SUFFIX);
        Ok(fs::metadata(scratch().join(program))?.len())
    }

    fn touch(&self) -> io::Result<()> {
        File::options().write(true).open(&self.main)?.set_modified(SystemTime::now())
    }

    /// Says how long the command took.
    fn run(&self, mut command: Command) -> io::Result<Duration> {
        let start = Instant::now();
        if !command.status()?.success() {
            let arguments: Vec<_> = command.get_args().collect();
            return Err(io::Error::other(format!("cargo failed in {} with {arguments:?}", self.folder.display())));
        }
        Ok(start.elapsed())
    }

    fn cargo(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO"));
        command.args(arguments).arg("--quiet").current_dir(&self.folder);
        // The packages share the libraries that they build.
        command.env("CARGO_TARGET_DIR", scratch().join("target"));
        // An empty wrapper turns off any compiler cache, which would make no build clean.
        command.env("RUSTC_WRAPPER", "");
        // The builds are those of a user who has changed no setting.
        for (variable, _) in std::env::vars_os() {
            if variable == "CARGO_INCREMENTAL" || variable.to_string_lossy().starts_with("CARGO_PROFILE_") {
                command.env_remove(variable);
            }
        }
        command
    }

    fn manifest(&self) -> String {
        let (name, main) = (&self.name, self.main.display());
        let dependencies = self.library.map(Library::dependencies).unwrap_or_default();
        format!(
            "\
[package]
name = '{name}'
edition = '2024'

[[bin]]
name = '{name}'
path = '{main}'

[dependencies]
contest = {{ path = '{ROOT}/contest' }}
{dependencies}

[profile.release]
strip = true

[workspace]
"
        )
    }
}

fn scratch() -> PathBuf {
    Path::new(ROOT).join(SCRATCH)
}
