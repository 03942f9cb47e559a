//! The python example beside CPython's `ast.parse`.

use std::process::Command;
use std::time::Duration;
use std::{fs, io};

use contest::Role;
use with_examples::python::grammar::Python;

use crate::jobs::Table;
use crate::options::Options;
use crate::race::{Job, Runner};
use crate::report::Layout;

const LAYOUT: Layout = Layout {
    ratios: &[("vs ast.parse", Role::Specialist)],
    has_mean: false,
    remarks: &[
        "The work differs. descant only checks the syntax, and does not look inside f-strings. `ast.parse` also parses \
         those, decodes names, strings and numbers, builds a tree, turns it into Python objects and frees them. Starting \
         Python and reading the files are not timed. The files are the top-level modules of the standard library.",
    ],
};

const NAME: &str = "python";
const PYTHON: &str = "python3";

/// Prints the paths of the modules. The grammar is that of one version.
const LIST: &str = "
import pathlib, sys, sysconfig
if sys.version_info[:2] != (3, 11): sys.exit('it is not Python 3.11')
print(*sorted(pathlib.Path(sysconfig.get_path('stdlib')).glob('*.py')), sep='\\n')";

/// Prints the seconds that it takes to parse the files.
const TIME: &str = "
import ast, gc, sys, time
texts = [open(path, encoding='utf-8').read() for path in sys.argv[1:]]
gc.disable()
start = time.perf_counter()
for text in texts: ast.parse(text)
print(time.perf_counter() - start)";

pub fn table(options: &Options) -> Result<Table, String> {
    let mut jobs = Vec::new();
    if options.jobs.admits(NAME) {
        match run(LIST, &[]) {
            Ok(paths) => jobs.extend(job(paths.lines().map(str::to_owned).collect(), options)?),
            Err(error) => eprintln!("warning: the job `{NAME}` is left out: `{PYTHON}`: {error}"),
        }
    }
    Ok(Table { layout: LAYOUT, jobs })
}

fn job(paths: Vec<String>, options: &Options) -> Result<Option<Job>, String> {
    let mut texts: Vec<&str> = Vec::new();
    for path in &paths {
        let text = fs::read_to_string(path).map_err(|error| format!("cannot read {path}: {error}"))?;
        Python::file().parse(&text).map_err(|error| format!("descant refuses {path}:{error}"))?;
        texts.push(text.leak());
    }
    let time = move || {
        let seconds = run(TIME, &paths).expect("Python parses its own library");
        Duration::from_secs_f64(seconds.trim().parse().expect("the script prints a number"))
    };
    let runners = vec![
        Runner::new("descant", Role::Subject, |text| Python::file().parse(text), &texts),
        Runner::self_timed("ast.parse", Role::Specialist, time),
    ];
    Ok(super::job(NAME, &texts.concat(), runners, options))
}

fn run(script: &str, arguments: &[String]) -> io::Result<String> {
    let output = Command::new(PYTHON).args(["-c", script]).args(arguments).output()?;
    if !output.status.success() {
        return Err(io::Error::other(String::from_utf8_lossy(&output.stderr).trim()));
    }
    String::from_utf8(output.stdout).map_err(io::Error::other)
}
