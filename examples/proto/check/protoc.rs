//! Asks Protocol Buffers' own compiler, about syntax alone.
//!
//! protoc parses a file, then loads its imports, and then checks its meaning. So each text gets an import of a file
//! that does not exist. If protoc comes to look for that, it has found the syntax sound.

use std::io::Write;
use std::process::{Command, Stdio};

const ABSENT: &str = "absent.proto";

/// protoc's first complaint about the syntax of `text`, if it has one.
pub fn syntax_error(text: &str) -> Result<Option<String>, String> {
    let run = || {
        let mut command = Command::new("protoc");
        command.args(["--proto_path=/dev", "--descriptor_set_out=/dev/null", "/dev/stdin"]);
        let mut protoc = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        // protoc stops reading if the first statement is wrong.
        let _ = protoc.stdin.take().map(|mut stdin| stdin.write_all(format!("{text}\nimport '{ABSENT}';").as_bytes()));
        protoc.wait_with_output()
    };
    let output = run().map_err(|error| format!("protoc: {error}"))?;
    let messages = String::from_utf8_lossy(&output.stderr);
    if messages.contains(&format!("{ABSENT}: File not found")) {
        return Ok(None);
    }
    let complaint = messages.lines().find(|line| line.starts_with("/dev/stdin:") || line.starts_with("stdin:"));
    complaint.map(|line| Some(line.to_owned())).ok_or_else(|| format!("protoc gave no verdict: {messages}"))
}
