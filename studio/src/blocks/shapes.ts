// What each kind of block looks like: its words, fields and typed sockets.
import { isList, itemOf, parametersOf } from "./model";
import type { Data, Kind, Node, Variable } from "./model";

export type Options = [label: string, value: string][];

/** `key` is a path into the block's data, such as `params.0.name`. */
export type Field =
  | { part: "field"; key: string; input: "name" | "text" | "quoted" | "int" | "float" }
  | { part: "field"; key: string; input: "type" | "result" | "variable" | "changeable" | "member" }
  | { part: "field"; key: string; input: "choice"; options: Options };

export type Part =
  | string
  | Field
  | { part: "hint" | "code"; text: string }
  | { part: "socket"; name: string; type: string }
  | { part: "body"; name: string }
  | { part: "button"; sign: "+" | "-"; title: string; change: Data }
  | { part: "newRow" };

export type Family =
  | "event"
  | "engine"
  | "control"
  | "logic"
  | "math"
  | "text"
  | "list"
  | "variable"
  | "function"
  | "file"
  | "note";

export interface Shape {
  family: Family;
  parts: Part[];
  /** The type of a value. Any other block goes into a stack. */
  output?: string;
  /** Nothing can follow it. */
  ends?: boolean;
  help?: string;
}

const socket = (name: string, type: string): Part => ({ part: "socket", name, type });
const body = (name: string): Part => ({ part: "body", name });
const hint = (text: string): Part => ({ part: "hint", text });
const field = (key: string, input: Exclude<Field["input"], "choice">): Part => ({ part: "field", key, input });
const choice = (key: string, options: Options): Part => ({ part: "field", key, input: "choice", options });
const more = (title: string, change: Data): Part => ({ part: "button", sign: "+", title, change });
const fewer = (title: string, change: Data): Part => ({ part: "button", sign: "-", title, change });
const newRow: Part = { part: "newRow" };
export const upTo = (count = 0) => Array.from({ length: count }, (_, index) => index);

/** `getHealth` reads as `get health`. */
export const wordsOf = (name: string) =>
  name
    .replace(/([a-z0-9])([A-Z])/g, "$1 $2")
    .replace(/_+/g, " ")
    .toLowerCase()
    .trim() || name;

const arithmetic: Options = [
  ["+", "+"],
  ["−", "-"],
  ["×", "*"],
  ["÷", "/"],
  ["remainder", "%"],
];
const bits: Options = [
  ["bit and", "&"],
  ["bit or", "|"],
  ["bit xor", "^"],
  ["shift left", "<<"],
  ["shift right", ">>"],
];
const equality: Options = [
  ["=", "=="],
  ["≠", "!="],
];
const order: Options = [
  ["<", "<"],
  ["≤", "<="],
  [">", ">"],
  ["≥", ">="],
];
const logic: Options = [
  ["and", "&&"],
  ["or", "||"],
];
const changes: Options = [
  ["to itself +", "+="],
  ["to itself −", "-="],
  ["to itself ×", "*="],
  ["to itself ÷", "/="],
];
const triggers: Options = [
  ["this event fires:", "event"],
  ["the script loads", "init"],
  ["this is clicked:", "click"],
  ["this is hit:", "collide"],
  ["this is picked up:", "pickup"],
  ["another script starts it", "never"],
];
const targets: Options = [
  ["model", "TYPE_MDL"],
  ["particle", "TYPE_PARTICLE"],
  ["player", "TYPE_PLY"],
  ["light", "TYPE_LIGHT"],
  ["camera", "TYPE_CAMERA"],
];

export function operatorsOf({ op, type, operand }: Data): Options {
  if (op === "&&" || op === "||") return logic;
  if (type === "bool") return operand === "float" || operand === "string" ? [...equality, ...order] : equality;
  return type === "int" ? [...arithmetic, ...bits] : type === "float" ? arithmetic : [["followed by", "+"]];
}

export function assignmentsOf(type: string): Options {
  const further = type === "int" || type === "float" ? changes : type === "string" ? changes.slice(0, 1) : [];
  return [["to", "="], ...further];
}

