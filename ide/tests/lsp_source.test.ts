import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import * as lsp from "vscode-languageserver-protocol/node";
import { Editor } from "./editor";

const rules = `/// How a guard feels.
enum Mood { calm, angry = 5 }
const int MOST = 100;
/// Heals a wizard.
/// Gives the new health.
int heal(int who, float amount) { return who + (int)amount; }
extern int getHealth(int wizard);
program guard(string name, Mood mood) trigger_on("alarm") { print(name + mood); }
`;
const files = { "lib/rules.prg": rules };
const head = 'import "lib/rules.prg";\n';
const inProgram = (code: string) => `${head}program p trigger_on_init {\n${code}\n}\n`;
const fenced = (code: string) => "```pxd\n" + code + "\n```";

test("diagnostics follow the typing, and go when the file is closed", () =>
  Editor.run(files, async (editor) => {
    const { position } = await editor.open("a.prg", inProgram("print(hea‸(1, 2)); int unused;"));
    assert.deepEqual(await editor.problems("a.prg"), [
      "hea: there is no function 'hea'; did you mean 'heal'?",
      "unused: the variable 'unused' is never used; remove it, or name it '_unused'",
    ]);
    assert.deepEqual((await editor.diagnostics("a.prg")).map((each) => each.severity), [1, 2]);
    await editor.change("a.prg", [{ range: { start: position, end: position }, text: "l" }]);
    assert.equal((await editor.problems("a.prg")).length, 1);
    await editor.close("a.prg");
    assert.deepEqual(await editor.diagnostics("a.prg"), []);
  }));

test("an import is read from the editor while it is open, and from the disk otherwise", () =>
  Editor.run(files, async (editor) => {
    await editor.open("a.prg", inProgram("print(MOST);"));
    await editor.open("lib/rules.prg", rules.replace("MOST", "LIMIT"));
    assert.match((await editor.problems("a.prg")).join(), /^MOST: there is no variable/);
    await editor.close("lib/rules.prg");
    assert.deepEqual(await editor.problems("a.prg"), []);

    editor.write("lib/rules.prg", rules + "int broken = true;\n");
    const changes = [{ uri: editor.uri("lib/rules.prg"), type: lsp.FileChangeType.Changed }];
    await editor.connection.sendNotification(lsp.DidChangeWatchedFilesNotification.type, { changes });
    assert.match((await editor.problems("a.prg")).join(), /^"lib\/rules.prg": on line 9 of rules.prg: 'broken' holds/);
    const [related] = (await editor.diagnostics("a.prg"))[0].relatedInformation ?? [];
    assert.equal(editor.describe(related.location), "lib/rules.prg:9:14 true");
    assert.equal(editor.registrations[0].method, "workspace/didChangeWatchedFiles");
  }));

test("files that were never saved work, alone and as imports", () =>
  Editor.run({}, async (editor) => {
    assert.equal(await editor.definition("untitled:One", "int a; int b = ‸a;"), "untitled:One:1:5 a");
    await editor.open("untitled:One", 'import "new.prg";');
    assert.match((await editor.problems("untitled:One")).join(), /save this file first/);
    await editor.open("a.prg", 'import "new.prg"; int b = fresh;');
    assert.match((await editor.problems("a.prg")).join(), /cannot import/);
    await editor.open("new.prg", "int fresh;");
    assert.deepEqual(await editor.problems("a.prg"), []);
  }));

test("a file that uses its importer's names is read as part of that", () =>
  Editor.run({ "main.prg": 'import "part/middle.prg"; int gold;', "part/middle.prg": 'import "end.prg";' }, async (editor) => {
    assert.equal(await editor.definition("part/end.prg", "void earn() { go‸ld++; }"), "main.prg:1:31 gold");
    assert.deepEqual(await editor.problems("part/end.prg"), []);
    await editor.open("main.prg", "int gold;");
    assert.match((await editor.problems("part/end.prg")).join(), /^gold: there is no variable/);
    editor.write("other/new.prg", 'import "../part/end.prg"; int gold;');
    const changes = [{ uri: editor.uri("other/new.prg"), type: lsp.FileChangeType.Created }];
    await editor.connection.sendNotification(lsp.DidChangeWatchedFilesNotification.type, { changes });
    assert.deepEqual(await editor.problems("part/end.prg"), []);
  }));

