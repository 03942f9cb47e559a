//! Does to a grammar what a message's help says, as its reader would.

use super::help;

/// `rules` after the change. Text that stands in several places gives several results, and advice in words gives none.
pub fn applied(rules: &str, message: &str) -> Vec<String> {
    let help = help(message);
    if let Some((before, definition)) = help.split_once("define `") {
        return vec![redefined(rules, definition, &Vec::from_iter(before.split('`').skip(1).step_by(2)))];
    }
    if let Some((before, after)) = help.split_once("put `#[lookahead(") {
        let (count, rule) = (&after[..1], after.split('`').nth(2).unwrap());
        let rules = if before.contains("remove the guard") { unguarded(rules).unwrap() } else { rules.to_owned() };
        return with_lookahead(&rules, rule, count);
    }
    let edits = if help.contains("common start once") { merges(message) } else { edits(help, message) };
    let start = Vec::from_iter((!edits.is_empty()).then(|| rules.to_owned()));
    edits.iter().fold(start, |texts, edit| texts.iter().flat_map(|text| edit.apply(text)).collect())
}

fn with_lookahead(rules: &str, name: &str, count: &str) -> Vec<String> {
    let is_it =
        |rule: &str| rule.split_once(" = ").is_some_and(|(head, _)| head.split(['<', ' ']).any(|it| it == name));
    let mark = |rule| if is_it(rule) { format!("#[lookahead({count})] {rule}") } else { rule.to_owned() };
    let parts = Vec::from_iter(rules.split_inclusive("; ").map(mark));
    vec![parts.concat()]
}

enum Edit {
    Replace(String, String),
    Remove(String),
}

impl Edit {
    fn apply(&self, rules: &str) -> Vec<String> {
        let each = |old: &str, new: &str| -> Vec<String> {
            let starts = (0..rules.len()).filter(|&at| rules[at..].starts_with(old));
            starts.map(|at| format!("{}{new}{}", &rules[..at], &rules[at + old.len()..])).collect()
        };
        match self {
            Edit::Replace(old, new) => each(old, new),
            Edit::Remove(old) => {
                let as_alternative = [each(&format!("| {old}"), ""), each(&format!("{old} |"), "")].concat();
                [as_alternative, each(&format!(" {old}"), "")].concat()
            }
        }
    }
}

fn edits(help: &str, message: &str) -> Vec<Edit> {
    let parts: Vec<&str> = help.split('`').collect();
    let edit = |index: usize| {
        let (before, text) = (parts[index - 1], parts[index].to_owned());
        if before.ends_with("replace ") {
            Some(Edit::Replace(text, parts[index + 2].to_owned()))
        } else if before.ends_with("replace the guard with ") {
            Some(Edit::Replace("#[prefer]".to_owned(), text))
        } else if before.ends_with("remove ") || before.ends_with("remove one ") {
            Some(Edit::Remove(text))
        } else if before.ends_with("write ") || before == " and " {
            let underlined = message.split('`').nth(3).map(str::to_owned);
            Some(Edit::Replace(if message.contains("repeat for ever") { underlined? } else { unguarded(&text)? }, text))
        } else {
            None
        }
    };
    (1..parts.len()).step_by(2).filter_map(edit).collect()
}

/// `text` without its first guard, and without parentheses that only hold it.
fn unguarded(text: &str) -> Option<String> {
    let (before, rest) = text.split_once("#[")?;
    let after = rest.split_once("] ")?.1;
    Some(after.strip_suffix(')').filter(|_| before == "(").map_or_else(|| format!("{before}{after}"), str::to_owned))
}

/// The notes name the alternatives: the first becomes the merged one, and the others go.
fn merges(message: &str) -> Vec<Edit> {
    let Some((_, merged)) = help(message).split_once(" with `") else { return Vec::new() };
    let merged = merged.trim_end_matches('`');
    let attribute = merged.strip_prefix("#[").and_then(|rest| rest.split_once(']'));
    let attribute = attribute.map_or(String::new(), |(inside, _)| format!("#[{inside}] "));
    let alternatives = message.lines().filter_map(|line| Some(line.strip_prefix("note: `")?.split_once('`')?.0));
    let edit = |(index, old): (usize, &str)| match index {
        0 => Edit::Replace(format!("{attribute}{old}"), merged.to_owned()),
        _ => Edit::Remove(format!("{attribute}{old}")),
    };
    alternatives.enumerate().map(edit).collect()
}

/// The `absorbed` rules go, unless something still uses them.
fn redefined(rules: &str, definition: &str, absorbed: &[&str]) -> String {
    let (name, body) = definition.split_once("` as").unwrap();
    let redefine = |rule: &str| match rule.split_once(" = ") {
        Some((head, _)) if head.split(['<', ' ']).any(|word| word == name) => {
            format!("{head} ={}", body.replace('`', ""))
        }
        _ => rule.to_owned(),
    };
    let is_absorbed = |rule: &String| absorbed.iter().any(|name| rule.starts_with(&format!(" {name} = ")));
    let all: Vec<String> = rules.split(';').map(redefine).collect();
    let kept = Vec::from_iter(all.iter().filter(|rule| !is_absorbed(rule)).cloned()).join(";");
    let is_still_used = kept.split(|c: char| !c.is_alphabetic()).any(|word| absorbed.contains(&word));
    if is_still_used { all.join(";") } else { kept }
}
