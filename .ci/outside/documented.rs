//! A library whose documentation has to show its grammar.

#![deny(warnings, missing_docs)]

descant::grammar! {
    /**
     * Tags and *emphasis*.
     *
     * A second paragraph.
     */
    pub parser Markup;

    token WORD = r"[a-z]+";

    /** Counts the words of a page.

        Tags are no words. */
    pub page: usize = mut words:{ 0 } (_:WORD { words += 1; } | code | tag)* end { words };

    code = "`" | "```" | "[Markup]" | "\n```\n";
    tag = "<b>" | "</details>" | "|" | r"<[0-9]>";
    end = "&amp;" | ();
}
