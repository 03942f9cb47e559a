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
        File::options().write(true).open(&self.main)?.set_modified(SystemTime::now())?;
        self.cargo(&["build"])
    }

    /// The bytes in a stripped release build.
    pub fn stripped_size(&self) -> io::Result<u64> {
        self.cargo(&["build", "--release"])?;
        let program = format!("target/release/program{}", std::env::consts::EXE_SUFFIX);
        Ok(fs::metadata(self.folder.join(program))?.len())
    }

    /// Runs cargo, and says how long it took.
    ///
    /// It stays offline, to time no download: building this program fetched all that it needs.
    fn cargo(&self, arguments: &[&str]) -> io::Result<Duration> {
        let start = Instant::now();
        let status = Command::new(env!("CARGO"))
            .args(arguments)
            .args(["--quiet", "--offline", "--target-dir", "target"])
            // An empty wrapper turns off any compiler cache, which would make no build clean.
            .env("RUSTC_WRAPPER", "")
            .current_dir(&self.folder)
            .status()?;
        if !status.success() {
            let (command, folder) = (arguments.join(" "), self.folder.display());
            return Err(io::Error::other(format!("`cargo {command}` failed in {folder}")));
        }
        Ok(start.elapsed())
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

[profile.release]
strip = true

[workspace]
"
    )
}
