// Turns blocks into source.
import type { ScriptSymbol } from "../core/syntax";
import { allNodes, defaultFor, isEnum, isInPlace, isLive, isRoutine, itemOf, parametersOf } from "./model";
import type { Node, Spans, Stack, Variable } from "./model";
import { shapeOf, socketsOf, upTo } from "./shapes";

/** Starts a comment that holds blocks which are no part of the program. */
export const asideMark = "//~";
/** They give a float, but their blocks can give an int. */
export const roundings = ["floor", "ceil", "round"];

export interface Mending {
  /** These blocks become comments. Such a value leaves its socket's default. */
  refused: ReadonlyMap<string, string>;
  /** These functions end by giving their type's default. */
  unfinished: ReadonlySet<string>;
}

/** Text in pieces, which remembers the block that each came from. */
type Text = string | Text[] | { id: string; text: Text };

const levels: Record<string, number> = {
  "||": 1,
  "&&": 1,
  "|": 2,
  "^": 3,
  "&": 4,
  "==": 5,
  "!=": 5,
  "<": 5,
  "<=": 5,
  ">": 5,
  ">=": 5,
  "<<": 6,
  ">>": 6,
  "+": 7,
  "-": 7,
  "*": 8,
  "/": 8,
  "%": 9,
};
const prefixLevel = 10;
const atomLevel = 11;
const triggerWords = {
  click: "trigger_on_click",
  collide: "trigger_on_collide",
  pickup: "trigger_on_pickup",
  event: "trigger_on",
};

const separated = (items: Text[]): Text => items.map((item, index) => (index > 0 ? [", ", item] : item));
const declared = ({ constant, type, name }: Partial<Variable>) => `${constant ? "const " : ""}${type} ${name}`;
const noneOf = (type = "") => `no${type[0].toUpperCase()}${type.slice(1)}`;

