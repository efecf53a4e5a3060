import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { pxd } from "./paths";

test("the command under test runs", () => {
  assert.match(execFileSync(pxd, ["--version"], { encoding: "utf8" }), /\d+\.\d+\.\d+/);
});
