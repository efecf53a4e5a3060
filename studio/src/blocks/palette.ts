// The blocks on offer. Those of an engine come from its declarations, and nothing here knows any engine.
import type { ScriptSymbol } from "../core/syntax";
import { allNodes, defaultFor, isList, isLive, itemOf, node } from "./model";
import type { Node, Stack, Variable } from "./model";
import { variableOf } from "./reader";
import { boundBy, declaredBy } from "./scope";
import { wordsOf } from "./shapes";
import type { Family } from "./shapes";

export interface Category {
  name: string;
  family: Family;
  /** A string is a heading. */
  items: (Node | string)[];
}

export interface Offer {
  stacks: Stack[];
  symbols: ScriptSymbol[];
  /** The files that could be imported. */
  libraries: string[];
}

export const fileNameOf = (path: string) => path.split(/[/\\]/).at(-1)!;

const int = (value: number) => node("number", { type: "int", value, bare: true });
const text = (value: string) => node("string", { value });
const getter = ({ name, type }: Variable) => node("get", { variable: name, type });
const binary = (op: string, type: string, operand = type) => node("binary", { op, type, operand });

function builtin(name: string, type: string, types: string[], ...values: Node[]): Node {
  const data = {
    name,
    type,
    builtin: true,
    statement: type === "void",
    params: types.map((each) => ({ name: "", type: each })),
  };
  return node("call", data, Object.fromEntries(values.map((value, index) => [`A${index}`, value])));
}

function declaredIn(symbols: ScriptSymbol[], library?: string): (Node | string)[] {
  const own = (...kinds: string[]) => symbols.filter((each) => each.library === library && kinds.includes(each.kind));
  const use = ({ kind, name, type, members }: ScriptSymbol, statement: boolean) =>
    node(kind === "program" ? "spawn" : "call", { name, type, params: members.map(variableOf), statement });
  const functions = own("function", "host");
  const groups = {
    Actions: functions.filter((each) => each.type === "void" || each.acts).map((each) => use(each, true)),
    Values: functions.filter((each) => each.type !== "void").map((each) => use(each, false)),
    Choices: own("enum").map((each) => defaultFor(each.name, symbols)),
    Programs: own("program").flatMap((each) => [use(each, true), use(each, false)]),
  };
  return Object.entries(groups).flatMap(([heading, blocks]) => (blocks.length > 0 ? [heading, ...blocks] : []));
}