function escaped(text: string): string {
  return text.replace(/[\\"{}]|\p{Cc}/gu, (each) =>
    each === "\n" ? "\\n" : /\p{Cc}/u.test(each) ? `\\u{${each.charCodeAt(0).toString(16)}}` : `\\${each}`,
  );
}

function flatten(whole: Text, spans: Spans = new Map()): string {
  let result = "";
  const add = (text: Text) => {
    if (typeof text === "string") result += text;
    else if (Array.isArray(text)) text.forEach(add);
    else {
      const begin = result.length;
      add(text.text);
      spans.set(text.id, [begin, result.length]);
    }
  };
  add(whole);
  return result;
}

function levelOf({ kind, data }: Node): number {
  if (kind === "binary") return levels[data.op!];
  if (kind === "choose" || (kind === "codeValue" && data.bare)) return 0;
  const isRounded = kind === "call" && data.builtin && data.type === "int" && roundings.includes(data.name!);
  const isNegative = kind === "number" && Number(data.value) < 0;
  return kind === "unary" || kind === "cast" || kind === "spawn" || isRounded || isNegative ? prefixLevel : atomLevel;
}

/** Also where C would group otherwise, or a reader would have to think. */
function needsBrackets(operand: Node, op: string, isLeft: boolean): boolean {
  const [inner, outer] = [levelOf(operand), levels[op]];
  if (operand.kind !== "binary" || inner < outer) return inner < outer;
  if (operand.data.grouped) return true;
  if (inner === outer) return !isLeft || outer === 5 || (operand.data.op !== op && outer < 7);
  return (outer === 8 && inner === 9) || (outer >= 2 && outer <= 6 && outer !== 5);
}

/** The type that the compiler will see. */
function writtenType(value: Node): string | undefined {
  const isWhole =
    value.kind === "number" && value.data.bare && Number(value.data.value) === (Number(value.data.value) | 0);
  return isWhole ? "int" : shapeOf(value).output;
}

class Writer {
  /** Values that were refused in the statement that is being written. */
  private asides: string[] = [];
  private readonly nones = new Set<string>();

  constructor(
    private readonly symbols: ScriptSymbol[],
    private readonly mending: Mending,
  ) {}

  file(stacks: Stack[]): Text {
    const parts = stacks.map((stack) => (isLive(stack) ? this.sequence(stack.nodes, "") : this.aside(stack.nodes, "")));
    // The language has no literal for these, but a variable that is never set serves.
    const taken = new Set(
      allNodes(stacks.filter(isLive))
        .filter((each) => each.kind === "declare" && each.data.top && !this.mending.refused.has(each.id))
        .map((each) => each.data.name),
    );
    const nones = [...this.nones].filter((type) => !taken.has(noneOf(type)));
    const afterImports = stacks[0]?.nodes.every((each) => each.kind === "import") ? 1 : 0;
    if (nones.length > 0) parts.splice(afterImports, 0, nones.map((type) => `${type} ${noneOf(type)};`).join("\n"));
    return parts.map((part, index) => [index > 0 ? "\n" : "", part, "\n"]);
  }

  private aside(nodes: Node[], indent: string): string {
    const plain = new Writer(this.symbols, { refused: new Map(), unfinished: new Set() });
    const text = flatten(shapeOf(nodes[0]).output ? plain.value(nodes[0]) : plain.sequence(nodes, ""));
    return text
      .split("\n")
      .map((line) => `${indent}${asideMark} ${line}`.trimEnd())
      .join("\n");
  }

  /** Whole lines, but for the last one's line break. */
  private sequence(nodes: Node[], indent: string): Text {
    return nodes.map((each, index) => {
      const previous = nodes[index - 1];
      const start = !previous ? "" : each.data.gap || (isRoutine(each) && previous.kind !== "note") ? "\n\n" : "\n";
      if (this.mending.refused.has(each.id)) return [start, this.aside([each], indent)];
      const outer = this.asides;
      this.asides = [];
      const text = { id: each.id, text: this.statement(each, indent) };
      const asides = this.asides.flatMap((aside) => aside.split("\n").map((line) => `${indent}${line}\n`));
      this.asides = outer;
      const trails =
        each.data.trailing && previous && previous.kind !== "note" && !this.mending.refused.has(previous.id);
      return trails ? [" ", text] : [start, asides, indent, text];
    });
  }

  private braces(nodes: Node[] = [], indent: string): Text {
    return nodes.length === 0 ? `{\n${indent}}` : ["{\n", this.sequence(nodes, `${indent}  `), `\n${indent}}`];
  }

  private statement(block: Node, indent: string): Text {
    const { kind, data, bodies } = block;
    const at = (name: string) => this.value(this.operand(block, name));
    const body = (name = "DO") => this.braces(bodies[name], indent);
    const parameters = () => `(${parametersOf(block).map(declared).join(", ")})`;
    switch (kind) {
      case "note":
        return `${data.op ?? "//"} ${data.value}`.trimEnd();
      case "code":
        return String(data.value);
      case "import":
        return `import "${data.value}";`;
      case "program": {
        const { trigger = "never" } = data;
        const tail =
          trigger === "never"
            ? ""
            : trigger === "init"
              ? " trigger_on_init"
              : ` ${triggerWords[trigger]}("${data.subject ?? ""}")`;
        return [`program ${data.name}${parametersOf(block).length > 0 ? parameters() : ""}${tail} `, body()];
      }
      case "function": {
        const last: Node = { id: "", kind: "return", data: { type: data.type }, values: {}, bodies: {} };
        const steps = [...(bodies.DO ?? []), ...(this.mending.unfinished.has(block.id) ? [last] : [])];
        return [`${data.type} ${data.name}${parameters()} `, this.braces(steps, indent)];
      }
      case "declare": {
        const value = this.operand(block, "VALUE");
        const isZero = isInPlace(value, data.type!) && (!data.bare ? value.kind === "none" : this.isZero(value));
        return [declared(data), isZero && !data.constant ? "" : [" = ", this.value(value)], ";"];
      }
      case "set":
        return [`${data.variable} ${data.op} `, at("VALUE"), ";"];
      case "setItem":
        return [`${data.variable}[`, at("INDEX"), `] ${data.op} `, at("VALUE"), ";"];
      case "step":
        return `${data.variable}${data.op};`;
      case "discard":
        return [at("VALUE"), ";"];
      case "if": {
        const branches = upTo(data.count).map((i) => [
          i > 0 ? " else " : "",
          "if (",
          at(`IF${i}`),
          ") ",
          body(`DO${i}`),
        ]);
        return [branches, data.otherwise ? [" else ", body("ELSE")] : ""];
      }
      case "while":
        return ["while (", at("IF"), ") ", body()];
      case "forever":
        return ["for (;;) ", body()];
      case "count": {
        const limit = this.operand(block, "TO");
        const to = this.bracketed(limit, needsBrackets(limit, "<", false));
        return [`for (int ${data.name} = `, at("FROM"), `; ${data.name} ${data.op} `, to, `; ${data.name}++) `, body()];
      }
      case "each":
        return [`for (${declared(data)} : `, at("LIST"), ") ", body()];
      case "break":
      case "continue":
        return `${kind};`;
      case "return":
        return data.type === "void" ? "return;" : ["return ", at("VALUE"), ";"];
      case "sleep":
        return ["sleep(", at("VALUE"), ");"];
      case "park":
        return "sleep();";
      case "setint":
        return ["setint(", separated([data.op!, at("A0"), at("A1"), at("A2")]), ");"];
      default:
        return [this.expression(block), ";"];
    }
  }

  private isZero({ kind, data }: Node): boolean {
    if (kind === "member") return data.value === defaultFor(data.type!, this.symbols).data.value;
    return kind === "boolean" ? data.value === "false" : !data.value;
  }

  // ---- Values

  private operand(block: Node, name: string): Node {
    const value: Node | undefined = block.values[name];
    if (value && !this.mending.refused.has(value.id)) return value;
    if (value) this.asides.push(this.aside([value], ""));
    return defaultFor(socketsOf(block).find((socket) => socket.name === name)!.type, this.symbols);
  }

  private value(block: Node): Text {
    return { id: block.id, text: this.expression(block) };
  }

  private bracketed(block: Node, needed: boolean): Text {
    return needed ? ["(", this.value(block), ")"] : this.value(block);
  }

  /** The operands of something whose type follows from theirs. If none has the block's type, the first is cast to it. */
  private typed(type: string | undefined, operands: Node[], write: (operand: Node, index: number) => Text): Text[] {
    const isKept = (type !== "float" && type !== "string") || operands.some((each) => writtenType(each) === type);
    return operands.map((each, index) => {
      if (isKept || index > 0) return write(each, index);
      if (each.kind === "number" && type === "float")
        return this.value({ ...each, data: { ...each.data, type, bare: false } });
      return [`(${type})`, this.bracketed(each, levelOf(each) < atomLevel)];
    });
  }

  /** For values that must agree with each other. Numbers find a common type by themselves, and texts do not. */
  private alike(type: string, operands: Node[], write: (operand: Node) => Text): Text[] {
    return type === "string"
      ? operands.flatMap((each) => this.typed(type, [each], write))
      : this.typed(type, operands, write);
  }

  private expression(block: Node): Text {
    const { kind, data } = block;
    const operands = socketsOf(block).map(({ name }) => this.operand(block, name));
    const plain = () => operands.map((each) => this.value(each));
    const tight = () => this.bracketed(operands[0], levelOf(operands[0]) < atomLevel);
    switch (kind) {
      case "number":
        return writtenType(block) === "int" || /[.e]/.test(String(data.value)) ? String(data.value) : `${data.value}.0`;
      case "string": {
        const text = String(data.value);
        return escaped(text) === text ? `"${text}"` : `$"${escaped(text)}"`;
      }
      case "boolean":
      case "codeValue":
        return String(data.value);
      case "member":
        return `${data.type}.${data.value}`;
      case "none":
        if (isEnum(data.type!)) return `((${data.type})0)`;
        this.nones.add(data.type!);
        return noneOf(data.type);
      case "list":
        return ["[", separated(this.alike(itemOf(data.type!), operands, (each) => this.value(each))), "]"];
      case "join":
        return [
          '$"',
          operands.map((each) =>
            each.kind === "string" ? escaped(String(each.data.value)) : ["{", this.value(each), "}"],
          ),
          '"',
        ];
      case "get":
        return data.variable!;
      case "item":
        return [`${data.variable}[`, plain(), "]"];
      case "binary": {
        const write = (each: Node, index: number) => this.bracketed(each, needsBrackets(each, data.op!, index === 0));
        const [left, right] = this.typed(data.operand === "string" ? "string" : data.type, operands, write);
        return [left, ` ${data.op} `, right];
      }
      case "unary":
        return [data.op!, this.typed(data.type, operands, tight)];
      case "cast":
        return [`(${data.type})`, tight()];
      case "choose": {
        const write = (each: Node) => this.bracketed(each, levelOf(each) === 0);
        const [yes, no] = this.alike(data.type!, operands.slice(1), write);
        return [write(operands[0]), " ? ", yes, " : ", no];
      }
      case "listCall":
        return [`${data.name}(`, separated([data.variable!, ...plain()]), ")"];
      default: {
        const follows = data.builtin && ["abs", "min", "max", "clamp", "random"].includes(data.name!);
        const isText =
          data.builtin &&
          data.params?.[0]?.type === "string" &&
          ["length", "contains", "wait", "emit"].includes(data.name!);
        const write = (each: Node) => this.value(each);
        const values = follows
          ? this.typed(data.type, operands, write)
          : isText
            ? [...this.typed("string", operands.slice(0, 1), write), ...operands.slice(1).map(write)]
            : plain();
        const prefix = kind === "spawn" ? "spawn " : levelOf(block) === prefixLevel ? "(int)" : "";
        return [`${prefix}${data.name}(`, separated(values), ")"];
      }
    }
  }
}

export function write(
  stacks: Stack[],
  symbols: ScriptSymbol[],
  mending: Mending = { refused: new Map(), unfinished: new Set() },
) {
  const spans: Spans = new Map();
  return { text: flatten(new Writer(symbols, mending).file(stacks), spans), spans };
}