test("one file under two paths is one file", () =>
  Editor.run(files, async (editor) => {
    fs.symlinkSync("lib", path.join(editor.folder, "link"));
    await editor.open("link/rules.prg", "int extra;");
    assert.equal(await editor.definition("a.prg", inProgram("print(‸extra);")), "link/rules.prg:1:5 extra");
    await editor.open("lib/rules.prg", "int other = true;");
    assert.match((await editor.problems("lib/rules.prg")).join(), /^true: /);
    assert.deepEqual(await editor.problems("link/rules.prg"), []);
  }));

test("columns count UTF-16 units, with any line ends and encodings", () =>
  Editor.run({ "wide.prg": Buffer.from('\ufeff/*🔥*/ int far;\r\n', "utf16le") }, async (editor) => {
    const text = '\ufeffimport "wide.prg";\r\nint a;\rstring s = "é€🔥" + ‸a + "🔥" + nope + far;';
    assert.deepEqual(await editor.references("a.prg", text), ["a.prg:2:5 a", "a.prg:3:21 a"]);
    assert.match((await editor.problems("a.prg")).join(), /^nope: /);
    const place = await editor.open("a.prg", text.replace("‸", "").replace("far", "‸far"));
    const found = (await editor.connection.sendRequest(lsp.DefinitionRequest.type, place)) as lsp.Location;
    assert.deepEqual(found.range, lsp.Range.create(0, 11, 0, 14));
    await editor.open("a.prg", 'string s = "\ud83d" + half;');
    assert.match((await editor.problems("a.prg")).join(), /^half: /);
  }));

test("hover shows types and comments", () =>
  Editor.run(files, async (editor) => {
    const cases = [
      ["he‸al(1, 2);", fenced("int heal(int who, float amount)") + "\n\nHeals a wizard.\nGives the new health."],
      ["print(MOST‸);", fenced("const int MOST = 100")],
      ["print(‸Mood.calm);", fenced("enum Mood") + "\n\nHow a guard feels."],
      ["print(Mood.‸angry);", fenced("Mood.angry = 5")],
      ['spawn ‸guard("a", Mood.calm);', fenced('program guard(string name, Mood mood) trigger_on("alarm")')],
      ['  /// Mine.\n  Mood[] m; print($"a {‸m}");', fenced("Mood[] m") + "\n\nMine."],
      ["// No.\nint x; ‸x = ", fenced("int x")],
      ["print(‸sqrt(2));", fenced("float sqrt(float x)") + "\n\nThe square root."],
      ["/// ![a](b) <i>\nint ‸x;", fenced("int x") + "\n\n!\\[a\\](b) \\<i\\>"],
      ['print("he‸al");', undefined],
    ];
    for (const [code, expected] of cases) assert.equal(await editor.hover("a.prg", inProgram(code ?? "")), expected);
    assert.equal(await editor.hover("a.prg", "/// Of f.\nvoid f(int ‸n) {}"), fenced("int n"));
  }));

test("completion offers the variables that are visible, in half-typed code too", () =>
  Editor.run({}, async (editor) => {
    const variables = async (text: string) => (await editor.labels("a.prg", text, lsp.CompletionItemKind.Variable)).join(" ");
    assert.equal(await variables("int g; void f(int a) { int b; { int c; } ‸ int d; } void h(int e) {}"), "a b g");
    assert.equal(await variables("void f(int a) {\n  int b;\n  if (b > ‸"), "a b");
    assert.equal(await variables("void f(int a) {\n  int b;\n  ‸\nvoid h(int e) {}"), "a b");
    assert.equal(await variables("void f(int a) { int b = ‸"), "a");
    assert.equal(await variables("void f(int a) { int b;‸ }"), "a b");
    assert.equal(await variables("void f(int[] a) { for (int x : a) { ‸ } }"), "a x");
    assert.equal(await variables("void f(int[] a) { for (int x : a) {} for (int i = 0; ‸"), "a i");
    assert.equal(await variables('void f(int a) { print($"is {a‸'), "a");
    assert.equal(await variables('void f(int a) { print($"is {‸}"); }'), "a");
    assert.equal(await variables("int g; int h = ‸"), "g h");
    const hiding = await editor.completions("a.prg", "int a; void f(string a) { a‸ }");
    assert.deepEqual(hiding.filter((item) => item.label === "a").map((item) => item.detail), ["string a"]);
  }));

