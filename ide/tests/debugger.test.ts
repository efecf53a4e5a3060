import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as net from "node:net";
import * as path from "node:path";
import { test, TestContext } from "node:test";
import { DebugProtocol } from "@vscode/debugprotocol";
import { Editor, game, start, write } from "./debug_client";
import { pxd } from "./paths";

const limit = { timeout: 60_000 };
const guards = `enum Mood { calm, angry = 5 }
int alarms = 0;
const int MOST = 3;
int twice(int n) {
  int result = n * 2;
  return result;
}
program guard(int id) {
  Mood mood = Mood.calm;
  int[][] route = [[1, 2], [3]];
  for (int i = 0; i < MOST; i++) {
    alarms += twice(id);
    sleep(32);
    print($"{id} {i} {mood} {route}");
  }
}
program main trigger_on_init {
  spawn guard(1);
  spawn guard(2);
}
`;

async function launch(t: TestContext, text: string, marks: DebugProtocol.SourceBreakpoint[], more = {}, name = "a.prg") {
  const file = write(t, name, text);
  const editor = new Editor(t);
  return { editor, file, placed: await editor.open("launch", file, marks, more) };
}

test("steps go in, out and over, and stay with their instance across a sleep", limit, async (t) => {
  const { editor, placed } = await launch(t, guards, [{ line: 12 }, { line: 99 }], { stopOnEntry: true });
  assert.deepEqual(placed.map((each) => each.verified), [true, false]);
  assert.equal(await editor.go("configurationDone"), "entry main:18");
  assert.equal(await editor.go("continue"), "breakpoint guard:12");
  assert.deepEqual(await editor.threadNames(), ["guard #2 (running)", "guard #3 (ready)", "game (frame 1)"]);
  assert.equal(await editor.go("stepIn"), "step twice:5");
  assert.equal(await editor.go("stepOut"), "step guard:12");
  assert.equal(await editor.go("next"), "step guard:13");
  assert.equal(await editor.go("next"), "step guard:14");
  assert.equal(await editor.value("id"), "1");
  assert.equal((await editor.stackTraceRequest({ threadId: 3 })).body.stackFrames[0].line, 14);
  assert.equal(await editor.go("next", 3), "step guard:11");
  assert.equal(await editor.value("id"), "2");
});

test("a step over a call holds in a program with no variables", limit, async (t) => {
  const text = `void f() {\n print(1);\n}\nprogram p trigger_on_init {\n f();\n print(2);\n}`;
  const { editor } = await launch(t, text, [{ line: 5 }]);
  await editor.go("configurationDone");
  assert.equal(await editor.go("next"), "step p:6");
});

test("variables are shown, expanded, set and watched", limit, async (t) => {
  const { editor, file } = await launch(t, guards, [{ line: 13 }]);
  await editor.go("configurationDone");
  const locals = await editor.scope("Locals");
  const globals = await editor.scope("Globals");
  assert.equal(await editor.listed(locals), "id=1 mood=Mood.calm route=[[1, 2], [3]] i=0");
  assert.equal(await editor.listed(globals), "alarms=2 MOST=3");
  const row = (await editor.children((await editor.children(locals))[2].variablesReference))[0].variablesReference;
  const set = (variablesReference: number, name: string, value: string) =>
    editor.setVariableRequest({ variablesReference, name, value });
  assert.equal((await set(row, "[1]", "twice(id) + 5")).body.value, "7");
  await set(locals, "mood", "Mood.angry");
  await assert.rejects(set(locals, "id", "[1]"), /int/);
  await assert.rejects(set(globals, "MOST", "1"), /constant/);
  assert.equal(await editor.value("mood == Mood.angry && length(route) < MOST"), "true");
  assert.equal(await editor.value("time()"), "0.016");
  await assert.rejects(editor.value("1 / i"), /division by zero/);
  await assert.rejects(editor.value("alarms = 9"), /==/);
  assert.equal(await editor.value("alarms += 10", "repl"), "12");
  await editor.value("print(alarms)", "repl");
  await editor.mark(file, []);
  await editor.finish("continue");
  assert.match(editor.output, /^12\n1 0 angry \[\[1, 7\], \[3\]\]\n2 0 calm/);
});

