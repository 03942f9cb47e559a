//! The lua example beside full_moon and Lua's own compiler.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, iter};

use contest::Role;
use with_examples::lua::grammar::{Lua, without_shebang};

use crate::jobs::Table;
use crate::options::Options;
use crate::race::{Job, Runner};
use crate::report::Layout;

const LAYOUT: Layout = Layout {
    ratios: &[("vs full_moon", Role::Peer), ("vs luac", Role::Specialist)],
    has_mean: false,
    remarks: &[
        "The work differs. descant builds a tree that borrows from the input, decodes strings and numbers, and drops \
         comments. full_moon keeps every token, blank and comment with its position, and decodes nothing. `luac5.4 -p` \
         builds no tree, but resolves names and makes bytecode; its time includes starting it and piping the text in.",
    ],
};

const LUAC: &str = "luac5.4";

pub fn table(options: &Options) -> Result<Table, String> {
    let name = if options.lua_folder.is_some() { "lua" } else { "lua (generated)" };
    if !options.jobs.admits(name) {
        return Ok(Table { layout: LAYOUT, jobs: Vec::new() });
    }
    let files = match &options.lua_folder {
        Some(folder) => read_files(folder).map_err(|error| format!("cannot read {}: {error}", folder.display()))?,
        None => iter::repeat_n(MODULE.to_owned(), 1000).collect(),
    };
    Ok(Table { layout: LAYOUT, jobs: job(name, &files, options)?.into_iter().collect() })
}

fn job(name: &str, files: &[String], options: &Options) -> Result<Option<Job>, String> {
    // One chunk with a function for each file, so that luac starts only once.
    let chunk: String =
        files.iter().map(|file| format!("_ = function(...) {}\nend\n", without_shebang(file))).collect();
    let text: &str = chunk.leak();

    let ours = Lua::chunk().parse(text).map_err(|error| format!("descant refuses the Lua files: {error}"))?;
    let theirs = full_moon::parse(text).map_err(|errors| format!("full_moon refuses the Lua files: {}", errors[0]))?;
    assert_eq!([ours.stats.len(), theirs.nodes().stmts().count()], [files.len(); 2]);

    let mut runners = vec![
        Runner::new("descant", Role::Subject, |text| Lua::chunk().parse(text), &[text]),
        Runner::new("full_moon", Role::Peer, full_moon::parse, &[text]),
    ];
    match luac_accepts(text) {
        Ok(true) => runners.push(Runner::new("luac", Role::Specialist, |text| luac_accepts(text).unwrap(), &[text])),
        Ok(false) => return Err("luac refuses the Lua files".into()),
        Err(error) => eprintln!("warning: `{LUAC}` is left out: {error}"),
    }
    Ok(super::job(name, text, runners, options))
}

fn luac_accepts(text: &str) -> io::Result<bool> {
    let mut luac = Command::new(LUAC).args(["-p", "-"]).stdin(Stdio::piped()).spawn()?;
    // At an error luac stops reading.
    let is_read = luac.stdin.take().expect("it is piped").write_all(text.as_bytes()).is_ok();
    Ok(luac.wait()?.success() && is_read)
}

/// Each Lua file under `folder` once, however many links lead to it.
fn read_files(folder: &Path) -> io::Result<Vec<String>> {
    let mut paths = BTreeSet::new();
    visit(folder, &mut paths)?;
    paths.retain(|path| path.is_file() && path.extension().is_some_and(|extension| extension == "lua"));
    if paths.is_empty() {
        return Err(io::Error::other("it holds no Lua file"));
    }
    paths.iter().map(fs::read_to_string).collect()
}

fn visit(path: &Path, seen: &mut BTreeSet<PathBuf>) -> io::Result<()> {
    if seen.insert(path.canonicalize()?) && path.is_dir() {
        fs::read_dir(path)?.try_for_each(|entry| visit(&entry?.path(), seen))?;
    }
    Ok(())
}

/// The stand-in for a file of a library.
const MODULE: &str = r#"
--- A queue of tasks, the most urgent first.
local Queue = { limit = 0x100, weights = { low = 0.5, normal = 1, ["very high"] = 2.5e1 } }
Queue.__index = Queue

function Queue.new(name, ...)
   return setmetatable({ name = name or "unnamed", tasks = { ... } }, Queue)
end

--[[ Keeps the tasks in order. The queues are short,
     so a linear search is enough. ]]
function Queue:push(task, urgency)
   if #self.tasks >= self.limit then
      return nil, ("queue '%s' is full\n"):format(self.name)
   elseif type(task) ~= "function" and not task.run then
      error("not a task: " .. tostring(task), 2)
   end
   local weight, index = self.weights[urgency] * (1 + #self.tasks / 10), 1
   while self.tasks[index] and self.tasks[index].weight > weight do
      index = index + 1
   end
   table.insert(self.tasks, index, { run = task, weight = weight })
end

function Queue:drain(report)
   for index, task in ipairs(self.tasks) do
      local ok, result = pcall(function() return task.run(self, index) end)
      report[#report + 1] = ok and result or [[failed]]
   end
end

return Queue
"#;
