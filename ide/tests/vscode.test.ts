// The extension's grammars on VS Code's own tokenizer, and its code against a stand-in for VS Code.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import * as vm from "node:vm";
import * as oniguruma from "vscode-oniguruma";
import * as textmate from "vscode-textmate";
import { Editor, scriptsIn } from "./editor";
import { pxd, root } from "./paths";

const extension = path.join(root, "ide/vscode");
const read = (file: string) => fs.readFileSync(path.resolve(extension, file), "utf8");
const manifest = JSON.parse(read("package.json"));

const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: async (scope) =>
    JSON.parse(read(manifest.contributes.grammars.find((each: { scopeName: string }) => each.scopeName === scope).path)),
});

/** The tokens that are not blank, each with its innermost scope. All that opens must close. */
async function highlight(language: string, text: string): Promise<[string, string][]> {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert.ok(grammar);
  let stack = textmate.INITIAL;
  const found = text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    return tokens.map((token): [string, string] => [line.slice(token.startIndex, token.endIndex).trim(), token.scopes.at(-1) ?? ""]);
  });
  assert.equal(stack.depth, 1);
  return found.filter(([text]) => text !== "");
}

async function expectScopes(language: string, text: string, expected: Record<string, string>): Promise<void> {
  const scopes = new Map(await highlight(language, text));
  for (const [token, scope] of Object.entries(expected)) assert.equal(scopes.get(token), `${scope}.${language}`, token);
}

test("source is highlighted", () =>
  expectScopes(
    "pxd",
    `/// Doc
    /* a /* b */ c */ program door trigger_on("C:\\") {
      task t = spawn fade(0xFF, 1e-3); int entity = Mood.calm;
      print($"left\\n{{ {heal("}")} right"); $"open {x
      while
    }`,
    {
      "/// Doc": "comment.line.documentation",
      c: "comment.block",
      door: "entity.name.function",
      trigger_on: "keyword.other.trigger",
      '"C:\\"': "string.quoted.double",
      task: "storage.type",
      entity: "variable.other",
      "0xFF": "constant.numeric",
      "1e-3": "constant.numeric",
      calm: "variable.other.enummember",
      print: "support.function",
      "\\n": "constant.character.escape",
      "{{": "constant.character.escape",
      heal: "entity.name.function",
      right: "string.interpolated",
      while: "keyword.control",
    },
  ));

test("assembly is highlighted", () =>
  expectScopes("pxdasm", '.function f(SI)V ; note\nagain: iinc left -1 @7 ifne print\nldc_string "a;b" zero int[]// more', {
    ".function": "keyword.control.directive",
    f: "entity.name.function",
    SI: "storage.type",
    "; note": "comment.line",
    again: "entity.name.label",
    iinc: "keyword.other.opcode",
    left: "variable.other",
    "-1": "constant.numeric",
    "@7": "constant.numeric",
    print: "entity.name.label",
    '"a;b"': "string.quoted.double",
    "int[]": "storage.type",
    "// more": "comment.line",
  }));

test("every word of the demo's and the benchmark's scripts has a scope", async () => {
  for (const file of ["scripts", "bench/scripts"].flatMap((folder) => scriptsIn(path.join(root, folder)))) {
    for (const [text, scope] of await highlight(file.endsWith(".asm") ? "pxdasm" : "pxd", read(file)))
      assert.ok(!scope.startsWith("invalid") && !(scope.startsWith("source") && /\w/.test(text)), `${file}: ${text}`);
  }
});

test("the grammars know every opcode, directive and built-in function that the server does", () =>
  Editor.run({}, async (editor) => {
    const words = await editor.labels("a.asm", "‸");
    const functions = await editor.labels("a.prg", "program p { ‸ }", 3);
    assert.ok(words.length > 100 && functions.length > 20);
    for (const word of words) assert.match((await highlight("pxdasm", word))[0][1], /^keyword/, word);
    for (const name of functions) assert.match((await highlight("pxd", `${name}(`))[0][1], /^(support|keyword)/, name);
  }));