export function paletteOf({ stacks, symbols, libraries }: Offer): Category[] {
  const live = allNodes(stacks.filter(isLive));
  const found = [
    ...live.flatMap((each) => [...boundBy(each), ...declaredBy(each)]),
    ...symbols.filter((each) => each.kind === "global").map(variableOf),
  ];
  const variables = [...new Map(found.map((each) => [`${each.type} ${each.name}`, each])).values()];
  const taken = new Set([
    ...allNodes(stacks).map((each) => each.data.name),
    ...[...variables, ...symbols].map((each) => each.name),
  ]);
  const fresh = (name: string) => {
    let number = 1;
    while (taken.has(number > 1 ? `${name}${number}` : name)) number++;
    return number > 1 ? `${name}${number}` : name;
  };
  const changeable = variables.filter((each) => !each.constant);
  const imported = [...new Set(symbols.flatMap((symbol) => symbol.library ?? []))];
  const enums = symbols.filter((symbol) => symbol.kind === "enum").map((symbol) => symbol.name);
  const results = new Set(
    live.flatMap(({ kind, data }) => (kind === "function" && data.type !== "void" ? data.type! : [])),
  );
  const isDuel = imported.some((path) => fileNameOf(path) === "engine.prg");

  const onList = (list: Variable) => {
    const data = { variable: list.name, type: list.type };
    const call = (name: string, statement = false) => node("listCall", { ...data, name, statement });
    const reading = [
      node("item", data),
      call("length"),
      call("contains"),
      node("each", { name: fresh("item"), type: itemOf(list.type) }, { LIST: getter(list) }),
    ];
    const changing = [
      call("push", true),
      node("setItem", { ...data, op: "=" }),
      call("insert", true),
      call("remove", true),
      call("pop"),
    ];
    return [list.name, ...reading, ...(list.constant ? [] : changing)];
  };

  const categories: Category[] = [
    {
      name: "Events",
      family: "event",
      items: [
        node("program", {
          name: fresh("spell"),
          trigger: "event",
          subject: fresh("spell"),
          params: isDuel ? [{ name: "caster", type: "int" }] : [],
        }),
        node("program", { name: fresh("setup"), trigger: "init", subject: "" }),
        builtin("emit", "void", ["string"], text("alarm")),
        builtin("wait", "void", ["string"], text("alarm")),
        node("park"),
        "Tasks",
        builtin("stop", "void", ["task"]),
        builtin("join", "void", ["task"]),
        builtin("running", "bool", ["task"]),
      ],
    },
    ...imported.map((path): Category => {
      const words = wordsOf(fileNameOf(path).replace(/\.prg$/, ""));
      const isEngine = symbols.some((symbol) => symbol.library === path && symbol.kind === "host");
      return {
        name: words[0].toUpperCase() + words.slice(1),
        family: isEngine ? "engine" : "function",
        items: declaredIn(symbols, path),
      };
    }),
    {
      name: "Control",
      family: "control",
      items: [
        node("sleep", {}, { VALUE: int(500) }),
        node("if", { count: 1 }),
        node("if", { count: 1, otherwise: true }),
        node("count", { name: fresh("i"), op: "<=" }, { FROM: int(1), TO: int(3) }),
        node("while"),
        node("forever"),
        node("break"),
        node("continue"),
        node("return", { type: "void" }),
        builtin("time", "float", []),
      ],
    },
    {
      name: "Logic",
      family: "logic",
      items: [
        binary("<", "bool", "float"),
        binary("&&", "bool"),
        node("unary", { op: "!", type: "bool" }),
        node("boolean", { value: "true" }),
        ...["string", ...enums].map((type) => binary("==", "bool", type)),
        ...(variables.some((each) => each.type === "entity") ? [binary("==", "bool", "entity")] : []),
        ...["int", "string"].map((type) => node("choose", { type })),
      ],
    },
    {
      name: "Math",
      family: "math",
      items: [
        "Whole numbers",
        int(1),
        ...["+", "-", "*"].map((op) => binary(op, "int")),
        { ...binary("/", "int"), values: { B: int(2) } },
        builtin("random", "int", ["int", "int"], int(1), int(6)),
        builtin("min", "int", ["int", "int"]),
        builtin("max", "int", ["int", "int"]),
        builtin("clamp", "int", ["int", "int", "int"], int(0), int(0), int(100)),
        builtin("abs", "int", ["int"]),
        "With fractions",
        node("number", { type: "float", value: 0.5 }),
        binary("*", "float"),
        ...["round", "floor", "ceil"].map((name) => builtin(name, "int", ["float"])),
        builtin("random", "float", []),
        ...["sqrt", "sin", "cos"].map((name) => builtin(name, "float", ["float"])),
        builtin("atan2", "float", ["float", "float"]),
      ],
    },
    {
      name: "Text",
      family: "text",
      items: [
        builtin("print", "void", ["*"], text("Abracadabra!")),
        node("join", { count: 2 }),
        text("hello"),
        builtin("length", "int", ["string"]),
        builtin("contains", "bool", ["string", "string"]),
        builtin("find", "int", ["string", "string"]),
        builtin("substring", "string", ["string", "int", "int"]),
        node("cast", { type: "int", operand: "string" }),
      ],
    },
    {
      name: "Variables",
      family: "variable",
      items: [
        node("declare", { name: fresh("amount"), type: "int" }),
        node("declare", { name: fresh("total"), type: "int", top: true }),
        node("declare", { name: fresh("LIMIT"), type: "int", top: true, constant: true }),
        ...(variables.length > 0 ? ["Yours"] : []),
        ...variables.map(getter),
        ...changeable.map(({ name, type }) => node("set", { variable: name, type, op: "=" })),
        ...changeable
          .filter((each) => each.type === "int")
          .slice(-1)
          .map(({ name, type }) => node("step", { variable: name, type, op: "++" })),
      ],
    },
    {
      name: "Lists",
      family: "list",
      items: [
        node("declare", { name: fresh("numbers"), type: "int[]" }),
        node("list", { type: "int[]", count: 2 }),
        node("list", { type: "string[]", count: 2 }),
        ...variables.filter((each) => isList(each.type)).flatMap(onList),
      ],
    },
    {
      name: "Functions",
      family: "function",
      items: [
        node("function", { name: fresh("action"), type: "void", params: [] }),
        ...[...results].map((type) => node("return", { type })),
        node("discard"),
        ...declaredIn(symbols),
      ],
    },
    {
      name: "More",
      family: "file",
      items: [
        "Notes",
        node("note", { value: "A note among steps" }),
        node("note", { value: "A note above a program", op: "///", top: true }),
        "Files",
        ...libraries.map((name) => node("import", { value: name })),
        "Classic engines",
        node("setint", { op: "TYPE_LIGHT" }),
      ],
    },
  ];
  return categories.filter((category) => category.items.length > 0);
}
