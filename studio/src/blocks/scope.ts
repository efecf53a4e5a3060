// What each block can see.
import type { ScriptSymbol } from "../core/syntax";
import { isLive, isRoutine, parametersOf } from "./model";
import type { Node, Stack, Variable } from "./model";
import { variableOf } from "./reader";

export interface Scope {
  variables: ReadonlyMap<string, Variable>;
  inLoop: boolean;
  /** What a `return` gives here. Undefined outside all routines. */
  result?: string;
}

export const emptyScope: Scope = { variables: new Map(), inLoop: false };

function including(scope: Scope, variables: Variable[]): Scope {
  if (variables.length === 0) return scope;
  return { ...scope, variables: new Map([...scope.variables, ...variables.map((each) => [each.name, each] as const)]) };
}

/** The variables that the blocks after it can use. */
export function declaredBy({ kind, data }: Node): Variable[] {
  return kind === "declare" ? [{ name: data.name!, type: data.type!, constant: data.constant }] : (data.declares ?? []);
}

/** The variables that the blocks inside it can use. */
export function boundBy(block: Node): Variable[] {
  const { kind, data } = block;
  if (isRoutine(block)) return parametersOf(block);
  return kind === "count" || kind === "each" ? [{ name: data.name!, type: data.type ?? "int" }] : [];
}

export const scopeAfter = (block: Node, scope: Scope) => including(scope, declaredBy(block));

export function scopeInside(block: Node, scope: Scope): Scope {
  const inner = including(scope, boundBy(block));
  if (isRoutine(block)) return { ...inner, result: block.data.type ?? "void" };
  return block.kind === "if" ? inner : { ...inner, inLoop: true };
}

export function visit(nodes: Node[], scope: Scope, see: (block: Node, scope: Scope) => void): void {
  for (const block of nodes) {
    see(block, scope);
    visit(Object.values(block.values), scope, see);
    for (const body of Object.values(block.bodies)) visit(body, scopeInside(block, scope), see);
    scope = scopeAfter(block, scope);
  }
}

/** The scope of each block of the program. A routine sees all globals, and a global only those above it. */
export function scopesOf(stacks: Stack[], symbols: ScriptSymbol[]): Map<string, Scope> {
  const scopes = new Map<string, Scope>();
  const tops = stacks.filter(isLive).flatMap((stack) => stack.nodes);
  let above = including(emptyScope, symbols.filter((each) => each.kind === "global" && each.library).map(variableOf));
  const all = including(above, tops.flatMap(declaredBy));
  for (const top of tops) {
    visit([top], isRoutine(top) ? all : above, (block, scope) => scopes.set(block.id, scope));
    above = scopeAfter(top, above);
  }
  return scopes;
}

/** Whether the block means something in this scope, leaving aside the blocks inside it. */
export function belongs({ kind, data }: Node, scope: Scope): boolean {
  if (kind === "break" || kind === "continue") return scope.inLoop;
  if (kind === "return") return scope.result === data.type;
  if (data.variable === undefined) return true;
  const variable = scope.variables.get(data.variable);
  const onlyReads = kind === "get" || kind === "item" || data.name === "length" || data.name === "contains";
  return variable?.type === data.type && (onlyReads || !variable?.constant);
}
