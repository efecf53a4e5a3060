import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import * as lsp from "vscode-languageserver-protocol/node";
import { Editor, scriptsIn } from "./editor";
import { pxd, root } from "./paths";

const frame = (body: string) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
const message = (method: string, id?: unknown, params?: unknown) => frame(JSON.stringify({ jsonrpc: "2.0", id, method, params }));
const initialize = message("initialize", 0, { capabilities: {} });
const leave = message("shutdown", "last") + message("exit");

/** Each reply is its id and `ok` or its error's code, or else its method. */
function summarize(output: string): string[] {
  const replies = output.split(/Content-Length: \d+\r\n\r\n/).slice(1).map((body) => JSON.parse(body));
  return replies.map((reply) => reply.method ?? `${reply.id} ${"result" in reply ? "ok" : reply.error.code}`);
}

function converse(...parts: string[]) {
  const { status, stdout, stderr } = spawnSync(pxd, ["lsp", "--stdio"], { input: parts.join(""), encoding: "utf8" });
  return { status, replies: summarize(stdout), stderr };
}

const textDocument = { uri: "untitled:a", languageId: "pxd", version: 1, text: "int a;" };
const open = message("textDocument/didOpen", undefined, { textDocument });
const hover = (id: number, position: unknown) => message("textDocument/hover", id, { textDocument, position });
const origin = { line: 0, character: 0 };

test("the life cycle is the protocol's", () => {
  assert.deepEqual(
    converse(open, hover(1, origin), initialize, initialize, hover(2, origin), message("shutdown", 3), hover(4, origin), message("exit")),
    { status: 0, replies: ["1 -32002", "0 ok", "0 -32600", "2 -32803", "3 ok", "4 -32600"], stderr: "" },
  );
  assert.equal(converse(initialize, message("exit")).status, 1);
  assert.equal(converse(initialize, "Content-Length: 9\r\n\r\n{").status, 1);
});

test("a malformed message gets an error, and the server goes on", () => {
  const cases = [
    [frame("{"), "null -32700"],
    [frame("[]"), "null -32600"],
    [frame("[".repeat(100_000) + "]".repeat(100_000)), "null -32600"],
    [frame('{"id": 1}'), "1 -32600"],
    [message("shutdown", {}), "null -32600"],
    [message("no/such", 1), "1 -32601"],
    [message("textDocument/hover", 1), "1 -32602"],
    [hover(1, { line: -1, character: 0 }), "1 -32602"],
    [hover(1, { line: "1", character: 0 }), "1 -32602"],
    [hover(1, { line: 2 ** 40, character: 2 ** 31 }), "1 ok"],
    [message("textDocument/didChange", undefined, { textDocument, contentChanges: [7] }), "window/logMessage"],
    [message("$/cancelRequest", undefined, { id: 9 })],
    [frame('{"id": "watch", "result": null}')],
  ];
  for (const [bytes, ...expected] of cases) {
    const { status, replies } = converse(initialize, open, bytes, leave);
    assert.deepEqual(replies.filter((each) => !each.endsWith("publishDiagnostics")), ["0 ok", ...expected, "last ok"]);
    assert.equal(status, 0);
  }
});

test("a stream that cannot be framed ends the server with a reason", () => {
  const cases: [string, RegExp][] = [
    ["GET / HTTP/1.1\r\n\r\n", /not 'Name: value'/],
    ["Content-Type: x\r\n\r\n", /no Content-Length/],
    ["Content-Length: -1\r\n\r\n", /not a number/],
    ["Content-Length: 1\r\nContent-Length: 1\r\n\r\n", /twice/],
    ["Content-Length: 999999999\r\n\r\n", /larger than/],
    [`Content-Length: ${"9".repeat(30)}\r\n\r\n`, /larger than/],
    ["x".repeat(2000), /header is longer/],
  ];
  for (const [bytes, reason] of cases) {
    const { status, stderr } = converse(bytes);
    assert.equal(status, 1);
    assert.match(stderr, reason);
  }
});

test("messages may come byte by byte, with other headers", async () => {
  const server = spawn(pxd, ["lsp"]);
  const closed = once(server, "close");
  let output = "";
  server.stdout.on("data", (bytes) => (output += bytes));
  const header = "Content-Type: application/vscode-jsonrpc; charset=utf-8\r\ncontent-length:";
  for (const byte of initialize.replace("Content-Length: ", header) + leave) {
    server.stdin.write(byte);
    await new Promise((resolve) => setTimeout(resolve, 1));
  }
  assert.deepEqual(await closed, [0, null]);
  assert.deepEqual(summarize(output), ["0 ok", "last ok"]);
});

/** A seeded source of whole numbers below a bound. */
function dice(seed: number): (bound: number) => number {
  return (bound) => (seed = (seed * 48271) % 0x7fffffff) % bound;
}

const scripts = scriptsIn(path.join(root, "scripts"));
const demoFiles = Object.fromEntries(scripts.map((file) => [path.relative(root, file), fs.readFileSync(file, "utf8")]));

test("the demo's scripts have no diagnostics", () =>
  Editor.run(demoFiles, async (editor) => {
    assert.ok(scripts.length > 5);
    for (const name of Object.keys(demoFiles)) {
      await editor.open(name);
      assert.deepEqual(await editor.problems(name), [], name);
    }
  }));

test("after random edits, every request is answered, and the text is the editor's", () =>
  Editor.run(demoFiles, async (editor) => {
    const pieces = ["", "", "🔥", "\n", "\r\n", '"', '$"{', "}", "{", "(", ".", ",", ":", "/*", "int ", "enum ", ".program "];
    const roll = dice(Number(process.env.PXD_SEED ?? 1));
    const methods = ["hover", "completion", "signatureHelp", "definition", "references", "documentHighlight"];
    for (const name of Object.keys(demoFiles)) {
      const { textDocument } = await editor.open(name);
      const document = editor.document(textDocument.uri);
      for (let step = 0; step < 15; step++) {
        // Neither a character nor a line end is ever cut in two.
        const units = document.getText().match(/\r\n|[^]/gu) ?? [];
        const at = (index: number) => document.positionAt(units.slice(0, index).join("").length);
        const first = roll(units.length + 1);
        const range = { start: at(first), end: at(first + roll(12)) };
        await editor.change(name, [{ range, text: pieces[roll(pieces.length)] }]);
        const params = { textDocument, position: range.start, context: { includeDeclaration: true }, newName: "z" };
        await Promise.all(methods.map((method) => editor.connection.sendRequest(`textDocument/${method}`, params)));
        await editor.connection.sendRequest(lsp.RenameRequest.type, params).catch((error) => {
          assert.equal(error.code, lsp.LSPErrorCodes.RequestFailed);
        });
      }
      const edited = await editor.diagnostics(name);
      await editor.outline(name);
      assert.deepEqual(await editor.diagnostics(name), edited, name);
      await editor.close(name);
    }
  }));
