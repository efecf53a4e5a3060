// Shows the model's nodes as Blockly's blocks, and reads them back. One definition builds every kind from its shape.
import * as Blockly from "blockly/core";
import type { Language } from "../core/core";
import type { ScriptSymbol } from "../core/syntax";
import { basicTypes, defaultFor, fits, isInPlace, isTop, membersOf } from "./model";
import type { Data, Kind, Node, Stack } from "./model";
import { belongs, scopeAfter, scopeInside, visit } from "./scope";
import type { Scope } from "./scope";
import { bodiesOf, fieldsOf, kinds, shapeOf, socketsOf } from "./shapes";
import type { Field, Options, Part } from "./shapes";

/** What the blocks of a workspace need to know of the script around them. */
export interface Surroundings {
  language: Language;
  symbols: ScriptSymbol[];
  scopes: Map<string, Scope>;
}

interface ScriptBlock extends Blockly.Block {
  held: Data;
  /** The shape that it was built with, as JSON. */
  built: string;
}

const surroundings = new WeakMap<Blockly.Workspace, Surroundings>();
export const surround = (workspace: Blockly.Workspace, around: Surroundings) => surroundings.set(workspace, around);
const around = ({ workspace }: Blockly.Block) =>
  surroundings.get((workspace as Blockly.WorkspaceSvg).targetWorkspace ?? workspace)!;

// ---- From blocks to nodes

/** The object that holds the end of a path such as `params.0.name`, and its key there. */
function locate(data: Data, path: string): [Record<string, unknown>, string] {
  const keys = path.split(".");
  const last = keys.pop()!;
  return [keys.reduce((inner, key) => inner[key] as Record<string, unknown>, data as Record<string, unknown>), last];
}

/** A text field holds one line, so it shows a line break as this. */
const lineBreak = "⏎";
const headOf = (block: Blockly.Block, data: Data): Node => ({
  id: block.id,
  kind: block.type as Kind,
  data,
  values: {},
  bodies: {},
});

function dataOf(block: Blockly.Block): Data {
  const data = structuredClone((block as ScriptBlock).held);
  for (const { key } of fieldsOf(headOf(block, data))) {
    const [owner, last] = locate(data, key);
    const value = block.getFieldValue(key) ?? owner[last];
    owner[last] = block.type === "string" ? value.replaceAll(lineBreak, "\n") : value;
  }
  return data;
}

export function nodesOf(first: Blockly.Block | null): Node[] {
  const nodes: Node[] = [];
  for (let block = first; block; block = block.getNextBlock()) {
    const each = headOf(block, dataOf(block));
    for (const { name, connection } of block.inputList) {
      const inner = nodesOf(connection?.targetBlock() ?? null);
      if (connection?.type === Blockly.ConnectionType.NEXT_STATEMENT) each.bodies[name] = inner;
      else if (inner.length > 0) each.values[name] = inner[0];
    }
    if (!block.isInsertionMarker()) nodes.push(each);
  }
  return nodes;
}

/** From top to bottom, which is their order in the source. */
export function stacksOf(workspace: Blockly.Workspace): Stack[] {
  return workspace
    .getTopBlocks(false)
    .map((block) => {
      const { x, y } = block.getRelativeToSurfaceXY();
      return { nodes: nodesOf(block), place: { x, y } };
    })
    .filter((stack) => stack.nodes.length > 0)
    .sort((a, b) => a.place.y - b.place.y);
}

/** Whether the block, as it stands in the workspace, no longer shows this node. */
export function isOutdated(workspace: Blockly.Workspace, each: Node): boolean {
  const block = workspace.getBlockById(each.id) as ScriptBlock | null;
  if (!block || JSON.stringify(dataOf(block)) !== JSON.stringify(each.data)) return true;
  return block.built !== JSON.stringify(shapeOf(each)) || socketsOf(each).some(({ name }) => !each.values[name]);
}

// ---- From nodes to blocks

