descant::grammar! {
    parser G;
    token NAME = r"[a-z]+";
    pub empty = #[unless("="*)] NAME | "=";
    pub own_start = #[unless(NAME)] NAME "=" | NAME;
    pub every_start = (#[unless("+" | "-")] "-")* "+";
}

fn main() {}
