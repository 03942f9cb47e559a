"""What a grammar's author sees in rust-analyzer. `.ci/checks/rust-analyzer` runs this."""

import os
import re
import shutil
import unittest
from pathlib import Path

from client import Editor

ROOT = Path(__file__).resolve().parents[2]
SOUND = (ROOT / ".ci/editor/sample.rs").read_text()
WITH_ARGUMENTS = (ROOT / ".ci/editor/arguments.rs").read_text()


def changed(old, new):
    assert SOUND.count(old) == 1, old
    return SOUND.replace(old, new)


def typed_above_word(text):
    return changed("    pub word:", f"    {text}\n    pub word:")


MISTAKES = {
    "a conflict": changed('| "(" sum ")"', '| "(" sum ")" | "(" "!" { 0.0 }'),
    "left recursion": typed_above_word('chain = chain "+" | "x";'),
    "an unknown name": changed('"[" Item*', '"[" nothing Item*'),
    "a bad pattern": changed('r"[a-z]+"', 'r"[a-z+"'),
    "a missing semicolon": typed_above_word('extra = "x" atom'),
}
for half in ["item", "item: u32 =", "pub item", "token X =", "skip"]:
    MISTAKES[f"half-typed `{half}`"] = typed_above_word(half)
TEXTS = {"no mistake": SOUND} | MISTAKES

# The first mention of each is its definition, unless `DEFINITIONS` says where that is.
NAMES = ["BLANK", "DIGIT", "NUMBER", "WORD", "sum", "atom", "list", "Item", "word", "scale"]
DEFINITIONS = {"atom": "atom: f64", "list": "list<Item>", "word": "word: &"}


def setUpModule():
    global editor
    project = Path(os.environ["PROJECT"])
    (project / "src").mkdir(parents=True, exist_ok=True)
    (project / "src/lib.rs").write_text("")
    (project / "Cargo.toml").write_text(
        f'[package]\nname = "sample"\nedition = "2024"\n[dependencies]\ndescant.path = "{ROOT}/runtime"\n[workspace]\n'
    )
    shutil.copy(ROOT / "Cargo.lock", project)
    editor = Editor(project)


def tearDownModule():
    editor.close()


def mentions(name):
    return [match.start() for match in re.finditer(rf"\b{name}\b", editor.text)]


def definition(name):
    return editor.text.index(DEFINITIONS[name]) if name in DEFINITIONS else mentions(name)[0]


def complete(text):
    """The completions where `text` has a `^`."""
    editor.type(text.replace("^", ""))
    return editor.completions(text.index("^"))


class Names(unittest.TestCase):
    def for_each_name(self, check):
        for mistake, text in TEXTS.items():
            editor.type(text)
            for name in NAMES:
                with self.subTest(mistake=mistake, name=name):
                    check(name)

    def test_each_mention_leads_to_the_definition_alone(self):
        def check(name):
            for offset in mentions(name):
                if offset != definition(name):
                    self.assertEqual(editor.definitions(offset), [definition(name)])

        self.for_each_name(check)

    def test_references_are_all_the_mentions(self):
        self.for_each_name(lambda name: self.assertEqual(editor.references(definition(name)), mentions(name)))

    def test_a_rename_from_any_mention_changes_them_all(self):
        def check(name):
            for offset in mentions(name):
                self.assertEqual(editor.renamed(offset, "other"), re.sub(rf"\b{name}\b", "other", editor.text))

        self.for_each_name(check)

    def test_names_are_found_in_arguments_counts_peeks_and_attributes(self):
        editor.type(WITH_ARGUMENTS)
        for name in ["NEWLINE", "BLANK", "SIZE", "entry", "limit", "sizes", "length", "count", "total"]:
            with self.subTest(name=name):
                self.assertEqual(editor.references(mentions(name)[-1]), mentions(name))

    def test_the_other_mentions_are_highlighted(self):
        self.for_each_name(lambda name: self.assertEqual(editor.highlights(definition(name)), mentions(name)))

    def test_rules_and_tokens_have_their_own_colours(self):
        for mistake, text in TEXTS.items():
            editor.type(text)
            colours = editor.colours()
            for name, colour in [("sum", "function"), ("atom", "function"), ("NUMBER", "const"), ("BLANK", "const")]:
                with self.subTest(mistake=mistake, name=name):
                    self.assertEqual({colours.get(offset) for offset in mentions(name)}, {colour})


