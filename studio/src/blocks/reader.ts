// Turns the compiler's syntax tree into blocks. What no block can say becomes a code block that holds its text.
import type { Compiled, Declaration, Expression, Head, Range, ScriptSymbol, Statement } from "../core/syntax";
import { fits, isList, isRoutine, node } from "./model";
import type { Data, Kind, Node, Spans, Stack, Variable } from "./model";
import { assignmentsOf, listCalls, operatorsOf, shapeOf, socketsOf } from "./shapes";
import { asideMark, roundings } from "./writer";

export const variableOf = ({ name, type, constant }: Head): Variable => ({ name, type, ...(constant && { constant }) });

const comparisons = ["==", "!=", "<", "<=", ">", ">="];
/** A longer list, text or chain of operators is easier to read as code. */
const mostOperands = 24;
const numbered = (operands: Expression[]) => Object.fromEntries(operands.map((each, index) => [`A${index}`, each]));

type Operands = Record<string, Expression | Node | undefined>;

class Reader {
  readonly spans: Spans = new Map();
  /** Those that have no block yet, in order. */
  private comments: Range[];
  private readonly symbols: ScriptSymbol[];

  constructor(
    private readonly text: string,
    private readonly compiled: Compiled,
    private readonly asCode: (index: number) => boolean,
  ) {
    this.comments = [...compiled.tree.comments];
    this.symbols = compiled.symbols;
  }

  readFile(): Node[] {
    const { declarations } = this.compiled.tree;
    const groups: (Declaration & { index: number; group: Declaration[] })[] = [];
    declarations.forEach((each, index) => {
      // The names of `int a, b;` share one range.
      const last = groups.at(-1);
      if (last?.range[0] === each.range[0]) last.group.push(each);
      else groups.push({ ...each, index, group: [each], range: this.withSemicolon(each) });
    });
    return this.sequence(groups, this.text.length, true, ({ index, group, range }) => {
      const block = group.length > 1 || this.asCode(index) ? undefined : this.declaration(group[0]);
      const declares = group.filter((each) => each.kind === "global").map(variableOf);
      return block ?? this.code("code", range, { declares });
    });
  }

  private withSemicolon({ global, range: [begin, end] }: Declaration): Range {
    if (!global) return [begin, end];
    let at = this.text.indexOf(";", end);
    for (const comment of this.comments)
      if (comment[0] <= at && at < comment[1]) at = this.text.indexOf(";", comment[1]);
    return [begin, at + 1];
  }

  // ---- Stacks and comments

  private sequence<T extends { range: Range }>(items: T[], end: number, top: boolean, read: (item: T) => Node): Node[] {
    const nodes: Node[] = [];
    const add = (block: Node, range: Range, isMoved = false) => {
      const before = /\s*$/.exec(this.text.slice(Math.max(0, range[0] - 200), range[0]))![0];
      const breaks = isMoved ? 1 : before.split("\n").length - 1;
      if (breaks > 1 && nodes.length > 0) block.data.gap = true;
      const last = nodes.at(-1);
      if (breaks === 0 && block.kind === "note" && last && last.kind !== "note" && !isRoutine(last))
        block.data.trailing = true;
      if (top) block.data.top = true;
      nodes.push(block);
      this.spans.set(block.id, range);
    };
    for (const item of items) {
      for (const comment of this.takeComments(item.range[0])) add(this.comment(comment), comment);
      const block = read(item);
      // A comment in the midst of a statement moves above it.
      for (const comment of this.takeComments(item.range[1])) add(this.comment(comment), comment, true);
      add(block, item.range);
    }
    for (const comment of this.takeComments(end)) add(this.comment(comment), comment);
    return nodes;
  }

  private takeComments(before: number): Range[] {
    const count = this.comments.findIndex(([begin]) => begin >= before);
    return this.comments.splice(0, count < 0 ? this.comments.length : count);
  }

  private comment(range: Range): Node {
    const text = this.text.slice(...range).trimEnd();
    const line = /^(\/\/[/~]?) ?(.*)$/s.exec(text);
    return line ? node("note", { op: line[1], value: line[2] }) : node("code", { value: text });
  }