export function stateOf([first, ...rest]: Node[], symbols: ScriptSymbol[]): Blockly.serialization.blocks.State {
  const inputs: Record<string, Blockly.serialization.blocks.ConnectionState> = {};
  for (const { name, type } of socketsOf(first)) {
    const fallback = defaultFor(type, symbols);
    const value = first.values[name] ?? fallback;
    inputs[name] = isInPlace(value, type)
      ? { shadow: stateOf([value], symbols) }
      : { shadow: stateOf([fallback], symbols), block: stateOf([value], symbols) };
  }
  for (const { name } of bodiesOf(first)) {
    if (first.bodies[name]?.length) inputs[name] = { block: stateOf(first.bodies[name], symbols) };
  }
  const next = rest.length > 0 ? { block: stateOf(rest, symbols) } : undefined;
  return { type: first.kind, id: first.id, extraState: structuredClone(first.data), inputs, next };
}

function optionsFor(block: ScriptBlock, field: Field, current: string): Options {
  if (field.input === "choice") return field.options;
  const { symbols, scopes } = around(block);
  let names: string[];
  if (field.input === "member") {
    names = membersOf(block.held.type!, symbols);
  } else if (field.input === "type" || field.input === "result") {
    const used = symbols.flatMap((symbol) =>
      symbol.kind === "enum" ? [symbol.name] : [symbol, ...symbol.members].map((each) => each.type),
    );
    names = [...basicTypes, ...used, "task", ...basicTypes.map((type) => `${type}[]`)].filter(
      (type) => type !== "void",
    );
    if (field.input === "result") names.unshift("void");
  } else {
    const scope = scopes.get(block.id);
    names = [...(scope?.variables.keys() ?? [])].filter((variable) =>
      belongs(headOf(block, { ...block.held, variable }), scope!),
    );
  }
  return [...new Set([...names, current])].map((name) => [name === "void" ? "nothing" : name, name]);
}

