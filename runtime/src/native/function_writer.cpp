#include "native/function_writer.hpp"

#include "native/branchless.hpp"
#include "native/data_writer.hpp"
#include "native/native_images.hpp"
#include "native/terms.hpp"
#include "values/prices.hpp"

#include <pxd/detail/arithmetic.hpp>

#include <fmt/format.h>

namespace pxd::detail::native {
namespace {

class FunctionWriter {
public:
  FunctionWriter(const Plan& plan, const UnitPlan& unit, bool isPlain)
      : plan_(plan), ops_(plan.image().ops), code_(*unit.code), unit_(unit), isPlain_(isPlain),
        isBounded_(isPlain && plan.boundOf(code_)), loops_(plan.quickLoopsOf(unit)) {
    for (std::uint32_t op = unit.firstOp; op < unit.endOp; ++op) {
      if (const std::optional<std::uint32_t> pc = plan.segmentAt(op))
        meetings_.emplace(op, Meeting(code_, code_.stackAt(*pc), isPlain));
      hasCalls_ = hasCalls_ || plan.calleeOf(op) != nullptr;
    }
  }

  std::string write(const std::string& heading) {
    isBounded_&& plan_.boundOf(code_)->isBranchless ? writeWithoutBranches() : writeSegments();
    std::string declarations = isPlain_ ? "  [[maybe_unused]] U32 op = 0;\n" : "";
    for (const std::string& local : text_.locals)
      declarations += fmt::format("  [[maybe_unused]] {} {} = 0;\n", local[0] == 'f' ? "double" : "U64", local);
    return fmt::format("{} {{\n{}{}}}\n\n", heading, declarations, withoutUnusedLabels(text_.body));
  }

private:
  /// A loop that changes only a few variables keeps those in locals until it is left.
  void prepareCopy(std::uint32_t head, std::uint32_t end) {
    constexpr std::size_t mostUnstored = 8;
    copiedMeetings_.insert(meetings_.find(head), meetings_.lower_bound(end));
    text_ = {};
    for (auto each = meetings_.find(head); each != meetings_.lower_bound(end); ++each) writeSegment(each->first);
    if (text_.writtenVariables.size() > mostUnstored) return;
    for (auto each = copiedMeetings_.find(head); each != copiedMeetings_.lower_bound(end); ++each) {
      each->second.dirty.insert(text_.writtenVariables.begin(), text_.writtenVariables.end());
      each->second.wanted.insert(text_.writtenVariables.begin(), text_.writtenVariables.end());
    }
  }

  void writeSegments() {
    for (const auto& [head, loop] : loops_) prepareCopy(head, loop.endOp);
    // From the last to the first, since what a segment wants depends on what those after it do.
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::string> texts;
    do {
      text_ = {};
      for (auto meeting = meetings_.rbegin(); meeting != meetings_.rend(); ++meeting) {
        const std::uint32_t op = meeting->first;
        writeSegment(op);
        texts[{op + 1, 0}] = std::exchange(text_.body, {});
        const auto after = loops_.upper_bound(op);
        if (after == loops_.begin() || op >= std::prev(after)->second.endOp) continue;
        copiedLoop_ = std::prev(after)->first;
        writeSegment(op);
        texts[{*std::exchange(copiedLoop_, {}), op + 1}] = std::exchange(text_.body, {});
      }
    } while (text_.wantsMore);
    isPlain_ ? goTo(receiveParameters(), unit_.firstOp) : writeEntries();
    for (const auto& each : texts) text_.body += each.second;
    writeExits();
  }

  void writeWithoutBranches() {
    Locals out = receiveParameters();
    writeBranchlessBody(out, plan_, code_);
  }

  // ---- Ways in and out

  Locals receiveParameters() {
    Locals out = Locals::atEntry(text_, meetings_.at(unit_.firstOp));
    for (std::uint32_t cell = 0; cell < code_.parameterCells; ++cell) out.line("{} = p{};", out.receive(cell), cell);
    for (std::uint32_t cell = code_.parameterCells + 1; cell < code_.stackBase; ++cell) out.receive(cell);
    return out;
  }