class Hover(unittest.TestCase):
    def check(self, name, *parts):
        for offset in mentions(name):
            shown = " ".join(editor.hover(offset).split())
            for part in parts:
                self.assertEqual(shown.count(part), 1, f"{part} in {shown}")
            self.assertNotIn("__", shown)

    def test_a_name_shows_its_comment_its_definition_and_its_sets(self):
        for mistake, text in TEXTS.items():
            with self.subTest(mistake=mistake):
                editor.type(text)
                self.check("atom", "One operand.", 'atom = NUMBER | "(" sum ")"', 'FIRST NUMBER "("', 'FOLLOW "+" ")"')
                self.check("sum", "Adds up.", "pub sum =", 'FIRST NUMBER "("', 'FOLLOW "+" ")" $')
                self.check("NUMBER", "Digits.", 'token NUMBER = r"(?&DIGIT)+', 'FOLLOW "+" ")"')
                self.check("BLANK", "White space.", 'skip BLANK = r"')
                self.check("DIGIT", "Zero to nine.", 'pattern DIGIT = r"[0-9]";')

    def test_an_entry_function_shows_plain_types(self):
        editor.type(SOUND)
        self.check("words", "Parser<&'input str, Vec<&'input str>,")

    def test_the_macro_has_documentation(self):
        editor.type(SOUND)
        self.assertIn("recursive-descent parser", editor.hover(SOUND.index("grammar!")))


class Problems(unittest.TestCase):
    def test_a_sound_grammar_has_none(self):
        for text in [SOUND, WITH_ARGUMENTS]:
            editor.type(text)
            self.assertEqual(editor.problems(), [])

    def test_the_grammars_of_the_examples_have_no_wrong_types(self):
        for example in ["json", "sql", "micro"]:
            with self.subTest(example=example):
                folder = ROOT / "examples" / example
                modules = {path.stem: path.read_text() for path in folder.glob("*.rs") if path.stem != "main"}
                editor.type("".join(f"pub mod {name} {{\n{text}}}\n" for name, text in modules.items()))
                self.assertEqual(editor.problems(), [])

    def test_one_mistake_is_one_error(self):
        for mistake, text in MISTAKES.items():
            with self.subTest(mistake=mistake):
                editor.type(text)
                problems = editor.problems()
                # A conflict is underlined on both of its sides.
                self.assertEqual(len(problems), 2 if mistake == "a conflict" else 1, problems)
                self.assertNotIn("(line 1)", str(problems))

    def test_an_error_stands_at_its_cause(self):
        for mistake, cause in [("an unknown name", "nothing"), ("a missing semicolon", "atom\n")]:
            editor.type(MISTAKES[mistake])
            self.assertEqual(editor.problems()[0][0], editor.text.index(cause))

    def test_a_block_of_the_wrong_type_is_an_error(self):
        editor.type(changed("{ a + b }", "{ true }"))
        self.assertEqual([message for _, message in editor.problems()], ["expected f64, found bool"])


class Completion(unittest.TestCase):
    def test_a_rule_offers_rules_and_tokens(self):
        for typed in ["at^", "NU^", '"x" wo^ "y"', '("x" | li^)*', "atom^", "word^", '"x" ^', "#[peek(W^)] WORD"]:
            with self.subTest(typed=typed):
                offered = complete(typed_above_word(f"extra = {typed};"))
                self.assertEqual(set(offered), {"NUMBER", "WORD", "sum", "atom", "list", "word", "words", "extra"})

    def test_a_list_of_skips_offers_skips(self):
        self.assertEqual(complete(changed("#[skip(BLANK)]", "#[skip(B^)]")), ["BLANK"])

    def test_a_type_offers_types(self):
        self.assertIn("Utf8Error", complete(typed_above_word("extra: std::str::U^ = atom;")))

    def test_a_block_offers_its_bindings_and_no_name_of_ours(self):
        outside = set(complete(SOUND + "fn outside() -> f64 { b^ }"))
        for mistake, text in TEXTS.items():
            with self.subTest(mistake=mistake):
                offered = set(complete(text.replace("{ a + b }", "{ b^ }"))) - outside
                self.assertEqual({name for name in offered if not name.startswith("Calc")}, {"a", "b", "scale"})

    def test_bindings_and_the_text_of_a_token_have_their_types(self):
        for mistake, text in TEXTS.items():
            with self.subTest(mistake=mistake):
                self.assertIn("sqrt()$0", complete(text.replace("{ a + b }", "{ a.sq^ }")))
                self.assertIn("trim()$0", complete(text.replace("text!().parse()?", "text!().tr^")))


unittest.main()
