// Keeps a Blockly workspace and its source in step. It needs no page, so the tests drive it directly.
import * as Blockly from "blockly/core";
import type { Core, Script } from "../core/core";
import type { ScriptSymbol } from "../core/syntax";
import { isOutdated, stacksOf, stateOf, surround } from "./blockly";
import { toSource } from "./convert";
import type { Written } from "./convert";
import { followRename, mend } from "./mend";
import { allNodes, isLive } from "./model";
import type { Node, Stack } from "./model";
import { scopesOf } from "./scope";
import type { Scope } from "./scope";

export interface Rename {
  id: string;
  key: string;
  old: string;
  name: string;
}

const leftOut = "left out";

export function quietly(change: () => void): void {
  Blockly.Events.disable();
  try {
    change();
  } finally {
    Blockly.Events.enable();
  }
}

export class Workspace {
  symbols: ScriptSymbol[] = [];
  scopes = new Map<string, Scope>();

  constructor(
    readonly blockly: Blockly.Workspace,
    private readonly core: Core,
    /** Finds room for the blocks that have just been built, of which those in `unplaced` had no place. */
    private readonly arrange: (unplaced: Blockly.Block[]) => void = (unplaced) =>
      unplaced.forEach((block, index) => block.moveBy(0, 1e6 + index)),
  ) {
    surround(blockly, this);
  }

  get language() {
    return this.core.language;
  }

  get stacks(): Stack[] {
    return stacksOf(this.blockly);
  }

  show(stacks: Stack[], symbols: ScriptSymbol[]): void {
    this.symbols = symbols;
    quietly(() => {
      this.blockly.clear();
      const blocks = stacks.map(({ nodes, place }) =>
        Blockly.serialization.blocks.append({ ...stateOf(nodes, symbols), ...place }, this.blockly),
      );
      this.arrange(blocks.filter((_, index) => !stacks[index].place));
    });
    this.scopes = scopesOf(stacks, symbols);
  }

  /** After an edit: mends the blocks that it affects, and gives the source. */
  settle(script: Omit<Script, "text">, renames: Rename[] = []): Written {
    const edited = this.stacks;
    for (const { id, key, old, name } of renames) followRename(edited, this.symbols, id, key, old, name);
    const outdated = (each: Node) => isOutdated(this.blockly, each);
    const mended = mend(edited, this.symbols, outdated);
    if (mended.length > edited.length || allNodes(mended).some(outdated)) this.show(mended, this.symbols);
    const stacks = this.stacks;
    const written = toSource(this.core, script, stacks, this.symbols);
    this.symbols = written.compiled.symbols;
    this.scopes = scopesOf(stacks, this.symbols);
    this.mark(written.refused);
    return written;
  }

  /** Greys what is no part of the program, and says why. */
  mark(refused: ReadonlyMap<string, string>): void {
    const loose = new Set(
      this.stacks.filter((stack) => !isLive(stack)).flatMap((stack) => stack.nodes.map(({ id }) => id)),
    );
    quietly(() => {
      for (const block of this.blockly.getAllBlocks(false)) {
        const reason = refused.get(block.id);
        block.setDisabledReason(reason !== undefined || loose.has(block.id), leftOut);
        block.setWarningText(reason === undefined ? null : `This block is left out: ${reason}`);
      }
    });
  }
}