  void writeEntries() {
    text_.body += "enter:\n";
    if (!code_.isProgram && code_.entry == &ops_[unit_.firstOp]) {
      Locals out = Locals::atEntry(text_, meetings_.at(unit_.firstOp));
      out.line("if (op == called) {{");
      if (code_.stackBase > code_.parameterCells + 1)
        out.line("std::memset(w + {}, 0, {} * sizeof(Cell));", code_.parameterCells + 1,
                 code_.stackBase - code_.parameterCells - 1);
      goTo(out, unit_.firstOp);
      out.line("}}");
    }
    text_.body += "  switch (op) {\n";
    for (auto& [op, meeting] : meetings_) {
      Locals out = Locals::atEntry(text_, meeting);
      op == unit_.firstOp ? out.line("default:") : out.line("case {}:", op);
      goTo(out, op);
    }
    text_.body += "  }\n";
  }

  /// A program goes on to the next instance by itself, if that stands in the same unit.
  void writeExits() {
    const auto exit = [&](std::string_view label, const std::string& code) {
      if (text_.body.find(fmt::format("goto {};", label)) != std::string::npos)
        text_.body += fmt::format("{}:\n{}", label, code);
    };
    const auto stop = [](std::string_view next) {
      return fmt::format("  return stop(t, Next::{}, op, w, budget);\n", next);
    };
    const std::string carrying =
        "  if (const I64 carry = budget + t.tables.ops[op].cost; carry >= 0 && closeTurn(t, w, 0, carry)) {\n"
        "    t.instance->op = t.tables.ops + op;\n"
        "    t.instance->markPreempted();\n"
        "    goto pass;\n"
        "  }\n";
    exit("outOfBudget", (code_.isProgram ? carrying : "") + stop("outOfBudget"));
    exit("sleep", (code_.isProgram ? "  if (closeTurn(t, w, budget, 0)) goto pass;\n" : "") + stop("sleep"));
    exit("pass",
         fmt::format(
             "  if (!passTurn(t, {}, {}, w, budget, op)) return stop(t, Next::turnClosed, 0, w, 0);\n{}  goto enter;\n",
             unit_.firstOp, unit_.endOp, hasCalls_ ? "  limitCalls(t, w, nativeCallCells);\n" : ""));
    for (const char* next : {"interpret", "attend", "segment"}) exit(next, stop(next));
    exit("stopped", "  t.budget = budget;\n  return -1;\n");
  }

  static std::string withoutUnusedLabels(std::string_view body) {
    std::set<std::string_view> used;
    for (std::size_t at = body.find("goto "); at != std::string_view::npos; at = body.find("goto ", at + 1))
      used.insert(body.substr(at + 5, body.find(';', at) - at - 5));
    std::string kept;
    while (!body.empty()) {
      const std::string_view line = body.substr(0, body.find('\n') + 1);
      if (line[0] == ' ' || used.contains(line.substr(0, line.size() - 2))) kept += line;
      body.remove_prefix(line.size());
    }
    return kept;
  }

  // ---- Segments

  /// Whether the budget is known to cover the code that is being written.
  bool isCovered() const { return isBounded_ || copiedLoop_; }

  void writeSegment(std::uint32_t first) {
    Locals out(text_, (copiedLoop_ ? copiedMeetings_ : meetings_).at(first));
    const char* copy = copiedLoop_ ? "Quick" : "";
    text_.body += fmt::format("pay{}{}:\n", copy, first);
    if (const auto loop = loops_.find(first); loop != loops_.end()) {
      Locals path = out;
      path.line("if ({}PXD_RARELY(budget < {})) {{", copiedLoop_ ? "" : "!", loop->second.cost);
      path.meet((copiedLoop_ ? meetings_ : copiedMeetings_).at(first));
      path.line("goto pay{}{};", copiedLoop_ ? "" : "Quick", first);
      path.line("}}");
    }
    if (isCovered()) {
      out.line("budget -= {};", ops_[first].cost);
    } else if (ops_[first].cost > 0) {
      Locals path = out;
      path.line("if (PXD_RARELY((budget -= {}) < 0)) {{", ops_[first].cost);
      path.store();
      path.line("op = {}; goto outOfBudget;", first);
      path.line("}}");
    }
    text_.body += fmt::format("paid{}{}:\n", copy, first);
    for (std::uint32_t op = first; writeOp(out, op); ++op) {
      if (plan_.segmentAt(op + 1)) return goTo(out, op + 1, !endsItsSegment(singleKind(ops_[op].kind)));
    }
  }

