#pragma once

// The checker gives the tree its meaning. It finds the declaration that each name stands for, works out the type of
// each expression, and notes the type that the expression must be converted to. It first goes through all declarations
// and only then through bodies, so a function can be used above its definition.

#include <pxd/detail/analysis.hpp>
#include <pxd/detail/event_slips.hpp>

#include <fmt/core.h>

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
  static std::uint64_t memberKey(NameId enumeration, NameId member) {
    return std::uint64_t{enumeration} << 32 | member;
  }

  /// Who asks for a type, as the start of a message: `{"'{}' holds", "hp"}`.
  struct Asker {
    std::string_view phrase;
    std::string_view name = {};
  };
  /// Functions, programs, enums and variables each have names of their own.
  struct Meanings {
    Symbol* variable = nullptr;
    Symbol* function = nullptr;
    Symbol* program = nullptr;
    Symbol* enumeration = nullptr;
    const Symbol* excusedIn = nullptr; ///< The routine in which the name has been reported as unknown.
    bool skipped = false;
  };
  /// A call, or, with no callee, a point at which the routine suspends.
  struct Edge {
    const Symbol* routine;
    const Symbol* callee;
    Range range;
    bool parks;
  };
  struct Found {
    const Symbol* routine;
    Expression* expression;
  };
  struct NamedEvent {
    const Symbol* routine;
    const Expression* name;
    detail::EventUse::Kind kind;
  };

  // checker.cpp: messages, names and scopes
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
  std::string whereDeclared(const Symbol& symbol) const;
  SourceType reportUnknown(Name name, Symbol* Meanings::*kind, std::string_view advice = {});
  std::string explainOtherMeaning(Name name, Symbol* Meanings::*kind) const;
  SourceType resolve(const Symbol& symbol);
  SourceType resolve(Name name);
  void declareLocal(Symbol& variable, bool inLoopHead = false);
  std::size_t openScope();
  void closeScope(std::size_t start);
  void warnIfUnused(const Symbol& variable);

  // check_declarations.cpp
  void enter(const Symbol& declaration);
  void declare(Symbol& declaration);
  void checkEnum(Symbol& enumeration);
  void checkHead(Symbol& declaration);
  void checkFirstValue(Symbol& variable, const Symbol* previous);
  void checkRoutine(Symbol& routine);
  void checkSuspensions();
  std::unordered_set<const Symbol*> routinesThatSuspend(bool onlyParking) const;
  void checkEmits();
  void decideDecrements();

  // check_statements.cpp: each gives whether the code after it can be reached
  bool check(Statement& statement);
  bool checkBlock(Statement& block);
  bool checkControlled(Statement& owner);
  bool checkChoice(Statement& choice);
  bool checkLoop(Statement& loop);
  void checkForEach(Statement& loop);
  void checkDeclaration(Statement& statement, bool inLoopHead);
  void checkReturn(Statement& statement);
  void checkEffect(Expression& effect);
  void checkCondition(Expression& condition);

  // check_expressions.cpp: a `hint` gives `[]` its type
  SourceType check(Expression& expression, SourceType hint = {});
  SourceType findType(Expression& expression, SourceType hint);
  void measure(Expression& expression);
  SourceType checkValue(Expression& expression, SourceType hint = {});
  void expect(Expression& expression, SourceType wanted, Asker asker);
  void convert(Expression& expression, SourceType wanted, Asker asker, std::string_view subject = "this");
  std::string conversionAdvice(SourceType from, SourceType to) const;
  SourceType checkVariable(Expression& use, std::string_view advice = {});
  SourceType checkMember(Expression& member);
  SourceType checkItem(Expression& item);
  SourceType checkList(Expression& list, SourceType hint);
  SourceType checkConditional(Expression& conditional, SourceType hint);
  SourceType checkCast(Expression& cast);
  void checkString(const Expression& literal);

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
  void checkArguments(Expression& call, const Symbol& callee);
  SourceType passOver(Expression& call);
  SourceType checkBuiltin(Expression& call);
  SourceType checkAsOpcode(Expression& call);
  SourceType checkNumbers(Expression& call);
  SourceType checkListChange(Expression& call);
  SourceType checkTextOrList(Expression& call);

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
  const Symbol* current_ = nullptr;                    ///< The declaration that is being checked.
  bool muted_ = false;                                 ///< The parser has complained of this code.
  std::vector<Symbol*> locals_;                        ///< Of all open scopes.
  std::int32_t depth_ = 0;
  bool isDirectlyInBlock_ = false;
  bool* loopBreaks_ = nullptr;          ///< Of the innermost loop.
  const Expression* changed_ = nullptr; ///< The variable that the statement changes, if that is all it does.
  std::vector<Edge> edges_;
  std::vector<Found> emits_;
  std::vector<NamedEvent> eventNames_;
  std::unordered_map<const Expression*, double> knownValues_; ///< Of calculations, and of constants' first values.
  std::vector<Found> decrements_; ///< Those that are two minus signs if their file turns out to be classic.
};

/// Whether a number is sure to have no fraction, so that nothing is lost where an int is needed.
bool isWhole(const Expression& expression);
inline constexpr bool isEnumOrInt(SourceType type) { return type.type == Type::integer; }
/// Whether it turns into a string wherever one is needed.
inline constexpr bool showsAsText(SourceType type) { return type.type.info().hasLiteral; }

} // namespace pxd::syntax
