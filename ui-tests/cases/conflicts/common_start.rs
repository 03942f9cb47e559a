descant::grammar! {
    parser Shell;

    skip r"\s+";
    token NAME = r"[a-z]+";

    pub command =
        | "show" NAME "size"
        | "show" NAME "owner"
        | "quit";
}

fn main() {}