  void goTo(Locals out, std::uint32_t target, bool isPaid = false) {
    if (meetings_.contains(target)) {
      const bool staysInCopy = copiedLoop_ && target >= *copiedLoop_ && target < loops_.at(*copiedLoop_).endOp;
      out.meet((staysInCopy ? copiedMeetings_ : meetings_).at(target));
      if (isPaid && loops_.contains(target)) return out.line("budget += {}; goto pay{};", ops_[target].cost, target);
      return out.line("goto {}{}{};", isPaid ? "paid" : "pay", staysInCopy ? "Quick" : "", target);
    }
    out.store();
    if (isPaid) out.line("budget += {};", ops_[target].cost);
    out.line("op = {}; goto segment;", target);
  }

  /// False if the code does not go on to the next op.
  bool writeOp(Locals& out, std::uint32_t index) {
    const Op& op = ops_[index];
    const OpKind kind = singleKind(op.kind);
    switch (kind) {
    case OpKind::jump: goTo(out, plan_.targetOf(index)); return false;
    case OpKind::call: return call(out, index);
    case OpKind::returnValue: leave(out, cellsFrom(op.a, 1)); return false;
    case OpKind::returnVector: leave(out, cellsFrom(op.a, op.c)); return false;
    case OpKind::returnVoid: leave(out, {}); return false;
    case OpKind::handBack: handBack(out, index); return false;
    case OpKind::sleepR:
    case OpKind::sleepK: sleep(out, index); return false;
    case OpKind::hostVoid:
    case OpKind::hostValue: callHost(out, index); return true;
    case OpKind::end: return stop(out, "end", index);
    case OpKind::wait: return stop(out, "wait", index);
    case OpKind::delegate: return stop(out, "delegate", index);
    case OpKind::callValue:
    case OpKind::callImport: return stop(out, "interpret", index);
    default: break;
    }
    if (jumps(kind) && kind != OpKind::ifEqual) return branch(out, index);
    if (const std::optional<std::uint32_t> last = isCovered() ? findInnerRead(plan_, index) : std::nullopt;
        last && canJoinAt(*last)) {
      writeInnerRead(out, plan_, index, *last);
      goTo(out, *last + 1);
      return false;
    }
    if (!writeDataOp(out, plan_, index)) step(out, index);
    return true;
  }

  static bool stop(Locals& out, std::string_view next, std::uint32_t index) {
    out.store();
    out.line("return stop(t, Next::{}, {}, w, budget);", next, index);
    return false;
  }

  /// Has the runtime do the op.
  void step(Locals& out, std::uint32_t index) {
    const OpKind kind = singleKind(ops_[index].kind);
    const std::string call = fmt::format("step(t, {}, {}, w)", static_cast<unsigned>(kind), index);
    out.store();
    out.forget();
    if (kind != OpKind::ifEqual) return out.line("if (PXD_RARELY({} == nullptr)) goto stopped;", call);
    out.line("if (const Op* next = {}; next != t.tables.ops + {}) {{", call, index + 1);
    out.line("if (PXD_RARELY(next == nullptr)) goto stopped;");
    goTo(out, plan_.targetOf(index));
    out.line("}}");
  }

  // ---- Jumps

