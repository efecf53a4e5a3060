// The compiler's syntax tree, as core/syntax_json.cpp writes it. Types are spelled as in scripts.
// What has no block is of the kind "code".

/** Offsets into the text, in UTF-16 units. */
export type Range = [begin: number, end: number];

export interface Expression {
  kind:
    | "integer"
    | "boolean"
    | "real"
    | "string"
    | "text"
    | "list"
    | "variable"
    | "member"
    | "item"
    | "call"
    | "spawn"
    | "cast"
    | "unary"
    | "prefix"
    | "postfix"
    | "chain"
    | "conditional"
    | "assignment"
    | "code";
  range: Range;
  type: string;
  /** What it is converted to. After a `joiner`, also the type in which that operator works. */
  wanted: string;
  operands: Expression[];
  name?: string;
  op?: string;
  joiner?: string;
  builtin?: boolean;
  parenthesized?: boolean;
  inert?: boolean;
  value?: number | string;
}

export interface Statement {
  kind:
    | "empty"
    | "block"
    | "declaration"
    | "expression"
    | "choice"
    | "branch"
    | "while"
    | "for"
    | "forEach"
    | "return"
    | "break"
    | "continue"
    | "sleep"
    | "setint"
    | "code";
  range: Range;
  operands: Expression[];
  children: Statement[];
  variables: Declaration[];
  target?: string;
  value?: Expression;
  body?: Statement;
}

export type Trigger = "never" | "init" | "click" | "collide" | "pickup" | "event";

export interface Head {
  kind: "local" | "parameter" | "global" | "function" | "host" | "program" | "enum" | "member" | "import" | "code";
  name: string;
  type: string;
  constant: boolean;
  latent: boolean;
  /** Parameters, or an enum's members. */
  members: Head[];
  trigger?: Trigger;
  subject?: string;
}

export interface Declaration extends Head {
  range: Range;
  /** Also if its kind is "code". */
  global: boolean;
  value?: Expression;
  body?: Statement;
}

export interface ScriptSymbol extends Head {
  documentation: string;
  /** It plainly does more than work out a value. */
  acts: boolean;
  /** The imported file that declares it. */
  library?: string;
}

export interface Message {
  severity: "error" | "warning";
  range: Range;
  text: string;
}

export interface Tree {
  declarations: Declaration[];
  comments: Range[];
}

export interface Compiled {
  messages: Message[];
  tree: Tree;
  symbols: ScriptSymbol[];
  /** Equal for sources that compile to the same code. */
  meaning: string;
}

export type Analysis = Compiled | { messages: Message[]; tree?: undefined };
