//! Grammars with known answers. `␣` is a skip of white space, and `ID` and `INT` are declared where they are used.

use descant_frontend::resolve::warn_of_unused;
use descant_frontend::support::diagnostic::Diagnostics;
use proc_macro2::TokenStream;

use crate::shadows::judge::Judge;
use crate::shadows::search;
use crate::simulation::Reader;

fn source(grammar: &str) -> TokenStream {
    let mut source = grammar.replace('␣', r#"skip r"\s+";"#);
    for (name, pattern) in [("ID", "[a-z]+"), ("INT", "[0-9]+")] {
        if source.contains(name) {
            source += &format!(r#"token {name} = r"{pattern}";"#);
        }
    }
    if source.contains("parser G;") { source } else { format!("parser G; {source}") }.parse().unwrap()
}

fn messages(grammar: &str) -> Vec<String> {
    super::warnings(source(grammar)).unwrap().iter().map(|warning| warning.message()).collect()
}

/// These and the warnings of what is unused, which a cure must not bring either.
fn all_messages(grammar: &str) -> Vec<String> {
    let mut unused = Diagnostics::default();
    super::with_compiled(source(grammar), |subject| warn_of_unused(subject.grammar, &mut unused)).unwrap();
    unused.warnings.iter().map(|warning| warning.message()).chain(messages(grammar)).collect()
}

/// The texts of the tokens, between bars, as the last `pub` rule reads `input`.
fn cut(grammar: &str, input: &str) -> Option<String> {
    let cut = super::with_compiled(source(grammar), |subject| {
        let mut reader = Reader::new(subject).unwrap();
        let text = Vec::from_iter(input.chars().map(u32::from));
        let reading = reader.read(subject.grammar.entries().last().unwrap(), &text).unwrap();
        let tokens = reading.lexemes.iter().filter(|it| !reader.is_skip(it.token) && it.end > it.start());
        reading.is_accepted.then(|| {
            Vec::from_iter(
                tokens.map(|it| String::from_utf8(reader.matchers.alphabet.unit.bytes(it.text(&text))).unwrap()),
            )
            .join("|")
        })
    });
    cut.unwrap()
}

/// The first warning has the `headline`, and proposes the `cure`. The `edit` follows that advice.
struct Case {
    grammar: &'static str,
    headline: &'static str,
    cure: &'static str,
    edit: (&'static str, &'static str),
    input: &'static str,
    right: Option<&'static str>,
}

#[rustfmt::skip]
const CASES: &[Case] = &[
    Case {
        grammar: r#"pub s = "<!--" r"(?s).+" "-->";"#,
        headline: r#"r"(?s).+" can take text that belongs to the next token"#,
        cure: r#"write `(#[unless("-->")] (#[unless("-->")] r"(?s).")+)`"#,
        edit: (r#"r"(?s).+""#, r#"(#[unless("-->")] (#[unless("-->")] r"(?s).")+)"#), input: "<!--a->-->", right: Some("<!--|a|-|>|-->"),
    },
    Case {
        grammar: r#"token D4 = r"[0-9]{4}"; token D2 = r"[0-9]{2}"; pub s = D4 D2 D2;"#,
        headline: "D4 can hide D2", cure: "put `#[contextual]` on D4",
        edit: ("token D4", "#[contextual] token D4"), input: "20240101", right: Some("2024|01|01"),
    },
    Case {
        grammar: r#"token WORD = r"[a-z0-9-]+"; pub word = WORD; pub range = r"[0-9]+" "-" r"[0-9]+";"#,
        headline: r#"WORD can hide "-""#, cure: "put `#[contextual]` on WORD",
        edit: ("token WORD", "#[contextual] token WORD"), input: "0-4", right: Some("0|-|4"),
    },
    Case {
        grammar: r#"token TAG = r"[a-z-][a-z0-9-]*"; pub s = INT "." INT ("-" TAG)?;"#,
        headline: r#"TAG can hide "-""#, cure: "put `#[contextual]` on TAG",
        edit: ("token TAG", "#[contextual] token TAG"), input: "1.2-rc", right: Some("1|.|2|-|rc"),
    },
    Case {
        grammar: r#"pub url = "//" path; pub path = ID ("/" ID?)*;"#,
        headline: r#""//" can hide "/""#, cure: r#"declare `#[contextual] token "//";`"#,
        edit: ("pub url", r#"#[contextual] token "//"; pub url"#), input: "a//b", right: Some("a|/|/|b"),
    },
    Case {
        grammar: r#"pub range = "bytes" "=" INT; pub media = ID "/" ID;"#,
        headline: r#""bytes" can hide ID"#, cure: r#"declare `#[contextual] token "bytes";`"#,
        edit: ("pub range", r#"#[contextual] token "bytes"; pub range"#),
        input: "application/bytes", right: Some("application|/|bytes"),
    },
    Case {
        grammar: r#"␣ token N = r"-?[0-9]+"; pub e = #[left(1)] e "-" e | N | ID;"#,
        headline: r#"N can hide "-""#, cure: "put `#[contextual]` on N",
        edit: ("token N", "#[contextual] token N"), input: "n-1", right: Some("n|-|1"),
    },
    Case {
        grammar: r#"␣ pub s = ID ("is" | "is not") ID;"#,
        headline: r#""is not" can cut a word in two"#, cure: r#"declare `#[contextual] token "is not";`"#,
        edit: ("pub s", r#"#[contextual] token "is not"; pub s"#), input: "a is nothing", right: Some("a|is|nothing"),
    },
    Case {
        grammar: r#"␣ pub s = "say" r"[a-z]+";"#,
        headline: r#""say" can cut a word in two"#, cure: r#"declare `#[contextual] token "say";`"#,
        edit: ("pub s", r#"#[contextual] token "say"; pub s"#), input: "saying", right: None,
    },
    Case {
        grammar: r#"parser G; ␣ token NAME = r"[a-z][a-z0-9]*"; pub s = "sig" NAME unit?; #[no_skip] unit = "m" INT;"#,
        headline: r#"NAME can hide "m""#, cure: "put `#[contextual]` on the header",
        edit: ("parser", "#[contextual] parser"), input: "sig speed m8", right: Some("sig|speed|m|8"),
    },
    Case {
        grammar: r#"␣ skip r"//[^\n]*"; token DOC = r"///[^\r\n]*"; pub s = DOC* "fn";"#,
        headline: r#"the skip r"//[^\n]*" can take the text of DOC"#,
        cure: r"never matches `\r`: inputs that need that are then refused; and put `#[contextual]` on DOC",
        edit: (r#"[^\n]*";"#, r#"[^\r\n]*"; #[contextual]"#), input: "/// a\r\nfn", right: Some("/// a|fn"),
    },
    Case {
        grammar: r#"␣ skip r"//[^\n]*"; #[no_skip] pub s = (r"[^{]+" | "{" ID "}")*;"#,
        headline: r#"the skip r"//[^\n]*" can take the text of r"[^{]+""#,
        cure: r#"put `#[skip()]` on `s`, and remove the skip r"\s+" and the skip r"//[^\n]*""#,
        edit: (r#"␣ skip r"//[^\n]*";"#, "#[skip()]"), input: "{a}//cdn/{b}", right: Some("{|a|}|//cdn/|{|b|}"),
    },
    Case {
        grammar: r#"#[contextual] #[priority(1)] token P = r"[a-z0-9]+"; pub s = r"[a-z]+" ":" P | P;"#,
        headline: r#"P can hide r"[a-z]+""#,
        cure: r#"`#[contextual] #[priority(2)] token NAME = r"[a-z]+";` and write NAME for that pattern, and write `#[peek(r"[a-z]+" ":")]"#,
        edit: (r#"pub s = r"[a-z]+""#, r#"#[contextual] #[priority(2)] token NAME = r"[a-z]+"; pub s = #[peek(NAME ":")] NAME"#),
        input: "http:x", right: Some("http|:|x"),
    },
    Case {
        grammar: r#"␣ pub s = (ID "\n")*;"#,
        headline: r#"the skip r"\s+" can take the text of "\n""#, cure: r"so that it never matches `\n`",
        edit: ("␣", r#"skip r"[^\S\n]+";"#), input: "a\n b\n", right: Some("a|\n|b|\n"),
    },
    Case {
        grammar: r#"parser G; #[contextual] token "h", "m"; pub s = INT "h" INT "m";"#,
        headline: r#""h" does not match inside a word"#, cure: "put `#[contextual]` on the header",
        edit: ("parser", "#[contextual] parser"), input: "1h30m", right: Some("1|h|30|m"),
    },
    Case {
        grammar: r#"␣ pub shift = INT ">>" INT; pub t = ID ("<" t ">")?;"#,
        headline: r#"">>" can hide ">""#, cure: r#"declare `#[contextual] token ">>";`"#,
        edit: ("␣", r#"␣ #[contextual] token ">>";"#), input: "a<b<c>>", right: Some("a|<|b|<|c|>|>"),
    },
    Case {
        grammar: r#"token D = r"[0-9]"; token N = r"[0-9]{3}"; pub s = N ":" D*[3];"#,
        headline: "N can hide D", cure: "put `#[contextual]` on N",
        edit: ("token N", "#[contextual] token N"), input: "123:456", right: Some("123|:|4|5|6"),
    },
    Case {
        grammar: r#"pub v = "1.0" | INT "." INT;"#,
        headline: r#""1.0" can hide INT"#, cure: r#"declare `#[contextual] token "1.0";`"#,
        edit: ("pub v", r#"#[contextual] token "1.0"; pub v"#), input: "1.05", right: Some("1|.|05"),
    },
    Case {
        grammar: r#"#[contextual] parser G; token M = r"[a-z-]"; pub s = "[" item+ "]"; item = M ("-" M)?;"#,
        headline: r#""-" can hide M"#, cure: r#"write `(#[peek("-" M)] "-" M)?`"#,
        edit: (r#"("-" M"#, r#"(#[peek("-" M)] "-" M"#), input: "[a-]", right: Some("[|a|-|]"),
    },
    Case {
        grammar: r#"␣ token N = r"\.?[0-9]"; pub e = (N | ID ("?." ID)*) ("?" e ":" e)?;"#,
        headline: r#""?." can hide "?""#, cure: r#"declare `#[contextual] token "?.";`, and write `(#[peek("?." ID)] "?." ID)*`"#,
        edit: (r#"pub e = (N | ID ("#, r#"#[contextual] token "?."; pub e = (N | ID (#[peek("?." ID)] "#),
        input: "a?.5:b", right: Some("a|?|.5|:|b"),
    },
    Case {
        grammar: r#"#[contextual] parser G; token ANY = r"[0-9a-z-]+"; pub s = #[peek(INT "-")] INT "-" INT? | ANY;"#,
        headline: "ANY leaves no input for INT", cure: "change ANY so that it never matches `-`",
        edit: ("a-z-]", "a-z]"), input: "0-4", right: Some("0|-|4"),
    },
    Case {
        grammar: r#"#[contextual] parser G; ␣ pub s = "in" time; #[no_skip] time = (INT ("h" | r"m"))+;"#,
        headline: r#""h" does not match inside a word"#, cure: r#"write the pattern `r"h"` in place of "h""#,
        edit: (r#""h""#, r#"r"h""#), input: "in 1h30m", right: Some("in|1|h|30|m"),
    },
    Case {
        grammar: r#"␣ token F = r"[0-9]+\.[0-9]*"; pub s = ID ("." INT)* | F;"#,
        headline: "F can hide INT", cure: "put `#[contextual]` on F",
        edit: ("token F", "#[contextual] token F"), input: "a.1.1", right: Some("a|.|1|.|1"),
    },
    Case {
        grammar: r#"token D4 = r"[0-9]{4}"; token D2 = r"[0-9]{2}"; pub s = "x" take!(2) D4 D2 D2;"#,
        headline: "D4 can hide D2", cure: "put `#[contextual]` on D4",
        edit: ("token D4", "#[contextual] token D4"), input: "xab20240101", right: Some("x|2024|01|01"),
    },
    Case {
        grammar: r#"token TAG = r"[a-z-][a-z0-9-]*"; pub s = INT ("-" TAG)? ":" take!(2);"#,
        headline: r#"TAG can hide "-""#, cure: "put `#[contextual]` on TAG",
        edit: ("token TAG", "#[contextual] token TAG"), input: "2-rc:ab", right: Some("2|-|rc|:"),
    },
    Case {
        grammar: r#"#[indentation(NL, IN, DE)] parser G; skip " "; token N = r"-?[0-9]+";
            pub s = l+; l = ID ":" NL IN m+ DE; m = ID "-" N NL;"#,
        headline: r#"N can hide "-""#, cure: "put `#[contextual]` on N",
        edit: ("token N", "#[contextual] token N"), input: "a:\n b-1", right: Some("a|:|\n|b|-|1"),
    },
    Case {
        grammar: r#"#[indentation(NL, IN, DE)] parser G; skip " ";
            pub s = (ID NL (IN m+ DE)?)+; m = ID ("is" | "is not") ID NL;"#,
        headline: r#""is not" can cut a word in two"#, cure: r#"declare `#[contextual] token "is not";`"#,
        edit: ("pub s", r#"#[contextual] token "is not"; pub s"#),
        input: "a\n a is nothing\nb\n", right: Some("a|\n|a|is|nothing|\n|b|\n"),
    },
    Case {
        grammar: r#"␣ token N = r"-?[0-9]+"; pub s = #[peek(ID "-")] ID "-" N | ID;"#,
        headline: r#"N can hide "-""#, cure: "put `#[contextual]` on N",
        edit: ("token N", "#[contextual] token N"), input: "a-1", right: Some("a|-|1"),
    },
    Case {
        grammar: r#"␣ token N = r"-?[0-9]+"; pub s = #[peek(ID+ "=" "-")] ID+ "=" "-" N | ID;"#,
        headline: r#"N can hide "-""#, cure: "put `#[contextual]` on N",
        edit: ("token N", "#[contextual] token N"), input: "a b=-1", right: Some("a|b|=|-|1"),
    },
    Case {
        grammar: r#"#[input(bytes)] parser G; token U8 = r"(?s:.)"; token U16: usize = r"(?s:.){2}" { 1 };
            pub s = U8 n:U16 take!(n);"#,
        headline: "U16 can hide U8", cure: "put `#[contextual]` on U16",
        edit: ("token U16", "#[contextual] token U16"), input: "abcd", right: Some("a|bc"),
    },
    Case {
        grammar: r#"token Y = r"[0-9]{4}"; token H = r"[0-9]{2}"; pub s = Y "-" H H "x"*[128];"#,
        headline: "Y can hide H\nnote: `s` refuses an input that starts with `1111-1111x`", cure: "put `#[contextual]` on Y",
        edit: ("token Y", "#[contextual] token Y"), input: "2020-1230xxxxxxxxxx", right: Some("2020|-|12|30|x|x|x|x|x|x|x|x|x|x"),
    },
    Case {
        grammar: r#"token Y = r"[0-9]{4}"; token H = r"[0-9]{2}"; pub s = (ID?)*[3] % "," Y "-" H H;"#,
        headline: "Y can hide H", cure: "put `#[contextual]` on Y",
        edit: ("token Y", "#[contextual] token Y"), input: "a,,2020-1230", right: Some("a|,|,|2020|-|12|30"),
    },
    Case {
        grammar: r#"token Y = r"[0-9]{4}"; token H = r"[0-9]{2}"; pub s[n: usize] = "x"*[n] take!(n) Y "-" H H;"#,
        headline: "Y can hide H", cure: "put `#[contextual]` on Y",
        edit: ("token Y", "#[contextual] token Y"), input: "xx?2020-1230", right: Some("x|x|2020|-|12|30"),
    },
    Case {
        grammar: r#"␣ token FLOAT = r"[0-9]+\.[0-9]*"; pub s = FLOAT | INT (".." INT)?;"#,
        headline: "FLOAT can hide INT", cure: "put `#[contextual]` on FLOAT, and write `#[peek(FLOAT $)] FLOAT`",
        edit: (r#"token FLOAT = r"[0-9]+\.[0-9]*"; pub s ="#, r#"#[contextual] token FLOAT = r"[0-9]+\.[0-9]*"; pub s = #[peek(FLOAT $)]"#),
        input: "1..2", right: Some("1|..|2"),
    },
    Case {
        grammar: r#"#[contextual] parser G; ␣ pub s = "M" INT;"#,
        headline: r#""M" does not match inside a word"#, cure: r#"write the pattern `r"M"` in place of "M""#,
        edit: (r#""M""#, r#"r"M""#), input: "M1", right: Some("M|1"),
    },
    Case {
        grammar: r#"#[contextual] parser G; ␣ pub s = INT "月" INT "日";"#,
        headline: r#""月" does not match inside a word"#, cure: r#"write the pattern `r"月"` in place of "月""#,
        edit: (r#""月""#, r#"r"月""#), input: "3月14日", right: Some("3|月|14|日"),
    },
    Case {
        grammar: r#"#[contextual] parser G; ␣ pub s = mode ";"; #[no_skip] mode = ("r" | "w" | "x")*[3];"#,
        headline: r#""r" does not match inside a word"#, cure: r#"`r"w"` in place of "w" and `r"x"` in place of "x""#,
        edit: (r#""r" | "w" | "x""#, r#"r"r" | r"w" | r"x""#), input: "rwx;", right: Some("r|w|x|;"),
    },
    Case {
        grammar: r#"#[contextual] parser G; ␣ pub s = "export"? ID "=";"#,
        headline: r#""export" can hide ID"#, cure: r#"write `#[peek("export" ID)] "export"?`"#,
        edit: ("s =", r#"s = #[peek("export" ID)]"#), input: "export=", right: Some("export|="),
    },
    Case {
        grammar: r#"␣ pub s = "turn" ("on" | "off") "lamp";"#,
        headline: r#""turn" can cut a word in two"#, cure: r#"declare `#[contextual] token "turn", "on", "off";`"#,
        edit: ("pub s", r#"#[contextual] token "turn", "on", "off"; pub s"#), input: "turnonlamp", right: None,
    },
    Case {
        grammar: r#"␣ #[priority(1)] token "WF_"; token NAME = r"[A-Za-z_]+"; pub s = NAME | "WF_" NAME "(" ")";"#,
        headline: r#"NAME can hide "WF_""#, cure: "changes nothing: a longer match wins over any priority\nhelp: put `#[contextual]` on NAME, and write `#[peek(NAME $)] NAME`",
        edit: (r#"token NAME = r"[A-Za-z_]+"; pub s ="#, r#"#[contextual] token NAME = r"[A-Za-z_]+"; pub s = #[peek(NAME $)]"#),
        input: "WF_vars()", right: Some("WF_|vars|(|)"),
    },
    Case {
        grammar: r#"#[contextual] parser G; pub s = ID+ % "-" | "no-bok";"#,
        headline: r#""no-bok" can hide ID"#, cure: r#"write `#[peek("no-bok" $)] "no-bok"`"#,
        edit: ("| ", r#"| #[peek("no-bok" $)] "#), input: "no-bokmal", right: Some("no|-|bokmal"),
    },
    Case {
        grammar: r##"␣ skip r"#[^\n]*"; pub s = '"' (r#"[^"\\]+"# | r"\\.")* '"';"##,
        headline: r##"the skip r"#[^\n]*" can take the text of"##, cure: "put `#[no_skip]` on `s`",
        edit: ("pub s", "#[no_skip] pub s"), input: "\"#1\"", right: Some("\"|#1|\""),
    },
];

#[test]
fn each_fault_gets_a_warning_whose_cure_makes_the_input_work() {
    for Case { grammar, headline, cure, edit, input, right } in CASES {
        let message = messages(grammar).into_iter().next().unwrap_or_default();
        assert!(message.starts_with(headline) && message.contains(cure), "{grammar}\n{message}");
        assert_ne!(cut(grammar, input).as_deref(), *right, "{grammar}");
        let cured = grammar.replacen(edit.0, edit.1, 1);
        assert_eq!(cut(&cured, input).as_deref(), *right, "{cured}");
        assert_eq!(all_messages(&cured), [""; 0], "{cured}");
    }
}

#[test]
fn what_every_lexer_does_gets_no_warning() {
    for grammar in [
        r#"␣ token STRING = r"'([^'\\]|\\.)*'"; token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
           pub value = "null" | "true" | STRING | NUMBER | "[" value* % "," "]" | "{" (STRING ":" value)* % "," "}";"#,
        r#"␣ skip r"//[^\n]*"; skip r"/\*([^*]|\*+[^*/])*\*+/";
           pub s = ("let" ID "=" e ";" | "while" e "{" s "}" | e ";")*;
           e = #[left(1)] e ("<" | "<=") e | #[left(2)] e "-" e | #[left(3)] e ("*" | "/") e
             | #[prefix(4)] ("-" | "--" | "*") e | #[postfix(5)] e "--" | ID | INT;"#,
        "␣ pub s = ID+;",
        r#"pub s = (INT ("h" | "m" | "ms"))+;"#,
        r#"pub s = (r"[^%]+" | "%%")*;"#,
        r#"pub s = "0x" r"[0-9a-f]+";"#,
        r#"␣ token NAME = r"[a-z-]+"; pub s = "define" NAME;"#,
        r#"␣ #[contextual] token "to"; pub s = "move" ID "to" ID;"#,
        r#"#[contextual] parser G; ␣ pub s = "roll" INT;"#,
        r#"pub s = ("<![CDATA[" #[when(!rest!().starts_with("]]>"))] r"(?s:.)"* "]]>")*;"#,
    ] {
        assert_eq!(messages(grammar), [""; 0], "{grammar}");
    }
}

#[test]
fn a_pattern_that_runs_into_a_sign_gets_a_warning_even_where_a_blank_would_stop_it() {
    for grammar in [
        r#"␣ token F = r"[0-9]+\.[0-9]*"; pub e = #[left(1)] e ".." e | INT | F;"#,
        r#"␣ token F = r"[0-9]+\.[0-9]*([eE][+-]?[0-9]+)?"; pub e = #[postfix(1)] e "." ID | INT | F | ID;"#,
        r#"token F = r"[0-9]+\.[0-9]*"; pub s = INT ".." INT | F;"#,
        r#"␣ token F = r"[0-9]+\.[0-9]*"; pub s = range | F; #[no_skip] range = INT ".." INT;"#,
        r#"␣ token F = r"[0-9]+ *\.[0-9]*"; pub s = INT ".." INT | F;"#,
    ] {
        assert!(messages(grammar).concat().starts_with("F "), "{grammar}");
    }
}

#[test]
fn a_priority_is_advised_where_it_is_all_that_is_needed() {
    let grammar = |priority, more| {
        format!(r#"␣ {priority} token B = r"true|false"; #[priority(1)] token W = r"[a-z]+"; {more} pub s = B | W;"#)
    };
    assert!(messages(&grammar("", "")).concat().contains("put `#[priority(2)]` on B"));
    assert_eq!(all_messages(&grammar("#[priority(2)]", "")), [""; 0]);
    let taken = r##"#[priority(2)] token HASH = "#"; pub t = HASH;"##;
    assert!(messages(&grammar("", taken)).concat().contains("put `#[priority(3)]` on B"));
}

#[test]
fn a_change_that_leaves_the_warning_is_not_advised() {
    let grammar = r##"#[skip(B)] parser G; skip B = " "; skip C = r"#[^\n]*";
        pub s = ID t; #[skip(B, C)] t = "(" (r"#[0-9a-f]{3}" | ID)* ")";"##;
    assert!(messages(grammar).concat().contains("no attribute was found"), "{:?}", messages(grammar));
}

#[test]
fn a_skip_that_is_of_no_use_gets_a_warning() {
    let lists = |rules| format!(r#"#[skip(B)] parser G; skip B = " "; skip C = ";"; pub s = t "a"; {rules}"#);
    for (grammar, headline) in [
        (r#"␣ skip r"\n"; pub s = ID*;"#, r#"the skip r"\n" adds nothing to the skip r"\s+""#),
        (r#"skip " "; ␣ pub s = ID*;"#, r#"the skip " " adds nothing to the skip r"\s+""#),
        (r#"skip A = " "; skip B = " "; pub s = ID*;"#, "the skip B adds nothing to the skip A"),
        (
            r#"skip A = r" +"; skip B = r";+"; skip C = r"[ ;]"; pub s = ID*;"#,
            "the skip C adds nothing to the skip A and",
        ),
        (&lists(r#"#[skip(B, C)] t = "b";"#), "the skip C has no gap"),
        (&lists(r#"#[skip(C)] t = u | "c"; #[no_skip] u = "b" "b";"#), "the skip C has no gap"),
        (&lists(r#"#[skip(C)] t = u; #[skip(B)] u = "b" "b";"#), "the skip C has no gap"),
    ] {
        let messages = all_messages(grammar);
        assert!(messages.len() == 1 && messages[0].starts_with(headline), "{grammar}\n{messages:#?}");
    }
    for grammar in [
        r#"␣ skip r"\n#"; pub s = ID*;"#,
        r#"␣ #[allow(unused)] skip r"\n"; pub s = ID*;"#,
        r#"#[allow(shadowed)] ␣ skip r"\n"; pub s = ID*;"#,
        r#"skip A = r"\s+"; skip B = " "; pub s = t*; #[skip(B)] t = "(" ")";"#,
        &lists(r#"#[skip(C)] t = u; u = "b"+;"#),
        &lists(r#"#[skip(C)] pub t = "b";"#),
    ] {
        assert_eq!(all_messages(grammar), [""; 0], "{grammar}");
    }
}

#[test]
fn guards_lookahead_and_lists_of_skips_raise_no_false_alarm() {
    for grammar in [
        r#"␣ pub s = ID (#[when(false)] r"/[^/]+/" | "/" ID "/" ID);"#,
        r#"␣ pub s = "if" ID s #[prefer] ("else" s)? | ID;"#,
        r#"pub s = ("hi" ("\n" | #[peek($)] ()))*;"#,
        r#"#[contextual] parser G; ␣ pub s = #[peek(ID "=")] ID "=" ID | ID "==" ID;"#,
        r#"#[contextual] #[lookahead(2)] parser G; ␣ pub s = ID "=" ID | ID "==" ID;"#,
        r#"␣ pub s = #[peek(names "=>")] names "=>" ID | "(" ID ")"; names = "(" ID* % "," ")";"#,
        r#"#[contextual] parser G; ␣ pub s = roll*  % ","; #[no_skip] roll = INT "d" INT;"#,
        r#"token D = r"[0-9]"; pub s = n:D ":" take!(n.len()) D*[n.len()] "," D*[2..=3] % ".";"#,
        r#"␣ pub s = INT ":" take!(2) ID ";" take!(1)*[3] t; t = take!(1) "," ID?;"#,
        r#"#[indentation(NL, IN, DE)] #[skip(B)] parser G; skip B = " "; skip L = "\n";
           pub s = (ID "=" e NL | "do" NL IN s DE)+; #[skip(B, L)] e = #[left(1)] e "+" e | ID;"#,
        r#"#[extend(end)] token RAW = r"r#"; ␣ pub s = (ID | RAW)*;"#,
        r#"#[indentation(NEWLINE, IN, OUT)] #[skip(BLANK)] parser G; skip BLANK = r"[ \t]+"; skip BREAK = r"\r?\n";
           pub item = ID list? NEWLINE (IN item+ OUT)?; #[skip(BLANK, BREAK)] list = "(" ID* ")";"#,
        r#"#[skip(BLANK)] parser G; skip BLANK = " "; skip ANY = r"[ \n]+";
           pub s = (list "\n")*; #[skip(ANY)] list = "(" ID* ")";"#,
    ] {
        assert_eq!(messages(grammar), [""; 0], "{grammar}");
    }
}

#[test]
fn the_reader_keeps_the_ways_that_the_parser_keeps() {
    let empty_list = r#"skip JOIN = "_\n"; skip BREAK = "\n"; pub s = t (r"[^=\n]+" "0")?; #[skip()] t = "=" "("?;"#;
    assert_eq!(cut(empty_list, "=_\n0").as_deref(), Some("=|_|0"));
    let preferred = r#"pub s = "if" s #[prefer] (t ")" ",")? | "x"; t = #[peek(")" ",")] () | ")" ")";"#;
    assert_eq!(cut(preferred, "ifx),").as_deref(), Some("if|x|)|,"));
}

#[test]
fn faults_are_found_among_the_other_features() {
    for grammar in [
        r#"#[indentation(NEWLINE, IN, OUT)] parser G; skip " "; token N = r"-?[0-9]+";
           pub s = (N "-" N NEWLINE (IN s OUT)?)+;"#,
        r#"#[lookahead(2)] parser G; ␣ token N = r"-?[0-9]+"; pub s = N "-" N | N "+" N;"#,
        r#"␣ token N = r"-?[0-9]+"; pub s = #[peek(pair "=")] pair "=" N "-" N | "(" N ")"; pair = "(" N+ % "," ")";"#,
        r#"#[contextual] parser G; token N = r"-[0-9]+"; pub s = #[peek(ID+ % "," "-")] ID+ % "," "-" INT | ID N "!";"#,
        r#"#[input(bytes)] parser G; token N = r"-?[0-9]+"; pub s = list<N>; list<T> = T*[3] % "-";"#,
    ] {
        assert!(messages(grammar).concat().starts_with(r#"N can hide "-""#), "{grammar}");
    }
}

#[test]
fn a_guard_that_is_asked_after_the_choice_does_not_hide_the_fault() {
    let grammar = r#"#[contextual] parser G; skip " "; #[priority(1)] token FD = r"[0-9]+"; token WORD = r"[a-z0-9]+";
        pub command = (WORD | redirect)+; redirect = (#[peek(FD ">")] FD)? ">" WORD;"#;
    assert!(messages(grammar).iter().any(|message| message.starts_with("FD can hide WORD")));
}

#[test]
fn a_call_can_have_no_input_though_its_rule_has_some_elsewhere() {
    let grammar = r#"#[contextual] parser G; token KEY = r"[a-z]+"; token ANY = r"[a-z:]+";
        pub s = pair | "-" (#[peek(KEY ":")] pair | ANY); pair = KEY ":";"#;
    assert!(messages(grammar).concat().starts_with("ANY leaves no input for pair in `s`"), "{:?}", messages(grammar));
}

#[test]
fn a_skip_that_takes_the_line_breaks_of_indentation_is_found() {
    let messages = |header: &str, skips: &str| {
        messages(&format!(
            r#"#[indentation(NEWLINE, IN, OUT)] {header} parser G; {skips} pub item = ID NEWLINE (IN item+ OUT)?;"#
        ))
    };
    let found = messages("", "␣").concat();
    assert!(found.starts_with(r#"the skip r"\s+" always hides NEWLINE"#) && found.contains("keep line breaks out"));
    assert_eq!(messages("", r#"skip r"[ \t]+";"#), [""; 0]);
    assert_eq!(messages("", "#[allow(shadowed)] ␣"), [""; 0]);

    let two_skips = r#"skip BLANK = " "; skip BREAK = "\n"; #[skip(BLANK, BREAK)] pub list = "(" ID* ")";"#;
    let found = messages("", two_skips).concat();
    assert!(found.starts_with("the skip BREAK always hides NEWLINE") && found.contains("on the header"));
    assert_eq!(messages("#[skip(BLANK)]", two_skips), [""; 0]);
}

#[test]
fn tokens_of_the_layout_in_an_order_that_no_text_has_are_found() {
    let first = |rules: &str| {
        let all = messages(&format!(r#"#[indentation(NEWLINE, IN, OUT)] parser G; skip " "; {rules}"#));
        all.first().map_or(String::new(), |message| message.lines().next().unwrap().to_owned())
    };
    for (rules, token) in [
        (r#"pub s = (ID (":" IN s OUT | NEWLINE))+;"#, "IN"),
        (r#"pub s = (ID (":" NEWLINE IN s OUT)?)+ % NEWLINE;"#, "OUT"),
        (r#"pub s = (ID (":" NEWLINE IN s OUT NEWLINE | NEWLINE))+;"#, "NEWLINE"),
        (r#"pub s = (ID NEWLINE NEWLINE*)+;"#, "NEWLINE"),
    ] {
        assert_eq!(first(rules), format!("no line gives {token} at this place in `s`"));
    }
    for rules in [
        r#"pub s = (ID (":" NEWLINE IN s OUT | NEWLINE))+;"#,
        r#"pub s = (ID | NEWLINE)*;"#,
        r#"pub s = IN (ID+ %% NEWLINE) OUT;"#,
        r#"pub s = #[left(1)] s NEWLINE IN "+" ID NEWLINE OUT s | ID;"#,
        r#"#[allow(shadowed)] pub s = NEWLINE* ID;"#,
    ] {
        assert_eq!(first(rules), "", "{rules}");
    }
}

#[test]
fn a_withdrawn_token_does_not_reopen_a_choice_that_is_made() {
    let grammar = |rules| format!(r#"#[contextual] parser G; #[priority(1)] token USER = r"[a-z0-9]+"; {rules}"#);
    let inside = grammar(r#"pub s = (#[peek(USER "@")] USER "@" | "@")? ID;"#);
    assert!(messages(&inside).concat().starts_with("USER can hide ID"));
    assert_eq!(messages(&grammar(r#"pub s = (#[peek(USER "@")] USER "@" | "@" | ()) ID;"#)), [""; 0]);
}

#[test]
fn what_no_input_can_use_gets_a_warning() {
    for (grammar, headline) in [
        (r#"␣ pub s = r"[^;]+" "end"? ";";"#, r#"r"[^;]+" leaves no input for "end" in `s`"#),
        (r#"pub s = "a" "b" "c" | "abc";"#, r#""abc" leaves no input for "a" in `s`"#),
        ("pub s = ID ID?;", "ID leaves no input for ID in `s`"),
        (r#"␣ token YES = r"on|up"; pub s = "on" | "up" | YES;"#, r#""on" leaves no input for YES in `s`"#),
        (r#"skip "-"; pub s = (ID | "-")*;"#, r#""-" always hides the skip "-""#),
    ] {
        let messages = messages(grammar);
        assert!(messages.len() == 1 && messages[0].starts_with(headline), "{grammar}\n{messages:#?}");
    }
}

#[test]
fn a_warning_shows_the_input_and_both_cuts_and_admits_to_having_no_cure() {
    let expected = r#""abc" leaves no input for "a" in `s`
note: `s` accepts the input `abc`
note: the lexer cuts it as `abc`
note: the rules allow `a`, `b`, `c`
help: no attribute was found that mends this; you may have to make the tokens differ, or read the text as one token and tell the cases apart in a block
help: if such input does not matter, declare `#[allow(shadowed)] token "abc";`"#;
    assert_eq!(messages(r#"pub s = "a" "b" "c" | "abc";"#), [expected]);
}

#[test]
fn allow_silences_a_warning_on_the_winner_or_the_header() {
    let grammar = |header, winner, loser| {
        format!(
            r#"{header} parser G; ␣ {winner} skip r"//[^\n]*"; {loser} token DOC = r"///[^\r\n]*"; pub s = DOC* "fn";"#
        )
    };
    for allow in ["#[allow(shadowed)]", "#[allow(unused)]"] {
        assert_eq!(messages(&grammar(allow, "", "")), [""; 0]);
        assert_eq!(messages(&grammar("", allow, "")), [""; 0]);
    }
    assert_eq!(messages(&grammar("", "", "#[allow(unused)]")), [""; 0]);
    assert_eq!(messages(&grammar("", "", "#[allow(shadowed)]")).len(), 1);
    assert_eq!(messages(r#"pub s = ID ID; #[allow(unused)] spare = ID;"#).len(), 1);
    assert_eq!(messages(r#"#[allow(shadowed)] pub s = r"[a-z]+" r"[a-z]";"#), [""; 0]);
}

#[test]
fn a_fault_is_found_in_a_grammar_as_large_as_luas() {
    let lua = descant_twins::samples::grammars_in(&["examples/lua/grammar.rs"])[0].to_string();
    let with_sign = lua.replacen(r#"r"(\.?[0-9]"#, r#"r"-?(\.?[0-9]"#, 1);
    let warnings = super::warnings(with_sign.parse().unwrap()).unwrap();
    assert_eq!(Vec::from_iter(warnings.iter().map(|it| &it.headline)), [r#"NUMERAL can hide "-""#]);
}

#[test]
fn the_search_of_luas_grammar_takes_a_small_part_of_the_budget() {
    let lua = descant_twins::samples::grammars_in(&["examples/lua/grammar.rs"]).remove(0);
    let work = super::with_compiled(lua, |subject| {
        let mut judge = Judge::new(Reader::new(subject).unwrap());
        search::counterexamples(&mut judge);
        (judge.reader.machine.explorer.budget.left(), Reader::budget(subject.grammar).left())
    });
    assert!(work.as_ref().is_ok_and(|&(left, all)| left > all / 5 * 4), "{work:?}");
}

#[test]
fn a_pattern_that_wins_a_draw_under_lookahead_and_peeks_is_found() {
    let grammar = r#"#[contextual] parser G; token NAME = r"[A-Z][A-Z0-9]*"; #[priority(1)] token CELL = r"[A-Z]+[0-9]+";
        #[lookahead(2)] pub s = #[peek(NAME "(")] NAME "(" ")" | #[peek(r)] r | NAME; r = (NAME "!")? CELL;"#;
    assert_eq!(cut(grammar, "LOG10()"), None);
    assert!(messages(grammar).concat().starts_with("CELL can hide NAME"), "{:?}", messages(grammar));
}

#[test]
fn an_item_that_a_greedy_loop_leaves_no_input_gets_a_warning() {
    let [message] = &messages(r#"pub s = ID? (#[prefer] "\n" ID?)* "\n"?;"#)[..] else { panic!() };
    assert!(message.starts_with(r#"this `prefer` leaves no input for `"\n"?`"#), "{message}");
    assert!(message.ends_with(r#"with `(ID?)+ %% "\n"`"#), "{message}");
    assert_eq!(all_messages(r#"pub s = (ID?)+ %% "\n";"#), [""; 0]);
    assert_eq!(messages(r#"pub s = rows "\n"?; rows = ID (#[prefer] "\n" ID)*;"#).len(), 1);
    assert_eq!(messages(r#"pub s = ID (#[peek("\n" ID)] "\n" ID)* "\n"?;"#), [""; 0]);
}

#[test]
fn a_literal_that_ignores_only_some_of_its_case_gets_a_warning() {
    let grammar = |declared: &str, word: &str| {
        format!(r#"#[ignore_case] parser G; ␣ token NAME = r"\p{{L}}+"; {declared} pub s = ({word} "!" | NAME)*;"#)
    };
    let (message, cure) =
        (messages(&grammar("", r#""senão""#)).concat(), r#"#[priority(1)] token KEYWORD = r"(?i)senão";"#);
    assert!(message.starts_with(r#""senão" does not match `SENÃO`"#) && message.contains(cure), "{message}");
    assert_eq!(cut(&grammar(cure, "KEYWORD"), "SENÃO!").as_deref(), Some("SENÃO|!"));
}

#[test]
fn literals_with_one_cause_get_one_warning() {
    let tags = ["ami", "bnn", "hak", "lux", "pwn", "tao", "tay", "tsu", "bok", "nyn", "min", "guo"];
    let tags = tags.map(|tag| format!(r#" | "i-{tag}""#)).concat();
    let messages = messages(&format!(r#"#[contextual] parser G; pub s = ID+ % "-"{tags};"#));
    assert!(messages.len() == 1 && messages[0].contains("likewise for the 11 others"), "{messages:#?}");
}

#[test]
fn a_cure_that_loses_an_input_is_passed_over_or_says_so() {
    let fill = r#"#[contextual] parser G; token FILL = r"."; pub s = (#[peek(FILL? "<")] FILL? "<")? "+"?;"#;
    for message in messages(fill) {
        assert!(!message.contains("priority") || message.contains("that refuses inputs such as"), "{message}");
    }
    let message = messages(r#"␣ pub s = "say" r"[a-z]+";"#).concat();
    assert!(message.contains("that refuses inputs such as `saya`"), "{message}");
}

#[test]
fn a_cure_says_so_if_its_search_for_a_lost_input_was_cut_short() {
    let signs = r#"#[lookahead(3)] parser G;
        #[priority(1)] token "...", "--"; token SIGNS = r"[-*/.]+"; #[priority(1)] token REGEX = r"/[^/]+/";
        skip r"(?s)/\*.*?\*/";
        pub e = sign* | #[nonassoc(5)] e "," (sign | "=")* "ka" e | #[nonassoc(5)] e "..." ("10" "..."?)? "," e;
        sign = "--" "," | SIGNS;"#;
    let message = messages(signs).concat();
    assert!(message.contains("and nowhere else; that may refuse some inputs that work now"), "{message}");
}

#[test]
fn a_fault_is_found_in_a_far_corner_of_a_grammar_as_large_as_pythons() {
    let python = descant_twins::samples::grammars_in(&["examples/python"]).remove(0).to_string();
    let corner = r#""nonlocal" ("@" "@" "@" "@" "@" "@" "@" "@" far)?"#;
    let far = r#"token F4 = r"¤{4}"; token F2 = r"¤{2}"; far = F4 "-" F2 F2 take!(n());"#;
    let changed = python.replacen(r#""nonlocal""#, corner, 1) + far;
    let warnings = super::warnings(changed.parse().unwrap()).unwrap();
    assert!(warnings.iter().any(|it| it.headline == "F4 can hide F2"));
}

#[test]
fn what_an_unless_rules_out_hides_nothing() {
    for grammar in [
        r#"␣ pub s = (#[unless("end")] ID)* ID;"#,
        r#"␣ pub s = (#[unless("end" | stop)] ID)* ID; stop = "halt" "now";"#,
        r#"pub s = ("<![CDATA[" #[unless("]]>")] r"(?s:.)"* "]]>")*;"#,
        r#"pub s = (#[unless("-->")] ("-" | ">" | "x"))* "-" "-" ">";"#,
        r#"␣ pub s = (#[unless(r"[A-Za-z]+:")] ID)* (ID ":")?;"#,
        r#"#[scannerless] parser G; ␣ pub s = (#[unless("end")] ID)* "end";"#,
    ] {
        assert_eq!(all_messages(grammar), [""; 0], "{grammar}");
    }
}

#[test]
fn a_token_is_still_seen_to_hide_another_near_the_small_words() {
    for items in
        [r#"#[unless(Y ":")] Y "-" H H | Y ":""#, "spanned!(Y) skipped!() spanned!(H H)", "Y H H embed!(A::a())"]
    {
        let found = messages(&format!(r#"token Y = r"[0-9]{{4}}"; token H = r"[0-9]{{2}}"; pub s = {items};"#));
        assert!(found.len() == 1 && found[0].starts_with("Y can hide H"), "{items}: {found:?}");
    }
}

#[test]
fn the_reader_obeys_an_unless() {
    let grammar = r#"pub s = (#[unless("a" "b")] "a")* "a" "b" | "x" (#[unless("a" "c")] "a" ("b" | "c"))?;"#;
    assert_eq!(["aab", "xab", "xac"].map(|input| cut(grammar, input).is_some()), [true, true, false]);
}

#[test]
fn without_a_scanner_only_a_longest_match_or_a_skip_hides_text() {
    let headlines = |rules: &str| {
        let found = messages(&format!("#[scannerless] parser G; {rules}"));
        Vec::from_iter(found.iter().map(|message| message.lines().next().unwrap().to_owned()))
    };
    for (rules, headline) in [
        (r#"pub s = r"[a-z-]+" "-" INT;"#, r#"r"[a-z-]+" can take text that belongs to "-""#),
        (r#"pub s = INT INT;"#, "INT can take text that belongs to the next token"),
        (r#"pub s = r"a(bc)?" "b" "c";"#, r#"r"a(bc)?" can take text that belongs to "b""#),
        (r#"skip " "; pub s = r"[a-z][^\n]*" ";";"#, r#"r"[a-z][^\n]*" can take text that belongs to ";""#),
        (r#"␣ pub s = pair; #[no_skip] pair = ID "x";"#, r#"ID can take text that belongs to "x""#),
        (r#"pub s = r"ab?" ("b" "c"?)?;"#, r#"r"ab?" can take text that belongs to "b""#),
        (r#"token W = r"(a|1 ?)+"; pub s = W (" " ("*" | W))* " "?;"#, r#"W can take text that belongs to " ""#),
        (
            r#"token W = r"([a-z]|\\[0-9]{1,6} ?)+"; pub s = p (" " p)* " "?; p = "*" | W | "(" s ")";"#,
            r#"W can take text that belongs to " ""#,
        ),
        (r#"skip " "; pub s = "a" " b";"#, r#"the skip " " can take the text of " b""#),
        (r#"pub s = #[prefer] "a" "!"? | "a" (INT "0")?;"#, r#"INT can take text that belongs to "0""#),
    ] {
        assert_eq!(headlines(rules), [headline], "{rules}");
    }
    for rules in [
        r#"␣ pub s = "move" ID ID;"#,
        r#"pub s = (ID "$")? "x"?;"#,
        r#"pub s = r"a+"+ "b"*[20];"#,
        r#"␣ pub s = "a" t; #[no_skip] t = "<" r"[^;]+" ";";"#,
    ] {
        assert!(!headlines(rules).iter().any(|headline| headline.contains("can take")), "{rules}");
    }
}