  bool branch(Locals& out, std::uint32_t index) {
    const Op& op = ops_[index];
    const OpKind kind = singleKind(op.kind);
    const OpShape::Form form = shapeOf(kind).form;
    if (form == OpShape::cellLoop || form == OpShape::numberLoop || (kind == OpKind::ifBelowLength && op.k.bits != 0))
      out.write(op.a, *calculation(Opcode::iadd, out.read(op.a), constantTerm(op.k)));
    const std::string condition = conditionOf(out, kind, op);
    if (const std::optional<std::uint32_t> join = findJoin(plan_, code_, index); join && canJoinAt(*join)) {
      const std::uint32_t cost =
          std::max(plan_.longestCost(index + 1, *join), plan_.longestCost(plan_.targetOf(index), *join));
      Locals path = out;
      isCovered() ? path.line("{{") : path.line("if (!PXD_RARELY(budget < {})) {{", cost);
      writeUntilJoin(path, plan_, code_, index, condition);
      goTo(path, *join);
      path.line("}}");
      if (isCovered()) return false;
    }
    out.line("if ({}) {{", condition);
    goTo(out, plan_.targetOf(index));
    out.line("}}");
    return true;
  }

  bool canJoinAt(std::uint32_t op) const { return op < (copiedLoop_ ? loops_.at(*copiedLoop_).endOp : unit_.endOp); }

  // ---- Calls

  bool call(Locals& out, std::uint32_t index) {
    const Op& op = ops_[index];
    const Code& callee = *plan_.calleeOf(index);
    if (op.c > nativeCallCells) return stop(out, "interpret", index);
    if (!plan_.hasPlainForm(callee)) {
      callUnit(out, index);
      return true;
    }
    const std::optional<Bound>& bound = plan_.boundOf(callee);
    std::string obstacles = fmt::format("t.callLimit - w < {}", bound ? op.a + bound->windowCells : op.c);
    if (bound && !isCovered()) obstacles += fmt::format(" || budget < {}", bound->cost);
    if (isPlain_ || !bound || bound->windowCells == callee.windowCells) {
      giveUpIf(out, index, obstacles);
    } else {
      // The stack may never grow for a callee's callee that is seldom reached, so this way must be quick too.
      Locals path = out;
      path.line("if (PXD_RARELY({})) {{", obstacles);
      callUnit(path, index);
      goTo(path, index + 1);
      path.line("}}");
    }

    const Meeting types(callee, StackId::empty, true);
    std::string arguments;
    for (std::uint32_t cell = 0; cell < op.b; ++cell)
      arguments += ", " + (types.isFloat(cell) ? out.real(op.a + cell) : out.bits(op.a + cell));
    out.line("budget = plain{}(t, w + {}, budget{});", callee.index, op.a, arguments);
    out.forget(op.a);
    if (bound && bound->isBranchless) return true;
    Locals path = out;
    path.line("if (PXD_RARELY(budget < 0)) {{");
    path.store();
    link(path, index);
    path.line("return budget;");
    path.line("}}");
    return true;
  }

  void link(Locals& out, std::uint32_t index) const {
    out.line("w[{}] = t.tables.ops[{}].k;", ops_[index].a + ops_[index].b, index);
  }

  void callUnit(Locals& out, std::uint32_t index) const {
    const Op& op = ops_[index];
    const std::uint32_t unit = plan_.firstUnitOf(*plan_.calleeOf(index));
    const bool isHere = plan_.units()[unit].file == unit_.file;
    giveUpIf(out, index, fmt::format("t.callLimit - w < {}", op.c));
    out.store(op.a + op.b);
    out.forget();
    link(out, index);
    out.line("budget = {}(t, w + {}, budget, called);",
             isHere ? fmt::format("unit{}", unit) : fmt::format("t.tables.units[{}]", unit), op.a);
    out.line("if (budget < 0) return budget;");
  }

  static std::vector<std::uint32_t> cellsFrom(std::uint32_t first, std::uint32_t count) {
    std::vector<std::uint32_t> cells;
    for (std::uint32_t cell = first; cell < first + count; ++cell) cells.push_back(cell);
    return cells;
  }

