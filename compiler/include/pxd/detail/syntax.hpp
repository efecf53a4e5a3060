#pragma once

// The syntax tree. The parser makes it, whatever mistakes the text has, and the checker fills in types and symbols.
// Code that is long but flat stays flat here, so only real nesting makes anything recurse.

#include <pxd/detail/text.hpp>
#include <pxd/detail/tokens.hpp>
#include <pxd/module.hpp>

#include <unordered_map>

namespace pxd::syntax {

/// Byte offsets into a file's decoded text.
struct Range {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

/// Names with the same text have the same id. 0 is a name that is missing.
using NameId = std::uint32_t;
constexpr NameId idOf(Word word) { return static_cast<NameId>(word); }

struct Name {
  NameId id = 0;
  Range range;
};

/// Nodes that are linked through their `next`.
template <class Node> struct List {
  struct Iterator {
    Node* node;
    Node& operator*() const { return *node; }
    void operator++() { node = node->next; }
    bool operator!=(Iterator other) const { return node != other.node; }
  };

  Iterator begin() const { return {first}; }
  Iterator end() const { return {nullptr}; }
  bool empty() const { return first == nullptr; }
  /// All but the first.
  List rest() const { return {first->next}; }
  std::size_t size() const {
    std::size_t count = 0;
    for (const Node* node = first; node != nullptr; node = node->next) ++count;
    return count;
  }
  Node& operator[](std::size_t index) const {
    Node* node = first;
    for (; index > 0; --index) node = node->next;
    return *node;
  }

  Node* first = nullptr;
};

/// A type as the checker knows it: an enum differs from `int` and from every other enum, and a type can be unknown.
/// Declared types have their entries in `Analysis::types`.
struct SourceType {
  constexpr SourceType(Type::Base base = Type::none) : type(base) {}
  constexpr SourceType(Type exact) : type(exact) {}
  /// The type of something that has been complained of. It fits everywhere, so that one mistake gets one message.
  static constexpr SourceType unknown() { return Type::fromCode(UINT8_MAX); }

  constexpr bool isUnknown() const { return *this == unknown(); }
  constexpr bool isList() const { return type.isList() && !isUnknown(); }
  constexpr bool isEnum() const { return type.kind() == TypeKind::enumeration; }
  /// Whether it is an enum, or a list of them.
  constexpr bool holdsEnum() const { return type.innermost().kind() == TypeKind::enumeration; }
  constexpr bool isStruct() const { return type.kind() == TypeKind::structure; }
  constexpr bool isMap() const { return type.kind() == TypeKind::map; }
  constexpr bool isFunction() const { return type.kind() == TypeKind::function; }
  constexpr bool isVector() const { return type.isVector(); }
  constexpr bool isNumber() const { return type.info().isNumber; }
  constexpr SourceType element() const { return isList() ? SourceType(type.element()) : unknown(); }
  friend constexpr bool operator==(SourceType left, SourceType right) { return left.type.id() == right.type.id(); }

  Type type;
};

/// A type as it is written.
struct TypeName {
  Name base;
  std::uint32_t depth = 0;
  bool hasParameters = false; ///< Its arguments are written `<result(parameters)>`.
  List<TypeName> arguments;   ///< What stands between `<` and `>`.
  TypeName* next = nullptr;
};

struct Symbol;
struct Statement;
struct SourceFile;

struct Expression {
  enum Kind : std::uint8_t {
    missing,
    integer,
    boolean,
    real,
    string,
    text,        ///< `$"..."`: its operands are its pieces.
    list,        ///< `[...]`
    variable,    ///< `name`
    member,      ///< `Enum.name`: the one operand is what stands before the dot.
    item,        ///< `list[index]`
    call,        ///< `name(operands)`
    spawn,       ///< `spawn name(operands)`
    cast,        ///< `(name) operand`
    unary,       ///< `op operand`, for `-`, `!` and `~`.
    prefix,      ///< `++operand` or `--operand`
    postfix,     ///< `operand++` or `operand--`
    chain,       ///< Binary operators of one level. Each operand but the first has its `joiner`.
    conditional, ///< `a ? b : c ? d : e`: conditions and values in turn, and the last value.
    assignment,  ///< `place op value`
    map,         ///< `{...}`: keys and values in turn.
    lambda,      ///< `(parameters) => ...`, which are all in `symbol`.
    invoke,      ///< A call of a function value. That is the first operand, and the arguments follow.
    format,      ///< `{operand:stringValue}` in a `$"..."`.
    caseLabel,   ///< Its operand stands after `case`, and is worked out into `intValue` or `stringValue`.
    spawnFor,    ///< `spawn ... for entity`: the spawn and the entity.
    known,       ///< A constant of another module, in `literal`.
    // The checker makes these, once it knows what a name stands for.
    field,     ///< Of a `member`: a field of a struct or a vector.
    property,  ///< Of a `member`: a property that the engine gives.
    construct, ///< Of a `call`: it makes a struct or a vector.
    function,  ///< Of a `variable`: a function as a value.
    nothing,   ///< Of a `variable`: `none`.
    pi,        ///< Of a `variable`: `PI`.
  };

