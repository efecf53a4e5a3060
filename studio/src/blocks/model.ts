// A workspace as plain data. Reading, writing and checking work on this, and know nothing of Blockly.
import type { Range, ScriptSymbol, Trigger } from "../core/syntax";

export type ValueKind =
  | "number"
  | "string"
  | "boolean"
  | "member"
  | "none"
  | "list"
  | "join"
  | "get"
  | "item"
  | "binary"
  | "unary"
  | "cast"
  | "choose"
  | "codeValue";
export type StatementKind =
  | "set"
  | "setItem"
  | "step"
  | "discard"
  | "if"
  | "while"
  | "forever"
  | "count"
  | "each"
  | "break"
  | "continue"
  | "return"
  | "sleep"
  | "park"
  | "setint";
/** The first three are a value or a statement, and the next three stand inside a routine or outside. */
export type Kind =
  | "call"
  | "spawn"
  | "listCall"
  | "declare"
  | "note"
  | "code"
  | "import"
  | "program"
  | "function"
  | ValueKind
  | StatementKind;

export interface Variable {
  name: string;
  type: string;
  constant?: boolean;
}

/** All that a block knows besides its children. Each kind uses a few of these. */
export interface Data {
  /** What it declares or calls. */
  name?: string;
  /** The variable that it uses. */
  variable?: string;
  /** Of its variable, or else of its result. */
  type?: string;
  /** What an operator or a cast takes. */
  operand?: string;
  value?: string | number;
  op?: string;
  params?: Variable[];
  /** Of items, pieces or branches. */
  count?: number;
  otherwise?: boolean;
  constant?: boolean;
  trigger?: Trigger;
  subject?: string;
  builtin?: boolean;
  /** A call whose result, if any, is not used. */
  statement?: boolean;
  /** It stands outside all routines. */
  top?: boolean;
  /** A whole number in a float's socket, which is written without a point. */
  bare?: boolean;
  /** Texts that were joined inside brackets, which compiles to other code than without them. */
  grouped?: boolean;
  /** An empty line comes before it. */
  gap?: boolean;
  /** A note at the end of the line before it. */
  trailing?: boolean;
  /** The variables that a code block brings into scope. */
  declares?: Variable[];
}

export interface Node {
  id: string;
  kind: Kind;
  data: Data;
  /** By socket. One that is missing has its default. */
  values: Record<string, Node>;
  bodies: Record<string, Node[]>;
}

export interface Stack {
  nodes: Node[];
  place?: { x: number; y: number };
}

/** Where each block stands in a text. */
export type Spans = Map<string, Range>;

let lastId = 0;

export function node(kind: Kind, data: Data = {}, values: Node["values"] = {}, bodies: Node["bodies"] = {}): Node {
  return { id: `n${++lastId}`, kind, data, values, bodies };
}

export function* descendants(nodes: Node[]): Generator<Node> {
  for (const each of nodes) {
    yield each;
    yield* descendants([...Object.values(each.values), ...Object.values(each.bodies).flat()]);
  }
}

export const allNodes = (stacks: Stack[]) => [...descendants(stacks.flatMap((stack) => stack.nodes))];
export const isRoutine = (each: Node) => each.kind === "program" || each.kind === "function";
export const isTop = (each: Node) => isRoutine(each) || each.kind === "import" || each.data.top === true;
/** Any other stack lies loose, and is no part of the program. */
export const isLive = (stack: Stack) => isTop(stack.nodes[0]);

export function parametersOf({ kind, data }: Node): Variable[] {
  return kind !== "program" || data.trigger === "never" || data.trigger === "event" ? (data.params ?? []) : [];
}

// ---- Types

export const basicTypes = ["int", "float", "bool", "string"];
export const isList = (type: string) => type.endsWith("[]");
export const itemOf = (list: string) => list.slice(0, -2);
export const isEnum = (type: string) => !isList(type) && ![...basicTypes, "entity", "task", "void", "*"].includes(type);

/** Whether a value may go into a socket without a cast. The type `*` fits all. */
export function fits(value: string, socket: string): boolean {
  if (value === socket || value === "*" || socket === "*") return true;
  if (socket === "int") return isEnum(value);
  if (socket === "float") return value === "int" || isEnum(value);
  return socket === "string" && (basicTypes.includes(value) || isEnum(value));
}

export function membersOf(type: string, symbols: ScriptSymbol[]): string[] {
  const enumeration = symbols.find((symbol) => symbol.kind === "enum" && symbol.name === type);
  return enumeration?.members.map((member) => member.name) ?? [];
}

/** What an empty socket holds. */
export function defaultFor(type: string, symbols: ScriptSymbol[]): Node {
  if (type === "int" || type === "float") return node("number", { type, value: 0, bare: true });
  if (type === "bool") return node("boolean", { value: "true" });
  if (type === "string" || type === "*") return node("string", { value: "" });
  if (isList(type)) return node("list", { type, count: 0 });
  const [first] = membersOf(type, symbols);
  return first === undefined ? node("none", { type }) : node("member", { type, value: first });
}

/** Whether it can be the socket's own value, which is typed or chosen in place and never dragged. */
export function isInPlace({ kind, data }: Node, socket: string): boolean {
  if (kind === "string") return socket === "string" || socket === "*";
  if (kind === "boolean") return socket === "bool";
  const isLiteral = kind === "number" || kind === "member" || kind === "none" || (kind === "list" && !data.count);
  return isLiteral && data.type === socket;
}
