// Between text and blocks, with the real compiler as the judge in both directions.
import type { Core, Script } from "../core/core";
import type { Compiled, Message, ScriptSymbol } from "../core/syntax";
import { allNodes, node } from "./model";
import type { Node, Spans, Stack } from "./model";
import { read } from "./reader";
import { write } from "./writer";

export interface Written {
  text: string;
  spans: Spans;
  compiled: Compiled;
  /** The blocks that were left out, each with the compiler's reason. */
  refused: Map<string, string>;
}

/** The smallest block whose text holds the message's place. */
function blame({ range }: Message, blocks: Node[], spans: Spans): Node | undefined {
  let found: Node | undefined;
  let least = Infinity;
  for (const block of blocks) {
    const [begin, end] = spans.get(block.id) ?? [0, 0];
    if (begin <= range[0] && range[0] < end && range[1] <= end && end - begin <= least)
      [found, least] = [block, end - begin];
  }
  return found;
}

/**
 * Source that compiles, whatever the blocks are. Sockets and menus prevent most mistakes, but an edit can still pull
 * the ground from under other blocks, as when a variable is deleted. Each block that the compiler then objects to is
 * left out, and is kept in a comment.
 */
export function toSource(core: Core, script: Omit<Script, "text">, stacks: Stack[], symbols: ScriptSymbol[]): Written {
  const refused = new Map<string, string>();
  const unfinished = new Set<string>();
  const blocks = allNodes(stacks);
  for (;;) {
    const { text, spans } = write(stacks, symbols, { refused, unfinished });
    const compiled = core.analyze({ ...script, text });
    if (compiled.tree) return { text, spans, compiled, refused };

    const mended = refused.size + unfinished.size;
    const errors = compiled.messages.filter((message) => message.severity === "error");
    for (const error of errors) {
      const block = blame(error, blocks, spans);
      if (!block) continue;
      const lacksReturn = block.kind === "function" && error.range[1] === spans.get(block.id)![1];
      if (lacksReturn && !unfinished.has(block.id)) unfinished.add(block.id);
      else refused.set(block.id, error.text);
    }
    if (refused.size + unfinished.size > mended) continue;

    // The error is in no block, so it lies in an import or comes from a limit. An empty file compiles.
    const rest = blocks.filter((block) => spans.has(block.id));
    const suspect = rest.find((block) => block.kind === "import") ?? rest[0];
    if (!suspect) throw new Error(errors[0].text);
    refused.set(suspect.id, errors[0].text);
  }
}

/** More blocks than these would make the page slow. */
const mostBlocks = 1000;
const mostTrials = 60;

/** Blocks that compile to the very code of `script`. A declaration for which that fails stays a code block. */
export function toBlocks(core: Core, script: Script, compiled: Compiled): { stacks: Stack[]; spans: Spans } {
  const attempt = (asCode: (index: number) => boolean) => {
    const blocks = read(script.text, compiled, asCode);
    if (allNodes(blocks.stacks).length > mostBlocks) return undefined;
    const again = core.analyze({ ...script, text: write(blocks.stacks, compiled.symbols).text });
    return again.tree && again.meaning === compiled.meaning ? blocks : undefined;
  };
  const whole = attempt(() => false);
  if (whole) return whole;

  let best = attempt(() => true);
  const asBlocks = new Set<number>();
  const trials = Math.min(compiled.tree.declarations.length, mostTrials, Math.floor(400_000 / script.text.length));
  for (let trial = 0; best && trial < trials; trial++) {
    const better = attempt((index) => index !== trial && !asBlocks.has(index));
    if (better) asBlocks.add(trial);
    best = better ?? best;
  }
  return best ?? { stacks: [{ nodes: [node("code", { top: true, value: script.text.trimEnd() })] }], spans: new Map() };
}