test("structs, vectors and maps are trees that can be edited", limit, async (t) => {
  const text = `enum Mood { calm, angry }
struct Unit { vec2 at; Mood mood; map<string, int> bag; }
Unit[] party = [Unit(), Unit(bag: {"rope": 1})];
program p trigger_on_init {
  Unit copy = party[1]; function<int()> count = () => copy.bag["rope"];
  print($"{party[1]} {copy.at} {count()}");
}`;
  const { editor } = await launch(t, text, [{ line: 6 }]);
  await editor.go("configurationDone");
  const open = async (reference: number, ...names: string[]) => {
    for (const name of names)
      reference = (await editor.children(reference)).find((child) => child.name === name)!.variablesReference;
    return reference;
  };
  const set = (variablesReference: number, name: string, value: string) =>
    editor.setVariableRequest({ variablesReference, name, value });
  const unit = await open(await editor.scope("Globals"), "party", "[1]");
  assert.equal(await editor.listed(unit), 'at=(0, 0) mood=Mood.calm bag={"rope": 1}');
  await set(unit, "mood", "Mood.angry");
  await set(await open(unit, "bag"), '["rope"]', "length(party) + 3");
  await set(await open(await editor.scope("Locals"), "copy", "at"), "y", "2.5");
  await assert.rejects(set(unit, "at", "1"), /vec2/);
  assert.equal(await editor.value('party[1].bag["rope"] + length(copy.at)'), "7.5");
  await editor.finish("continue");
  assert.match(editor.output, /^Unit\(at: \(0, 0\), mood: angry, bag: \{rope: 5\}\) \(0, 2.5\) 1\n/);
});

test("breakpoints have conditions, hit counts and log messages", limit, async (t) => {
  const marks = [{ line: 12, condition: "id == 2", hitCondition: "2" }, { line: 6, logMessage: "got {result + 1}" }];
  const { editor } = await launch(t, guards, marks);
  await editor.go("configurationDone");
  assert.equal(await editor.value("[id, i]"), "[2, 1]");
  await editor.finish("continue");
  assert.equal(editor.output.match(/got \d/g)?.join(), "got 3,got 5,got 3,got 5,got 3,got 5");
});

test("assembly stops at breakpoints and on faults", limit, async (t) => {
  const text = ".program p\n.trigger_on_init\nldc_int 7\nistore 1\niload 1\niconst_0\nidiv\npop\n.end_program\n";
  const { editor } = await launch(t, text, [{ line: 7, condition: "slot1 == 7" }], {}, "a.asm");
  assert.equal(await editor.go("configurationDone"), "breakpoint p:7");
  assert.equal(await editor.listed(await editor.scope("Operands")), "[0]=7 [1]=0");
  assert.equal(await editor.go("continue"), "exception p:7");
  assert.match((await editor.exceptionInfoRequest({ threadId: 1 })).body.description!, /division by zero/);
  const exited = editor.next("exited");
  await editor.finish("continue");
  assert.deepEqual((await exited).body, { exitCode: 1 });
});

test("a step back undoes frames, and the rest of its own frame shows nothing", limit, async (t) => {
  const { editor } = await launch(t, guards, [{ line: 14, condition: "i == 1", hitCondition: "1" }]);
  await editor.go("configurationDone");
  const shown = editor.output;
  for (const [frame, alarms] of [[5, "12"], [4, "12"], [3, "6"]]) {
    assert.equal(await editor.go("stepBack"), "step guard:13");
    assert.equal((await editor.threadNames()).at(-1), `game (frame ${frame})`);
    assert.equal(await editor.value("alarms"), alarms);
  }
  assert.equal(editor.output, shown);
  assert.equal(await editor.go("continue"), "breakpoint guard:14");
  assert.equal(await editor.value("[id, i, alarms]"), "[1, 1, 12]");
  await editor.go("reverseContinue");
  await editor.go("reverseContinue");
  await assert.rejects(editor.stepBackRequest({ threadId: game }), /before frame 0/);
});

test("a frame that never ends can be paused, and left", limit, async (t) => {
  const { editor } = await launch(t, `program p trigger_on_init {\n int n;\n while (true) n++;\n}`, [{ line: 2 }], { budget: 0 });
  await editor.go("configurationDone");
  await editor.continueRequest({ threadId: 1 });
  assert.equal(await editor.go("pause"), "pause p:3");
  const [[status]] = await Promise.all([once(editor.adapter, "exit"), editor.disconnectRequest()]);
  assert.equal(status, 0);
});

