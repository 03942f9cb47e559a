//! GraphQL's queries and schemas. The rules have no values: the formatter works on the tree.

use crate::strings::{block_string_end, check_escapes};

const CONSTANT: bool = true;
const VARIABLE: bool = false;

descant::grammar! {
    #[tree]
    pub parser GraphQl;

    skip BLANK = r"[ \t,\u{FEFF}]+";
    skip BREAK = r"\r\n?|\n";
    skip COMMENT = r"#[^\r\n]*";

    #[label("a name")]
    token NAME = r"[A-Za-z_][A-Za-z_0-9]*";
    // GraphQL reserves no word.
    #[contextual]
    token "query", "mutation", "subscription", "fragment", "on", "extend", "schema", "scalar", "type", "interface",
        "implements", "union", "enum", "input", "directive", "repeatable";

    pattern DECIMAL = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    #[priority(1)]
    token NUMBER = r"(?&DECIMAL)";
    // No rule takes this token. Without it, `[01]` and `[1st]` would be lists of two values.
    #[allow(unused)] #[label("a malformed number")]
    token BAD_NUMBER = r"(?&DECIMAL)[A-Za-z_0-9.]+";

    token STRING = r#""([^"\\\r\n]|\\.)*""# { check_escapes(text!())? };
    #[extend(block_string_end)]
    token BLOCK_STRING = r#"""""#;

    pub document = definition+;
    #[recover] #[label("a definition")]
    definition = selections | description? (operation | fragment | type_system_definition) | extension;
    description = STRING | BLOCK_STRING;

    // Queries

    operation = operation_type NAME? variable_definitions? directives[VARIABLE]? selections;
    operation_type = "query" | "mutation" | "subscription";
    variable_definitions = "(" variable_definition+ ")";
    variable_definition = description? variable ":" type default? directives[CONSTANT]?;
    fragment = "fragment" fragment_name "on" NAME directives[VARIABLE]? selections;
    fragment_name = name:NAME { if name == "on" { return Err("a fragment cannot be called `on`".into()); } };

    selections = "{" selection+ "}";
    #[recover]
    selection =
        | NAME (":" NAME)? arguments[VARIABLE]? directives[VARIABLE]? selections?
        | "..." (fragment_name directives[VARIABLE]? | ("on" NAME)? directives[VARIABLE]? selections);

    // Values and types

    directives[is_constant: bool] = ("@" NAME arguments[is_constant]?)+;
    arguments[is_constant: bool] = "(" argument[is_constant]+ ")";
    argument[is_constant: bool] = NAME ":" value[is_constant];
    value[is_constant: bool] =
        | #[when(!is_constant)] variable
        | NUMBER | STRING | BLOCK_STRING | NAME
        | list[is_constant]
        | object[is_constant];
    list[is_constant: bool] = "[" value[is_constant]* "]";
    object[is_constant: bool] = "{" argument[is_constant]* "}";
    variable = "$" NAME;
    default = "=" value[CONSTANT];
    type = (NAME | "[" type "]") "!"?;

    // Schemas. A `{` after a type opens its body, and not a query without a keyword.

    type_system_definition =
        | "schema" directives[CONSTANT]? roots
        | "scalar" NAME directives[CONSTANT]?
        | ("type" | "interface") NAME interfaces? directives[CONSTANT]? #[prefer] fields?
        | "union" NAME directives[CONSTANT]? members?
        | "enum" NAME directives[CONSTANT]? #[prefer] enum_values?
        | "input" NAME directives[CONSTANT]? #[prefer] input_fields?
        | "directive" "@" NAME parameters? "repeatable"? locations;
    extension = "extend" (
        | "schema" addition<roots>
        | "scalar" NAME directives[CONSTANT]
        | ("type" | "interface") NAME (interfaces #[prefer] addition<fields>? | addition<fields>)
        | "union" NAME addition<members>
        | "enum" NAME addition<enum_values>
        | "input" NAME addition<input_fields>
    );
    addition<Body> = directives[CONSTANT] #[prefer] Body? | Body;

    roots = "{" root+ "}";
    root = operation_type ":" NAME;
    fields = "{" field+ "}";
    #[recover]
    field = description? NAME parameters? ":" type directives[CONSTANT]?;
    parameters = "(" input_value+ ")";
    input_fields = "{" input_value+ "}";
    input_value = description? NAME ":" type default? directives[CONSTANT]?;
    enum_values = "{" enum_value+ "}";
    enum_value = description? enum_name directives[CONSTANT]?;
    enum_name = name:NAME {
        if matches!(name, "true" | "false" | "null") { return Err(format!("`{name}` cannot be in an enum").into()); }
    };

    interfaces = "implements" "&"? NAME+ % "&";
    members = "=" "|"? NAME+ % "|";
    locations = "on" "|"? location+ % "|";
    location = name:NAME {
        if !LOCATIONS.contains(&name) { return Err(format!("`{name}` is no place for a directive").into()); }
    };
}

const LOCATIONS: &[&str] = &[
    "QUERY",
    "MUTATION",
    "SUBSCRIPTION",
    "FIELD",
    "FRAGMENT_DEFINITION",
    "FRAGMENT_SPREAD",
    "INLINE_FRAGMENT",
    "VARIABLE_DEFINITION",
    "SCHEMA",
    "SCALAR",
    "OBJECT",
    "FIELD_DEFINITION",
    "ARGUMENT_DEFINITION",
    "INTERFACE",
    "UNION",
    "ENUM",
    "ENUM_VALUE",
    "INPUT_OBJECT",
    "INPUT_FIELD_DEFINITION",
    "DIRECTIVE_DEFINITION",
];
