use std::collections::HashMap;

struct Setting<'a>(&'a str, u32);

descant::grammar! {
    pub parser Settings(seen: &mut HashMap<String, u32>);
    skip r"\s+";
    token ID = r"[a-z]+";
    token INT: u32 = r"[0-9]+";

    pub file: Vec<Setting<'input>> = setting*;
    setting: Setting<'input> =
        | name:ID "=" value:INT { seen.insert(name.to_owned(), value); Setting(name, value) }
        | name:ID ";" { Setting(name, text!().parse()?) };
}

fn main() -> Result<(), descant::Error> {
    let mut seen = HashMap::new();
    for Setting(name, value) in Settings::file(&mut seen).max_depth(9).parse("a = 1")? {
        println!("{name} {value} {}", Settings::GRAMMAR);
    }
    Settings::file(&mut seen).parse_prefix("a;")?;
    Ok(())
}
