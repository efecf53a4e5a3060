#pragma once

// The checker gives the tree its meaning. It finds the declaration that each name stands for, works out the type of
// each expression, and notes the type that the expression must be converted to. It first goes through all declarations
// and only then through bodies, so a function can be used above its definition.

#include <pxd/detail/analysis.hpp>
#include <pxd/detail/event_slips.hpp>

#include <fmt/core.h>

#include <map>
#include <unordered_map>
#include <unordered_set>

namespace pxd::syntax {

/// Finds what each name stands for and the type of each expression, and reports what is wrong or suspicious.
/// Whatever it has complained of gets `SourceType::unknown()`, so that one mistake gets one message.
class Checker {
public:
  Checker(Analysis& analysis, std::uint32_t nestingLimit);

  void checkAll();

private:
  /// A suggestion looks at every name, so a file of nothing but mistakes gets them only for the first few.
  static constexpr std::size_t mostSuggestions = 50;
  static std::uint64_t memberKey(NameId type, NameId member) { return std::uint64_t{type} << 32 | member; }

  /// Who asks for a type, as the start of a message: `{"'{}' holds", "hp"}`.
  struct Asker {
    std::string_view phrase;
    std::string_view name = {};
  };
  /// Functions, programs, types, properties, events and variables each have names of their own.
  struct Meanings {
    Symbol* variable = nullptr;
    Symbol* function = nullptr;
    Symbol* program = nullptr;
    Symbol* type = nullptr;
    Symbol* property = nullptr;
    Symbol* event = nullptr;
    std::int32_t lambdas = 0;          ///< In the declarations of this name.
    const Symbol* excusedIn = nullptr; ///< The routine in which the name has been reported as unknown.
    bool skipped = false;
  };
  /// A call, or, with no callee, a point at which the routine suspends.
  struct Edge {
    Symbol* routine;
    const Symbol* callee;
    Range range;
    bool parks;
    Word atomic; ///< The `atomic` or `defer` that it stands in, or `end`.
  };
  /// For each routine that can suspend, the edge that leads there soonest.
  using Suspensions = std::unordered_map<const Symbol*, const Edge*>;
  /// A global that a condition has looked at.
  struct Test {
    const Symbol* global;
    std::uint32_t offset;
    std::size_t edges; ///< So many had been noted by then.
  };
  /// A change of a variable, or of a part of one.
  struct Change {
    Symbol* routine;
    const Expression* place;
    const Symbol* callee = nullptr; ///< The function that gets it by `ref`.
    bool isContested = false;       ///< Another branch changes it too.
    bool mayBeCancelled = false;    ///< It stands in a branch that can be, and its variable outside that.
  };
  /// A change of a global that has been tested, or a call that may turn out to be one.
  struct TestedChange {
    Symbol* routine;
    Test test;
    Range range;
    std::size_t edges;
    const Symbol* callee = nullptr;
  };
  struct Found {
    Symbol* routine;
    Expression* expression;
  };
  struct NamedEvent {
    Symbol* routine;
    const Expression* name;
    detail::EventUse::Kind kind;
  };

  struct KeyUse {
    Symbol* declaration;
    SourceType type;
    Range range;
  };
  /// What `break` and `continue` can leave.
  struct Exits {
    bool* breaks = nullptr;
    bool inLoop = false;
    bool inDefer = false;
  };
  /// What is known of a lambda from the place where it stands.
  struct Expectation {
    std::optional<std::vector<SourceType>> parameters = {};
    std::optional<SourceType> result = {};
  };
  class ConstantMaker;

  // checker.cpp: messages and scopes
  template <class... Parts> SourceType error(Range range, fmt::format_string<Parts...> format, Parts&&... parts) {
    if (wants(Severity::error)) report(Severity::error, range, fmt::format(format, std::forward<Parts>(parts)...));
    return SourceType::unknown();
  }
  template <class... Parts> void warn(Range range, fmt::format_string<Parts...> format, Parts&&... parts) {
    if (wants(Severity::warning)) report(Severity::warning, range, fmt::format(format, std::forward<Parts>(parts)...));
  }
  /// Whether a message would be shown. Ask before working out a costly one.
  bool wants(Severity severity) const {
    return !muted_ && (severity == Severity::error || (!current_->bodyDamaged && tooDeepIn_ != current_)) &&
           analysis_.count(severity) < Analysis::mostMessages;
  }
  void report(Severity severity, Range range, std::string text);
  std::string_view nameOf(const Symbol& symbol) const { return analysis_.names[symbol.name.id]; }
  std::string describe(SourceType type) const { return analysis_.describe(type); }
  /// A piece of the source, on one short line.
  std::string excerpt(std::uint32_t begin, std::uint32_t end) const;
  std::string whereIs(const SourceFile& source, std::uint32_t offset) const;
  std::string whereDeclared(const Symbol& symbol) const { return whereIs(*symbol.file, symbol.name.range.begin); }
  std::string excerpt(const Expression& part) const { return excerpt(part.range.begin, part.range.end); }
  void refuseAlias(const Symbol& symbol);
  void declareLocal(Symbol& variable, bool inLoopHead = false);
  std::size_t openScope();
  void closeScope(std::size_t start);
  void warnIfUnused(const Symbol& variable);