test("100,000 instances are shown a page at a time", limit, async (t) => {
  const text = `program bee(int n) {\n sleep();\n print(n);\n}\nprogram hive trigger_on_init {
    for (int i = 0; i < 100000; i++) spawn bee(i);\n sleep(50);\n print(0);\n}`;
  const { editor } = await launch(t, text, [{ line: 2, condition: "n == 99999" }], { budget: 0 });
  await editor.go("configurationDone");
  const names = await editor.threadNames();
  assert.deepEqual([names.length, names[0], names[2]], [202, "bee #100001 (running)", "bee #2 (parked)"]);
  await editor.value(":show bee 5000", "repl");
  assert.equal((await editor.threadNames())[1], "bee #5000 (parked)");
});

test("a wrong launch is explained, and noDebug never stops", limit, async (t) => {
  await assert.rejects(launch(t, "program p { prnt(1); }", []), /a\.prg:1:13: error/);
  await assert.rejects(launch(t, guards, [], { frameMs: "16" }), /frameMs/);
  const { editor, file } = await launch(t, guards, [{ line: 12 }], { noDebug: true });
  await editor.finish("configurationDone");
  assert.equal(editor.output, execFileSync(pxd, ["run", file, "--frame-ms", "16"], { encoding: "utf8" }));
});

test("a launch takes several files, whose paths start at cwd, and shows their warnings", limit, async (t) => {
  const file = write(t, "a.prg", guards);
  const cwd = path.dirname(file);
  fs.writeFileSync(path.join(cwd, "b.prg"), `program b trigger_on_init { print("caf\u00e9"); }`, "latin1");
  const editor = new Editor(t);
  await editor.open("launch", file, [{ line: 14 }], { program: ["a.prg", "b.prg"], cwd });
  assert.equal(await editor.go("configurationDone"), "breakpoint guard:14");
  assert.equal((await editor.stackTraceRequest({ threadId: editor.thread })).body.stackFrames[0].source?.path, file);
  assert.match(editor.output, /b\.prg.*warning.*Windows-1252[^]*\ncaf\u00e9\n/);
});

test("a step that outlasts its frame tells the editor that all instances run", limit, async (t) => {
  const { editor } = await launch(t, guards, [{ line: 12 }]);
  const told: unknown[] = [];
  editor.on("continued", (event) => told.push(event.body));
  await editor.go("configurationDone");
  assert.equal(await editor.go("next"), "step guard:13");
  assert.deepEqual(told, []);
  assert.equal(await editor.go("next"), "step guard:14");
  assert.deepEqual(told, [{ threadId: editor.thread, allThreadsContinued: true }]);
});

const door = `int opened = 0;
program door trigger_on_click("old door") {
  opened++;
  wait("key");
  print($"open {opened}");
}
program greet(string name, int[] marks) {
  print($"{name} {marks}");
}
`;

