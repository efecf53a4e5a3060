// Source becomes blocks, and the blocks become source.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "@playwright/test";
import { toBlocks } from "../src/blocks/convert";
import { allNodes, isLive } from "../src/blocks/model";
import type { Core, Script } from "../src/core/core";
import { compile, demo, librariesOf, loadCore, newWorkspace, root, runNatively, sourcesUnder } from "./project";

let core: Core;
test.beforeAll(async () => {
  core = await loadCore();
});

function commentsOf(script: Script): string[] {
  return compile(core, script)
    .tree.comments.map((range) => script.text.slice(...range).replace(/\s/g, ""))
    .sort();
}

/** It checks what must hold of any script. */
function roundTrip(script: Script) {
  const before = compile(core, script);
  const workspace = newWorkspace(core);
  workspace.show(toBlocks(core, script, before).stacks, before.symbols);
  const { text, compiled, refused } = workspace.settle(script);
  expect([...refused.values()], script.name).toEqual([]);
  expect(compiled.meaning, script.name).toBe(before.meaning);
  expect(commentsOf({ ...script, text }), script.name).toEqual(commentsOf(script));
  const code = allNodes(workspace.stacks).filter(({ kind }) => kind === "code" || kind === "codeValue");
  return { text, stacks: workspace.stacks, code: code.map(({ data }) => String(data.value)) };
}
const tripOf = (text: string) => roundTrip({ name: "test.prg", text, libraries: demo });

const gameFiles = sourcesUnder("scripts/game");

for (const file of sourcesUnder("scripts")) {
  const name = path.relative(root, file);
  test(`${name} behaves the same after going to blocks and back`, () => {
    // This library takes a constant from whoever imports it.
    const given = name.endsWith("widgets.prg") ? "const Layer LAYER = Layer.menu;\n" : "";
    const original = readFileSync(file, "utf8") + given;
    const libraries = gameFiles.includes(file) ? librariesOf(gameFiles) : demo;
    const { text, code } = roundTrip({ name: "test.prg", text: original, libraries });
    if (name.includes("spells")) expect(code).toEqual([]);

    // The demo engine lacks some scripts' externs. For those, that the bytecode is the same must do.
    if (!/^(duel|engine|rules|spells\/\w+)\.prg$/.test(path.relative("scripts", name))) return;

    // A game that casts every spell and plays a duel, run by the native pxd with and without the rewritten file.
    const folder = test.info().outputPath();
    cpSync(path.join(root, "scripts"), `${folder}/scripts`, { recursive: true });
    const spells = sourcesUnder("scripts/spells").map((each) => path.basename(each, ".prg"));
    const imports = ["duel", ...spells.map((spell) => `spells/${spell}`)].map(
      (each) => `import "scripts/${each}.prg";`,
    );
    writeFileSync(
      `${folder}/game.prg`,
      `${imports.join("\n")} program game trigger_on_init { spawn duel(${JSON.stringify(spells)}); }`,
    );
    const casts = spells.map((subject, frame) => ({ frame, trigger: "event", subject, arguments: [frame % 2] }));
    writeFileSync(`${folder}/events.json`, JSON.stringify(casts));
    const play = () => runNatively(`${folder}/game.prg`, `${folder}/events.json`);
    const expected = play();
    expect(new Set(expected.map((effect) => effect.program))).toEqual(new Set(["game", "duel", ...spells]));
    writeFileSync(path.join(folder, name), text);
    expect(play()).toEqual(expected);
  });
}

test("the studio's examples come back letter for letter, with no code block", () => {
  for (const file of sourcesUnder("studio/examples")) {
    const text = readFileSync(file, "utf8");
    expect(tripOf(text)).toMatchObject({ text, code: [] });
  }
});

test("every test of the language that compiles keeps its code and its comments", () => {
  const files = sourcesUnder("tests/scripts");
  const libraries = { ...demo, ...librariesOf(files.filter((file) => file.includes("/lib/"))) };
  const scripts = files
    .map((file) => ({ name: path.basename(file), text: core.decode(file, readFileSync(file)), libraries }))
    .filter((script) => core.analyze(script).tree);
  expect(scripts.length).toBeGreaterThan(15);
  const withWholeRoutines = scripts.filter((script) => roundTrip(script).code.some((code) => /^program /m.test(code)));
  // Falling back on code would also keep the meaning, so it must be rare.
  expect(withWholeRoutines.length, withWholeRoutines.map(({ name }) => name).join()).toBeLessThan(scripts.length / 5);
});

test("a construct that has no block is kept whole", () => {
  const loop = "for (int i = 9, int j = 0; i > j; i -= 2) print(i); // ünï 🔥";
  const { text, code } = tripOf(`enum Mood { calm = 3 }
program p trigger_on_init {
  int a, b = 2;
  /* Before. */
  ${loop}
  print((a = b /* inside */ + 1) * 2);
}`);
  expect(code).toEqual([
    "enum Mood { calm = 3 }",
    "int a, b = 2;",
    "/* Before. */",
    loop.split(" //")[0],
    "(a = b /* inside */ + 1)",
  ]);
  expect(text).toContain(`\n  ${loop}\n`);
});

test("conversions, brackets and odd literals need no fallback to a code block for the whole program", () => {
  const { code } = tripOf(`program p(int n, string t) {
  string s = false;
  float f = 0;
  print(("a" + n) + t + ("b" + 1));
  print(-0.0);
  print(-2147483648);
  print(n > 0 ? 1 : "x");
  print(max(1, // One.
    round(f)));
  return; // Done.
}`);
  expect(code).toEqual(["-0.0"]);
});

test("the order of strings is a block, and arithmetic on vectors stays code", () => {
  const { code } = tripOf(`program p(string s) {
  print(s < "b");
  print(vec2(1, 2) - vec2(s.length(), 4));
}`);
  expect(code).toEqual(["print(vec2(1, 2) - vec2(s.length(), 4));"]);
});

test("a program that would be too many blocks stays code, and the others become blocks", () => {
  const long = `program long {\n${"  sleep(1);\n".repeat(2000)}}`;
  expect(tripOf(`${long}\nprogram short { sleep(2); }`).code).toEqual([long]);
});

test("blocks become clean source", () => {
  const { text } = tripOf(
    `int  f(int a,int b){if(a<b)return((a+b))*2;else if(a==b||(a>9&&b>9))return a-(b-1);return -a*b%3;}`,
  );
  expect(text).toBe(`int f(int a, int b) {
  if (a < b) {
    return (a + b) * 2;
  } else if (a == b || (a > 9 && b > 9)) {
    return a - (b - 1);
  }
  return -a * (b % 3);
}
`);
});

test("what was set aside lies loose again", () => {
  const text = "program p {\n}\n\n//~ sleep(5);\n//~ print(1);\n\n//~ 1 + 2\n";
  const trip = tripOf(text);
  expect(trip.text).toBe(text);
  expect(trip.stacks.map((stack) => [isLive(stack), stack.nodes[0].kind])).toEqual([
    [true, "program"],
    [false, "code"],
    [false, "codeValue"],
  ]);
});