test("completion knows what can stand at the cursor", () =>
  Editor.run(files, async (editor) => {
    const labels = (text: string) => editor.labels("a.prg", text);
    assert.deepEqual(await labels(inProgram("Mood m = Mood.‸\nprint(1);")), ["angry", "calm"]);
    assert.deepEqual(await labels(inProgram("spawn g‸")), ["guard", "p"]);
    assert.deepEqual(await labels(inProgram("setint(‸")), ["TYPE_CAMERA", "TYPE_LIGHT", "TYPE_MDL", "TYPE_PARTICLE", "TYPE_PLY"]);
    assert.match((await labels("program p tr‸")).join(" "), /^budget (trigger_on\w* ?){5}$/);
    assert.deepEqual(await labels('import "‸";'), ["lib"]);
    assert.deepEqual(await labels('import "lib/r‸'), ["rules.prg"]);
    for (const code of ["// he‸", "/* he‸ */", 'print("he‸");', 'print($"{1} he‸");', "print(1.‸", "int ‸", "Mood m‸"])
      assert.deepEqual(await labels(inProgram(code)), [], code);

    const outside = await labels(inProgram("") + "pro‸");
    assert.ok(outside.includes("program") && outside.includes("Mood") && !outside.includes("heal"));
    const inside = await editor.completions("a.prg", inProgram("/* note */‸"));
    const names = inside.map((item) => item.label);
    for (const name of ["heal", "getHealth", "MOST", "print", "sleep", "while", "int"]) assert.ok(names.includes(name), name);
    assert.ok(!names.includes("guard") && !names.includes("program"));
    assert.equal(inside[names.indexOf("heal")].documentation, "Heals a wizard.\nGives the new health.");

    const context = { triggerKind: lsp.CompletionTriggerKind.TriggerCharacter, triggerCharacter: "/" };
    const afterDivision = { ...(await editor.open("a.prg", inProgram("print(1 /‸"))), context };
    assert.deepEqual(await editor.connection.sendRequest(lsp.CompletionRequest.type, afterDivision), []);
  }));

test("signature help finds the innermost open call", () =>
  Editor.run(files, async (editor) => {
    const cases = [
      ["heal(‸", "int heal(<int who>, float amount)"],
      ['heal(length([1, 2]) + find("(,", ","), ‸', "int heal(int who, <float amount>)"],
      ["heal(1, getHealth((2 + ‸", "extern int getHealth(<int wizard>)"],
      ['print($"{heal(1,‸', "int heal(int who, <float amount>)"],
      ['spawn guard("a,‸", 1);', 'program guard(<string name>, Mood mood) trigger_on("alarm")'],
      ["max(1, 2, 3, ‸", "number max(number a, <number b>)"],
      ["sleep(‸)", "void sleep(<int milliseconds>)"],
      ["time(‸", "float time()"],
      ["heal(1, 2)‸", undefined],
      ["if (‸", undefined],
      ["print(unknown(‸", undefined],
    ];
    for (const [code, expected] of cases) assert.equal(await editor.signature("a.prg", inProgram(code ?? "")), expected, code);
    assert.equal(await editor.signature("a.prg", "void f(int a, ‸) {}"), undefined);
  }));

test("definitions are found across imports", () =>
  Editor.run(files, async (editor) => {
    assert.equal(await editor.definition("a.prg", inProgram("‸heal(1, ")), "lib/rules.prg:6:5 heal");
    assert.equal(await editor.definition("a.prg", inProgram("print((Mo‸od)1);")), "lib/rules.prg:2:6 Mood");
    assert.equal(await editor.definition("a.prg", 'import "lib\\ru‸les.prg";'), "lib/rules.prg:1:1");
    assert.equal(await editor.definition("a.prg", inProgram("int x; { int x = ‸x; }")), "a.prg:3:5 x");
    assert.equal(await editor.definition("a.prg", inProgram("‸print(1);")), undefined);
  }));

test("references reach closed files that import the declaration, and no namesakes", () =>
  Editor.run(
    {
      ...files,
      "deep/user.prg": 'import "../lib/rules.prg"; extern int getHealth(int w);\nint x = heal(getHealth(0), 2);',
      "stranger.prg": "int heal() { return heal(); }",
    },
    async (editor) => {
      const uses = ["a.prg:3:11 heal", "deep/user.prg:2:9 heal"];
      const text = inProgram("int heal; ‸heal(heal, 2);");
      assert.deepEqual(await editor.references("a.prg", text, false), uses);
      assert.deepEqual(await editor.references("a.prg", text), [...uses, "lib/rules.prg:6:5 heal"]);
      assert.equal((await editor.references("a.prg", inProgram("‸getHealth(0);"))).length, 4);
      const place = await editor.open("a.prg", inProgram("int ‸heal; heal(heal, 2);"));
      const marks = await editor.connection.sendRequest(lsp.DocumentHighlightRequest.type, place);
      assert.deepEqual(marks?.map((mark) => mark.range.start.character), [4, 15]);
    },
  ));