/** Each `%` is an argument. */
const builtinWords: Record<string, [Family, string]> = {
  print: ["text", "print %"],
  abs: ["math", "% without its sign"],
  min: ["math", "smaller of % and %"],
  max: ["math", "larger of % and %"],
  clamp: ["math", "% kept between % and %"],
  floor: ["math", "round % down"],
  ceil: ["math", "round % up"],
  round: ["math", "round %"],
  sqrt: ["math", "square root of %"],
  sin: ["math", "sine of %"],
  cos: ["math", "cosine of %"],
  atan2: ["math", "angle of y % x %"],
  random: ["math", "random from % to %"],
  time: ["control", "game time in seconds"],
  length: ["text", "length of %"],
  substring: ["text", "part of % from % length %"],
  find: ["text", "in % find %"],
  contains: ["text", "% contains %"],
  wait: ["event", "wait for event %"],
  emit: ["event", "fire event %"],
  stop: ["event", "stop task %"],
  join: ["event", "wait for task %"],
  running: ["event", "task % is running"],
};

function fillIn(words: string, sockets: Part[]): Part[] {
  return words.split("%").flatMap((piece, index) => [sockets[index - 1] ?? "", piece.trim()].filter((part) => part));
}

function argumentsOf({ name = "", params = [] }: Data): Part[] {
  return params.flatMap((param, index) => {
    const isImplied = params.length === 1 && wordsOf(name).endsWith(wordsOf(param.name));
    return [...(isImplied ? [] : [hint(wordsOf(param.name))]), socket(`A${index}`, param.type)];
  });
}

function callShape(data: Data): Shape {
  const { name = "", params = [] } = data;
  const output = data.statement ? undefined : data.type;
  if (!data.builtin) return { family: "function", output, parts: [wordsOf(name), ...argumentsOf(data)] };
  const [family, words] = builtinWords[name] ?? ["math", name];
  const sockets = params.map((param, index) => socket(`A${index}`, param.type));
  if (name === "emit") {
    const parts = [...fillIn(words, sockets.slice(0, 1)), ...(sockets.length > 1 ? ["with"] : []), ...sockets.slice(1)];
    parts.push(more("Add a value", { params: [...params, { name: "", type: "int" }] }));
    if (params.length > 1) parts.push(fewer("Remove the last value", { params: params.slice(0, -1) }));
    return { family, output, parts };
  }
  const parts = words.split("%").length === params.length + 1 ? fillIn(words, sockets) : [name, ...sockets];
  return { family, output, parts };
}

export const listCalls = ["push", "insert", "pop", "remove", "length", "contains"];

function listCallShape({ name, type = "", statement }: Data): Shape {
  const item = itemOf(type);
  const list = field("variable", name === "length" || name === "contains" ? "variable" : "changeable");
  const shape = (result: string | undefined, ...parts: Part[]): Shape => ({
    family: "list",
    output: statement ? undefined : result,
    parts,
  });
  switch (name) {
    case "push":
      return shape(undefined, "add", socket("A0", item), "to", list);
    case "insert":
      return shape(undefined, "in", list, "before item", socket("A0", "int"), "insert", socket("A1", item));
    case "pop":
      return shape(item, "take the last item out of", list);
    case "remove":
      return shape(item, "take item", socket("A0", "int"), "out of", list);
    case "length":
      return shape("int", "length of", list);
    default:
      return shape("bool", list, "contains", socket("A0", item));
  }
}

function parameterParts(params: Variable[]): Part[] {
  let number = params.length + 1;
  while (params.some((param) => param.name === `value${number}`)) number++;
  return [
    ...(params.length > 0 ? ["with"] : []),
    ...params.flatMap((_, index) => [field(`params.${index}.type`, "type"), field(`params.${index}.name`, "name")]),
    more("Add a parameter", { params: [...params, { name: `value${number}`, type: "int" }] }),
    ...(params.length > 0 ? [fewer("Remove the last parameter", { params: params.slice(0, -1) })] : []),
  ];
}

function itemParts(type: string, count = 0): Part[] {
  const parts = [...upTo(count).map((index) => socket(`A${index}`, type)), more("Add one", { count: count + 1 })];
  return count > 1 ? [...parts, fewer("Remove the last", { count: count - 1 })] : parts;
}