  Kind kind = missing;
  Word op = Word::end;
  Word joiner = Word::end;
  Builtin builtin = Builtin::none;
  bool parenthesized = false;
  bool inert = false;    ///< A `--` that is two minus signs, as it is in a classic file.
  bool isMethod = false; ///< A call that is written `first.name(others)`.
  bool saysRef = false;  ///< An argument with `ref` before it. Once it is checked, one for a `ref` parameter.
  bool isChecked = false;
  bool mayNameFunction = false; ///< Here a function's name is a value, and no call that lacks its `()`.
  bool changesThings = false;   ///< It, or an operand, changes a variable, or runs code that might.
  bool changesLocals = false;   ///< That variable may be one of the routine's own.
  bool acts = false;            ///< It, or an operand, changes things, spawns, or draws a random number.
  std::uint16_t position = 0;   ///< Of an argument: that of its parameter or field.
  std::uint16_t height = 0;     ///< The operand stack holds at most so many of its values at once.
  std::uint32_t joinerOffset = 0;
  Range range; ///< With its parentheses.
  Name name;   ///< Of an operator, only the range.
  SourceType type;
  SourceType wanted; ///< What it is converted to. After a `joiner`, also the type in which that operator works.
  const Name* label = nullptr; ///< Of an argument that is given by name.
  Expression* next = nullptr;
  List<Expression> operands;
  union {
    Symbol* symbol = nullptr; ///< What `name` stands for.
    std::int32_t intValue;
    double floatValue;
    const std::string* stringValue;
    const Literal* literal;
  };
};

struct Statement {
  enum Kind : std::uint8_t {
    empty,
    block,       ///< `children`
    declaration, ///< `variables`
    expression,  ///< `value`
    choice,      ///< `if`, each `else if` and `else`: its `children` are branches.
    branch,      ///< `value`, which an `else` lacks, and `body`.
    whileLoop,   ///< `value`, `body`
    forLoop,     ///< `for (children; value; operands) body`
    forEach,     ///< `for (variables : value) body`
    leave,       ///< `return value`
    breakLoop,
    continueLoop,
    sleep,     ///< `sleep(value)`
    setInt,    ///< `setint(target, operands)`
    doLoop,    ///< `do body while (value);`
    selection, ///< `switch (value)`: its `children` are arms.
    arm,       ///< `case operands: body`. If `default` is among its labels, that word is its `target`.
    group,     ///< `race { children }` or `sync { children }`. These six have their word as their `target`.
    beside,    ///< `branch body`
    deferred,  ///< `defer body`
    atomic,    ///< `atomic body`
    listener,  ///< `on (value, variables) body`
    every,     ///< `every (value) body`
  };

  /// Whether it goes on to the end of its block.
  bool staysOpen() const { return kind == beside || kind == deferred; }

  Kind kind = empty;
  Word target = Word::end;
  bool damaged = false; ///< It has a syntax error, not counting the statements inside it.
  Range range;
  Statement* next = nullptr;
  Expression* value = nullptr;
  Statement* body = nullptr;
  List<Expression> operands;
  List<Statement> children;
  List<Symbol> variables;
};

/// Anything that is declared.
struct Symbol {
  enum Kind : std::uint8_t {
    local,
    parameter,
    global,
    function,
    host,
    program,
    enumeration,
    member,
    import,
    structure,
    field,
    lambda,
    event
  };