test("the console fires triggers and events, and starts programs", limit, async (t) => {
  const { editor } = await launch(t, door, [{ line: 3 }], { interactive: true });
  await editor.configurationDoneRequest();
  await editor.shown(/such as:\n {2}:trigger click "old door"\n/);
  const [, reached] = await Promise.all([editor.next("stopped"), editor.value(`:trigger click "old door"`, "repl")]);
  assert.equal(reached, "reached 1 instance");
  await editor.continueRequest({ threadId: 1 });
  await editor.shown(/such as:\n {2}emit\("key"\)\n/);
  assert.equal(await editor.value(`spawn greet("a, " + "(b", [opened, max(2, 3)]);`, "repl"), "started #2");
  await editor.shown(/^a, \(b \[1, 3\]$/m);
  assert.equal(await editor.value(`emit("key")`, "repl"), "reached 1 instance");
  await editor.shown(/^open 1$/m);

  await assert.rejects(editor.value(`emit("key")`), /only a whole line in the console/);
  await assert.rejects(editor.value("emit(1)", "repl"), /name first/);
  await assert.rejects(editor.value("spawn greet(1)", "repl"), /greet/);
  await assert.rejects(editor.value("spawn greet(", "repl"), /in brackets/);
  await assert.rejects(editor.value(":trigger poke", "repl"), /click, collide, pickup or init/);
  await assert.rejects(editor.value(":quit", "repl"), /the commands are/);
});

test("a launch ends when nothing is left to rouse, and says why if nothing ran", limit, async (t) => {
  const finished = (await launch(t, guards, [], { interactive: true })).editor;
  await finished.finish("configurationDone");
  assert.doesNotMatch(finished.output, /No script|Nothing ran/);
  const idle = (await launch(t, door, [])).editor;
  await idle.finish("configurationDone");
  assert.match(idle.output, /Nothing ran.*trigger_on_init/);
});

async function listen(t: TestContext, file: string, ...flags: string[]) {
  const run = start(t, "run", file, "--debug-port", "0", "--debug-wait", ...flags);
  const exit = once(run, "exit");
  const [, port, token] = /port (\d+) with the token (\w{32})/.exec(String(await once(run.stderr!, "data")))!;
  return { exit, port: Number(port), token };
}

test("attaching needs the token, and moves no effect even if the client vanishes", limit, async (t) => {
  const file = write(t, "a.prg", guards);
  const flags = ["--frame-ms", "16", "--budget", "7", "--trace"];
  const { exit, port, token } = await listen(t, file, ...flags, file + ".trace");
  const framed = (body: string) => `Content-Length: ${body.length}\r\n\r\n${body}`;
  const early = framed(`{"seq":1,"type":"request","command":"threads"}`);
  for (const bytes of ["POST / HTTP/1.1\r\n\r\n", "Content-Length: 99999999999\r\n\r\n", framed("[".repeat(9000)) + early]) {
    const socket = net.connect(port, "127.0.0.1").on("error", () => {});
    socket.resume().write(bytes);
    await new Promise((closed) => socket.on("close", closed));
  }
  await assert.rejects(new Editor(t).open("attach", file, [], { port, token: token + token }), /token is wrong/);

  const editor = new Editor(t);
  await editor.open("attach", file, [{ line: 14 }], { port, token });
  assert.equal(await editor.go("configurationDone"), "breakpoint guard:14");
  await assert.rejects(new Editor(t).open("attach", file, [], { port, token }), /another client/);
  await editor.value("random(1, 6) + twice(alarms)");
  await editor.go("next");
  assert.match(editor.output, /^1 0 calm/m);
  editor.adapter.kill("SIGKILL");
  assert.equal((await exit)[0], 0);
  assert.equal(fs.readFileSync(file + ".trace", "utf8"), execFileSync(pxd, ["run", file, ...flags, "-"], { encoding: "utf8" }));
});

test("a resting game can be paused, and goes on when its client disconnects", limit, async (t) => {
  const file = write(t, "a.prg", `program p trigger_on_init {\n sleep(600000);\n print(1);\n}`);
  const { port, token } = await listen(t, file);
  for (const marks of [[{ line: 2 }], []]) {
    const editor = new Editor(t);
    await editor.open("attach", file, marks, { port, token });
    assert.equal(await editor.go(marks.length ? "configurationDone" : "pause", 1), marks.length ? "breakpoint p:2" : "pause p:2");
    await editor.disconnectRequest();
  }
});

test("branches are threads under their script, and show the variables that they share", limit, async (t) => {
  const text = `program guard trigger_on_init {
  int health = 30;
  race {
    on ("hit", int damage) health -= damage;
    sync {
      sleep(160);
      { sleep(32); int heard = 2;
        print(health + heard); }
    }
  }
  print(health);
}`;
  const { editor } = await launch(t, text, [{ line: 8 }, { line: 11 }]);
  assert.equal(await editor.go("configurationDone"), "breakpoint guard:8");
  assert.deepEqual(await editor.threadNames(), [
    "guard #1 (branching)",
    '+ branch #2 at line 4 (listening for "hit")',
    "+ branch #3 at line 5 (branching)",
    "-+ branch #4 at line 6 (sleeping, 128 ms left)",
    "-+ branch #5 at line 8 (running)",
    "game (frame 2)",
  ]);
  assert.equal(editor.thread, 5);
  const locals = await editor.scope("Locals");
  assert.equal(await editor.listed(locals), "health=30 heard=2");
  await editor.setVariableRequest({ variablesReference: locals, name: "health", value: "7" });

  editor.frame = (await editor.stackTraceRequest({ threadId: 2 })).body.stackFrames[0].id;
  assert.equal(await editor.listed(await editor.scope("Locals")), "health=7");

  assert.equal(await editor.go("continue"), "breakpoint guard:11");
  assert.deepEqual(await editor.threadNames(), ["guard #1 (running)", "game (frame 10)"]);
  await editor.finish("continue");
  assert.match(editor.output, /^9\n7\n/);
});