function ifShape({ count = 1, otherwise }: Data): Shape {
  const parts = upTo(count).flatMap((index) => [
    index > 0 ? "else if" : "if",
    socket(`IF${index}`, "bool"),
    body(`DO${index}`),
  ]);
  if (otherwise) parts.push("else", body("ELSE"));
  parts.push(otherwise ? more("Add 'else if'", { count: count + 1 }) : more("Add 'else'", { otherwise: true }));
  if (otherwise) parts.push(fewer("Remove 'else'", { otherwise: false }));
  else if (count > 1) parts.push(fewer("Remove the last 'else if'", { count: count - 1 }));
  return { family: "control", parts, help: "Runs the first part whose condition is true." };
}

function codeParts(text: string): Part[] {
  const shownLines = 12;
  const [first, ...rest] = text.split("\n");
  const indent = Math.min(...rest.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  const lines = [first, ...rest.slice(0, shownLines - 1).map((line) => line.slice(indent))];
  if (rest.length >= shownLines) lines.push("…");
  return lines.flatMap((line, index): Part[] => [...(index > 0 ? [newRow] : []), { part: "code", text: line }]);
}

const codeHelp = "No block can say this, so it is kept as it was written. Change it in the text.";
const value = (family: Family, output: string | undefined, ...parts: Part[]): Shape => ({ family, output, parts });
const action = (family: Family, help: string, ...parts: Part[]): Shape => ({ family, help, parts });

const shapes: Record<Kind, (data: Data & { type: string }, block: Node) => Shape> = {
  number: ({ type }) => value("math", type, field("value", type === "int" ? "int" : "float")),
  string: () => value("text", "string", field("value", "text")),
  boolean: () =>
    value(
      "logic",
      "bool",
      choice("value", [
        ["true", "true"],
        ["false", "false"],
      ]),
    ),
  member: ({ type }) => value("engine", type, field("value", "member")),
  none: ({ type }) => value("variable", type, `no ${type}`),
  list: ({ type, count }) => value("list", type, count ? "list of" : "empty list", ...itemParts(itemOf(type), count)),
  join: ({ count }) => value("text", "string", "join", ...itemParts("*", count)),
  get: ({ type }) => value("variable", type, field("variable", "variable")),
  item: ({ type }) => value("list", itemOf(type), "item", socket("INDEX", "int"), "of", field("variable", "variable")),
  binary: (data) => {
    const family =
      data.type === "bool" ? "logic" : data.type === "string" ? "text" : isList(data.type) ? "list" : "math";
    const operand = data.operand ?? data.type;
    return value(family, data.type, socket("A", operand), choice("op", operatorsOf(data)), socket("B", operand));
  },
  unary: ({ type, op }) =>
    value(
      op === "!" ? "logic" : "math",
      type,
      op === "!" ? "not" : op === "-" ? "minus" : "bit not",
      socket("A", type),
    ),
  cast: ({ type, operand = "*" }) =>
    value(type === "string" ? "text" : "math", type, socket("A", operand), `as ${type}`),
  choose: ({ type }) =>
    value("logic", type, "if", socket("IF", "bool"), "then", socket("A", type), "else", socket("B", type)),
  codeValue: (data) => ({ ...value("file", data.type, ...codeParts(String(data.value))), help: codeHelp }),

  call: callShape,
  listCall: listCallShape,
  spawn: (data) => ({
    ...value("event", data.statement ? undefined : "task", `start ${wordsOf(data.name ?? "")}`, ...argumentsOf(data)),
    help: "Starts the program, which then runs beside this one.",
  }),

  declare: ({ type, constant, top }) => {
    const help = top ? "All programs of the script share it." : "The blocks below this one can use it.";
    const words = constant ? "constant" : top ? "shared" : "new";
    return action("variable", help, words, field("type", "type"), field("name", "name"), "=", socket("VALUE", type));
  },
  set: ({ type }) =>
    action(
      "variable",
      "Changes a variable.",
      "set",
      field("variable", "changeable"),
      choice("op", assignmentsOf(type)),
      socket("VALUE", type),
    ),
  setItem: ({ type }) =>
    action(
      "list",
      "Changes one item. The first is item 0.",
      "set item",
      socket("INDEX", "int"),
      "of",
      field("variable", "changeable"),
      choice("op", assignmentsOf(itemOf(type))),
      socket("VALUE", itemOf(type)),
    ),
  step: () =>
    action(
      "variable",
      "Adds or subtracts 1.",
      "count",
      field("variable", "changeable"),
      choice("op", [
        ["up", "++"],
        ["down", "--"],
      ]),
    ),
  discard: () =>
    action("function", "Runs a function for what it does, and ignores its result.", "do", socket("VALUE", "*")),
  if: ifShape,
  while: () =>
    action("control", "Repeats as long as the condition is true.", "while", socket("IF", "bool"), body("DO")),
  forever: () => action("control", "Repeats until the program is stopped.", "forever", body("DO")),
  count: () =>
    action(
      "control",
      "Repeats once for each number.",
      "count",
      field("name", "name"),
      "from",
      socket("FROM", "int"),
      choice("op", [
        ["to below", "<"],
        ["up to", "<="],
      ]),
      socket("TO", "int"),
      body("DO"),
    ),
  each: ({ type }) =>
    action(
      "list",
      "Repeats once for each item.",
      "for each",
      field("name", "name"),
      "in",
      socket("LIST", `${type}[]`),
      body("DO"),
    ),
  break: () => ({ ...action("control", "Goes on after the loop.", "leave the loop"), ends: true }),
  continue: () => ({
    ...action("control", "Goes on with the loop's next round.", "skip to the next round"),
    ends: true,
  }),
  return: ({ type }) => ({
    ...(type === "void"
      ? action("control", "Ends this program or function.", "stop here")
      : action("function", "Ends the function with this result.", "give back", socket("VALUE", type))),
    ends: true,
  }),
  sleep: () =>
    action("control", "Waits, while the game goes on. 1000 ms are a second.", "sleep", socket("VALUE", "int"), "ms"),
  park: () => action("event", "Waits until this program's trigger fires again.", "sleep until triggered again"),
  setint: () =>
    action(
      "engine",
      "Sends a name and two numbers to the engine.",
      "set",
      choice("op", targets),
      socket("A0", "string"),
      hint("number"),
      socket("A1", "int"),
      "to",
      socket("A2", "int"),
    ),

  note: () => action("note", "A comment, for people to read.", hint("note"), field("value", "text")),
  code: (data) => action("file", codeHelp, ...codeParts(String(data.value))),
  import: (data) => action("file", "Lets this script use all that the file declares.", `use ${data.value}`),
  program: (data, block) => {
    const trigger = data.trigger ?? "never";
    const subject = trigger === "never" || trigger === "init" ? [] : [field("subject", "quoted")];
    const params = trigger === "never" || trigger === "event" ? parameterParts(parametersOf(block)) : [];
    const parts = [
      "when",
      choice("trigger", triggers),
      ...subject,
      newRow,
      "run",
      field("name", "name"),
      ...params,
      body("DO"),
    ];
    return { family: "event", parts, ends: true, help: "A program. Each time it is triggered, a copy of it starts." };
  },
  function: (_, block) => ({
    family: "function",
    parts: [
      "function",
      field("name", "name"),
      "gives",
      field("type", "result"),
      newRow,
      ...parameterParts(parametersOf(block)),
      body("DO"),
    ],
    ends: true,
    help: "Steps with a name. Its block appears under Functions.",
  }),
};

export const kinds = Object.keys(shapes) as Kind[];

export function shapeOf(block: Node): Shape {
  return shapes[block.kind]({ ...block.data, type: block.data.type ?? "void" }, block);
}

function partsOf<P extends "socket" | "body" | "field">(block: Node, part: P) {
  return shapeOf(block).parts.filter(
    (each): each is Extract<Part, { part: P }> => typeof each !== "string" && each.part === part,
  );
}
export const socketsOf = (block: Node) => partsOf(block, "socket");
export const bodiesOf = (block: Node) => partsOf(block, "body");
export const fieldsOf = (block: Node) => partsOf(block, "field");
