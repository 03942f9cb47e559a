//! LALRPOP, with logos in place of its own lexer, and recursive ascent, which beat its tables here.

mod tokens;

use contest::{Contestant, Role};
use lalrpop_util::lalrpop_mod;
use tokens::lex;

lalrpop_mod!(
    #[allow(clippy::all)]
    arithmetic
);
lalrpop_mod!(
    #[allow(clippy::all)]
    json
);
lalrpop_mod!(
    #[allow(clippy::all)]
    version
);

pub static CONTESTANT: Contestant = Contestant {
    name: "LALRPOP + logos",
    role: Role::Peer,
    check: Some(|text| json::CheckParser::new().parse(lex(text)).ok()),
    tree: Some(|text| json::TreeParser::new().parse(lex(text)).ok()),
    arithmetic: Some(|text| arithmetic::SumParser::new().parse(lex(text)).ok()),
    version: Some(|text| version::VersionParser::new().parse(lex(text)).ok()),
};
