// The project's files and programs, for tests.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import * as Blockly from "blockly/core";
import { Checker } from "../src/blocks/blockly";
import { Workspace } from "../src/blocks/workspace";
import { Core } from "../src/core/core";
import type { Script } from "../src/core/core";
import type { Compiled } from "../src/core/syntax";

export const root = path.resolve(__dirname, "../..");

export function sourcesUnder(folder: string): string[] {
  const names = readdirSync(path.join(root, folder), { recursive: true, encoding: "utf8" });
  return names
    .filter((name) => name.endsWith(".prg"))
    .sort()
    .map((name) => path.join(root, folder, name));
}

export const librariesOf = (files: string[]) =>
  Object.fromEntries(files.map((file) => [path.basename(file), readFileSync(file, "utf8")]));
export const demo = librariesOf(["engine.prg", "rules.prg"].map((name) => path.join(root, "scripts", name)));

export async function loadCore(): Promise<Core> {
  return new Core(await createRequire(__filename)(path.join(root, "build/studio/core.js"))());
}

export function compile(core: Core, script: Script): Compiled {
  const analysis = core.analyze(script);
  if (!analysis.tree) throw new Error(`${analysis.messages.map(({ text }) => text).join("\n")}\nin\n${script.text}`);
  return analysis;
}

/** Blockly's own workspace, with no page. */
export function newWorkspace(core: Core): Workspace {
  const blockly = new Blockly.Workspace();
  blockly.connectionChecker = new Checker();
  return new Workspace(blockly, core);
}

/** The trace of the native `pxd run`. */
export function runNatively(file: string, eventsFile: string): Record<string, unknown>[] {
  const options = ["--events", eventsFile, "--frame-ms", "16", "--frames", "2000", "--seed", "7", "--trace", "-"];
  const run = spawnSync(path.join(root, "build/bin/pxd"), ["run", file, ...options], { encoding: "utf8" });
  if (run.status !== 0) throw run.error ?? new Error(run.stderr);
  return run.stdout
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}
