// An editor completes only in code that the macro keeps, so the stubs must keep the actions, with their bindings typed.
descant::grammar! {
    parser G;
    token INT: u32 = r"[0-9]+";

    pub number: bool = value:INT { let flag: bool = value; flag };
    pub unfinished = "a" "b"
}

fn main() {}