  Kind kind = local;
  Trigger trigger = Trigger::never;
  bool isConstant = false;
  bool isLatent = false;
  bool isProperty = false;  ///< Of an extern.
  bool isReference = false; ///< Of a parameter.
  bool damaged = false;     ///< Its head has a syntax error.
  bool bodyDamaged = false; ///< Something in its body has one.
  bool isRead = false;
  bool isCopy = false;    ///< A parameter that has parts, or the item of a `for (T x : list)`.
  bool isChanged = false; ///< Of a copy or a property.
  bool hasValue = false;  ///< Of a global: the checker has come past it.
  bool isFixed = false;   ///< Of a local constant: every use comes after its declaration has run.
  /// Classic loops are no scope, so a variable from the head of a `for` stays visible after it, until it is declared
  /// again. This is set once its loop is over.
  bool lingers = false;
  bool replacesHidden = false; ///< It takes over from a variable that lingered.
  bool isKey = false;          ///< Of a struct: it can be a map's key.
  bool infersResult = false;   ///< Of a lambda: its result is not yet known.
  bool isInlined = false;      ///< Of a lambda: its code stands in the loop of the built-in function that calls it.
  bool fallsOff = false;       ///< Its end is reached if a `switch` over all members of an enum meets another value.
  bool isExported = false;
  bool hasBranches = false; ///< These two are of a routine or a lambda.
  bool hasDefers = false;
  std::uint16_t position = 0; ///< Of a parameter or a field, among the others.
  Name name;
  Range range;
  TypeName written;
  SourceType type;         ///< Of a function, the result.
  std::int32_t number = 0; ///< A member's value, a variable's depth of scope, a lambda's place, or a budget.
  std::uint32_t index = 0; ///< For the code generator: the slot, or the index in the module's table.
  Symbol* next = nullptr;
  Symbol* hidden = nullptr;   ///< The variable of the same name that this one hides, or the extern that it repeats.
  Symbol* owner = nullptr;    ///< The routine, lambda, struct or other declaration inside which it stands.
  Symbol* captured = nullptr; ///< Of a lambda's capture: the variable that it is a copy of.
  const SourceFile* file = nullptr; ///< Null for the vectors and their fields.
  /// The first value, which all names of `int a, b = 3` share. Of a parameter, its default; of a program, the trigger's
  /// subject; of an event, its name; of an import, the path; of a lambda with no `body`, its expression.
  Expression* value = nullptr;
  const Literal* literal = nullptr; ///< The same of a parameter, a field or an exported constant, worked out.
  List<Symbol> members;             ///< Parameters, fields, or an enum's members.
  List<Symbol> captures;            ///< Of a lambda.
  Statement* body = nullptr;
  Expression* budget = nullptr;
  const std::string* module = nullptr; ///< The other module that it comes from. Its functions are externs here.
};

/// Long lists and texts are made in parts, which keeps the operand stack small.
inline constexpr std::uint32_t longestListPart = 256;
inline constexpr std::uint32_t mostTextParts = 64;

/// Whether it leads from its first operand to a part of that.
inline bool isStep(const Expression& expression) {
  return expression.kind == Expression::item || expression.kind == Expression::field;
}

/// Of `a[i].b`, the `a`.
inline const Expression& rootOf(const Expression& place) {
  const Expression* root = &place;
  while (isStep(*root)) root = root->operands.first;
  return *root;
}

/// Whether an instruction has room for all steps of the place.
inline bool fitsInstruction(const Expression& place) {
  std::uint32_t steps = 0;
  bool hasFields = false;
  for (const Expression* step = &place; isStep(*step); step = step->operands.first, ++steps)
    hasFields = hasFields || step->kind == Expression::field;
  return steps <= (hasFields ? maxStepsWithFields : maxSteps);
}

/// The variable that a lambda's capture comes from in the end. Any other symbol is its own.
inline const Symbol& originalOf(const Symbol& variable) {
  const Symbol* original = &variable;
  while (original->captured != nullptr) original = original->captured;
  return *original;
}

/// The declaration of the file that the symbol stands in, or is.
inline const Symbol& outermostOf(const Symbol& symbol) {
  const Symbol* outer = &symbol;
  while (outer->owner != nullptr) outer = outer->owner;
  return *outer;
}

/// Whether a loop has no condition, or the literal `true`. The checker and the generator must agree on this.
inline bool isEndless(const Statement& loop) {
  return loop.value == nullptr || (loop.value->kind == Expression::boolean && loop.value->intValue != 0);
}

/// The statement with which this one's code ends, looking into blocks and into the last branch of an `if`. Null if it
/// has no code. A block with a `defer` or a `branch` ends with the code that closes those.
inline const Statement* lastStatementOf(const Statement& statement) {
  if (statement.kind == Statement::empty) return nullptr;
  if (statement.kind != Statement::block && statement.kind != Statement::choice) return &statement;
  const Statement* last = nullptr;
  for (const Statement& child : statement.children) {
    if (child.staysOpen()) return &statement;
    const bool isBranch = child.kind == Statement::branch;
    const Statement* found = lastStatementOf(isBranch ? *child.body : child);
    last = found != nullptr ? found : isBranch ? &statement : last;
  }
  return last;
}

/// From the C preprocessor: the line `from` of the text is the line `line` of `file`.
struct LineMarker {
  std::uint32_t from = 0;
  std::uint32_t line = 0;
  const std::string* file = nullptr;
};

struct SourceFile {
  explicit SourceFile(detail::SourceText decoded) : source(std::move(decoded)) {}

  std::string_view textOf(Range range) const {
    return std::string_view(source.text()).substr(range.begin, range.end - range.begin);
  }
  /// The file and line that a line of the text stands for.
  std::pair<const std::string*, std::uint32_t> originOf(std::uint32_t line) const;

  detail::SourceText source;
  List<Symbol> declarations;
  std::vector<Range> comments;
  std::vector<LineMarker> markers;
  std::string identity;                            ///< The same for all paths to the file.
  std::unordered_map<NameId, std::string> aliases; ///< From each name after an `as` to its module's own.
  mutable bool isClassic = true;                   ///< It uses nothing that the classic language lacks.
};

} // namespace pxd::syntax
