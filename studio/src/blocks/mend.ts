// After an edit, brings the other blocks into line with it.
import type { ScriptSymbol } from "../core/syntax";
import { allNodes, fits, isInPlace, isList, isLive, isRoutine, parametersOf } from "./model";
import type { Node, Stack } from "./model";
import { scopesOf } from "./scope";
import { assignmentsOf, bodiesOf, shapeOf, socketsOf } from "./shapes";

const routinesOf = (stacks: Stack[]) => stacks.filter(isLive).flatMap((stack) => stack.nodes.filter(isRoutine));
const calls = (block: Node, routine: Node, name = routine.data.name) =>
  block.kind === (routine.kind === "program" ? "spawn" : "call") && !block.data.builtin && block.data.name === name;

/** The block `id` now declares `name` in place of `old`. Its uses follow. */
export function followRename(
  stacks: Stack[],
  symbols: ScriptSymbol[],
  id: string,
  key: string,
  old: string,
  name: string,
): void {
  const routines = routinesOf(stacks);
  const routine = key === "name" ? routines.find((each) => each.id === id) : undefined;
  const scopes = scopesOf(stacks, symbols);
  for (const block of allNodes(stacks)) {
    const variables = scopes.get(block.id)?.variables;
    if (routine) {
      if (calls(block, routine, old) && !routines.some((each) => calls(block, each))) block.data.name = name;
    } else if (block.data.variable === old && variables?.has(name) && !variables.has(old)) {
      block.data.variable = name;
    }
  }
}

/** Gives uses the types of what they use. A block that has lost its socket is laid beside the others. */
export function mend(stacks: Stack[], symbols: ScriptSymbol[], isReshaped: (block: Node) => boolean): Stack[] {
  const scopes = scopesOf(stacks, symbols);
  const routines = routinesOf(stacks);
  const blocks = allNodes(stacks);
  for (const block of blocks) {
    const { kind, data } = block;
    const scope = scopes.get(block.id);
    const variable = scope?.variables.get(data.variable ?? "");
    if (variable && (kind === "get" || kind === "set" || (isList(variable.type) && isList(data.type!))))
      data.type = variable.type;
    if (kind === "set" && !assignmentsOf(data.type!).some(([, op]) => op === data.op)) data.op = "=";
    if (kind === "return" && scope?.result) data.type = scope.result;
    const callee = routines.find((routine) => calls(block, routine));
    if (callee) data.params = parametersOf(callee);
    if (callee && kind === "call" && (data.statement || callee.data.type !== "void")) data.type = callee.data.type;
  }

  const loose: Stack[] = [];
  for (const block of blocks) {
    const sockets = new Map(socketsOf(block).map(({ name, type }) => [name, type]));
    for (const [name, value] of Object.entries(block.values)) {
      const type = shapeOf(value).output!;
      const socket = sockets.get(name);
      if (socket === "float" && value.kind === "number") value.data.type = socket;
      // A variable that was given another type starts from that type's default.
      const isStale = block.kind === "declare" && isReshaped(block) && isBlank(value) && type !== socket;
      if (socket && fits(type, socket) && !isStale) continue;
      delete block.values[name];
      if (!isBlank(value)) loose.push({ nodes: [value] });
    }
    for (const [name, nodes] of Object.entries(block.bodies)) {
      if (bodiesOf(block).some((body) => body.name === name)) continue;
      delete block.bodies[name];
      if (nodes.length > 0) loose.push({ nodes });
    }
  }
  return [...stacks, ...loose];
}

/** A literal that nobody has typed anything into. */
function isBlank(value: Node): boolean {
  const isChosen = value.kind === "boolean" || value.kind === "member";
  return isInPlace(value, shapeOf(value).output!) && (isChosen || !value.data.value);
}
