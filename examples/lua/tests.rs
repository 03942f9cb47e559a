use descant::ErrorKind;

use crate::grammar::{Lua, without_shebang};
use crate::tree::*;

fn exp(text: &str) -> Exp<'_> {
    Lua::chunk().parse(text).unwrap().returns.unwrap().remove(0)
}

fn grouped(exp: &Exp<'_>) -> String {
    match exp {
        Exp::Numeral(Numeral::Integer(value)) => value.to_string(),
        Exp::Unary(operator, operand) => format!("({operator}{})", grouped(operand)),
        Exp::Binary(first, operations) => operations
            .iter()
            .fold(grouped(first), |left, (operator, right)| format!("({left}{operator}{})", grouped(right))),
        other => panic!("{other:?}"),
    }
}

fn error_lines(text: &str) -> Vec<usize> {
    Lua::chunk().parse_recovering(text).errors.iter().map(descant::Error::line).collect()
}

#[test]
fn small_mistakes_are_mended_where_they_stand() {
    let cases = [
        ("fucntion f(x) return x end", "function"),
        ("if x\n  f(x)\nend", " then"),
        ("f(x, y", ")"),
        ("locl x = 1", "local"),
        ("retrun x", "return"),
        ("a b = 1, 2", ","),
        ("if x then\n  f()\nedn\n", "end"),
        ("g(f(x)))", ""),
        ("t = {a = 1\n  b = 2}", ","),
    ];
    for (text, new) in cases {
        let errors = Lua::chunk().parse_recovering(text).errors;
        assert_eq!(Vec::from_iter(errors.iter().map(|error| error.fix(text).map(|fix| fix.1))), [Some(new)], "{text}");
    }
}

#[test]
fn a_missing_operand_is_not_made_up() {
    let text = "t = {a +\n}";
    assert_eq!(Lua::chunk().parse(text).unwrap_err().fix(text), None);
}

#[test]
fn syntax_that_real_files_seldom_use() {
    for text in [
        "",
        "local a <const>, b <close> = 1, nil; ::top:: goto top",
        "function a.b.c:d(x, ...) return ...; end",
        "for i = 1, 2, 3 do break end for k, v in a, b do end repeat until a",
        "a = {[1] = 2; b = 3, c, f{}, f'', f[==[]]]==],}",
        "(a).b, c[1] = a // b & c | d ~ ~e << f >> g, 0xe+1",
        "--[==[ ]] \n ]==] a = 1 --[= only a line",
    ] {
        assert_eq!(Lua::chunk().parse(text).err(), None, "{text}");
    }
}

#[test]
fn near_misses_are_refused() {
    for text in [
        "a",
        "a.b",
        "(f())",
        "f() = 1",
        "(a) = 1",
        "a, f() = 1",
        "a:b = 1",
        "f(1,)",
        "a = {,}",
        "return 1 a = 1",
        "function f(a,) end",
        "function f(..., a) end",
        "function a:b.c() end",
        "for a, b = 1, 2 do end",
        "a = 3x = 1",
        "a = 1..2",
        "a = 0x",
        "a = 1e",
        "a = 0x1p",
        "a = 0x1pinf",
        "a = 1_0",
        "a = [=[ ]]",
        "--[[ a",
        r"a = '\q'",
        r"a = '\256'",
        r"a = '\x+1'",
        r"a = '\u{}'",
        r"a = '\u{80000000}'",
        "a = 'b\nc'",
    ] {
        assert!(Lua::chunk().parse(text).is_err(), "{text}");
    }
}

#[test]
fn operators_bind_as_the_manual_says() {
    for (text, expected) in [
        ("return 1 or 2 and 3 < 4 | 5 ~ 6 & 7 << 8 .. 9 + 1 * 2", "(1or(2and(3<(4|(5~(6&(7<<(8..(9+(1*2))))))))))"),
        ("return 1 * 2 + 3 - 4", "(((1*2)+3)-4)"),
        ("return 1 .. 2 .. 3", "(1..(2..3))"),
        ("return -2 ^ 2 ^ -3 * 4", "((-(2^(2^(-3))))*4)"),
    ] {
        assert_eq!(grouped(&exp(text)), expected);
    }
}