type Configuration = Record<string, unknown>;
type Resolver = (folder: unknown, configuration: Configuration) => Promise<Configuration | undefined>;

/** Activates the compiled extension, with this setting and this document in front. */
async function activate(setting: string, document?: unknown) {
  const seen = {
    errors: [] as string[],
    servers: [] as string[],
    commands: {} as Record<string, () => Promise<void>>,
    provider: {} as Record<string, Resolver>,
    factory: {} as Record<string, () => { line: string }>,
  };
  const vscode = {
    workspace: {
      getConfiguration: () => ({ get: () => setting }),
      workspaceFolders: [{ uri: { fsPath: root } }],
      onDidChangeConfiguration: () => undefined,
    },
    window: { activeTextEditor: { document }, showErrorMessage: async (text: string) => void seen.errors.push(text) },
    commands: { registerCommand: (name: string, run: () => Promise<void>) => (seen.commands[name] = run) },
    debug: {
      registerDebugConfigurationProvider: (_type: string, provider: typeof seen.provider) => (seen.provider = provider),
      registerDebugAdapterDescriptorFactory: (_type: string, factory: typeof seen.factory) => (seen.factory = factory),
    },
    DebugAdapterExecutable: class {
      line: string;
      constructor(command: string, args: string[]) {
        this.line = `${command} ${args}`;
      }
    },
  };
  class LanguageClient {
    constructor(_id: string, _name: string, readonly server: { command: string; args: string[] }) {}
    start = async () => seen.servers.push(`${this.server.command} ${this.server.args}`);
    dispose = async () => seen.servers.push("stopped");
  }
  const standIns: Record<string, unknown> = { vscode, "vscode-languageclient/node": { LanguageClient } };
  const exported: Record<string, (context: unknown) => Promise<void>> = {};
  const load = (name: string) => standIns[name] ?? module.require(name);
  vm.compileFunction(read("out/extension.js"), ["exports", "require", "__dirname"])(exported, load, extension);
  await exported.activate({ subscriptions: [] });
  return seen;
}

test("the extension starts the server, and F5 debugs the open script with no launch.json", async () => {
  const program = path.join(root, "scripts/heal.asm");
  const seen = await activate(path.relative(root, pxd), { languageId: "pxdasm", uri: { fsPath: program } });
  await seen.commands[manifest.contributes.commands[0].command]();
  assert.deepEqual(seen.servers, [`${pxd} lsp`, "stopped", `${pxd} lsp`]);
  const launch = await seen.provider.resolveDebugConfiguration(undefined, {});
  assert.deepEqual(launch, { type: "pxd", request: "launch", name: "Run this script", program, interactive: true });
  const resolve = (written: Configuration) =>
    seen.provider.resolveDebugConfigurationWithSubstitutedVariables({ uri: { fsPath: root } }, written);
  assert.equal((await resolve({ request: "launch" }))?.cwd, root);
  assert.equal((await resolve({ request: "launch", cwd: "scripts" }))?.cwd, path.dirname(program));
  assert.equal((await resolve({ request: "attach", sourceRoot: "scripts" }))?.sourceRoot, path.dirname(program));
  assert.equal(seen.factory.createDebugAdapterDescriptor().line, `${pxd} dap`);
  assert.deepEqual(seen.errors, []);
});

test("the extension says what is missing", async () => {
  const seen = await activate("./no/such/pxd", { languageId: "pxd", isUntitled: true });
  assert.equal(await seen.provider.resolveDebugConfiguration(undefined, {}), undefined);
  assert.deepEqual(seen.servers, []);
  assert.match(seen.errors.join("\n"), /pxd\.path.*\nSave this script/);
});

test("the package holds every file that its manifest names", () => {
  const archive = fs.readFileSync(path.join(root, "build/pxd.vsix"), "latin1");
  const named: string[] = JSON.stringify([manifest.main, manifest.contributes]).match(/(out|syntaxes)\/[\w.]+/g) ?? [];
  assert.equal(named.length, 5);
  for (const file of named) assert.ok(archive.includes(`extension/${file}`), file);
});