  /// Returns, with the values of those cells at the start of the window.
  void leave(Locals& out, const std::vector<std::uint32_t>& cells) const {
    std::vector<std::string> values;
    values.reserve(cells.size());
    for (const std::uint32_t cell : cells) values.push_back(out.bits(cell));
    if (!isPlain_) out.line("t.link = w[{}];", code_.parameterCells);
    for (std::size_t cell = 0; cell < values.size(); ++cell) out.line("w[{}].bits = {};", cell, values[cell]);
    out.line("return budget;");
  }

  void handBack(Locals& out, std::uint32_t index) {
    constexpr std::size_t mostCells = 16;
    std::vector<std::uint32_t> cells = cellsFrom(ops_[index].a, code_.routine->result.width());
    for (std::uint32_t i = 0; i < code_.parameterCount; ++i) {
      const Parameter& parameter = code_.routine->parameters[i];
      for (std::uint32_t part = 0; parameter.isReference && part < parameter.type.width(); ++part)
        cells.push_back(code_.cellOf(i) + part);
    }
    if (cells.size() <= mostCells && writeClosing(out, code_, static_cast<StackId>(ops_[index].c)))
      return leave(out, cells);
    stop(out, "interpret", index);
  }

  void sleep(Locals& out, std::uint32_t index) const {
    const Op& op = ops_[index];
    const Term time = singleKind(op.kind) == OpKind::sleepK ? constantTerm(op.k) : out.read(op.a);
    out.store();
    out.line("t.instance->key.bits = {};", time.asBits());
    out.line("t.instance->op = t.tables.ops + {};", index + 1);
    out.line("if (less(0, {})) return stop(t, Next::sleep, {}, w, budget);", time.asInt(), index);
    out.line("op = {}; goto sleep;", index);
  }

  void callHost(Locals& out, std::uint32_t index) {
    const Op& op = ops_[index];
    const HostSite& site = *op.k.as<const HostSite>();
    const std::string call =
        fmt::format("callHost(t, {}, {}, w, {})", site.callee - code_.image->module().externs.data(), index,
                    site.cells.empty() ? "nullptr" : "cells");
    out.store();
    out.forget();
    out.line("{{");
    if (!site.cells.empty()) out.line("static constexpr U32 cells[] = {{{}}};", fmt::join(site.cells, ", "));
    singleKind(op.kind) == OpKind::hostValue ? out.write(op.a, Term{call}) : out.line("{};", call);
    out.line("}}");
    Locals path = out;
    path.line("if (PXD_RARELY(t.attention)) {{");
    path.store();
    path.line("op = {}; goto attend;", index + 1);
    path.line("}}");
  }

  const Plan& plan_;
  const LargeVector<Op>& ops_;
  const Code& code_;
  UnitPlan unit_;
  bool isPlain_;
  bool isBounded_;
  std::map<std::uint32_t, QuickLoop> loops_;
  std::optional<std::uint32_t> copiedLoop_; ///< The head of the one whose second copy is being written.
  bool hasCalls_ = false;
  std::map<std::uint32_t, Meeting> meetings_; ///< By the first op of each segment.
  std::map<std::uint32_t, Meeting> copiedMeetings_;
  FunctionText text_;
};

} // namespace

std::string unitHeading(std::uint32_t unit) {
  return fmt::format("I64 unit{}(TurnState& t, Cell* w, I64 budget, U32 op)", unit);
}

std::string plainHeading(const Code& code) {
  const Meeting types(code, StackId::empty, true);
  std::string parameters;
  for (std::uint32_t cell = 0; cell < code.parameterCells; ++cell)
    parameters += fmt::format(", {} p{}", types.isFloat(cell) ? "double" : "U64", cell);
  return fmt::format("inline I64 plain{}([[maybe_unused]] TurnState& t, [[maybe_unused]] Cell* w, I64 budget{})",
                     code.index, parameters);
}

std::string writeUnit(const Plan& plan, std::uint32_t unit) {
  return FunctionWriter(plan, plan.units()[unit], false).write(unitHeading(unit));
}

std::string writePlainFunction(const Plan& plan, const Code& code) {
  return FunctionWriter(plan, plan.wholeOf(code), true).write(plainHeading(code));
}

} // namespace pxd::detail::native