  // check_unknown.cpp: names that stand for nothing
  SourceType reportUnknown(Name name, Symbol* Meanings::*kind, std::string_view advice = {});
  std::string explainOtherMeaning(Name name, Symbol* Meanings::*kind) const;
  std::string suggest(Name name, Symbol* Meanings::*kind, std::string_view advice) const;
  SourceType reportUnknownMember(const Expression& member);
  std::string suggestMember(const Symbol& holder, Name name) const;

  // check_types.cpp
  void makeVectors();
  bool isInferred(const Symbol& variable) const;
  SourceType resolve(const Symbol& symbol);
  SourceType resolve(const TypeName& written, bool mayBeVoid);
  SourceType resolveCompound(const TypeName& written);
  SourceType resolve(Name name);
  SourceType listOf(SourceType item, Range range);
  SourceType mapOf(SourceType key, SourceType value, Range range);
  SourceType functionOf(SourceType result, const std::vector<SourceType>& parameters, Range range);
  SourceType admit(TypeEntry entry, Range range);
  void checkKey(SourceType key, Range range);
  SourceType keyOf(SourceType map) const { return analysis_.types.keyOf(map.type); }
  SourceType valueOf(SourceType map) const { return analysis_.types.valueOf(map.type); }

  // check_structs.cpp
  void declareStruct(Symbol& structure);
  void checkFields(Symbol& structure);
  void checkContainment(Symbol& structure, std::uint32_t depth);
  bool holdsFunction(SourceType type);
  void checkDefaults(Symbol& declaration);
  Symbol* findMember(const Symbol& holder, NameId name) const;

  // check_constants.cpp
  std::optional<Literal> constantOf(const Expression& expression) const;

  // check_declarations.cpp
  void enter(Symbol& declaration);
  void declare(Symbol& declaration);
  void checkEnum(Symbol& enumeration);
  void checkHead(Symbol& declaration);
  void checkFirstValue(Symbol& variable, const Symbol* previous);
  void checkParameters(Symbol& routine);
  void checkProperty(const Symbol& property);
  void checkRoutine(Symbol& routine);
  void checkEnd(Symbol& routine, bool reachesEnd);
  void checkBudget(Symbol& program);
  void checkExport(Symbol& declaration);
  void decideDecrements();

  // check_waiting.cpp: which code can suspend, and where it must not
  void noteEdge(const Symbol* callee, Range range, bool parks = false);
  Suspensions routinesThatSuspend(bool onlyParking) const;
  void checkSuspensions();
  void checkAtomicEdge(const Edge& edge, const Suspensions& suspending);

  // check_sharing.cpp: changes that another script or another branch can spoil
  void noteTests(const Expression& condition, std::uint32_t depth = 0);
  void noteChange(const Expression& place);
  bool noteIfTested(const Expression& variable);
  void noteCall(const Symbol& callee, Range range);
  void noteSureStep(const Symbol& subject);
  void noteChoiceOfValue(const Expression& effect);
  bool isCountingLoop(const Statement& loop, std::size_t firstChange, std::size_t firstUpdate) const;
  std::unordered_set<const Symbol*> routinesOnlyCalledAtomically() const;
  std::unordered_set<const Symbol*> globalsSurelyChangedBy(const Symbol& function) const;
  void warnOfTestedChanges(const Suspensions& suspending);
  void noteContestedReferences(const std::vector<std::size_t>& bounds);
  void warnOfLostReferences(const Suspensions& suspending);

  // check_tasks.cpp: these give whether the code after the statement can be reached
  bool checkTask(Statement& statement);
  bool checkGroup(Statement& group);
  bool checkApart(Statement& body, Word word);
  void checkOpenEnded(Statement& statement);
  bool checkListener(Statement& loop);
  SourceType checkSpawnFor(Expression& spawn);

