//! The right side of a rule: alternatives, their items, and the guards in front of both.

use proc_macro2::{Delimiter, Group};

use super::attributes::{Attribute, Attributes};
use super::cursor::{Cursor, flatten};
use super::macros::{MacroItem, one_expression};
use super::{
    Alternative, Binding, Bounds, Code, Count, Element, Fixity, Guard, Item, ItemKind, Matcher, Name, Operator, Repeat,
    SyntaxId, Trailing, brackets, is_keyword, literals, notations,
};
use crate::limits;
use crate::support::diagnostic::{Diagnostic, Diagnostics, Place};

pub fn parse(body: Cursor<'_>, diagnostics: &mut Diagnostics) -> Vec<Alternative> {
    let mut parser = BodyParser { diagnostics, depth: 0, is_in_peek: false, has_syntax_error: false };
    let mut alternatives = parser.alternatives(body);
    move_lone_guard(&mut alternatives);
    alternatives
}

struct BodyParser<'d> {
    diagnostics: &'d mut Diagnostics,
    depth: usize,
    is_in_peek: bool,
    has_syntax_error: bool,
}

impl BodyParser<'_> {
    fn alternatives(&mut self, mut cursor: Cursor<'_>) -> Vec<Alternative> {
        if let Some(fragment) = cursor.group(Delimiter::None).filter(|_| cursor.rest.len() == 1) {
            return self.alternatives(Cursor::new(&flatten(fragment.stream()), fragment.span()));
        }
        let mut alternatives = Vec::new();
        if after_docs(cursor).is("|") {
            cursor = after_docs(cursor).ahead(1);
        }
        loop {
            let is_end = |here: Cursor<'_>| after_docs(here).is("|") || here.is("/");
            alternatives.push(self.alternative(cursor.take_until(is_end)));
            cursor = after_docs(cursor);
            if cursor.eat("/") {
                self.diagnostics.error_once(notations::slash(cursor.previous.into()));
            } else if !cursor.eat("|") {
                return alternatives;
            }
        }
    }

    fn alternative(&mut self, mut cursor: Cursor<'_>) -> Alternative {
        let mut attributes = Attributes::parse(&mut cursor, self.diagnostics);
        let operator = if self.depth == 0 { self.operator(&mut attributes) } else { None };
        let guard = self.guard(attributes);
        let place = cursor.whole_place();
        if cursor.is_empty() {
            self.first_error_only(
                Diagnostic::new(place, "the alternative after this is blank")
                    .help("write `()` for one that matches nothing"),
            );
            return Alternative::broken(place);
        }
        let mut elements = Vec::new();
        while !cursor.is_empty() {
            if let Some(joiner) = ["~", ","].into_iter().find(|joiner| cursor.eat(joiner)) {
                self.diagnostics.error_once(notations::joiner(cursor.previous.into(), joiner));
                elements.push(Element { binding: Binding::None, item: broken(cursor.previous.into()) });
            } else {
                elements.push(self.element(&mut cursor));
            }
        }
        Alternative { id: SyntaxId::PENDING, place, guard, operator, elements }
    }

    fn element(&mut self, cursor: &mut Cursor<'_>) -> Element {
        let attributes = Attributes::parse(cursor, self.diagnostics);
        let outer_guard = self.guard(attributes);
        let binding = self.diagnostics.report(binding(cursor));
        let attributes = Attributes::parse(cursor, self.diagnostics);
        let inner_guard = self.guard(attributes);
        let mut item = self.item(cursor);
        for guard in [inner_guard, outer_guard].into_iter().flatten() {
            self.attach(guard, &mut item);
        }
        match binding {
            Some(binding) => Element { binding, item },
            None => Element { binding: Binding::None, item: broken(item.place) },
        }
    }

    fn attach(&mut self, guard: Guard, item: &mut Item) {
        match &mut item.kind {
            ItemKind::Repeat(repeat) if !repeat.chooses() => self.diagnostics.error(
                Diagnostic::new(guard.place, "this guard has nothing to choose")
                    .note("an exact count makes no choice")
                    .help("remove the guard, or give the count a range"),
            ),
            ItemKind::Repeat(repeat) if repeat.guard.is_none() => repeat.guard = Some(guard),
            ItemKind::Repeat(_) => {
                self.diagnostics.error(Diagnostic::new(guard.place, "this item has two guards").help("keep one"))
            }
            ItemKind::Broken => {}
            _ => {
                let mut error = Diagnostic::new(guard.place, "this guard has nothing to choose")
                    .help("put it in front of an alternative, or of an item with `?`, `*` or `+`");
                if guard.peek.is_some() || guard.unless.is_some() || guard.when.is_some() {
                    error = error.help("to make it a test that fails the parse, put it in brackets with this item");
                }
                self.diagnostics.error(error);
            }
        }
    }

    /// An item with its suffix and separator.
    fn item(&mut self, cursor: &mut Cursor<'_>) -> Item {
        let start = *cursor;
        let mut body = self.primary(cursor);
        let Some(mut count) = count(cursor) else {
            if let ItemKind::Group(alternatives) = &mut body.kind {
                move_lone_guard(alternatives);
            }
            return body;
        };
        let bounds = cursor.eat_group(Delimiter::Bracket).map(|brackets| bounds(brackets, count)).transpose();
        let separator = cursor.eat("%").then(|| {
            let trailing = if cursor.eat("%") { Trailing::Allowed } else { Trailing::Forbidden };
            (self.primary(cursor), trailing)
        });
        let place = cursor.since(start);
        if let Some(error) = misused_suffix(cursor, count, separator.is_some()) {
            self.first_error_only(error);
            return broken(place);
        }
        let Some(bounds) = self.diagnostics.report(bounds) else { return broken(place) };
        if bounds.as_ref().is_some_and(|bounds| bounds.min.literal().is_some_and(|min| min > 0)) {
            count = Count::AtLeastOne;
        }
        let mut repeat = Repeat { body, count, bounds, separator, guard: None };
        let chooses = repeat.chooses();
        match &mut repeat.body.kind {
            ItemKind::Group(alternatives) if !chooses => move_lone_guard(alternatives),
            ItemKind::Group(alternatives) if alternatives.len() == 1 => repeat.guard = alternatives[0].guard.take(),
            _ => {}
        }
        Item::new(ItemKind::Repeat(Box::new(repeat)), place)
    }

    fn primary(&mut self, cursor: &mut Cursor<'_>) -> Item {
        let start = *cursor;
        let kind = if self.is_in_peek && cursor.eat("$") {
            ItemKind::End
        } else if let Some(name) = MacroItem::eat(cursor) {
            self.macro_item(name, start, cursor)
        } else if let Some(error) = notations::item(cursor).or_else(|| MacroItem::unknown(cursor)) {
            self.diagnostics.error_once(error);
            ItemKind::Broken
        } else if let Some(string) = cursor.literal() {
            cursor.take(1);
            self.diagnostics.report(literals::parse(string)).map_or(ItemKind::Broken, string_item)
        } else if cursor.eat_word("ε") {
            self.diagnostics.error_once(notations::epsilon(start.place()));
            ItemKind::Empty
        } else if let Some(name) = cursor.eat_ident() {
            let arguments = if cursor.is("<") { self.arguments(cursor) } else { Some(Vec::new()) };
            arguments.map_or(ItemKind::Broken, |arguments| ItemKind::Name(Name::of(name), arguments))
        } else if let Some(group) =
            cursor.eat_group(Delimiter::Parenthesis).or_else(|| cursor.eat_group(Delimiter::None))
        {
            self.group(group)
        } else if let Some(block) = cursor.eat_group(Delimiter::Brace) {
            let action = notations::repetition_in_braces(block).map_or_else(|| Ok(Code::new(block)), Err);
            self.diagnostics.report(action).map_or(ItemKind::Broken, ItemKind::Action)
        } else {
            self.first_error_only(not_an_item(*cursor));
            cursor.take(1);
            ItemKind::Broken
        };
        let brackets = if matches!(kind, ItemKind::Name(..)) { cursor.eat_group(Delimiter::Bracket) } else { None };
        let place = if start.is_empty() { start.place() } else { cursor.since(start) };
        Item { brackets: brackets.map(brackets::arguments), ..Item::new(kind, place) }
    }

    /// The rest of an item of the form `name!(...)`, which began at `start`.
    fn macro_item(&mut self, name: MacroItem, start: Cursor<'_>, cursor: &mut Cursor<'_>) -> ItemKind {
        let kind = cursor.eat_group(Delimiter::Parenthesis).and_then(|inside| match name {
            MacroItem::Take => one_expression(inside).map(ItemKind::Take),
            MacroItem::Embed => one_expression(inside).map(ItemKind::Embed),
            MacroItem::Skipped => inside.stream().is_empty().then_some(ItemKind::Skipped),
            MacroItem::Spanned => (!inside.stream().is_empty()).then(|| ItemKind::Spanned(self.spanned(inside))),
        });
        self.diagnostics.report(kind.ok_or_else(|| name.malformed(cursor.since(start)))).unwrap_or(ItemKind::Broken)
    }

    /// What stands in `spanned!(...)`: one item, or else a group.
    fn spanned(&mut self, inside: &Group) -> Box<Item> {
        let mut items = self.items_in(inside);
        if let ItemKind::Group(alternatives) = &mut items.kind
            && let [Alternative { guard: None, elements, .. }] = &mut alternatives[..]
            && let [Element { binding: Binding::None, item }] = &mut elements[..]
        {
            return Box::new(std::mem::replace(item, broken(items.place)));
        }
        items
    }

    /// All that is between the parentheses of an attribute or a `spanned!`.
    fn items_in(&mut self, group: &Group) -> Box<Item> {
        let mut kind = self.group(group);
        if let ItemKind::Group(alternatives) = &mut kind {
            move_lone_guard(alternatives);
        }
        Box::new(Item::new(kind, group.span().into()))
    }

    fn group(&mut self, group: &Group) -> ItemKind {
        let trees = flatten(group.stream());
        if trees.is_empty() {
            return ItemKind::Empty;
        }
        let inside = Cursor::new(&trees, group.span_open());
        self.nested(group.span().into(), |parser| parser.alternatives(inside)).map_or(ItemKind::Broken, ItemKind::Group)
    }

    fn arguments(&mut self, cursor: &mut Cursor<'_>) -> Option<Vec<Item>> {
        let open = cursor.take(1).place();
        let mut inside = cursor.take_until_outside_angles(&[">"]);
        if !cursor.eat(">") || inside.is_empty() {
            let error = Diagnostic::new(open, "expected arguments and a `>` after this `<`");
            self.first_error_only(
                error.help(r#"a generic rule is used as `list<item, ",">`; to match `<`, write `"<"`"#),
            );
            return None;
        }
        let read = |parser: &mut Self| {
            let mut arguments = Vec::new();
            while !inside.is_empty() {
                if inside.literal().is_some_and(|literal| literal.to_string().starts_with(char::is_numeric)) {
                    let error =
                        Diagnostic::new(inside.place(), "the arguments in `<...>` are grammar items, not Rust values");
                    parser.first_error_only(error.help(
                        "Rust values go in square brackets: declare `number[max: u32] = ...;`, and write `number[59]`",
                    ));
                    return None;
                }
                arguments.push(parser.item(&mut inside));
                if !inside.is_empty() && !inside.eat(",") {
                    parser.first_error_only(
                        inside.expected("`,` or `>`").help("an argument is one item: put several in parentheses"),
                    );
                    return None;
                }
            }
            Some(arguments)
        };
        self.nested(open, read)?
    }

    fn nested<T>(&mut self, place: Place, read: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.depth == limits::NESTING {
            let error = Diagnostic::new(place, format!("items are nested more than {} deep", limits::NESTING));
            self.first_error_only(error.help("move the inner part into a rule of its own"));
            return None;
        }
        self.depth += 1;
        let value = read(self);
        self.depth -= 1;
        Some(value)
    }

    fn operator(&mut self, attributes: &mut Attributes) -> Option<Operator> {
        let read = |fixity: Fixity| {
            let level = |attribute: &Attribute| Ok((attribute.place, attribute.integer(), attribute.split_number()));
            let (place, level, warning) = attributes.take(fixity.attribute(), self.diagnostics, level)?;
            self.diagnostics.warnings.extend(warning);
            // A level of its own keeps a malformed operator from causing more errors.
            Some(Operator { fixity, place, level: self.diagnostics.report(level).unwrap_or(i64::MIN + fixity as i64) })
        };
        let operators = Fixity::ALL.into_iter().filter_map(read).collect::<Vec<_>>();
        if let Some(second) = operators.get(1) {
            self.diagnostics.error(
                Diagnostic::new(second.place, "an alternative cannot be two kinds of operator")
                    .help("keep one attribute"),
            );
        }
        operators.first().copied()
    }

    /// Takes the guard among `attributes`, and reports all others.
    fn guard(&mut self, mut attributes: Attributes) -> Option<Guard> {
        let prefer = attributes.take("prefer", self.diagnostics, Attribute::flag);
        let [peek, unless] = ["peek", "unless"].map(|name| {
            let read = |attribute: &Attribute| Ok((attribute.place, attribute.parentheses()?.clone()));
            attributes.take(name, self.diagnostics, read).map(|(place, items)| (place, self.peek(&items)))
        });
        let when = attributes.take("when", self.diagnostics, |attribute| {
            Ok((attribute.place, Code::condition(attribute.parentheses()?)))
        });
        attributes.finish(self.diagnostics);
        let ((peek_place, peek), (unless_place, unless), (when_place, when)) =
            (peek.unzip(), unless.unzip(), when.unzip());
        Some(Guard { place: peek_place.or(unless_place).or(when_place).or(prefer)?, peek, unless, when })
    }

    fn peek(&mut self, group: &Group) -> Box<Item> {
        let was_in_peek = std::mem::replace(&mut self.is_in_peek, true);
        let items = self.items_in(group);
        self.is_in_peek = was_in_peek;
        items
    }

    /// Reports `error` unless the rule has had such an error already, since further ones likely come from the same mistake.
    fn first_error_only(&mut self, error: Diagnostic) {
        if !std::mem::replace(&mut self.has_syntax_error, true) {
            self.diagnostics.error(error);
        }
    }
}

