// Seeded edits of a Blockly workspace, made only of what the palette, the sockets and the menus allow.
import { expect, test } from "@playwright/test";
import * as Blockly from "blockly/core";
import { unsafeUniformIntDistribution, xoroshiro128plus } from "pure-rand";
import { isInScope, nodesOf, reshape, stateOf } from "../src/blocks/blockly";
import { toBlocks } from "../src/blocks/convert";
import { allNodes, isLive, node } from "../src/blocks/model";
import { paletteOf } from "../src/blocks/palette";
import { fieldsOf, kinds, shapeOf } from "../src/blocks/shapes";
import type { Rename, Workspace } from "../src/blocks/workspace";
import type { Core } from "../src/core/core";
import { compile, demo, loadCore, newWorkspace } from "./project";

const game = `enum Mood { calm, angry }
const float GRAVITY = 9.8;
extern entity nearest(entity to, float[] within);
extern latent void say(entity who, string[] lines, Mood mood);
extern float heightOf(entity who);`;
const file = { name: "random.prg", libraries: { ...demo, "game.prg": game } };
const texts = ["", "a b", '"', "\\", "{x}", "}", "*/", "//", "⏎", "<b>", "ü🔥", "$", "\t"];
const numbers = [0, 1, -1, 2.5, -0.125, 2 ** 31, -(2 ** 31), 1e21, 1e-9];
const names = ["a", "b", "caster", "print", "getHealth", "Mood", "int", "9", "noEntity", "two words"];

class Designer {
  readonly workspace: Workspace;
  readonly renames: Rename[] = [];
  private readonly random;
  private placed = 0;

  constructor(core: Core, seed: number) {
    this.random = xoroshiro128plus(seed).jump!();
    this.workspace = newWorkspace(core);
    const imports = ["rules.prg", "game.prg"].map((value) => node("import", { value }));
    this.workspace.show([{ nodes: imports }, { nodes: [node("program", { name: "main", trigger: "init" })] }], []);
    this.workspace.settle(file);
  }

  pick<T>(items: T[]): T {
    return items[unsafeUniformIntDistribution(0, Math.max(0, items.length - 1), this.random)];
  }

  private get blocks(): Blockly.Block[] {
    return this.workspace.blockly.getAllBlocks(false);
  }

  /** Drags a block from the palette to a place in the program that takes it. */
  add(mayRunAtLoad: boolean): void {
    const { stacks, symbols, blockly, scopes } = this.workspace;
    const item = this.pick(this.pick(paletteOf({ stacks, symbols, libraries: [] })).items);
    if (typeof item === "string") return;
    const block = Blockly.serialization.blocks.append({ ...stateOf([item], symbols), y: 2e6 + this.placed++ }, blockly);
    if (isLive({ nodes: [item] })) return;
    const isAllowed = ({ id }: Blockly.Block) =>
      scopes.has(id) && (mayRunAtLoad || inRoutine(blockly.getBlockById(id)!));
    if (!this.attach(block, this.blocks.filter(isAllowed))) block.dispose(false);
  }

  private attach(block: Blockly.Block, others: Blockly.Block[]): boolean {
    const plug = (block.outputConnection ?? block.previousConnection)!;
    const target = this.pick(
      others
        .filter((other) => !other.isShadow() && other.getRootBlock() !== block)
        .flatMap((other) => [other.nextConnection, ...other.inputList.map((input) => input.connection)])
        .filter((each) => each && (block.nextConnection || block.outputConnection || !each.isConnected()))
        .filter((each) => block.workspace.connectionChecker.canConnect(plug, each, false) && isInScope(block, each!)),
    );
    return target?.connect(plug) ?? false;
  }

  /** Types or chooses something. Only if `anything` does it change a name, a type or a trigger. */
  setField(anything: boolean): void {
    const block = this.pick(this.blocks);
    const shown = block && this.pick(fieldsOf(nodesOf(block)[0]));
    if (!shown || (!anything && !["value", "variable", "op"].includes(shown.key))) return;
    const field = block.getField(shown.key)!;
    const old = field.getValue();
    if (field instanceof Blockly.FieldDropdown) field.setValue(this.pick(field.getOptions(false))[1]);
    else
      field.setValue(
        this.pick<unknown>(field instanceof Blockly.FieldNumber ? numbers : shown.input === "name" ? names : texts),
      );
    if (shown.input === "name") this.renames.push({ id: block.id, key: shown.key, old, name: field.getValue() });
  }

  /** Deletes, moves or reshapes a block, whatever depends on it. */
  disturb(): void {
    const block = this.pick(this.blocks.filter((each) => !each.isShadow()));
    const buttons = block
      ? shapeOf(nodesOf(block)[0]).parts.flatMap((part) =>
          typeof part !== "string" && part.part === "button" ? part.change : [],
        )
      : [];
    if (buttons.length > 0) return reshape(block, this.pick(buttons));
    if (this.pick([true, false])) return block?.dispose(true);
    block?.unplug(true);
    if (block) this.attach(block, this.blocks);
  }
}

function inRoutine(block: Blockly.Block | null): boolean {
  return (
    block !== null && (block.type === "program" || block.type === "function" || inRoutine(block.getSurroundParent()))
  );
}

let core: Core;
test.beforeAll(async () => {
  Blockly.Events.disable();
  core = await loadCore();
});
test.afterAll(() => Blockly.Events.enable());

const seeds = Array.from({ length: Number(process.env.PXD_STUDIO_SEEDS ?? 12) }, (_, index) => index + 1);
test.describe.configure({ timeout: seeds.length * 30_000 });

test("whatever the palette, the sockets and the menus offer compiles, with no block left out", () => {
  const seen = new Set<string>();
  for (const seed of seeds) {
    const designer = new Designer(core, seed);
    for (let edit = 0; edit < 80; edit++) {
      designer.add(false);
      designer.workspace.settle(file);
      designer.setField(false);
      const { text, refused } = designer.workspace.settle(file);
      expect([...refused.values()], `seed ${seed}\n${text}`).toEqual([]);
    }
    compile(core, { ...file, text: designer.workspace.settle(file).text });
    for (const { kind } of allNodes(designer.workspace.stacks.filter(isLive))) seen.add(kind);
  }
  expect(kinds.filter((kind) => !seen.has(kind))).toEqual(["codeValue", "code"]);
});

test("a workspace compiles after any deletion, move, renaming or change of type", () => {
  let refusals = 0;
  for (const seed of seeds) {
    const designer = new Designer(core, -seed);
    for (let edit = 0; edit < 120; edit++) {
      const add = () => designer.add(true);
      designer.pick(edit < 50 ? [add] : [add, () => designer.setField(true), () => designer.disturb()])();
      const { text, refused } = designer.workspace.settle(file, designer.renames.splice(0));
      refusals += refused.size;
      if (edit % 20 < 19) continue;
      // What a reload of the page would do.
      const script = { ...file, text };
      const compiled = compile(core, script);
      const reloaded = newWorkspace(core);
      reloaded.show(toBlocks(core, script, compiled).stacks, compiled.symbols);
      expect(reloaded.settle(file).compiled.meaning, `seed ${-seed}\n${text}`).toBe(compiled.meaning);
    }
  }
  expect(refusals, "the edits must be harsh enough to break something").toBeGreaterThan(0);
});