  // check_events.cpp
  /// Gives the event's declaration, if it has one.
  const Symbol* checkEventName(Expression& name, std::string_view user, detail::EventUse::Kind kind);
  const Symbol* findEvent(const Expression& name) const;
  SourceType checkEmit(Expression& call);
  SourceType checkWait(Expression& call);
  /// The types, and the places in the text, of the variables that an event's values go into.
  using Receivers = std::vector<std::pair<SourceType, Range>>;
  void checkReceivers(const Expression& name, const Symbol* event, const Receivers& receivers);
  void makeQueueType(const Expression& name, const Receivers& receivers);
  void checkTriggers();
  void checkEmits();
  void warnOfBareNumbers(const Expression& name);

  // check_statements.cpp: each gives whether the code after it can be reached
  bool check(Statement& statement);
  bool checkBlock(Statement& block);
  bool checkControlled(Statement& owner);
  bool checkChoice(Statement& choice);
  bool checkLoop(Statement& loop);
  bool checkLoopBody(Statement& loop);
  void checkForEach(Statement& loop);
  void checkLoopVariable(Symbol& variable, SourceType given, Range range, std::string_view subject);
  void checkDeclaration(Statement& statement, bool inLoopHead);
  void checkReturn(Statement& statement);
  void checkEffect(Expression& effect);
  void checkCondition(Expression& condition);

  // check_switch.cpp
  bool checkSwitch(Statement& selection);
  bool checkLabel(Expression& label, SourceType type);

  // check_expressions.cpp: a `hint` gives `[]`, `{}`, `none` and lambdas their types
  SourceType check(Expression& expression, SourceType hint = {});
  SourceType findType(Expression& expression, SourceType hint);
  void measure(Expression& expression);
  SourceType checkValue(Expression& expression, SourceType hint = {});
  void expect(Expression& expression, SourceType wanted, Asker asker);
  void convert(Expression& expression, SourceType wanted, Asker asker, std::string_view subject = "this");
  std::string conversionAdvice(const Expression& expression, SourceType to) const;
  void noteEffects(Expression& expression);
  SourceType checkName(Expression& use, SourceType hint);
  SourceType checkVariable(Expression& use, std::string_view advice = {});
  SourceType checkFormat(Expression& format);
  SourceType checkConditional(Expression& conditional, SourceType hint);
  SourceType checkCast(Expression& cast);
  void checkString(const Expression& literal);

  // check_containers.cpp
  SourceType checkMember(Expression& member);
  SourceType checkEnumMember(Expression& member, Symbol& enumeration);
  SourceType checkItem(Expression& item);
  void expectKey(Expression& key, SourceType map);
  SourceType checkList(Expression& list, SourceType hint);
  SourceType checkMap(Expression& map, SourceType hint);
  SourceType checkAlike(Expression& item, SourceType before, std::string_view what);
  void checkRepeatedKeys(const Expression& map);

  // check_functions.cpp: functions as values
  SourceType checkFunctionName(Expression& use, Symbol& function);
  SourceType checkLambda(Expression& expression, SourceType hint);
  SourceType checkLambda(Expression& expression, const Expectation& expected);
  void checkLambdaBody(Symbol& lambda);
  Symbol& capture(Symbol& variable, Symbol* lambda);
  SourceType checkInvoke(Expression& call);
  SourceType checkItemFunction(Expression& call, SourceType item, std::optional<SourceType> result);

  // check_operators.cpp
  SourceType checkUnary(Expression& unary);
  SourceType checkChain(Expression& chain, SourceType hint);
  SourceType checkOperator(Word op, Range range, SourceType left, const Expression& right);
  SourceType checkAssignment(Expression& assignment);
  SourceType checkIncrement(Expression& change);
  bool checkPlace(const Expression& place);
  void checkGrouping(const Expression& chain);

  // check_calls.cpp
  SourceType checkCall(Expression& call);
  bool becomeInvoke(Expression& call);
  SourceType checkConstruction(Expression& call, Symbol& structure);
  void checkArguments(Expression& call, const Symbol& callee);
  bool placeArguments(Expression& call, const Symbol& callee, const std::vector<const Symbol*>& parameters);
  void checkReference(Expression& call, Expression& argument, const Symbol& parameter);
  bool refuseLabels(const Expression& call, std::string_view callee);
  SourceType passOver(Expression& call);