/// `cursor` past the doc comments that come next.
fn after_docs(mut cursor: Cursor<'_>) -> Cursor<'_> {
    let is_doc = |brackets: &Group| brackets.stream().into_iter().next().is_some_and(|name| name.to_string() == "doc");
    while cursor.is("#") && cursor.ahead(1).group(Delimiter::Bracket).is_some_and(is_doc) {
        cursor.take(2);
    }
    cursor
}

/// A lone alternative is no choice, so in `(#[prefer] a* b)` the guard moves to the `a*`.
fn move_lone_guard(alternatives: &mut [Alternative]) {
    if let [Alternative { guard, operator: None, elements, .. }] = alternatives
        && let Some(ItemKind::Repeat(repeat)) = elements.first_mut().map(|element| &mut element.item.kind)
        && repeat.guard.is_none()
        && repeat.chooses()
    {
        repeat.guard = guard.take();
    }
}

fn binding(cursor: &mut Cursor<'_>) -> Result<Binding, Diagnostic> {
    let length = 1 + usize::from(cursor.is_word("mut") && !cursor.ahead(1).is(":"));
    let name = cursor.ahead(length - 1);
    let colon = name.ahead(1);
    if !(name.ident().is_some() || name.group(Delimiter::Parenthesis).is_some()) || !colon.is(":") || colon.is("::") {
        return Ok(Binding::None);
    }
    let pattern = cursor.take(length);
    cursor.take(1);
    match name.ident() {
        _ if pattern.is_word("_") => Ok(Binding::Discard),
        Some(word) if is_keyword(&word.to_string()) => {
            let error = Diagnostic::new(word.span(), format!("a binding cannot be called `{word}`"));
            Err(error.note("it becomes a Rust variable, and Rust reserves this word").help("choose another name"))
        }
        _ => Ok(Binding::Pattern(pattern.to_stream())),
    }
}

fn count(cursor: &mut Cursor<'_>) -> Option<Count> {
    let suffixes = [("?", Count::Optional), ("*", Count::Any), ("+", Count::AtLeastOne)];
    suffixes.into_iter().find_map(|(suffix, count)| cursor.eat(suffix).then_some(count))
}

fn misused_suffix(cursor: &mut Cursor<'_>, first: Count, has_separator: bool) -> Option<Diagnostic> {
    let has_second = count(cursor).is_some();
    let (headline, help) = match (has_separator, has_second) {
        (true, _) if first == Count::Optional => {
            ("an optional item cannot have a separator", "a list is `item* % separator` or `item+ % separator`")
        }
        (true, true) => {
            ("a separator cannot have a suffix", r#"use parentheses, as in `item* % (","+)` or `(item+ % ",")?`"#)
        }
        (false, true) => (
            "an item cannot have two suffixes",
            r#"use parentheses, as in `(item+)?`; a list with a separator is `item* % ","`"#,
        ),
        (_, false) => return None,
    };
    Some(Diagnostic::new(cursor.previous, headline).help(help))
}

fn not_an_item(cursor: Cursor<'_>) -> Diagnostic {
    let error = cursor.expected("an item");
    match cursor.rest.first() {
        _ if cursor.is("%") => error.help("a list is `item* % separator` or `item+ % separator`"),
        Some(tree) => error.help(format!("to match this text, put it in quotes: `{:?}`", tree.to_string())),
        None => error.help("an item is a literal, a pattern, a name, a group or a block"),
    }
}

fn bounds(brackets: &Group, suffix: Count) -> Result<Bounds, Diagnostic> {
    let bounds = brackets::bounds(brackets)?;
    if suffix == Count::Any {
        return Ok(bounds);
    }
    let error = Diagnostic::new(brackets.span(), format!("a count comes after `*`, not `{}`", suffix.suffix()));
    Err(error.help("write it like `x*[4]` or `x*[1..=4]`; an optional part is `(...)?`"))
}

fn string_item(string: Matcher) -> ItemKind {
    match string {
        Matcher::Literal(literal) => ItemKind::Literal(literal),
        Matcher::Pattern(pattern) => ItemKind::Pattern(pattern),
        Matcher::Rust(_) | Matcher::Layout(_) | Matcher::Broken => ItemKind::Broken,
    }
}

fn broken(place: Place) -> Item {
    Item::new(ItemKind::Broken, place)
}
