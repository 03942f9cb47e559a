// On wasm32, the default depth, and a greater one that the manual allows, give an error, and no trap.
import assert from "node:assert";
import { readFileSync } from "node:fs";

const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]));
for (const accepts of [instance.exports.lists, instance.exports.sums]) {
    for (const maxDepth of [256, 1000]) {
        assert(accepts(maxDepth - 1, maxDepth));
        assert(!accepts(100_000, maxDepth));
    }
}