  // check_builtins.cpp
  SourceType checkBuiltin(Expression& call);
  SourceType checkAsOpcode(Expression& call);
  SourceType checkNumbers(Expression& call);
  SourceType checkVectors(Expression& call);
  /// Checks the first argument. Unless it `fits`, says that the function takes `wanted`.
  SourceType checkSubject(Expression& call, bool (*fits)(SourceType type), std::string_view wanted);
  SourceType checkListChange(Expression& call);
  SourceType checkListUse(Expression& call);
  SourceType checkMapUse(Expression& call);
  SourceType checkSearch(Expression& call);

  // check_traps.cpp: a double holds any known int exactly
  void warnOfSharedValue(const Symbol& first);
  std::optional<double> knownValueOf(const Expression& expression) const;
  void noteConstant(const Symbol& constant);
  void workOut(const Expression& expression);
  std::optional<double> workOutStep(double left, const Expression& right, Range range);
  void warnOfWrap(Range range, std::int64_t exact);
  bool checkFitsInt(const Expression& number);
  void checkEventNames();

  Analysis& analysis_;
  std::uint32_t nestingLimit_;
  std::uint32_t expressionDepth_ = 0;
  const Symbol* tooDeepIn_ = nullptr;
  std::vector<Meanings> meanings_;                     ///< By `NameId`.
  std::unordered_map<std::uint64_t, Symbol*> members_; ///< By `memberKey`.
  Symbol* current_ = nullptr;                          ///< The declaration that is being checked.
  bool muted_ = false;                                 ///< The parser has complained of this code.
  std::vector<Symbol*> locals_;                        ///< Of all open scopes.
  std::int32_t depth_ = 0;
  bool isDirectlyInBlock_ = false;
  const Statement* branchOfGroup_ = nullptr; ///< The latest statement that stands directly in a `race` or a `sync`.
  Symbol* routine_ = nullptr;                ///< The innermost lambda, or else the routine, if the declaration is one.
  Exits exits_;
  std::map<std::pair<const Symbol*, const Symbol*>, Symbol*> captures_; ///< By lambda and variable.
  std::unordered_map<std::string, Type> compounds_;                     ///< The maps and function types, by name.
  std::uint32_t compoundCount_ = 0;                                     ///< With the structs.
  std::optional<std::vector<KeyUse>> earlyKeys_;                        ///< Until all structs have their fields.
  const Expression* changed_ = nullptr; ///< The variable that the statement changes, if that is all it does.
  std::vector<Edge> edges_;
  std::vector<Edge> lambdaEdges_; ///< Only those that are atomic.
  Word atomic_ = Word::end;       ///< As in `Edge`.
  std::vector<Test> tests_;       ///< Of the `if`s around the statement, and of those before it that leave.
  std::vector<TestedChange> testedChanges_;
  /// By function: the globals that it changes and the functions that it calls, under no condition and outside `atomic`.
  std::unordered_map<const Symbol*, std::vector<const Symbol*>> sureSteps_;
  std::vector<Change> changes_;
  std::int32_t cancelledDepth_ = -1; ///< That of the scope around the innermost branch that can be cancelled.
  std::unordered_map<std::string, std::uint32_t> queueNames_;            ///< How often each has been given.
  std::vector<Found> emits_;                                             ///< Of events that are not declared.
  std::unordered_map<std::string_view, std::vector<Receivers>> hearers_; ///< The first few of each event.
  std::vector<NamedEvent> eventNames_;
  std::unordered_map<const Expression*, double> knownValues_; ///< Of calculations, and of constants' first values.
  std::unordered_set<std::uint32_t> withoutFunctions_; ///< The ids of types that are known to hold no function value.
  std::vector<Found> decrements_; ///< Those that are two minus signs if their file turns out to be classic.
};

/// Whether a number is sure to have no fraction, so that nothing is lost where an int is needed.
bool isWhole(const Expression& expression);
/// Of `a[i].b`, the `a[i]` and then the whole.
std::vector<const Expression*> stepsOf(const Expression& place);
/// The type that holds the values of both, or `none`.
SourceType widerOf(SourceType a, SourceType b);
inline constexpr bool isEnumOrInt(SourceType type) { return type.type == Type::integer; }
/// Whether it turns into a string wherever one is needed.
inline constexpr bool showsAsText(SourceType type) { return type.type.info().hasLiteral; }

} // namespace pxd::syntax
