// An editor for the tests: Microsoft's client library, talking to `pxd lsp` about a folder of its own.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import * as lsp from "vscode-languageserver-protocol/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { watchServer } from "./conformance";
import { pxd } from "./paths";

const richClient: lsp.ClientCapabilities = {
  workspace: { workspaceEdit: { documentChanges: true }, didChangeWatchedFiles: { dynamicRegistration: true } },
  textDocument: {
    hover: { contentFormat: ["markdown", "plaintext"] },
    completion: { completionItemKind: { valueSet: Object.values(lsp.CompletionItemKind) } },
    signatureHelp: { signatureInformation: { parameterInformation: { labelOffsetSupport: true } } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: Object.values(lsp.SymbolKind) } },
    publishDiagnostics: { relatedInformation: true },
    rename: { prepareSupport: true },
  },
};

/** Marks the cursor in a test's text. */
const caret = "‸";

class RememberingWriter extends lsp.StreamMessageWriter {
  /** Of each request, by its id. */
  readonly methods = new Map<unknown, string>();

  override write(message: lsp.Message): Promise<void> {
    if (lsp.Message.isRequest(message)) this.methods.set(message.id, message.method);
    return super.write(message);
  }
}

export class Editor {
  readonly folder = fs.mkdtempSync(path.join(os.tmpdir(), "pxd lsp é-"));
  readonly process = spawn(pxd, ["lsp"], { stdio: ["pipe", "pipe", "inherit"] });
  private readonly writer = new RememberingWriter(this.process.stdin);
  private readonly flaws = watchServer(this.process, (id) => this.writer.methods.get(id));
  readonly connection = lsp.createProtocolConnection(new lsp.StreamMessageReader(this.process.stdout), this.writer);
  readonly registrations: lsp.Registration[] = [];
  readonly logged: string[] = [];
  readonly published = new Map<string, lsp.PublishDiagnosticsParams>();
  capabilities: lsp.ServerCapabilities = {};
  private readonly documents = new Map<string, TextDocument>();

  /** Runs the action in a folder that has these files, and then requires a clean exit, an empty log and valid messages. */
  static async run(
    files: Record<string, string | Buffer>,
    action: (editor: Editor) => Promise<void>,
    capabilities = richClient,
  ): Promise<void> {
    const editor = new Editor();
    const { connection, process } = editor;
    const exited = once(process, "exit");
    try {
      for (const [name, text] of Object.entries(files)) editor.write(name, text);
      connection.onNotification(lsp.PublishDiagnosticsNotification.type, (p) => void editor.published.set(p.uri, p));
      connection.onNotification(lsp.LogMessageNotification.type, (p) => void editor.logged.push(p.message));
      connection.onRequest(lsp.RegistrationRequest.type, (p) => void editor.registrations.push(...p.registrations));
      connection.onClose(() => connection.dispose());
      connection.listen();
      const rootUri = pathToFileURL(editor.folder).href;
      const result = await connection.sendRequest(lsp.InitializeRequest.type, { processId: null, rootUri, capabilities });
      editor.capabilities = result.capabilities;
      await connection.sendNotification(lsp.InitializedNotification.type, {});
      await action(editor);
      await connection.sendRequest(lsp.ShutdownRequest.type);
      await connection.sendNotification(lsp.ExitNotification.type);
      assert.deepEqual(await exited, [0, null]);
      assert.deepEqual(editor.logged, []);
      assert.deepEqual(editor.flaws, []);
    } finally {
      connection.dispose();
      process.kill();
      fs.rmSync(editor.folder, { recursive: true });
    }
  }

  uri(name: string): string {
    return name.startsWith("untitled:") ? name : pathToFileURL(path.join(this.folder, name)).href;
  }

  write(name: string, text: string | Buffer): void {
    fs.mkdirSync(path.dirname(path.join(this.folder, name)), { recursive: true });
    fs.writeFileSync(path.join(this.folder, name), text);
  }

  /** As the editor has it, or else the disk. */
  document(uri: string): TextDocument {
    return this.documents.get(uri) ?? TextDocument.create(uri, "pxd", 0, fs.readFileSync(fileURLToPath(uri), "utf8"));
  }

