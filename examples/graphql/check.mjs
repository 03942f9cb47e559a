// Holds the formatter against npm's `graphql`. `.ci/checks/graphql` installs that, and runs this:
//
//     node check.mjs FORMATTER NODE_MODULES [SEED] [MUTATIONS]

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";

const [formatter, modules, seed = "1", mutations = "12000"] = process.argv.slice(2);
const graphql = createRequire(import.meta.url)(path.resolve(modules, "graphql"));

/** How many files one run of the formatter gets. */
const BATCH = 1000;
const WORDS = `query mutation subscription fragment on extend schema scalar type interface implements union enum input
    directive repeatable true false null FIELD x a_name_so_long_that_the_list_around_it_no_longer_fits_on_its_line
    { } ( ) [ ] : = ! $ @ & | ... . , - + " "" """ \\ \\""" \\u $v @d [] {} 0 -1 1.5 2e3 e 00 "s" """b""" é 😀
    \\u{0} \\u{} \\u{110000} \\u{D800} \\u{00000041} \\u{000000041} \\u+041 \\uD83D \\uDCC5`.split(/\s+/);
const GAPS = [" ", ",", "\t", "\n", "\n\n", "\r", "\r\n", "\n      ", "\uFEFF", "#", " # a\n", "\n# b \n", "\n\n#c\r\n\n"];
const ODDITIES = ["\0", "\f", "\u00A0", "\u2028", '"""\n  a\n\n b\n \n"""', '"""  a\n"""', '"""\r"""', '""" a\r\n\tb"""'];

/** A seeded linear congruential generator. */
let state = Number(seed);
function below(limit) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
}
const pick = (items) => items[below(items.length)];

/** Changes `text` in up to three places. Half of all changes add a gap or a comment, which often keeps it sound. */
function mutate(text) {
    const parts = text.match(below(4) === 0 ? /[^]/gu : /\w+|\s+|\.\.\.|"""|[^]/gu);
    for (let changes = 1 + below(3); changes > 0; changes--) {
        const at = below(parts.length + 1);
        if (below(2) === 0) {
            parts.splice(at, 0, pick(GAPS));
        } else {
            const word = pick(pick([WORDS, WORDS, WORDS, ODDITIES, parts])) ?? "";
            parts.splice(at, pick([0, 0, 1, 1, 3]), pick(["", word, ` ${word} `]));
        }
    }
    return parts.join("");
}

/** The texts of the definitions in a document. */
function definitions(text) {
    return graphql.parse(text).definitions.map(({ loc }) => text.slice(loc.start, loc.end));
}

/** What `graphql` reads in `text`, or `null` if it refuses that. Each comment is told with the next word's number. */
function read(text) {
    let document;
    try {
        document = graphql.parse(text);
    } catch (error) {
        if (error instanceof graphql.GraphQLError) return null;
        throw error;
    }
    const comments = [];
    for (let token = document.loc.startToken, words = 0; token; token = token.next) {
        if (token.kind === "Comment") comments.push([words, token.value]);
        else if (token.kind !== "|" && token.kind !== "&") words++;
    }
    const tree = JSON.stringify(document, (key, value) => (key === "loc" ? undefined : value));
    return { tree, comments: JSON.stringify(comments) };
}

/** What the formatter makes of each text, or `null` where it reports an error. */
function formatAll(texts) {
    const batches = Array.from({ length: Math.ceil(texts.length / BATCH) }, (_, index) => index * BATCH);
    return batches.flatMap((start) => formatBatch(texts.slice(start, start + BATCH)));
}

function formatBatch(texts) {
    const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "graphql-"));
    try {
        const names = texts.map((_, index) => String(index));
        names.forEach((name) => fs.writeFileSync(path.join(cwd, name), texts[name]));
        const run = spawnSync(path.resolve(formatter), ["--write", ...names], { cwd, encoding: "utf8", maxBuffer: 1 << 30 });
        const errors = run.stderr?.matchAll(/^ *--> (\d+):|^error: (\d+): the file is not UTF-8/gm) ?? [];
        const refused = new Set(Array.from(errors, (match) => match[1] ?? match[2]));
        if (run.status !== (refused.size > 0 ? 1 : 0)) throw run.error ?? new Error(run.stderr.slice(-2000));
        return names.map((name) => (refused.has(name) ? null : fs.readFileSync(path.join(cwd, name), "utf8")));
    } finally {
        fs.rmSync(cwd, { recursive: true });
    }
}

/** What is wrong with the formatter's work on `text`, if anything. */
function fault(text, once, twice) {
    const before = read(text);
    if (before === null) return once === null ? null : "only the formatter accepts it";
    if (once === null) return "only graphql accepts it";
    const after = read(once);
    if (after?.tree !== before.tree) return "the result is another document";
    if (after.comments !== before.comments) return "a comment is lost, changed or moved";
    return twice === once ? null : "formatting twice changes it";
}

/** Formats `texts` twice, and reports the faults. */
function check(title, texts) {
    const once = formatAll(texts);
    const sound = once.filter((text) => text !== null);
    const twice = formatAll(sound).values();
    let faults = 0;
    texts.forEach((text, index) => {
        const found = fault(text, once[index], once[index] === null ? null : twice.next().value);
        if (found && ++faults <= 10) console.error(`${found}: ${JSON.stringify(text.slice(0, 1000))}`);
    });
    console.log(`${title}: ${sound.length} formatted, ${texts.length - sound.length} refused, ${faults} faults`);
    if (faults > 0) process.exitCode = 1;
}

const folder = path.join(modules, "@octokit/graphql-schema");
const files = fs.readdirSync(folder).filter((name) => name.endsWith(".graphql"));
const schemas = files.map((name) => fs.readFileSync(path.join(folder, name), "utf8"));
const sample = fs.readFileSync(new URL("sample.graphql", import.meta.url), "utf8");
check(`${files.join(", ")} and the sample`, [...schemas, sample]);

const ours = definitions(sample);
const theirs = schemas.flatMap(definitions).filter((text) => text.length < 400);
// In a list any value may follow another, so only the cutting of tokens decides.
const lists = ["{a(b:[0 12 -3.5 6e7 8])}", '{a(b:["" "\\u0041\\u{41}" """c"""])}'];
const definition = () => pick(pick([ours, ours, ours, ours, theirs, lists]));
const small = () => Array.from({ length: pick([1, 1, 2]) }, definition).join("\n");
check("mutations", Array.from({ length: Number(mutations) }, () => mutate(small())));
