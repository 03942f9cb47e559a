//! A sound Lua file, cut into tokens.

use descant::Span;

use super::literals::long_bracket;

pub struct Source {
    pub path: String,
    pub text: String,
    pub tokens: Vec<Token>,
}

pub struct Token {
    pub span: Span,
    /// The start of the innermost function around the token.
    pub function: Option<usize>,
}

descant::grammar! {
    parser Tokens;

    skip r"\s+|--[^\n]*";
    #[extend(long_bracket)] skip r"--\[=*\[";

    token WORD = r"[A-Za-z_][[:word:]]*|\.?[0-9]([[:word:].]|[eEpP][+-])*";
    token STRING = r#"(?s)"([^"\\]|\\.)*"|'([^'\\]|\\.)*'"#;
    #[extend(long_bracket)] token LONG_STRING = r"\[=*\[";
    token SIGN = r"[-+*/%^#&~|<>=(){}\[\];:,.]|<<|>>|//|[=~<>]=|::|\.\.\.?";

    pub spans: Vec<Span> = (_:(WORD | STRING | LONG_STRING | SIGN) { span!() })*;
}

impl Source {
    pub fn new(path: &str, text: &str) -> Result<Self, String> {
        let spans = Tokens::spans().parse(text).map_err(|error| format!("{path}:{error}"))?;
        // For each block that waits for its `end`, the function that it is, or is in.
        let mut open: Vec<Option<usize>> = Vec::new();
        let token = |span: Span| {
            let function = open.last().copied().flatten();
            match &text[span] {
                "function" => open.push(Some(span.start)),
                "if" | "do" => open.push(function),
                "end" => drop(open.pop()),
                _ => {}
            }
            Token { span, function: if &text[span] == "function" { Some(span.start) } else { function } }
        };
        Ok(Self { path: path.to_owned(), text: text.to_owned(), tokens: spans.into_iter().map(token).collect() })
    }
}
