#pragma once

// The generator walks a routine's checked tree and writes what a stack machine needs to do the same: operands first,
// then their operator. It makes no choice that needs a message, since the checker has made those and left types and
// symbols in the tree. Each variable gets a slot, which is free again when its block ends.

#include "generate/drafts.hpp"

#include <pxd/detail/module_builder.hpp>

#include <functional>
#include <span>
#include <unordered_map>

namespace pxd::syntax {

/// Turns checked trees into a module, one routine at a time: plain drafts, then the optimiser, then bytes.
class Generator {
public:
  Generator(Analysis& analysis, const CompileOptions& options);

  /// What is too large for a module is reported to the analysis.
  Module generate();

private:
  struct Loop {
    Label next;
    Label exit;
  };
  /// How many regions are open at each of a loop's labels.
  struct LoopDepths {
    std::size_t next = 0;
    std::size_t exit = 0;
  };
  struct Scope {
    std::size_t firstName;
    std::uint32_t firstSlot;
  };
  /// A variable that the generator makes for itself.
  struct Hidden {
    std::uint32_t slot = 0;
    Type type;
  };
  /// A property that is being changed: its thing, and a slot for its value.
  struct OpenProperty {
    Scope scope;
    Hidden thing;
    std::uint32_t value;
  };
  struct Case {
    const Expression* label;
    Label target;
  };
  struct TooLarge {
    const char* what;
  };

  // generate_module.cpp
  void declare(Symbol& declaration);
  void declareExtern(Symbol& declaration);
  void demandModules();
  std::uint32_t addRoutine(std::string name, Type result);
  void generateGlobal(const Symbol& global);
  void generateRoutine(const Symbol& declaration);
  void beginRoutine(const Symbol& declaration);
  void finishRoutine(std::uint32_t routine);
  std::string nameOf(const Symbol& symbol) const { return std::string(analysis_.names[symbol.name.id]); }
  bool isClassic() const { return options_.target == Format::classic; }

  // generate_types.cpp: the module's own table, and values that are data
  Type keep(Type type);
  void keepDeclaredTypes();
  void finishTypes();
  void shortenTypeNames();
  void emitFirstValue(Type type);
  void emitLiteral(const Literal& literal, Type type);
  void emitList(Type type, std::size_t count, const std::function<void()>& pushNext);
  void emitMap(Type type, std::size_t pairs, const std::function<void()>& pushNext);

  // generate_names.cpp: enums as text
  std::uint32_t namingFunctionOf(SourceType type);
  void generateNamingFunctions();
  void nameMember(const Symbol& enumeration);
  void nameItems(SourceType list);

  // write_drafts.cpp
  void writeDrafts(std::uint32_t routine);
  Instruction lower(const Draft& draft);

  // emit.cpp: drafts, slots and scopes
  void spend(std::size_t drafts);
  Draft& emit(Opcode opcode, std::uint32_t operand = 0, Type type = {});
  void emitInt(std::int32_t value) { emit(Opcode::ldcInt).amount = value; }
  void emitFloat(double value) { emit(Opcode::ldcFloat).real = value; }
  void emitString(const std::string* value);
  void emitZero(Type type);
  void emitLoad(std::uint32_t slot, Type type);
  Draft& emitStore(std::uint32_t slot, Type type);
  void emitReturn(Type type);
  void emitJump(Opcode opcode, Label label) { emit(opcode, static_cast<std::uint32_t>(label)); }
  Label makeLabel() { return static_cast<Label>(code_.labels++); }
  void putLabel(Label label, Draft::Mark mark = Draft::label) {
    emit(Opcode::nop, static_cast<std::uint32_t>(label)).mark = mark;
  }
  /// The next free slot. It stays free, so a value may rest there only while no other code runs.
  std::uint32_t scratchSlot();
  void beginName(std::string name, std::uint32_t slot, Type type);
  void endName(std::uint32_t slot);
  /// Stores the top of the stack in a new variable.
  std::uint32_t addVariable(std::string name, Type type);
  Hidden hide(std::string_view role, Type type) { return {addVariable("(" + std::string(role) + ")", type), type}; }
  void emitLoad(Hidden variable) { emitLoad(variable.slot, variable.type); }
  /// For a last use. A copy that stayed would make the next change of the original copy all its parts.
  void emitTake(Hidden variable);
  void emitRelease(Hidden variable);
  Scope openScope() const { return {openNames_.size(), nextSlot_}; }
  void closeScope(Scope scope);

  // generate_statements.cpp
  void generate(const Statement& statement);
  void generateVariable(Symbol& variable);
  void generateChoice(const Statement& choice);
  void generateLoop(const Statement& loop);
  void generateDoLoop(const Statement& loop);
  void generateForEach(const Statement& loop);
  void generateBody(const Statement& loop, Loop labels);

  // generate_tasks.cpp
  void generateBlock(const Statement& block);
  void generateTask(const Statement& statement);
  void generateGroup(const Statement& group);
  void generateApart(const Statement& body, Label start, Opcode end);
  void generateListener(const Statement& loop);
  void generateEvery(const Statement& loop);
  void generateReturn(const Statement& statement);
  void waitForValues(const Expression& call);
  Hidden listen(const Expression& name, Opcode opcode);
  /// Writes the code that closes all but so many regions. They stay open for the code after it.
  void emitLeaving(std::size_t depth);
  void closeRegions(std::size_t depth);

