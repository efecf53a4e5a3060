// Holds every message that a test receives against the schema of messages.ts. An unknown member is wrong too.

import { ChildProcess } from "node:child_process";
import { Readable } from "node:stream";
import { DebugProtocol } from "@vscode/debugprotocol";
import Ajv from "ajv";
import { StreamMessageReader } from "vscode-languageserver-protocol/node";

const ajv = new Ajv({ strict: false }).addSchema(module.require("./messages.schema.json"), "messages");

/** What is wrong with it: nothing, or one line. */
export function flawsOf(kind: string, message: unknown): string[] {
  const validate = ajv.getSchema(`messages#/properties/${encodeURIComponent(kind.replaceAll("/", "~1"))}`);
  if (!validate) return [`${kind} is not in messages.ts`];
  return validate(message) ? [] : [`${kind}: ${ajv.errorsText(validate.errors)}, in ${JSON.stringify(message)}`];
}

/** The list fills as the messages arrive. Both protocols frame them alike. */
function watch<Message>(output: Readable, check: (message: Message) => string[]): string[] {
  const flaws: string[] = [];
  const reader = new StreamMessageReader(output);
  reader.partialMessageTimeout = 0;
  reader.onError((error) => flaws.push(error.message));
  reader.listen((message) => flaws.push(...check(message as Message)));
  return flaws;
}

export function watchAdapter(adapter: ChildProcess): string[] {
  let sent = 0;
  return watch<DebugProtocol.Response & DebugProtocol.Event>(adapter.stdout!, (message) => {
    const { type, event, command, success, seq } = message;
    const kind = type === "event" ? `dap event ${event}` : success ? `dap ${type} ${command}` : "dap refusal";
    return [...flawsOf(kind, message), ...(seq === ++sent ? [] : [`message ${sent} has the number ${seq}`])];
  });
}

/** `methodOf` tells which request had an id. */
export function watchServer(server: ChildProcess, methodOf: (id: unknown) => string | undefined): string[] {
  return watch<Record<string, unknown>>(server.stdout!, (message) => {
    if (message.method) return flawsOf(`lsp params ${message.method}`, message.params);
    return message.error ? [] : flawsOf(`lsp result ${methodOf(message.id)}`, message.result);
  });
}