  private code(kind: "code" | "codeValue", range: Range, data: Data): Node {
    this.comments = this.comments.filter(([begin]) => begin < range[0] || begin >= range[1]);
    return node(kind, { ...data, value: this.text.slice(...range) });
  }

  // ---- Declarations and statements. One that has no block gives undefined, before it has read any of its parts.

  private declaration(declaration: Declaration): Node | undefined {
    const { kind, name, type, trigger, subject, members, value } = declaration;
    if (kind === "import") return node("import", { value: value?.value });
    if (kind === "global") return this.variable(declaration);
    if ((kind !== "program" && kind !== "function") || subject?.includes("\n")) return undefined;
    const data = kind === "program" ? { trigger, subject } : { type };
    return node(kind, { name, params: members.map(variableOf), ...data }, {}, { DO: this.body(declaration.body!) });
  }

  private variable(declaration: Declaration): Node {
    const block = this.make("declare", variableOf(declaration), { VALUE: declaration.value });
    if (declaration.value) return block;
    block.data.bare = true;
    if (declaration.type === "bool") block.values.VALUE = node("boolean", { value: "false" });
    return block;
  }

  private body(body: Statement): Node[] {
    const statements = (body.kind === "block" ? body.children : [body]).filter((each) => each.kind !== "empty");
    return this.sequence(statements, body.range[1], false, (each) => {
      const declares = each.kind === "declaration" ? each.variables.map(variableOf) : [];
      const jumpsAway = ["return", "break", "continue"].includes(each.kind) && each !== statements.at(-1);
      return (jumpsAway ? undefined : this.statement(each)) ?? this.code("code", each.range, { declares });
    }).reduce(keepLastBlockLast, []);
  }

  private statement(statement: Statement): Node | undefined {
    const { kind, value, body, variables } = statement;
    const withBody = (block: Node) => ({ ...block, bodies: { DO: this.body(body!) } });
    switch (kind) {
      case "declaration":
        return variables.length === 1 ? this.variable(variables[0]) : undefined;
      case "expression":
        return this.effect(value!);
      case "choice":
        return this.choice(statement.children);
      case "while":
        return withBody(this.make("while", {}, { IF: value }));
      case "for": {
        const isBare = !value && statement.children.length === 0 && statement.operands.length === 0;
        const head = isBare ? node("forever") : this.counting(statement);
        return head && withBody(head);
      }
      case "forEach":
        if (value!.type !== `${variables[0].type}[]`) return undefined;
        return withBody(this.make("each", variableOf(variables[0]), { LIST: value }));
      case "return":
        return this.make("return", { type: value ? this.resultAt(statement) : "void" }, { VALUE: value });
      case "break":
      case "continue":
        return node(kind);
      case "sleep":
        return value ? this.make("sleep", {}, { VALUE: value }) : node("park");
      case "setint":
        return this.make("setint", { op: statement.target }, numbered(statement.operands));
      default:
        return undefined;
    }
  }

  private resultAt({ range }: Statement): string {
    return this.compiled.tree.declarations.find((each) => each.range[1] > range[0])!.type;
  }

  private choice(branches: Statement[]): Node {
    const count = branches.filter((branch) => branch.value).length;
    const block = node("if", { count, otherwise: count < branches.length });
    branches.forEach(({ value, body }, index) => {
      if (value) block.values[`IF${index}`] = this.value(value, "bool");
      block.bodies[value ? `DO${index}` : "ELSE"] = this.body(body!);
    });
    return block;
  }

  /** `for (int i = FROM; i < TO; i++)` */
  private counting({ children, value, operands }: Statement): Node | undefined {
    const counter = children[0]?.variables[0];
    const isCounter = (each?: Expression) => each?.kind === "variable" && each.name === counter.name;
    if (children.length !== 1 || counter?.type !== "int" || !counter.value || operands.length !== 1) return undefined;
    if (operands[0].op !== "++" || !isCounter(operands[0].operands[0])) return undefined;
    if (value?.kind !== "chain" || value.operands.length !== 2 || !isCounter(value.operands[0])) return undefined;
    const limit = value.operands[1];
    if ((limit.joiner !== "<" && limit.joiner !== "<=") || limit.type !== "int") return undefined;
    return this.make("count", { name: counter.name, op: limit.joiner }, { FROM: counter.value, TO: limit });
  }