  // generate_switch.cpp
  void generateSwitch(const Statement& selection);
  void findCase(Hidden value, std::span<const Case> cases, Label otherwise);

  // generate_expressions.cpp
  /// Pushes the value, as its `wanted` type.
  void push(const Expression& expression);
  /// Pushes the value, as its own type.
  void evaluate(const Expression& expression);
  void perform(const Expression& expression);
  void convert(SourceType from, SourceType to);
  void pushFormatted(const Expression& format);
  void pushVariable(const Symbol& variable);
  void pushContainer(const Expression& container);
  void pushPart(const Expression& part);
  void pushConditional(const Expression& conditional);
  void pushChain(const Expression& chain);
  void pushText(const Expression* pieces, std::optional<SourceType> first);

  // generate_conditions.cpp
  /// Jumps if the condition's value is `sense`, and otherwise goes on.
  void branch(const Expression& condition, bool sense, Label target);
  void branchOnLogic(const Expression& chain, bool sense, Label target);
  void branchOnComparison(const Expression& chain, bool sense, Label target);
  void pushCondition(const Expression& condition);
  /// Pushes true, or false where the code has jumped to `otherwise`.
  void pushOutcome(Label otherwise);

  // generate_changes.cpp
  void pushIndices(const Expression& place);
  /// Evaluates the place's indices into variables, for a place that is reached more than once.
  std::vector<Hidden> hideIndices(const Expression& place);
  void openProperty(const Expression& property);
  void emitAt(Opcode opcode, const Expression& place, Opcode combine = Opcode::nop);
  void emitPlace(Opcode opcode, const Expression& place, std::uint32_t variable, Opcode combine);
  void assign(const Expression& assignment, bool keepsValue);
  void increment(const Expression& change, bool keepsValue);

  // generate_calls.cpp
  /// `owner` is what stands after the `for` of a spawn.
  void call(const Expression& call, const Expression* owner = nullptr);
  void callCarefully(const Expression& call, const std::vector<const Expression*>& arguments, const Expression* owner);
  void emitCall(const Expression& call, const Expression* owner);
  void pushDefault(const Symbol& parameter);
  void invoke(const Expression& call);
  void pushFunction(const Expression& function);
  std::uint32_t wrapperOf(const Symbol& host);
  void generateWrappers();

  // generate_builtins.cpp
  void callBuiltin(const Expression& call);
  void callOnNumbers(const Expression& call);
  void changeContainer(const Expression& call);
  void pushMembers(const Symbol& enumeration, Type list);

  // generate_list_loops.cpp: the built-in functions that are loops, so that they can be preempted and can wait
  /// Runs `body` for each index, with the item on the stack.
  void forEachItem(Hidden list, const std::function<void(Hidden index)>& body);
  /// Nothing, for a lambda that is inlined.
  Hidden hideFunction(const Expression& function);
  void emitItemCall(const Expression& call, Hidden function);
  /// Pushes a list of what `change` makes of each item.
  void pushChanged(Hidden list, Type result, const std::function<void()>& change);
  void callWithFunction(const Expression& call);
  void sortBy(const Expression& call);
  void joinItems(const Expression& call);

  Analysis& analysis_;
  const CompileOptions& options_;
  detail::ModuleBuilder builder_;
  std::vector<std::optional<Draft>> constants_; ///< By global: the value of a constant that could be worked out.
  std::vector<Type> keptTypes_;                 ///< By entry of the analysis: the module's type, or `none`.
  std::vector<const Symbol*> wrapped_;          ///< The externs that are used as values.
  std::unordered_map<std::string, std::uint32_t> functions_;         ///< By name.
  std::unordered_map<std::uint32_t, std::uint32_t> namingFunctions_; ///< By the id of the type that each shows.
  std::vector<SourceType> namedTypes_;                               ///< In order of first need.
  std::size_t draftsLeft_ = 0;
  std::vector<std::uint32_t> nameConstants_; ///< By routine: the constant that holds its name, plus one.

  // The current routine
  const Symbol* current_ = nullptr;
  RoutineCode code_;
  std::uint32_t source_ = 0; ///< The offset that the next drafts are said to come from.
  std::uint32_t nextSlot_ = 1;
  std::uint32_t slotLimit_ = 1;
  std::vector<LocalName> names_;       ///< Their ranges count drafts until the routine is written.
  std::vector<std::size_t> openNames_; ///< Indices among them.
  std::uint32_t slotFloor_ = 1; ///< No slot below it is free again, since a branch, a cleanup or a listener has one.
  Loop loop_{};
  LoopDepths loopDepths_;
  std::vector<Region::Kind> regions_; ///< Those that are open. The body of a branch stands for its `race` too.
  std::vector<OpenProperty> properties_;
  const Statement* lastStatement_ = nullptr; ///< Of a program.
};

/// The opcode of an arithmetic operator that works in this type.
Opcode opcodeOf(Word op, Type type);

} // namespace pxd::syntax