#[test]
fn a_parenthesis_on_the_next_line_goes_on_with_the_call() {
    assert_eq!(Lua::chunk().parse("a = f\n(g)()").unwrap().stats.len(), 1);
}

#[test]
fn numerals_have_their_values() {
    use Numeral::{Float, Integer};
    for (text, value) in [
        ("return 345", Integer(345)),
        ("return 9223372036854775808", Float(2f64.powi(63))),
        ("return 0x1ffffffffffffffff", Integer(-1)),
        ("return 3.", Float(3.0)),
        ("return .5E+1", Float(5.0)),
        ("return 0x0.1E", Float(0.1171875)),
        ("return 0xA23p-4", Float(162.1875)),
        ("return 0X1.921FB54442D18P+1", Float(std::f64::consts::PI)),
    ] {
        assert_eq!(exp(text), Exp::Numeral(value), "{text}");
    }
}

#[test]
fn strings_have_their_values() {
    for (text, value) in [
        (r#"return '\97lo\10\04923"\x41\t\''"#, &b"alo\n123\"A\t'"[..]),
        ("return 'a\\z \n b\\\r\nc'", b"ab\nc"),
        (r"return '\u{7f}\u{e9}\u{65e5}\u{1F600}'", "\x7fé日😀".as_bytes()),
        (r"return '\u{7FFFFFFF}'", b"\xFD\xBF\xBF\xBF\xBF\xBF"),
        ("return [=[\r\na\r\n]]\\n]=]", b"a\n]]\\n"),
    ] {
        assert_eq!(exp(text), Exp::String(value.into()), "{text}");
    }
}

#[test]
fn a_shebang_keeps_its_line() {
    for end in ["\n", "\r\n", "\r"] {
        assert_eq!(error_lines(without_shebang(&format!("#!/usr/bin/lua{end}a = = 1"))), [2]);
    }
}

#[test]
fn each_mistake_gives_one_error() {
    let text = "\
local function f(a b)
  local t = { 1, +, 3 }
  if a = b then
    print(a, b
  end
  return t
end
x = 'open
print(f(1, 2))
";
    assert_eq!(error_lines(text), [1, 2, 3, 5, 8]);
    let stats = Lua::chunk().parse_recovering(text).value.unwrap().stats;
    assert!(matches!(stats[..], [Stat::LocalFunction(..), Stat::Broken, Stat::Call(_)]), "{stats:?}");
}

#[test]
fn a_chain_of_a_million_terms_is_parsed_and_dropped() {
    for link in ["+1", ".b"] {
        let text = format!("a = a{}", link.repeat(1_000_000));
        assert!(Lua::chunk().parse(&text).is_ok());
        let errors = Lua::chunk().parse_recovering(&(text + " )")).errors;
        assert_eq!(errors.iter().map(descant::Error::column).collect::<Vec<_>>(), [2_000_007]);
    }
}

#[test]
fn every_kind_of_chain_makes_a_flat_tree() {
    for link in ["*1+1", " or a<a", "()", "[1]", ":b''"] {
        let text = format!("a = a{}", link.repeat(50_000));
        assert!(format!("{:?}", Lua::chunk().parse(&text).unwrap()).len() > 50_000);
        assert_eq!(Lua::chunk().parse(&(text + "+")).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    }
}

#[test]
fn deep_nesting_is_an_error() {
    for link in ["(", "{", "- ", "a..", "a^", "f(", "function() return ", "function() a = "] {
        let recovered = Lua::chunk().parse_recovering(format!("a = {}", link.repeat(10_000)).leak());
        assert_eq!(
            recovered.errors.iter().map(descant::Error::kind).collect::<Vec<_>>(),
            [ErrorKind::TooDeep],
            "{link}"
        );
    }
}