  /** Opens the file or replaces its text, and gives the place of the caret. */
  async open(name: string, marked?: string, languageId = "pxd"): Promise<lsp.TextDocumentPositionParams> {
    const uri = this.uri(name);
    marked ??= this.document(uri).getText();
    const text = marked.replace(caret, "");
    if (this.documents.has(uri)) {
      await this.change(name, [{ text }]);
    } else {
      this.documents.set(uri, TextDocument.create(uri, languageId, 1, text));
      const textDocument = { uri, languageId, version: 1, text };
      await this.connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, { textDocument });
    }
    return { textDocument: { uri }, position: this.document(uri).positionAt(marked.indexOf(caret)) };
  }

  async change(name: string, contentChanges: lsp.TextDocumentContentChangeEvent[]): Promise<void> {
    const document = this.document(this.uri(name));
    const { uri, version } = TextDocument.update(document, contentChanges, document.version + 1);
    const params = { textDocument: { uri, version }, contentChanges };
    await this.connection.sendNotification(lsp.DidChangeTextDocumentNotification.type, params);
  }

  async close(name: string): Promise<void> {
    const uri = this.uri(name);
    this.documents.delete(uri);
    await this.connection.sendNotification(lsp.DidCloseTextDocumentNotification.type, { textDocument: { uri } });
  }

  /** The server publishes when it has read all that was sent, which is before it answers a second request. */
  async diagnostics(name: string): Promise<lsp.Diagnostic[]> {
    for (let i = 0; i < 2; i++)
      await assert.rejects(this.connection.sendRequest("$/nothing"), { code: lsp.ErrorCodes.MethodNotFound });
    const latest = this.published.get(this.uri(name));
    assert.ok(latest, `nothing was published for ${name}`);
    assert.equal(latest.version, this.documents.get(this.uri(name))?.version);
    return latest.diagnostics;
  }

  /** Each diagnostic as `marked text: message`. */
  async problems(name: string): Promise<string[]> {
    const diagnostics = await this.diagnostics(name);
    return diagnostics.map((each) => `${this.document(this.uri(name)).getText(each.range)}: ${each.message}`);
  }

  /** `file:line:column text`, counting from 1. */
  describe({ uri, range }: lsp.Location): string {
    const name = uri.startsWith("file:") ? path.relative(this.folder, fileURLToPath(uri)) : uri;
    return `${name}:${range.start.line + 1}:${range.start.character + 1} ${this.document(uri).getText(range)}`.trim();
  }

  async hover(name: string, text: string): Promise<string | undefined> {
    const hover = await this.connection.sendRequest(lsp.HoverRequest.type, await this.open(name, text));
    return (hover?.contents as lsp.MarkupContent | undefined)?.value;
  }

  async completions(name: string, text: string): Promise<lsp.CompletionItem[]> {
    const place = await this.open(name, text);
    return (await this.connection.sendRequest(lsp.CompletionRequest.type, place)) as lsp.CompletionItem[];
  }

  async labels(name: string, text: string, kind?: lsp.CompletionItemKind): Promise<string[]> {
    const items = await this.completions(name, text);
    return items.flatMap((item) => (!kind || item.kind === kind ? [item.label] : [])).sort();
  }

  /** The signature, with its active parameter in angle brackets. */
  async signature(name: string, text: string): Promise<string | undefined> {
    const help = await this.connection.sendRequest(lsp.SignatureHelpRequest.type, await this.open(name, text));
    if (!help) return undefined;
    const { label, parameters } = help.signatures[0];
    const active = parameters?.[help.activeParameter ?? 0]?.label;
    if (typeof active === "string") return label.replace(active, `<${active}>`);
    return active ? `${label.slice(0, active[0])}<${label.slice(...active)}>${label.slice(active[1])}` : label;
  }

  async definition(name: string, text: string): Promise<string | undefined> {
    const found = await this.connection.sendRequest(lsp.DefinitionRequest.type, await this.open(name, text));
    return found ? this.describe(found as lsp.Location) : undefined;
  }

  async references(name: string, text: string, includeDeclaration = true): Promise<string[]> {
    const params = { ...(await this.open(name, text)), context: { includeDeclaration } };
    const found = await this.connection.sendRequest(lsp.ReferencesRequest.type, params);
    return (found ?? []).map((each) => this.describe(each));
  }

  /** The new text of each file that would change. */
  async rename(name: string, text: string, newName: string): Promise<Record<string, string>> {
    const edit = await this.connection.sendRequest(lsp.RenameRequest.type, { ...(await this.open(name, text)), newName });
    const changes = Object.entries(edit?.changes ?? {});
    for (const { textDocument, edits } of (edit?.documentChanges ?? []) as lsp.TextDocumentEdit[]) {
      assert.equal(textDocument.version, this.documents.get(textDocument.uri)?.version ?? null);
      changes.push([textDocument.uri, edits]);
    }
    return Object.fromEntries(
      changes.map(([uri, edits]) => [
        path.relative(this.folder, fileURLToPath(uri)),
        TextDocument.applyEdits(this.document(uri), edits),
      ]),
    );
  }

  /** `name`, or `name(children)`. It checks the ranges that the protocol requires. */
  async outline(name: string, text?: string): Promise<string> {
    const { textDocument } = await this.open(name, text);
    const document = this.document(textDocument.uri);
    const show = (symbols: lsp.DocumentSymbol[]): string =>
      symbols
        .map(({ name, range, selectionRange, children }) => {
          assert.ok(document.offsetAt(range.start) <= document.offsetAt(selectionRange.start), name);
          assert.ok(document.offsetAt(range.end) >= document.offsetAt(selectionRange.end), name);
          assert.notEqual(name.trim(), "");
          return children ? `${name}(${show(children)})` : name;
        })
        .join(" ");
    const symbols = await this.connection.sendRequest(lsp.DocumentSymbolRequest.type, { textDocument });
    return show(symbols as lsp.DocumentSymbol[]);
  }
}

/** The scripts under a folder, at any depth. */
export function scriptsIn(folder: string): string[] {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = path.join(folder, entry.name);
    return entry.isDirectory() ? scriptsIn(file) : /\.(prg|asm)$/.test(file) ? [file] : [];
  });
}
