import assert from "node:assert/strict";
import { test } from "node:test";
import { flawsOf } from "./conformance";

test("the schema refuses a missing, a mistyped and an unknown member, and an unknown message", () => {
  const stopped = (body: object) => flawsOf("dap event stopped", { seq: 1, type: "event", event: "stopped", body });
  assert.deepEqual(stopped({ reason: "step", threadId: 1 }), []);
  assert.match(stopped({})[0], /required property 'reason'/);
  assert.match(stopped({ reason: "step", threadId: "1" })[0], /threadId must be number/);
  assert.match(stopped({ reason: "step", threadID: 1 })[0], /additional properties/);
  assert.match(flawsOf("lsp result textDocument/hover", {})[0], /required property 'contents'/);
  assert.match(flawsOf("dap event halted", {})[0], /is not in messages/);
});
