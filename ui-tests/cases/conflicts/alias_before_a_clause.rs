descant::grammar! {
    parser Query;
    skip r"\s+";
    token ID = r"[a-z]+";

    pub query = "from" name name? ("left"? "join" name)? ("order" "by" name)?;
    name = ID | "left" | "order";
}

fn main() {}
