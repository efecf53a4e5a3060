import assert from "node:assert/strict";
import { test } from "node:test";
import * as lsp from "vscode-languageserver-protocol/node";
import { Editor } from "./editor";

const script = `.extern int getHealth(int wizard)
.global int score
; Says a number.
.function void announce(int n)
again: iload n pop
.end_function
.program main
  .local 1 int left
again:
  HERE
  goto again
.end_program
.function void "two words"() .end_function
`;
const withLine = (line: string) => script.replace("HERE", line);

test("assembly gets the assembler's and the verifier's messages", () =>
  Editor.run({}, async (editor) => {
    await editor.open("a.asm", withLine("nop"));
    assert.deepEqual(await editor.problems("a.asm"), []);
    await editor.open("a.asm", withLine('ldc_string "🔥é" prnt'));
    assert.deepEqual(await editor.problems("a.asm"), ["prnt: there is no opcode 'prnt'; did you mean 'print'?"]);
    await editor.open("untitled:One", withLine("iadd"), "pxdasm");
    assert.match((await editor.problems("untitled:One")).join(), /^iadd: .*stack/);
  }));

test("assembly's names lead to their declarations", () =>
  Editor.run({}, async (editor) => {
    const cases = [
      ["goto ‸again", "a.asm:9:1 again"],
      ["iload ‸left", "a.asm:8:16 left"],
      ["call ‸announce", "a.asm:4:16 announce"],
      ['call "two ‸words"', 'a.asm:13:16 "two words"'],
      ["call_host ‸getHealth", "a.asm:1:13 getHealth"],
      ["update iadd global ‸score", "a.asm:2:13 score"],
      ["spawn ‸main", "a.asm:7:10 main"],
      [".local 2 int left iload ‸left", "a.asm:10:16 left"],
      [".local 2 int left .end_local left iload ‸left", "a.asm:8:16 left"],
      ["iload ‸n", undefined],
    ];
    for (const [line, expected] of cases) assert.equal(await editor.definition("a.asm", withLine(line ?? "")), expected, line);
    assert.equal(await editor.outline("a.asm"), "getHealth score announce(again) main(again) two words");
  }));

test("hover and signature help explain opcodes and routines", () =>
  Editor.run({}, async (editor) => {
    assert.equal(await editor.hover("a.asm", withLine("ia‸dd")), "```pxdasm\niadd\n```\n\nAdds.\nPops int, int; pushes int.");
    assert.equal(
      await editor.hover("a.asm", withLine("call ‸announce")),
      "```pxdasm\n.function void announce(int n)\n```\n\nSays a number.",
    );
    assert.equal(await editor.signature("a.asm", withLine("nop iinc left ‸")), "iinc SLOT <VALUE>");
    assert.equal(await editor.signature("a.asm", withLine("iinc left 1 ‸")), undefined);
  }));

test("completion in assembly goes by the operand", () =>
  Editor.run({}, async (editor) => {
    const cases = [
      ["ifeq ‸", "again"],
      ["done: nop ifeq d‸", "again done"],
      ["iload ‸", "left"],
      ["call ‸", '"two words" announce'],
      ["call_host g‸", "getHealth"],
      ["spawn ‸", "main"],
      ["update iadd global ‸", "score"],
      ["list_push int[] ‸", "left"],
      [".local 2 ‸", "bool entity float int string task vec2 vec3"],
      ["ldc_int ‸", ""],
      ["nop ; ‸", ""],
      ['ldc_string "a‸"', ""],
    ];
    for (const [line, expected] of cases)
      assert.equal((await editor.labels("a.asm", withLine(line))).join(" "), expected, line);
    assert.ok((await editor.labels("a.asm", withLine("iload left ia‸"))).includes("iadd"));
    assert.ok((await editor.labels("a.asm", "‸")).includes(".program"));
    const directives = await editor.completions("a.asm", withLine(".tr‸"));
    assert.ok(directives.every((item) => item.label.startsWith(".")));
    assert.deepEqual((directives[0].textEdit as lsp.TextEdit).range, lsp.Range.create(9, 2, 9, 5));
  }));

test("a label is renamed in its own routine only", () =>
  Editor.run({}, async (editor) => {
    const renamed = withLine("goto again").replace(/again$|again(?=:$)/gm, "loop");
    assert.deepEqual(await editor.rename("a.asm", withLine("goto ‸again"), "loop"), { "a.asm": renamed });
    await assert.rejects(editor.rename("a.asm", withLine("‸done: nop"), "again"), /is taken|already a label/);
    await assert.rejects(editor.rename("a.asm", withLine("‸done: gotto done"), "end"), /a mistake hides/);
  }));
