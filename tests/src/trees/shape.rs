//! `parse_tree`: the shape of a tree, and that it loses nothing.

use descant::{ErrorKind, Node, NodeKind, Span, Tree, grammar};

/// `rule(..)` for a rule, `_` for each skip, `<..>` for bad text, and the text of each token, or its name if it is blank.
fn shape(node: Node<'_>) -> String {
    match node.kind() {
        NodeKind::Rule => format!("{}({})", node.name(), node.children().map(shape).collect::<Vec<_>>().join(" ")),
        NodeKind::Token if node.text().trim().is_empty() => node.name().to_owned(),
        NodeKind::Token => node.text().to_owned(),
        NodeKind::Skip => "_".to_owned(),
        _ => format!("<{}>", node.text()),
    }
}

fn names(tree: &Tree<'_>, kind: NodeKind) -> Vec<&'static str> {
    tree.root().descendants().filter(|node| node.kind() == kind).map(Node::name).collect()
}

/// Checks all that holds of any tree of `text`.
#[track_caller]
fn assert_sound(tree: &Tree<'_>, text: &str) {
    let (root, mut end) = (tree.root(), 0);
    assert_eq!((root.text(), root.parent(), tree.node_at(text.len())), (text, None, None));
    for node in root.descendants() {
        let children: Vec<_> = node.children().collect();
        assert!(children.iter().all(|child| child.parent() == Some(node)), "{tree}");
        if node.kind() != NodeKind::Rule {
            assert_eq!((node.span().start, children.len()), (end, 0), "{tree}");
            end = node.span().end;
            assert!((node.span().start..end).all(|offset| tree.node_at(offset) == Some(node)), "{tree}");
        } else if node != root {
            let (first, last) = (children[0], children[children.len() - 1]);
            assert_eq!(node.span(), Span { start: first.span().start, end: last.span().end }, "{tree}");
            assert!(first.kind() != NodeKind::Skip && last.kind() != NodeKind::Skip, "{tree}");
        }
    }
    assert_eq!(end, text.len(), "{tree}");
}

/// Every text of up to `length` of the `pieces`.
fn texts(pieces: &[&str], length: u32) -> impl Iterator<Item = String> {
    let base = pieces.len() + 1;
    (0..base.pow(length)).map(move |number| {
        (0..length).filter_map(|place| pieces.get(number / base.pow(place) % base).copied()).collect()
    })
}

fn comment_end(_opener: &str, rest: &str) -> Option<usize> {
    rest.find("*/").map(|start| start + 2)
}

grammar! {
    #[tree] #[skip_bom] parser Script;
    skip SPACE = r"\s+";
    skip LINE = r"#.*";
    #[extend(comment_end)] skip BLOCK = "/*";
    token N: u8 = r"[0-9]+";
    token NAME = r"[a-z]+";
    token STRING = r#""[^"]*""#;
    pub program = statement*;
    #[recover] statement = "let" modifiers NAME "=" expr ";" | "use" path ";" | "{" statement* "}";
    modifiers = "mut"?;
    path = NAME ("." path)?;
    pub expr =
        | #[nonassoc(1)] expr "<" expr
        | #[left(2)] expr "+" expr
        | #[prefix(3)] "-" expr
        | #[postfix(4)] expr list<expr>
        | #[peek(NAME "=>")] NAME "=>" N
        | N | NAME | STRING;
    list<T> = "[" T* % "," "]";
}

#[test]
fn a_skip_belongs_to_the_innermost_node_with_tokens_on_both_sides() {
    let tree = Script::program().parse_tree(" let x = 1; # one\n/* two */use a; ");
    assert_eq!(
        shape(tree.root()),
        "program(_ statement(let _ x _ = _ expr(1) ;) _ _ _ _ statement(use _ path(a) ;) _)"
    );
    assert_eq!(names(&tree, NodeKind::Skip)[4..8], ["SPACE", "LINE", "SPACE", "BLOCK"]);
    assert_eq!(names(&tree, NodeKind::Token)[..4], ["\"let\"", "NAME", "\"=\"", "N"]);
    assert_eq!(shape(Script::program().parse_tree("").root()), "program()");
}

#[test]
fn each_operand_and_operator_is_a_node() {
    let shape = |text| shape(Script::expr().parse_tree(text).root());
    assert_eq!(shape("1"), "expr(1)");
    assert_eq!(shape(" 1+2+3 "), "expr(_ expr(expr(1) + expr(2)) + expr(3) _)");
    assert_eq!(shape("-1<2+3"), "expr(expr(- expr(1)) < expr(expr(2) + expr(3)))");
    assert_eq!(shape("f[a=>1]"), "expr(expr(f) list<expr>([ expr(a => 1) ]))");
}

grammar! {
    #[tree] parser Names;
    skip r" +";
    skip "#";
    token ARROW = "->";
    #[label("a word")] token WORD = r"[a-z]+";
    #[label("a link")] pub link = WORD ARROW r"[0-9]+";
}

#[test]
fn names_are_those_of_expected_and_never_labels() {
    let tree = Names::link().parse_tree("a ->#1");
    let names: Vec<_> = tree.root().descendants().map(Node::name).collect();
    assert_eq!(names, ["link", "WORD", r#"r" +""#, "ARROW", r##""#""##, r#"r"[0-9]+""#]);
}

#[test]
fn a_tail_call_nests_like_any_other() {
    let tree = Script::program().parse_tree("use a.b.c;");
    assert_eq!(shape(tree.root()), "program(statement(use _ path(a . path(b . path(c))) ;))");
}

#[test]
fn a_broken_rule_keeps_what_it_read_and_what_recovery_passed() {
    let tree = Script::program().parse_tree("let x = 1+ ? /**/ y;use a;");
    assert_eq!(
        shape(tree.root()),
        "program(statement(let _ x _ = _ expr(expr(1) +) _ <?> _ _ _ y ;) statement(use _ path(a) ;))"
    );
    let tree = Script::program().parse_tree("let x=256;");
    assert_eq!(shape(tree.root()), "program(statement(let _ x = expr(256) ;))");
    assert_eq!(tree.errors()[0].kind(), ErrorKind::Action);
}

#[test]
fn text_after_a_fatal_error_is_still_cut() {
    let shape = |text| shape(Script::expr().parse_tree(text).root());
    assert_eq!(shape("1+] let # c\né \"open"), "expr(expr(1) + ] _ let _ _ _ <é> _ <\"open>)");
    assert_eq!(shape("1 /* open"), "expr(1 _ </* open>)");
}

#[test]
fn every_text_gives_a_sound_tree_with_the_errors_of_recovery() {
    for text in texts(&["let a=", "use a", "1", "+", ";", " ", "{", "}", "é", "/*", "*/", "\""], 4) {
        let tree = Script::program().parse_tree(&text);
        assert_sound(&tree, &text);
        assert_eq!(tree.errors(), Script::program().parse_recovering(&text).errors, "{text}");
    }
}

#[test]
fn a_byte_order_mark_is_a_skip_and_a_range_is_all_that_is_read() {
    let tree = Script::expr().parse_tree("\u{feff} 1");
    assert_eq!(names(&tree, NodeKind::Skip), ["byte order mark", "SPACE"]);
    let tree = Script::expr().within(2..5).parse_tree("? 1+2 ?");
    assert_eq!((tree.root().span(), tree.errors().len()), (Span { start: 2, end: 5 }, 0));
    assert_eq!([1, 2, 5].map(|offset| tree.node_at(offset).map(Node::text)), [None, Some("1"), None]);
}

#[test]
fn nothing_recurses_on_a_deep_tree() {
    let text = "1+".repeat(30_000) + "1";
    let tree = Script::expr().parse_tree(&text);
    assert_eq!(tree.root().descendants().count(), 120_002);
    assert!(tree.to_string().len() < 200 * 120_002);

    let text = "{".repeat(1000);
    let tree = Script::program().max_depth(10).parse_tree(&text);
    assert_sound(&tree, &text);
    assert_eq!(tree.errors()[0].kind(), ErrorKind::TooDeep);
}

grammar! {
    #[tree] #[indentation(NEWLINE, INDENT, DEDENT)] #[skip(BLANK, NOTE)] parser Outline;
    skip BLANK = r" +";
    skip NOTE = r"#.*";
    skip ANY = r"[ \n]+";
    token NAME = r"[a-z]+";
    pub items = item*;
    #[recover] item = NAME list? NEWLINE (INDENT item+ DEDENT)?;
    #[skip(ANY)] list = "(" NAME* ")";
}

#[test]
fn layout_tokens_are_leaves_and_a_skip_has_the_name_of_its_own_list() {
    let tree = Outline::items().parse_tree("a ( b\n)\n\tc\n\n# d\nd");
    assert_eq!(
        shape(tree.root()),
        "items(item(a _ list(( _ b _ )) NEWLINE INDENT _ item(c NEWLINE) DEDENT) _ _ _ item(d NEWLINE))"
    );
    assert_eq!(
        names(&tree, NodeKind::Skip),
        ["BLANK", "ANY", "ANY", "white space", "white space", "NOTE", "white space"]
    );
    let tree = Outline::items().parse_tree("a ? b\n\n c\nd\n");
    assert_eq!(shape(tree.root()), "items(item(a _ <?> _ b NEWLINE _ _ c NEWLINE) item(d NEWLINE))");
}

#[test]
fn every_indented_text_gives_a_sound_tree() {
    for text in texts(&["a", "\n", "\n  ", " ", "(", ")", "#", "?"], 4) {
        let text = format!("a{text}\n b");
        let tree = Outline::items().parse_tree(&text);
        assert_sound(&tree, &text);
        assert_eq!(tree.errors(), Outline::items().parse_recovering(&text).errors, "{text}");
    }
}

grammar! {
    #[tree] #[input(bytes)] #[contextual] parser Packets(total: &mut usize);
    token N: usize = r"[0-9]";
    pub packets[count: usize] = packet*[count];
    packet = n:N ":" take!(n) { *total += n; };
}

#[test]
fn bytes_counts_and_arguments_give_a_tree_and_blocks_run() {
    let mut total = 0;
    let tree = Packets::packets(&mut total, 2).parse_tree(b"2:\xff\n0:7\0");
    assert_eq!(total, 2);
    assert_eq!(tree.node_at(3).unwrap().text(), b"\xff\n");
    let outline = r#"packets 0..8
  packet 0..4
    N 0..1 "2"
    ":" 1..2
    take! 2..4 "\xff\n"
  packet 4..6
    N 4..5 "0"
    ":" 5..6
    take! 6..6 ""
  N 6..7 "7"
  invalid text 7..8 "\x00"
"#;
    assert_eq!(tree.to_string(), outline);
}

#[test]
fn a_handle_with_trees_is_still_a_parser() {
    fn accepts<A>(parser: descant::Parser<&'static str, (), descant::Cause, A>) -> bool {
        parser.parse("1 + 2").is_ok()
    }
    let handle = Script::expr();
    assert!(accepts(handle.clone()) && accepts(handle));
}