  private effect(effect: Expression): Node | undefined {
    const [place, value] = effect.operands;
    const { op } = effect;
    if (effect.kind === "call" || effect.kind === "spawn") return this.call(effect, { statement: true });
    if ((effect.kind === "prefix" || effect.kind === "postfix") && place.kind === "variable" && !effect.inert)
      return node("step", { variable: place.name, type: place.type, op });
    if (effect.kind !== "assignment" || !assignmentsOf(place.type).some(([, each]) => each === op)) return undefined;
    if (place.kind === "variable")
      return this.make("set", { variable: place.name, type: place.type, op }, { VALUE: value });
    const [list, index] = place.operands;
    if (list.kind !== "variable") return undefined;
    return this.make("setItem", { variable: list.name, type: list.type, op }, { INDEX: index, VALUE: value });
  }

  // ---- Values

  private make(kind: Kind, data: Data, operands: Operands): Node {
    const block = node(kind, data);
    for (const { name, type } of socketsOf(block)) {
      const operand = operands[name];
      if (operand) block.values[name] = "id" in operand ? operand : this.value(operand, type);
    }
    return block;
  }

  private value(expression: Expression, socket: string): Node {
    const { comments } = this;
    let block = expression.operands.length > mostOperands ? undefined : this.expression(expression, socket);
    if (!block || !fits(shapeOf(block).output ?? "void", socket)) {
      this.comments = comments;
      const type = fits(expression.type, socket) ? expression.type : socket;
      const isLoose = ["chain", "conditional", "assignment", "unary", "prefix", "cast", "spawn", "code"].includes(
        expression.kind,
      );
      block = this.code("codeValue", expression.range, { type, bare: isLoose && !expression.parenthesized });
    }
    this.spans.set(block.id, expression.range);
    return block;
  }

  private expression(expression: Expression, socket: string): Node | undefined {
    const { kind, type, value, name, op, operands } = expression;
    const [first, second, third] = operands;
    switch (kind) {
      case "integer":
        return node("number", { value, type: socket === "float" ? socket : type, bare: true });
      case "real":
        return value === undefined || Object.is(value, -0) ? undefined : node("number", { value, type });
      case "boolean":
        return node("boolean", { value: value ? "true" : "false" });
      case "string":
        return typeof value !== "string" || /(?!\n)[\p{Cc}⏎]/u.test(value) ? undefined : node("string", { value });
      case "text":
        if (operands.length === 0) return node("string", { value: "" });
        if (operands.length === 1 && first.kind === "string") return this.expression(first, socket);
        return this.make("join", { count: operands.length }, numbered(operands));
      case "list":
        return this.make("list", { type, count: operands.length }, numbered(operands));
      case "variable":
        return node("get", { variable: name, type });
      case "member":
        return node("member", { type, value: name });
      case "item":
        if (first.kind !== "variable") return undefined;
        return this.make("item", { variable: first.name, type: first.type }, { INDEX: second });
      case "call":
      case "spawn":
        return this.call(expression, isRounding(expression) && socket === "int" ? { type: "int" } : {});
      case "cast":
        if (type === "int" && isRounding(first)) return this.call(first, { type });
        return this.make("cast", { type, operand: type === "string" ? "*" : first.type }, { A: first });
      case "unary":
        if (op === "-" && typeof first.value === "number" && first.value > 0 && !first.parenthesized)
          return this.expression({ ...first, value: -first.value }, socket);
        return this.make("unary", { op, type }, { A: first });
      case "conditional":
        return operands.length > 3 ? undefined : this.make("choose", { type }, { IF: first, A: second, B: third });
      case "chain": {
        const block = this.chain(operands);
        if (block && type === "string" && expression.parenthesized) block.data.grouped = true;
        return block;
      }
      default:
        return undefined;
    }
  }

