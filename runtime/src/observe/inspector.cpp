#include "observe/inspector.hpp"

#include "code/sharing.hpp"
#include "frame/mailboxes.hpp"

namespace pxd::detail {

std::vector<NamedCell> Inspector::variablesOf(Instance& instance, const Activation& activation, bool inOpcode) const {
  const Code& code = *activation.code;
  const Strand* strand = turns_.strands().find(instance);
  Cell* window =
      strand != nullptr ? detail::variablesOf(*strand, code, heightOf(instance, activation)) : activation.window;
  std::vector<NamedCell> variables;
  for (LocalName& local : code.namesAt(offsetOf(activation, inOpcode))) {
    const std::optional<std::uint32_t> cell = code.findCell(local.slot, local.type);
    variables.push_back({std::move(local.name), local.type, cell ? window + *cell : nullptr});
  }
  if (!code.routine->locals.empty()) return variables;
  for (std::size_t i = 0; i < code.proof->variables.size(); ++i) {
    const Variable variable = code.proof->variables[i];
    if (i >= code.parameterCount || code.routine->parameters[i].name.empty())
      variables.push_back({"slot " + std::to_string(variable.slot), variable.type, window + code.cellOf(i)});
  }
  return variables;
}

bool Inspector::isInOpcode(const Instance& instance) const {
  if (const Turn* turn = turns_.turnOf(instance)) return !turn->betweenOpcodes;
  return instance.state != InstanceState::ready;
}

Instance* Inspector::find(InstanceHandle handle) const {
  if (const std::optional<Position> position = store_.find(handle.id)) return &store_[*position];
  const Turn* turn = turns_.innermost();
  const bool isObserved = turn != nullptr && (turn->betweenOpcodes || turn->hasFaulted);
  return isObserved && turn->instance->id == handle.id ? turn->instance : nullptr;
}

void Inspector::forEachInTree(Instance& script, bool withBranches, const std::function<void(Instance&)>& visit) const {
  visit(script);
  const Strand* root = withBranches ? turns_.strands().find(script) : nullptr;
  for (const Strand* strand = root != nullptr ? root->first : nullptr; strand != nullptr;) {
    visit(*strand->instance);
    const Strand* next = strand->first;
    for (; next == nullptr && strand != root; strand = strand->parent) next = strand->next;
    strand = next;
  }
}

InstanceInfo Inspector::describe(Instance& instance, std::size_t levels) const {
  const bool running = turns_.turnOf(instance) != nullptr;
  if (!running && instance.carry > 0) interpreter_.makeExact(instance);
  const Program& program = library_.programs()[instance.program];
  InstanceInfo info{{instance.id},
                    program.module,
                    program.name,
                    running ? InstanceState::running : instance.state,
                    {},
                    {},
                    instance.opcodes,
                    {}};
  info.wasCutShort = !running && instance.wasPreempted();
  info.owner = {turns_.strands().entityOf(instance)};
  if (const Strand* strand = turns_.strands().find(instance)) {
    if (strand->parent != nullptr) info.parent = {strand->parent->instance->id};
    for (const Strand* branch = strand->first; branch != nullptr; branch = branch->next)
      info.branches.push_back({branch->instance->id});
    if (strand->root->clock != nullptr) info.timeScale = static_cast<double>(strand->root->clock->rate) / Clock::unit;
    if (const Listener* listener = strand->listener; listener != nullptr && instance.state == InstanceState::listening)
      info.event = textOf(detail::variablesOf(*strand, *listener->code, listener->height)[listener->nameCell]);
  }
  if (instance.state == InstanceState::sleeping && instance.wakeTime() != Scheduler::never)
    info.wakeTime = std::chrono::microseconds(instance.wakeTime());
  if (instance.state == InstanceState::waiting) info.event = textOf(instance.key);
  Activation activation = stacks_.innermost(instance);
  for (bool more = true; more && info.callStack.size() < levels; more = moveToCaller(activation))
    info.callStack.push_back(describeActivation(activation, !info.callStack.empty() || isInOpcode(instance)));
  return info;
}

InstanceState Inspector::state(InstanceHandle handle) const {
  const std::optional<Position> position = store_.find(handle.id);
  if (!position) return InstanceState::ended;
  const Instance& found = store_[*position];
  return turns_.turnOf(found) != nullptr || turns_.isRunning(found) ? InstanceState::running : found.state;
}

const Turn* Inspector::currentTurn() const {
  const Turn* turn = turns_.innermost();
  return turn != nullptr && turn->instance != nullptr ? turn : nullptr;
}

std::vector<InstanceInfo> Inspector::instances(const InstanceQuery& query) const {
  std::vector<InstanceInfo> list;
  if (query.program.empty()) list.reserve(std::min<std::size_t>(query.count, store_.liveCount()));
  Position position = store_.find(query.from.id).value_or(0);
  for (; position < store_.size() && list.size() < query.count; ++position) {
    Instance& instance = store_[position];
    if (instance.state == InstanceState::ended || instance.isBranch || instance.id < query.from.id) continue;
    if (query.program.empty() || library_.programs()[instance.program].name == query.program)
      forEachInTree(instance, query.withBranches, [&](Instance& each) {
        if (list.size() < query.count) list.push_back(describe(each, query.levels));
      });
  }
  return list;
}

std::optional<InstanceInfo> Inspector::inspect(InstanceHandle handle, std::size_t levels) const {
  Instance* found = find(handle);
  if (found == nullptr) return std::nullopt;
  return describe(*found, levels);
}

} // namespace pxd::detail
