descant::grammar! {
    parser Tasks;

    skip r"\s+";
    token NAME = r"[a-z]+";

    pub task = "task" NAME ":" item*;
    item =
        | setting
        | call;
    setting = NAME "=" NAME;
    call = path "(" ")";
    path = NAME+ % ".";
}

fn main() {}