  private chain([first, ...rest]: Expression[]): Node | undefined {
    let left: Expression | Node = first;
    let leftType = first.type;
    for (const right of rest) {
      const op = right.joiner!;
      const compares = comparisons.includes(op);
      const working = op === "&&" || op === "||" ? "bool" : right.wanted;
      const isAlike = leftType === right.type && (op === "==" || op === "!=") && leftType !== "int";
      const operand = compares && isAlike ? leftType : compares && working === "int" ? "float" : working;
      if ("id" in left && !fits(leftType, operand)) return undefined;
      leftType = compares ? "bool" : working;
      const data = { op, type: leftType, operand };
      // A menu shows its first choice in place of one that it lacks.
      if (!operatorsOf(data).some(([, offered]) => offered === op)) return undefined;
      left = this.make("binary", data, { A: left, B: right });
    }
    return left as Node;
  }

  private call(call: Expression, more: Data): Node | undefined {
    const { kind, name, type, operands } = call;
    if (!call.builtin) {
      const wanted = kind === "spawn" ? ["program"] : ["function", "host"];
      const callee = this.symbols.find((symbol) => symbol.name === name && wanted.includes(symbol.kind))!;
      const params = callee.members.map(variableOf);
      return this.make(kind as Kind, { name, type, params, ...more }, numbered(operands));
    }
    const [list, ...rest] = operands;
    if (listCalls.includes(name!) && isList(list.type)) {
      if (list.kind !== "variable") return undefined;
      return this.make("listCall", { name, variable: list.name, type: list.type, ...more }, numbered(rest));
    }
    const typeOf = (operand: Expression, index: number) =>
      name === "print"
        ? "*"
        : (name === "emit" && index > 0) || operand.wanted === "void"
          ? operand.type
          : operand.wanted;
    const params = operands.map((operand, index) => ({ name: "", type: typeOf(operand, index) }));
    return this.make("call", { name, type, params, builtin: true, ...more }, numbered(operands));
  }
}

const isRounding = ({ builtin, name = "" }: Expression) => builtin === true && roundings.includes(name);

/** Nothing can be attached below a `return`, so a comment that follows one goes above it. */
function keepLastBlockLast(nodes: Node[], next: Node): Node[] {
  const last = nodes.at(-1);
  if (last && shapeOf(last).ends) nodes.splice(-1, 0, { ...next, data: { ...next.data, trailing: false } });
  else nodes.push(next);
  return nodes;
}

/** Each routine gets a stack, with the notes above it. Each run of lines that were set aside lies loose again. */
function stack(nodes: Node[]): Stack[] {
  const stacks: Stack[] = [];
  const isAside = (each?: Node) => each?.kind === "note" && each.data.op === asideMark;
  nodes.forEach((each, index) => {
    const previous = nodes[index - 1];
    if (isAside(each)) {
      if (!isAside(previous) || each.data.gap) stacks.push({ nodes: [node("code", { value: each.data.value })] });
      else stacks.at(-1)!.nodes[0].data.value += `\n${each.data.value}`;
      return;
    }
    let end = index;
    while (nodes[end].kind === "note" && nodes[end + 1] && !nodes[end + 1].data.gap) end++;
    const opensRoutine = isRoutine(nodes[end]) && (each.data.gap || (previous?.kind !== "note" && !each.data.trailing));
    if (!previous || isRoutine(previous) || isAside(previous) || opensRoutine) stacks.push({ nodes: [] });
    stacks.at(-1)!.nodes.push(each);
  });
  for (const {
    nodes: [head],
  } of stacks) {
    if (head.kind === "code" && !head.data.top && !/[;}]\s*$|^\/\//m.test(String(head.data.value)))
      Object.assign(head, { kind: "codeValue", data: { ...head.data, type: "*", bare: true } });
  }
  return stacks;
}

/** `asCode` names the declarations, by their index, that are to stay code. */
export function read(text: string, compiled: Compiled, asCode: (index: number) => boolean = () => false) {
  const reader = new Reader(text, compiled, asCode);
  return { stacks: stack(reader.readFile()), spans: reader.spans };
}
