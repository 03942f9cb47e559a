//! The syntax of Python 3.11, as `ast.parse` has it, with these differences:
//! - The insides of f-strings, and the names in `\N{...}`, are not checked.
//! - A few slips pass: a number that touches a keyword, as in `1as`, a `\` on the last line, and `(a).b: int`.
//! - Nesting may go somewhat deeper than CPython's 200 brackets and 100 levels of indentation.
//! - Levels of indentation are compared as text. CPython counts columns, so it takes some odd mixes of tabs and blanks.

use super::checks::{Defaults, Form, bytes, capture, string};

descant::grammar! {
    #[indentation(NEWLINE, INDENT, DEDENT)]
    #[skip(SPACE)]
    #[skip_bom]
    #[lookahead(3)]
    pub parser Python;

    // Only the rules with brackets skip a BREAK. Everywhere else it is a NEWLINE.
    pattern EOL = r"\r\n|\r|\n";
    skip SPACE = r"[ \t\f]+|#[^\r\n\x00]*|\\(?&EOL)";
    skip BREAK = r"(?&EOL)";

    // Python 3.11 has Unicode 14, in which two joiners and two dots were not yet parts of names.
    #[label("a name")]
    token NAME = r"[_\p{XID_Start}&&\p{Age=14.0}][\p{XID_Continue}&&\p{Age=14.0}--\u200C\u200D\u30FB\uFF65]*";
    // Wherever these cannot stand as keywords, they are names. As in CPython, `case _.x:` is refused.
    #[contextual] #[allow(shadowed)] token "match", "case", "_";

    pattern DIGITS = r"[0-9](_?[0-9])*";
    pattern INTEGER = r"[1-9](_?[0-9])*|0(_?0)*|0[bB](_?[01])+|0[oO](_?[0-7])+|0[xX](_?[[:xdigit:]])+";
    pattern EXPONENT = r"[eE][+-]?(?&DIGITS)";
    pattern FLOAT = r"((?&DIGITS)\.(?&DIGITS)?|\.(?&DIGITS))(?&EXPONENT)?|(?&DIGITS)(?&EXPONENT)";
    #[label("a number")]
    token REAL = r"(?&INTEGER)|(?&FLOAT)";
    // As in CPython, `1.jq` starts with the number `1.j`, and is no attribute of `1`.
    #[label("an imaginary number")] #[allow(shadowed)]
    token IMAGINARY = r"((?&DIGITS)|(?&FLOAT))[jJ]";

    pattern ESCAPE = r"\\(\r\n|(?s:.))";
    pattern SHORT = r#"'([^'\\\r\n]|(?&ESCAPE))*'|"([^"\\\r\n]|(?&ESCAPE))*""#;
    pattern LONG = r#"'''([^\\]|(?&ESCAPE))*?'''|"""([^\\]|(?&ESCAPE))*?""""#;
    // A lazy pattern takes its first alternative that matches, so `LONG` comes before the empty `SHORT` that starts it.
    #[label("a string")]
    token STRING = r"([rRuUfF]|[fF][rR]|[rR][fF])?((?&LONG)|(?&SHORT))" { string(text!())? };
    #[label("a bytes literal")]
    token BYTES = r"([bB]|[bB][rR]|[rR][bB])((?&LONG)|(?&SHORT))" { bytes(text!())? };
    // Without this token, `"""a"` would be the two strings `""` and `"a"`.
    #[allow(unused)] #[label("an unclosed string")]
    token UNCLOSED = r#"[bBfFrRuU]{0,2}('''|""")"#;

    pub file = statement*;

    // Statements

    #[label("a statement")] #[recover]
    statement =
        | simple_statements
        | "if" (named_expression block)+ % "elif" else_block?
        | "while" named_expression block else_block?
        | "async"? "for" targets "in" expressions block else_block?
        | "async"? "with" with_items block
        | "try" block (handlers else_block? ("finally" block)? | "finally" block)
        | ("@" named_expression NEWLINE)* (function | class)
        // `match (x)` may be a call, and `match [x]: int` an annotation. Only the end of the line tells.
        | #[peek("match" subject ":" NEWLINE)] "match" subject ":" NEWLINE INDENT case+ DEDENT;

    block = ":" (simple_statements | NEWLINE INDENT statement+ DEDENT);
    else_block = "else" block;

    handlers = ("except" caught? block)+ | ("except" "*" caught block)+;
    caught = expression ("as" NAME)?;

    // In `with (a, b) as c:` the parentheses are those of a tuple.
    with_items = #[peek(with_group ":")] with_group | with_item+ % ",";
    #[skip(SPACE, BREAK)]
    with_group = "(" with_item+ %% "," ")";
    with_item = expression ("as" target)?;

    simple_statements = simple_statement+ %% ";" NEWLINE;
    #[label("a simple statement")]
    simple_statement =
        | assignment_or_expression
        | "pass" | "break" | "continue"
        | "return" expressions?
        | yield
        | "raise" (expression ("from" expression)?)?
        | "assert" expression ("," expression)?
        | "del" (form:operand { form.delete()? })+ %% ","
        | ("global" | "nonlocal") NAME+ % ","
        | "import" (dotted_name ("as" NAME)?)+ % ","
        | "from" (dotted_name | ("." | "...")+ dotted_name?) "import" ("*" | import+ % "," | import_group);

    // A target is read as an expression. Its `Form` says whether it can be assigned to.
    assignment_or_expression = mut last:expressions (
        | ({ last.assign()? } "=" next:value { last = next })*
        | { last.update()? } (augmented value | ":" expression ("=" value)?)
    );
    augmented = "+=" | "-=" | "*=" | "@=" | "/=" | "//=" | "%=" | "**=" | "&=" | "|=" | "^=" | "<<=" | ">>=";
    value: Form = expressions | yield { Form::Value };

    targets = target+ %% ",";
    target = "*"? form:operand { form.assign()? };

    dotted_name = NAME+ % ".";
    import = NAME ("as" NAME)?;
    #[skip(SPACE, BREAK)]
    import_group = "(" import+ %% "," ")";

    // Functions and classes

    class = "class" NAME bases? block;
    #[skip(SPACE, BREAK)]
    bases = "(" arguments? ")";

    function = "async"? "def" NAME signature ("->" expression)? block;
    #[skip(SPACE, BREAK)]
    signature = "(" parameters<(NAME (":" expression)?), (NAME (":" starred<expression>)?)>? ")";

    /// `One` is an ordinary parameter, and `Many` the one after a `*`.
    parameters<One, Many> =
        | mut defaults:{ Defaults::Optional }
          (_:One given:default? { defaults = defaults.after(given)? })+ % ","
          ("," "/" ("," _:One given:default? { defaults = defaults.after(given)? })*)?
          ("," starred_parameters<One, Many>?)?
        | starred_parameters<One, Many>;
    starred_parameters<One, Many> =
        | "*" (Many | "," One default?) ("," One default?)* ("," ("**" One ","?)?)?
        | "**" One ","?;
    default = "=" expression;

    // Patterns

    subject = star more | named_expression more?;

    #[recover]
    case = "case" ("*" NAME "," patterns? | pattern ("," patterns?)?) ("if" named_expression)? block;

    patterns = ("*" NAME | pattern)+ %% ",";
    #[label("a pattern")]
    pattern = closed_pattern+ % "|" ("as" captured)?;
    closed_pattern = "_" | literal_pattern | dotted_name class_patterns? | bracketed_patterns;
    literal_pattern = "-"? (REAL (("+" | "-") IMAGINARY)? | IMAGINARY) | STRING+ | BYTES+ | "None" | "True" | "False";
    captured = name:NAME { capture(name)? };

    #[skip(SPACE, BREAK)]
    bracketed_patterns =
        | "(" ("*" NAME "," patterns? | pattern ("," patterns?)?)? ")"
        | "[" patterns? "]"
        | "{" then<((literal_pattern | NAME "." dotted_name) ":" pattern), ("**" captured ","?)>? "}";
    #[skip(SPACE, BREAK)]
    class_patterns = "(" then<pattern, ((NAME | "_") "=" pattern)+ %% ",">? ")";

    /// Any number of `Item`, and then perhaps `Rest`, with commas between them. It is not empty.
    then<Item, Rest> = Item+ % "," ("," Rest?)? | Rest;

    // Expressions

    expressions: Form = first:starred<expression> rest:rest<expression>? { first.max(rest.unwrap_or(first)) };
    starred<T>: Form = T | star;
    star: Form = "*" form:operand { form.max(Form::Starred) };
    /// What makes a tuple of the item before it.
    rest<T>: Form = "," mut form:{ Form::Group } (next:starred<T> { form = form.max(next) })* %% "," { form };
    more: Form = rest<named_expression>;

    yield = "yield" ("from" expression | expressions?);

    named_expression: Form = walrus { Form::Value } | expression;
    walrus = NAME ":=" expression;

    #[label("an expression")]
    expression: Form =
        | form:test choice:("if" _:test "else" _:expression)? { if choice.is_some() { Form::Value } else { form } }
        | "lambda" parameters<NAME, NAME>? ":" expression { Form::Value };

    #[label("an expression")]
    test: Form =
        | #[left(1)]    test "or" test                  { Form::Value }
        | #[left(2)]    test "and" test                 { Form::Value }
        | #[prefix(3)]  "not" test                      { Form::Value }
        | #[postfix(4)] test comparison operand         { Form::Value }
        | operand;
    comparison = "==" | "!=" | "<" | "<=" | ">" | ">=" | "not"? "in" | "is" "not"?;

    #[label("an operand")]
    operand: Form =
        | #[left(1)]   operand "|" operand                             { Form::Value }
        | #[left(2)]   operand "^" operand                             { Form::Value }
        | #[left(3)]   operand "&" operand                             { Form::Value }
        | #[left(4)]   operand ("<<" | ">>") operand                   { Form::Value }
        | #[left(5)]   operand ("+" | "-") operand                     { Form::Value }
        | #[left(6)]   operand ("*" | "/" | "//" | "%" | "@") operand  { Form::Value }
        | #[prefix(7)] ("+" | "-" | "~") operand                       { Form::Value }
        | #[right(8)]  operand "**" operand                            { Form::Value }
        | "await" primary                                              { Form::Value }
        | primary;

    primary: Form =
        | #[postfix(1)] primary ("." NAME | subscript)  { Form::Single }
        | #[postfix(1)] primary call                    { Form::Value }
        | NAME                                          { Form::Single }
        | (REAL | IMAGINARY | STRING+ | BYTES+ | "None" | "True" | "False" | "..." | braces) { Form::Value }
        | parentheses
        | list;

    #[skip(SPACE, BREAK)]
    parentheses: Form = "(" (
        | ()                            { Form::Group }
        | yield                         { Form::Value }
        | first:star rest:more          { first.max(rest) }
        | first:named_expression rest:(more | comprehension { Form::Value })? { first.max(rest.unwrap_or(first)) }
    ) ")";

    #[skip(SPACE, BREAK)]
    list: Form = "[" (
        | ()                            { Form::Group }
        | first:star rest:more?         { first.max(rest.unwrap_or(first)) }
        | first:named_expression rest:(more | comprehension { Form::Value })? { first.max(rest.unwrap_or(Form::Group)) }
    ) "]";

    #[skip(SPACE, BREAK)]
    braces = "{" (
        | star more?
        | "**" operand ("," pairs)?
        | walrus (comprehension | more)?
        | expression (comprehension | more | ":" expression (comprehension | "," pairs)?)?
    )? "}";
    pairs = (expression ":" expression | "**" operand)* %% ",";

    comprehension = ("async"? "for" targets "in" test ("if" test)*)+;

    #[skip(SPACE, BREAK)]
    subscript = "[" ("*" expression | walrus | expression slice? | slice)+ %% "," "]";
    slice = ":" expression? (":" expression?)?;

    // Only a sole argument can be a generator without parentheses of its own.
    #[skip(SPACE, BREAK)]
    call = "(" (named_expression (comprehension | "," arguments?)? | "*" expression ("," arguments?)? | keywords)? ")";
    arguments = then<(named_expression | "*" expression), keywords>;
    keywords = keyword ("," (keyword | "*" expression))* ("," unpacked?)? | unpacked;
    unpacked = "**" expression ("," (keyword | "**" expression))* ","?;
    keyword = NAME "=" expression;
}
