//! Programs of any size, which show what grammars cost rustc once the libraries are built.
//!
//! No two grammars or rules are alike, so that rustc cannot merge them. Every parser is called, and its error is printed.

/// The source of one program, written for each of two libraries.
pub struct Programs {
    pub descant: String,
    pub peg: String,
}

/// `count` grammars, each for a line such as `list7 a = 1, b = 2`.
pub fn small_grammars(count: usize) -> Programs {
    let descant = for_each(count, |n| {
        format!(
            r#"descant::grammar! {{
    parser List{n};
    skip r"[ \t]+";
    token NAME = r"[a-z]+";
    token NUMBER: u32 = r"[0-9]+";
    pub list: Vec<(&'input str, u32)> = "list{n}" pair* % ",";
    pair: (&'input str, u32) = NAME "=" NUMBER;
}}"#
        )
    });
    let peg = for_each(count, |n| {
        format!(
            r#"peg::parser! {{ grammar list{n}() for str {{
    pub rule list() -> Vec<(&'input str, u32)> = _ "list{n}" _ pairs:pair() ** ("," _) {{ pairs }}
    rule pair() -> (&'input str, u32) = name:name() _ "=" _ number:number() _ {{ (name, number) }}
    {PEG_TOKENS}
}} }}"#
        )
    });
    Programs {
        descant: descant + &main(&for_each(count, |n| format!("show(List{n}::list().parse(&text));"))),
        peg: peg + &main(&for_each(count, |n| format!("show(list{n}::list(&text));"))),
    }
}

/// One grammar with `count` rules for commands, such as `do7 a = 1, 2 { do8 b; }`, and two rules that join them.
pub fn large_grammar(count: usize) -> Programs {
    let choice = |call: &str, or: &str| Vec::from_iter((0..count).map(|n| format!("command{n}{call}"))).join(or);
    let (commands, rules) = (
        choice("", " | "),
        for_each(count, |n| {
            format!(
                r#"command{n}: usize = "do{n}" name:NAME numbers:("=" NUMBER+ % ",")? inner:("{{" script "}}" | ";" {{ 0 }})
        {{ {n} + name.len() + numbers.map_or(0, |numbers| numbers.len()) + inner }};"#
            )
        }),
    );
    let descant = format!(
        r#"descant::grammar! {{
    parser Script;
    skip r"[ \t]+";
    token NAME = r"[a-z]+";
    token NUMBER: u32 = r"[0-9]+";
    pub script: usize = sizes:command* {{ sizes.into_iter().sum() }};
    command: usize = {commands};
    {rules}
}}"#
    );
    let (commands, rules) = (
        choice("()", " / "),
        for_each(count, |n| {
            format!(
                r#"rule command{n}() -> usize = "do{n}" _ name:name() _ numbers:("=" _ all:(n:number() _ {{ n }}) ++ ("," _) {{ all }})?
        inner:("{{" size:script() "}}" {{ size }} / ";" {{ 0 }}) _
        {{ {n} + name.len() + numbers.map_or(0, |numbers| numbers.len()) + inner }}"#
            )
        }),
    );
    let peg = format!(
        r#"peg::parser! {{ grammar script() for str {{
    pub rule script() -> usize = _ sizes:command()* {{ sizes.into_iter().sum() }}
    rule command() -> usize = {commands}
    {rules}
    {PEG_TOKENS}
}} }}"#
    );
    Programs {
        descant: descant + &main("show(Script::script().parse(&text));"),
        peg: peg + &main("show(script::script(&text));"),
    }
}

const PEG_TOKENS: &str = r#"rule name() -> &'input str = $(['a'..='z']+)
    rule number() -> u32 = digits:$(['0'..='9']+) {? digits.parse().or(Err("u32")) }
    rule _ = quiet! { [' ' | '\t']* }"#;

fn for_each(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|n| line(n) + "\n").collect()
}

fn main(calls: &str) -> String {
    format!(
        r#"
#[inline(never)]
fn show(result: Result<impl std::fmt::Debug, impl std::fmt::Display>) {{
    match result {{
        Ok(value) => println!("{{value:?}}"),
        Err(error) => println!("{{error}}"),
    }}
}}

fn main() {{
    let text = std::env::args().nth(1).expect("a text to parse");
    {calls}
}}
"#
    )
}