test("rename changes every use, in all modules that share a file", () =>
  Editor.run(
    { "shared.prg": "void earn() { gold++; }", "b.prg": 'import "shared.prg"; int gold;', "c.prg": "int gold;" },
    async (editor) => {
      assert.deepEqual(await editor.rename("a.prg", 'import "shared.prg"; int ‸gold; string s = $"gold {gold}";', "coins"), {
        "a.prg": 'import "shared.prg"; int coins; string s = $"gold {coins}";',
        "b.prg": 'import "shared.prg"; int coins;',
        "shared.prg": "void earn() { coins++; }",
      });
      assert.deepEqual(await editor.rename("a.prg", "enum ‸E { a } E[] x, y = [(E)1]; E f(E e) { return E.a; }", "Mood"), {
        "a.prg": "enum Mood { a } Mood[] x, y = [(Mood)1]; Mood f(Mood e) { return Mood.a; }",
      });
      assert.deepEqual(await editor.rename("a.prg", "int f(int ‸n) { return n; }\nvoid g() { 1 2 n; }", "k"), {
        "a.prg": "int f(int k) { return k; }\nvoid g() { 1 2 n; }",
      });
    },
  ));

test("rename refuses what would break a script, and says why", () =>
  Editor.run({ ...files, "user.prg": `${head}int f(int top) { return top + MOST; }` }, async (editor) => {
    const cases: [string, string, RegExp][] = [
      [inProgram("print(‸MOST);"), "top", /'top' is taken: a name on line 2 of user.prg/],
      [inProgram("int ‸a; print(a + MOST);"), "MOST", /'MOST' is taken: a name on line 3 of a.prg/],
      [inProgram("‸heal(1, 2);"), "print", /'print' is taken/],
      ["int ‸a; int b;", "b", /would be an error on line 1 of a.prg: 'b' is already defined/],
      ["int ‸a;", "while", /word of the language/],
      ["int ‸a;", "1 a", /only the letters/],
      ["int ‸a;\nvoid f() { 1 2 a; }", "b", /a mistake hides what 'a' means on line 2/],
      ['int ‸a;\nstring s = $"{a', "b", /a mistake hides/],
      [inProgram("‸getHealth(0);"), "b", /the engine gives 'getHealth'/],
      [inProgram("‸print(0);"), "b", /part of the language/],
      ["int a;  ‸", "b", /no declared name/],
    ];
    for (const [text, name, message] of cases)
      await assert.rejects(editor.rename("a.prg", text, name), { code: lsp.LSPErrorCodes.RequestFailed, message }, text);
    const prepare = async (text: string) =>
      editor.connection.sendRequest(lsp.PrepareRenameRequest.type, await editor.open("a.prg", text));
    assert.deepEqual(await prepare("int go‸ld;"), lsp.Range.create(0, 4, 0, 8));
    await assert.rejects(prepare("int a = ‸abs(1);"), /part of the language/);
  }));

test("the outline has a file's own declarations, also after a mistake", () =>
  Editor.run(files, async (editor) => {
    assert.equal(await editor.outline("lib/rules.prg"), "Mood(calm angry) MOST heal getHealth guard");
    assert.equal(await editor.outline("a.prg", `${head}int a, b;\nvoid f() {\n  if (\nprogram p {}\nprogram`), "a b f p");
  }));

test("a client with no optional abilities gets the plain forms", () =>
  Editor.run(
    files,
    async (editor) => {
      assert.equal(editor.capabilities.renameProvider, true);
      assert.equal(await editor.hover("a.prg", "/// *Mine*\nint ‸a;"), "int a\n\n*Mine*");
      assert.equal(await editor.signature("a.prg", inProgram("heal(1, ‸")), "int heal(int who, <float amount>)");
      assert.deepEqual(await editor.rename("a.prg", "int ‸a;", "b"), { "a.prg": "int b;" });
      for (const item of await editor.completions("a.prg", inProgram("‸"))) assert.ok(item.kind && item.kind <= 18);
      const { textDocument } = await editor.open("lib/rules.prg");
      const symbols = await editor.connection.sendRequest(lsp.DocumentSymbolRequest.type, { textDocument });
      const { name, kind, containerName, location } = (symbols as lsp.SymbolInformation[])[1];
      assert.deepEqual([name, kind, containerName], ["calm", lsp.SymbolKind.Constant, "Mood"]);
      assert.equal(editor.describe(location), "lib/rules.prg:2:13 calm");
      assert.deepEqual(editor.registrations, []);
    },
    {},
  ));