function makeField(block: ScriptBlock, field: Field): Blockly.Field {
  const [owner, key] = locate(block.held, field.key);
  const value = String(owner[key] ?? "");
  switch (field.input) {
    case "int":
      return new Blockly.FieldNumber(value, -(2 ** 31), 2 ** 31 - 1, 1);
    case "float":
      return new Blockly.FieldNumber(value, -Number.MAX_VALUE, Number.MAX_VALUE);
    case "text":
      return new Blockly.FieldTextInput(value.replaceAll("\n", lineBreak), (text) =>
        block.type === "note" ? text.replace(/(?!\t)\p{Cc}/gu, " ") : text,
      );
    case "quoted":
      return new Blockly.FieldTextInput(value, (text) => text.replace(/["\p{Cc}]/gu, ""));
    case "name":
      return new Blockly.FieldTextInput(
        value,
        (text) => {
          const name = text.trim().replace(/\s+/g, "_");
          return /^[A-Za-z_]\w*$/.test(name) && !around(block).language.keywords.includes(name) ? name : null;
        },
        { spellcheck: false },
      );
    default: {
      const menu = new Blockly.FieldDropdown(function (this: Blockly.FieldDropdown) {
        return optionsFor(block, field, this.getValue() ?? value);
      });
      menu.setValue(value);
      return menu;
    }
  }
}

/** Changes what a block is made of. Whoever listens to the workspace builds it again. */
export function reshape(block: Blockly.Block, change: Data): void {
  (block as ScriptBlock).held = { ...dataOf(block), ...change };
  Blockly.Events.fire(new Blockly.Events.BlockChange(block, "mutation", null, "", JSON.stringify(change)));
}

function makeButton(block: Blockly.Block, { sign, title }: Extract<Part, { part: "button" }>): Blockly.Field {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 20"><circle cx="10" cy="10" r="10" opacity=".25"/><path d="M5 10h10${sign === "+" ? "M10 5v10" : ""}" stroke="#fff" stroke-width="2"/></svg>`;
  const button = new Blockly.FieldImage(`data:image/svg+xml,${encodeURIComponent(svg)}`, 20, 20, title, () => {
    // The fields may have changed since the button was made.
    const now = shapeOf(headOf(block, dataOf(block))).parts.find(
      (part) => typeof part !== "string" && part.part === "button" && part.title === title,
    );
    if (!block.isInFlyout && now) reshape(block, (now as { change: Data }).change);
  });
  button.setTooltip(title);
  return button;
}

function build(block: ScriptBlock, data: Data): void {
  block.held = structuredClone(data);
  const head = headOf(block, data);
  const shape = shapeOf(head);
  block.built = JSON.stringify(shape);
  let waiting: [Blockly.Field, string?][] = [];
  const fill = (input: Blockly.Input) => {
    for (const [field, name] of waiting) input.appendField(field, name);
    waiting = [];
    return input;
  };
  for (const part of shape.parts) {
    if (typeof part === "string") waiting.push([new Blockly.FieldLabel(part)]);
    else if (part.part === "field")
      waiting.push([Object.assign(makeField(block, part), { SERIALIZABLE: true }), part.key]);
    else if (part.part === "button") waiting.push([makeButton(block, part)]);
    else if (part.part === "socket") fill(block.appendValueInput(part.name).setCheck(part.type));
    else if (part.part === "newRow") fill(block.appendEndRowInput());
    else if (part.part === "body") {
      if (waiting.length > 0) fill(block.appendDummyInput());
      block.appendStatementInput(part.name).setCheck("step");
    } else waiting.push([new Blockly.FieldLabel(part.text, `block-${part.part}`)]);
  }
  if (waiting.length > 0) fill(block.appendDummyInput());
  if (block.type === "note") block.getField("value")!.maxDisplayLength = 90;
  block.setInputsInline(true);

  if (shape.output) {
    block.setOutput(true, shape.output);
    // Blockly's numbers for a hexagon and a round shape.
    block.setOutputShape(shape.output === "bool" ? 1 : 2);
  } else {
    const stack = isTop(head) ? "top" : "step";
    block.setPreviousStatement(true, stack);
    if (!shape.ends) block.setNextStatement(true, stack);
  }

  const { symbols, language } = around(block);
  const name = block.type === "member" ? data.type : data.name;
  const declared =
    block.type === "member" || (block.type === "call" && !data.builtin)
      ? symbols.find((symbol) => symbol.name === name && symbol.kind !== "program" && symbol.kind !== "global")
      : undefined;
  const isBuiltin = data.builtin || block.type === "listCall";
  block.setStyle(declared?.kind === "host" ? "engine" : shape.family);
  const help = declared?.documentation || (isBuiltin && language.builtins[data.name!]) || shape.help;
  block.setTooltip(
    [
      help,
      declared?.latent && "The script waits until it is done.",
      shape.output && shape.output !== "*" && `Type: ${shape.output}`,
    ]
      .filter(Boolean)
      .join("\n"),
  );
}

for (const kind of kinds) {
  Blockly.Blocks[kind] = {
    init() {},
    saveExtraState(this: ScriptBlock) {
      return dataOf(this);
    },
    loadExtraState(this: ScriptBlock, data: Data) {
      build(this, data);
    },
  };
}

// ---- What may be attached where

export class Checker extends Blockly.ConnectionChecker {
  override doTypeChecks(a: Blockly.Connection, b: Blockly.Connection): boolean {
    const [socket, plug] = (a.isSuperior() ? [a, b] : [b, a]).map((each) => each.getCheck()![0]);
    return a.type <= Blockly.ConnectionType.OUTPUT_VALUE ? fits(plug, socket) : plug === socket;
  }

  override doDragChecks(a: Blockly.RenderedConnection, b: Blockly.RenderedConnection, distance: number): boolean {
    return super.doDragChecks(a, b, distance) && (a.isSuperior() || isInScope(a.getSourceBlock(), b));
  }
}

/** Whether the names, loops and results that the block and its children need are all there at `target`. */
export function isInScope(block: Blockly.Block, target: Blockly.Connection): boolean {
  const owner = target.getSourceBlock();
  let scope = around(owner).scopes.get(owner.id);
  // Loose blocks are no part of the program, so anything may be tried out among them.
  if (!scope) return true;
  const head = headOf(owner, dataOf(owner));
  if (target === owner.nextConnection) scope = scopeAfter(head, scope);
  else if (target.type === Blockly.ConnectionType.NEXT_STATEMENT) scope = scopeInside(head, scope);
  const nodes = nodesOf(block);
  let all = true;
  if (!isTop(nodes[0])) visit(nodes, scope, (each, inner) => (all &&= belongs(each, inner)));
  return all;
}
