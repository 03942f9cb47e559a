// The grammar of the proto example, but that no keyword can start a type or be the name of a value.
// A rule in lower case is a definition, of the kind that its first word says. A rule `Defined...` is its name.
%start File
%avoid_insert "NAME" "INTEGER" "FLOAT" "STRING"
%%
File: "syntax" "=" String ";" | File InFile;
InFile: package | Import | Option | Type | service | ";";
package: "package" DefinedPath ";";
Import: "import" String ";" | "import" "public" String ";" | "import" "weak" String ";";
Type: message | enum | extend;

message: "message" Defined "{" InMessage "}";
InMessage: | InMessage field | InMessage oneof | InMessage Type | InMessage Option | InMessage Reserved | InMessage ";";
extend: "extend" DefinedPath "{" Fields "}" | "extend" "." DefinedPath "{" Fields "}";
Fields: field | Fields field;
field: Shape FieldEnd;
Shape: TypeName | "optional" TypeName | "repeated" TypeName | "map" "<" TypeName "," TypeName ">";
FieldEnd: Defined "=" "INTEGER" Options ";";
oneof: "oneof" Defined "{" InOneof "}";
InOneof: field_in_oneof | Option | InOneof field_in_oneof | InOneof Option;
field_in_oneof: TypeName FieldEnd;

enum: "enum" Defined "{" InEnum "}";
InEnum: | InEnum value | InEnum Option | InEnum Reserved | InEnum ";";
value: DefinedValue "=" Signed Options ";";
Reserved: "reserved" Strings ";" | "reserved" Ranges ";";
Strings: String | Strings "," String;
Ranges: Range | Ranges "," Range;
Range: Signed | Signed "to" Signed | Signed "to" "max";

service: "service" Defined "{" InService "}";
InService: | InService rpc | InService Option | InService ";";
rpc: "rpc" Defined Payload "returns" Payload ";" | "rpc" Defined Payload "returns" Payload "{" InRpc "}";
Payload: "(" TypeName ")" | "(" "stream" TypeName ")";
InRpc: | InRpc Option | InRpc ";";

Option: "option" Setting ";";
Options: | "[" Settings "]";
Settings: Setting | Settings "," Setting;
Setting: OptionName "=" Scalar | OptionName "=" "{" Entries "}";
OptionName: OptionPart | OptionName "." OptionPart;
OptionPart: Word | "(" TypeName ")";
Scalar: Signed | "FLOAT" | "-" "FLOAT" | "NAME" | "-" "NAME" | String;
Entries: | Entries Entry | Entries Entry "," | Entries Entry ";";
Entry: Key ":" Value | Key ":" List | Key Nested | Key List;
Key: Word | "[" Path "]" | "[" Path "/" Path "]";
Value: Scalar | Nested;
Nested: "{" Entries "}" | "<" Entries ">";
List: "[" "]" | "[" Values "]";
Values: Value | Values "," Value;

Defined: Word;
DefinedPath: Path;
DefinedValue: "NAME";
TypeName: "NAME" | "NAME" "." Path | "." Path;
Path: Word | Path "." Word;
Word: "NAME" | "syntax" | "package" | "import" | "public" | "weak" | "option" | "message" | "enum" | "extend"
    | "service" | "oneof" | "optional" | "repeated" | "map" | "reserved" | "to" | "max" | "rpc" | "stream" | "returns";
Signed: "INTEGER" | "-" "INTEGER";
String: "STRING" | String "STRING";
