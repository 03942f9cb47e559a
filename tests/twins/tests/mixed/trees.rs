//! What `#[tree]` promises.

use descant::NodeKind;
use descant_twins::mixed::{Goal, interpret};

use crate::report::{check_texts, is_small_run};

#[test]
fn the_leaves_of_a_tree_are_the_input() {
    check_texts(|_, subject, text| {
        let Some(tree) = subject.tree.as_ref().map(|it| (it.parse_tree)(text)) else { return Ok(()) };
        let leaves = tree.root().descendants().filter(|node| node.kind() != NodeKind::Rule);
        if String::from_iter(leaves.map(|leaf| leaf.text())) == text { Ok(()) } else { Err(format!("\n{tree}")) }
    });
}

#[test]
fn the_errors_of_a_tree_are_those_of_parse_recovering() {
    check_texts(|_, subject, text| {
        let Some(tree) = subject.tree.as_ref().map(|it| (it.parse_tree)(text)) else { return Ok(()) };
        let (_, errors) = (subject.parse_recovering)(text);
        if tree.errors() == errors { Ok(()) } else { Err(format!("{:?}, not {errors:?}", tree.errors())) }
    });
}

#[test]
fn the_token_that_comes_next_is_among_the_completions() {
    let mut asked = 0;
    check_texts(|program, subject, text| {
        let Some(tree) = subject.tree.as_ref().filter(|_| !program.grammar.sees_the_rest()) else { return Ok(()) };
        let Ok(reading) = interpret(program, text, Goal::Whole) else { return Ok(()) };
        for (token, start) in
            reading.tokens.iter().copied().filter(|&(token, _)| program.grammar.token(token).is_some())
        {
            let (completion, name) = ((tree.complete)(text, start), program.grammar.name(token));
            // Right after a word, it is that word which is completed.
            // And a completion cannot know if the text after the cursor changes how the text before it is cut.
            let is_cut_otherwise = interpret(program, &text[..start], Goal::Whole).is_ok_and(|typed| {
                typed.tokens.iter().any(|it| program.grammar.token(it.0).is_some() && !reading.tokens.contains(it))
            });
            let embeds_otherwise = reading.embeds.iter().filter(|&&embed| embed <= start).any(|&embed| {
                let end = |text: &str| interpret(program.inner(), &text[embed..], Goal::Prefix).map(|it| it.end);
                end(&text[..start]).is_ok_and(|typed| end(text).is_ok_and(|whole| whole != typed))
            });
            if completion.span().start < start || is_cut_otherwise || embeds_otherwise {
                continue;
            }
            asked += 1;
            if !completion.tokens().any(|it| it == name) {
                return Err(format!("at {start}, {name} is not among {:?}", Vec::from_iter(completion.tokens())));
            }
        }
        Ok(())
    });
    assert!(is_small_run() || asked > 0, "no completion was asked for");
}
