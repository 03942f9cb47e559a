descant::grammar! {
    parser G;
    token NAME = r"[a-z]+";
    pub block = #[unless(NAME "=" { true })] NAME | NAME "=";
    pub binding = #[unless(name:NAME "=")] NAME | NAME "=";
}

fn main() {}
