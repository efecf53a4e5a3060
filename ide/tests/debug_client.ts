import assert from "node:assert/strict";
import { ChildProcess, spawn } from "node:child_process";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { TestContext } from "node:test";
import { DebugClient } from "@vscode/debugadapter-testsupport";
import { DebugProtocol } from "@vscode/debugprotocol";
import { watchAdapter } from "./conformance";
import { pxd } from "./paths";

export const game = 0x7fffffff;

export function write(t: TestContext, name: string, text: string): string {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "pxd dap "));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  fs.writeFileSync(path.join(folder, name), text);
  return path.join(folder, name);
}

export function start(t: TestContext, ...words: string[]): ChildProcess {
  const child = spawn(pxd, words);
  t.after(() => child.kill("SIGKILL"));
  return child;
}

/** Microsoft's client, on a `pxd dap` of its own. */
export class Editor extends DebugClient {
  readonly adapter: ChildProcess;
  output = "";
  thread = 0;
  frame?: number;

  constructor(t: TestContext) {
    super("", "", "pxd");
    this.defaultTimeout = 60_000;
    this.adapter = start(t, "dap");
    this.connect(this.adapter.stdout!, this.adapter.stdin!);
    const flaws = watchAdapter(this.adapter);
    t.after(() => assert.deepEqual(flaws, []));
    this.on("output", (event: DebugProtocol.OutputEvent) => (this.output += event.body.output));
  }

  async open(how: "launch" | "attach", file: string, breakpoints: DebugProtocol.SourceBreakpoint[], more: object) {
    await this.initializeRequest();
    await Promise.all([this.next("initialized"), this.send(how, { program: file, frameMs: 16, ...more })]);
    return this.mark(file, breakpoints);
  }

  async mark(file: string, breakpoints: DebugProtocol.SourceBreakpoint[]) {
    return (await this.setBreakpointsRequest({ source: { path: file }, breakpoints })).body.breakpoints;
  }

  next(event: string) {
    return new Promise<DebugProtocol.Event>((resolve) => this.once(event, resolve));
  }

  /** Sends the request, and tells the next stop as `reason routine:line`. */
  async go(command: string, threadId = this.thread): Promise<string> {
    const [event] = await Promise.all([this.next("stopped"), this.send(command, { threadId })]);
    const { reason, threadId: stopped } = (event as DebugProtocol.StoppedEvent).body;
    this.thread = stopped!;
    const top = (await this.stackTraceRequest({ threadId: this.thread, levels: 1 })).body.stackFrames[0];
    this.frame = top?.id;
    return top ? `${reason} ${top.name}:${top.line}` : reason;
  }

  /** Waits until the console has shown this. */
  async shown(pattern: RegExp) {
    while (!pattern.test(this.output)) await this.next("output");
  }

  async finish(command: string) {
    await Promise.all([this.next("terminated"), this.send(command, { threadId: this.thread })]);
  }

  async value(expression: string, context = "watch") {
    return (await this.evaluateRequest({ expression, context, frameId: this.frame })).body.result;
  }

  async scope(name: string) {
    const found = (await this.scopesRequest({ frameId: this.frame! })).body.scopes.find((each) => each.name === name);
    assert.ok(found);
    return found.variablesReference;
  }

  async children(variablesReference: number) {
    return (await this.variablesRequest({ variablesReference })).body.variables;
  }

  async listed(variablesReference: number) {
    return (await this.children(variablesReference)).map((each) => `${each.name}=${each.value}`).join(" ");
  }

  async threadNames() {
    return (await this.threadsRequest()).body.threads.map((each) => each.name);
  }
}
