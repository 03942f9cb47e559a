//! The Lua grammar and little else, so that the time spent on this program's macros is the grammar's.

#[allow(dead_code, reason = "nothing here reads the tree")]
#[path = "../../../../examples/lua"]
mod lua {
    pub mod grammar;
    mod literals;
    mod tree;
}

fn main() {
    assert!(lua::grammar::Lua::chunk().parse("return 1").is_ok());
}
