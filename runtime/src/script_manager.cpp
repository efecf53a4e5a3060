// The public front. The work is done by the machine's parts.

#include "machine.hpp"
#include "reports.hpp"

#include <pxd/detail/files.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <cmath>

namespace pxd {

using detail::Instance;
using detail::Machine;
using detail::Position;

namespace {

PXD_COLD Checked<InstanceHandle> refuseStart(Machine& machine, const Error& error) {
  machine.note(LogLevel::warning, "refused", error.message);
  return error;
}

} // namespace

ScriptManager::ScriptManager() : ScriptManager(Limits{}) {}
ScriptManager::ScriptManager(const Limits& limits, Allocator* allocator)
    : machine_(std::make_unique<Machine>(limits, allocator)) {}
ScriptManager::~ScriptManager() = default;

ScriptManager* ScriptManager::instance() {
  static ScriptManager singleton;
  return &singleton;
}

Result<std::string> ScriptManager::load(const std::string& path, std::string_view name) {
  const Result<VerifiedModule> module = loadModuleFile(path, machine_->limits.fileSize);
  if (!module) return module.error();
  return load(*module, name);
}

Result<std::string> ScriptManager::loadFromMemory(std::string_view bytes, std::string_view name) {
  const Result<VerifiedModule> module = pxd::loadModule(bytes, name, machine_->limits.fileSize);
  if (!module) return module.error();
  return load(*module, name);
}

Result<std::string> ScriptManager::load(const VerifiedModule& module, std::string_view name) {
  const detail::Visit visit(*machine_);
  return detail::loadModule(*machine_, module, name);
}

Result<> ScriptManager::unload(std::string_view name) {
  const detail::Visit visit(*machine_);
  return detail::unloadModule(*machine_, name);
}

std::vector<std::string> ScriptManager::modules() const {
  std::vector<std::string> names;
  for (const detail::LoadedModule& module : machine_->library.modules()) names.push_back(module.name);
  return names;
}

std::optional<VerifiedModule> ScriptManager::module(std::string_view name) const {
  const detail::LoadedModule* loaded = machine_->library.findModule(name);
  return loaded != nullptr ? std::optional(loaded->image->verified) : std::nullopt;
}

void ScriptManager::runFrame(double microseconds) {
  const detail::Visit visit(*machine_);
  constexpr std::int64_t longest = detail::Scheduler::endOfTime;
  const bool huge = microseconds >= static_cast<double>(longest);
  machine_->runFrame(huge ? longest : microseconds > 0 ? std::llround(microseconds) : 0);
}

void ScriptManager::handleScripts() {
  std::chrono::microseconds elapsed{0};
  if (!machine_->isBusy()) {
    const auto now = std::chrono::steady_clock::now();
    if (!machine_->lastRealFrame) machine_->lastRealFrame = now;
    elapsed = std::chrono::duration_cast<std::chrono::microseconds>(now - *machine_->lastRealFrame);
    *machine_->lastRealFrame += elapsed;
  }
  handleScripts(elapsed);
}

void ScriptManager::skipRealTime(std::chrono::microseconds duration) {
  std::optional<std::chrono::steady_clock::time_point>& last = machine_->lastRealFrame;
  if (!last) return;
  const auto passed = std::chrono::duration_cast<std::chrono::microseconds>(std::chrono::steady_clock::now() - *last);
  *last += std::clamp(duration, std::chrono::microseconds(0), passed);
}

bool ScriptManager::hasRunningPrograms() const { return instanceCount() > 0; }

std::optional<std::chrono::microseconds> ScriptManager::nextWakeTime() const {
  const std::optional<std::int64_t> time = machine_->scheduler.nextWakeTime();
  return time ? std::optional(std::chrono::microseconds(*time)) : std::nullopt;
}

std::uint64_t ScriptManager::frame() const { return machine_->frame; }
std::chrono::microseconds ScriptManager::time() const { return std::chrono::microseconds(machine_->scheduler.now()); }

Checked<ProgramHandle> ScriptManager::findProgram(std::string_view name) const {
  const Result<std::uint32_t> index = machine_->library.findProgram(name);
  if (!index) return index.error();
  return ProgramHandle{*index + 1};
}

Checked<InstanceHandle> ScriptManager::start(ProgramHandle program, Arguments arguments) {
  const detail::Visit visit(*machine_);
  Checked<InstanceHandle> started = detail::startProgram(*machine_, program.id - 1, arguments);
  if (!started) started = refuseStart(*machine_, started.error());
  return started;
}

InstanceHandle ScriptManager::startPlain(ProgramHandle program, std::uint64_t types, const detail::Cell* arguments) {
  Machine& machine = *machine_;
  const detail::Code* code = machine.library.codeOf(program.id - 1);
  if (code == nullptr || code->packedTypes != types || machine.log.wants(LogLevel::info)) return {};
  Instance* instance = machine.createInstance(program.id - 1, *code);
  if (instance == nullptr) return {};
  // Written so that compilers make no call to memcpy of it.
  volatile detail::Cell* cell = instance->frame;
  for (std::uint32_t i = 0; i < code->parameterCount; ++i) cell[i].bits = arguments[i].bits;
  return {instance->id};
}

Checked<InstanceHandle> ScriptManager::start(std::string_view program, Arguments arguments) {
  const detail::Visit visit(*machine_);
  const Checked<ProgramHandle> found = findProgram(program);
  return found ? start(found, arguments) : refuseStart(*machine_, found.error());
}

bool ScriptManager::stop(InstanceHandle instance) {
  const detail::Visit visit(*machine_);
  return machine_->stop(instance);
}

bool ScriptManager::wake(InstanceHandle instance) {
  const detail::Visit visit(*machine_);
  const std::optional<Position> position = machine_->store.find(instance.id);
  if (!position) return false;
  Instance& sleeper = machine_->store[*position];
  if (sleeper.state == InstanceState::ready || sleeper.state == InstanceState::latent) return false;
  machine_->wake(sleeper, *position, "by the engine");
  return true;
}

InstanceState ScriptManager::state(InstanceHandle instance) const {
  const std::optional<Position> position = machine_->store.find(instance.id);
  if (!position) return InstanceState::ended;
  const Instance& found = machine_->store[*position];
  return machine_->turnOf(found) != nullptr ? InstanceState::running : found.state;
}

void ScriptManager::reset() {
  Machine& machine = *machine_;
  const detail::Visit visit(machine);
  machine.stopAll(std::nullopt);
  if (machine.isBusy()) return;
  machine.dropUnusedCode();
  machine.store.clear();
  machine.store.trim();
  machine.scheduler.rebuild(machine.scheduler.now());
  machine.scheduler.trim();
  machine.heap.trim();
}

std::size_t ScriptManager::trigger(Trigger trigger, std::string_view subject) {
  if (trigger == Trigger::event) return emit(subject);
  const detail::Visit visit(*machine_);
  return detail::fireTrigger(*machine_, trigger, trigger == Trigger::init ? "" : subject, {}, nullptr);
}

std::size_t ScriptManager::emit(std::string_view event, Arguments arguments) {
  const detail::Visit visit(*machine_);
  return detail::emitFromEngine(*machine_, event, arguments);
}

void ScriptManager::onSetInt(Target target, std::function<void(std::string_view, int, int)> handler) {
  machine_->setIntHandlers.at(static_cast<std::size_t>(target)).set(std::move(handler));
}
void ScriptManager::onPrint(std::function<void(std::string_view)> handler) {
  machine_->printHandler.set(std::move(handler));
}
void ScriptManager::onEnd(std::function<void(InstanceHandle, std::string_view)> handler) {
  machine_->endHandler.set(std::move(handler));
}
void ScriptManager::onFault(std::function<void(const Fault&)> handler) {
  machine_->faultHandler.set(std::move(handler));
}

Result<> ScriptManager::addBinding(std::string_view name, detail::HostFunction function, BindOptions options) {
  const detail::Visit visit(*machine_);
  const Result<std::shared_ptr<void>> replaced = machine_->bindings.set(name, std::move(function), std::move(options));
  if (!replaced) {
    machine_->note(LogLevel::warning, "refused", replaced.error().message);
    return replaced.error();
  }
  machine_->dropped.push_back(*replaced);
  return {};
}

void ScriptManager::addEnum(const void* tag, std::string_view name,
                            std::vector<std::pair<std::string, std::int64_t>> members, std::string_view documentation) {
  machine_->bindings.declareEnum(tag, name, std::move(members), documentation);
}

std::string ScriptManager::declarations() const { return machine_->bindings.declarations(); }
Result<> ScriptManager::writeDeclarations(const std::string& path) const {
  return detail::replaceFile(path, declarations());
}

Result<> ScriptManager::resume(Ticket ticket, const Value& result) {
  const detail::Visit visit(*machine_);
  return detail::resumeLatent(*machine_, ticket, result);
}

Result<Value> ScriptManager::call(std::string_view function, Arguments arguments, std::optional<Type> expected) {
  const detail::Visit visit(*machine_);
  const Result<const detail::Code*> code = machine_->library.findFunction(function);
  if (!code) return code.error();
  const Type type = (*code)->routine->result;
  if (expected && expected->erased() != type.erased()) {
    return detail::plainError(fmt::format("'{}' returns {}, not {}", function, describe(type), describe(*expected)));
  }
  std::int64_t spent = 0;
  const Result<detail::Cell> result = detail::callFunction(*machine_, **code, arguments, spent);
  if (!result) return result.error();
  Value value = detail::toValue(*result, type);
  detail::release(machine_->heap, *result, type);
  return value;
}

Error ScriptManager::outOfRange(std::string_view name, const Value& value) {
  const std::string culprit = value.type().isList() ? "a list with a number" : toString(value) + ", a number";
  return detail::plainError(fmt::format("'{}' gave {} outside the range of the C++ type asked for", name, culprit));
}

Result<Value> ScriptManager::readGlobal(std::string_view name, std::optional<Type> expected) const {
  const Result<detail::GlobalSlot*> global = machine_->library.findGlobal(name);
  if (!global) return global.error();
  const Type type = (*global)->type;
  if (expected && expected->erased() != type.erased()) {
    return detail::plainError(fmt::format("the global '{}' is {}, not {}", name, describe(type), describe(*expected)));
  }
  return detail::toValue((*global)->cell, type);
}

Result<> ScriptManager::setGlobal(std::string_view name, const Value& value) {
  const Result<detail::GlobalSlot*> global = machine_->library.findGlobal(name);
  if (!global) return global.error();
  if ((*global)->constant) return detail::plainError(fmt::format("'{}' is a constant, and cannot change", name));
  const Type type = (*global)->type;
  if (!detail::fits(value, type)) {
    return detail::plainError(
        fmt::format("the global '{}' is {}, and cannot hold {}", name, describe(type), detail::describe(value)));
  }
  const Result<detail::Cell> cell = detail::fromValue(machine_->heap, machine_->limits, value, type);
  if (!cell) return cell.error();
  (*global)->assign(*cell);
  return {};
}

InstanceHandle ScriptManager::currentInstance() const {
  const detail::Turn* turn = machine_->turn;
  return {turn != nullptr && turn->instance != nullptr ? turn->instance->id : 0};
}

std::string_view ScriptManager::currentProgram() const {
  const detail::Turn* turn = machine_->turn;
  return turn != nullptr && turn->instance != nullptr ? machine_->programOf(*turn) : std::string_view();
}

std::size_t ScriptManager::instanceCount() const { return machine_->store.liveCount(); }

std::vector<InstanceInfo> ScriptManager::instances(const InstanceQuery& query) const {
  Machine& machine = *machine_;
  std::vector<InstanceInfo> list;
  if (query.program.empty()) list.reserve(std::min(query.count, instanceCount()));
  Position position = machine.store.find(query.from.id).value_or(0);
  for (; position < machine.store.size() && list.size() < query.count; ++position) {
    Instance& instance = machine.store[position];
    if (instance.state == InstanceState::ended || instance.id < query.from.id) continue;
    if (query.program.empty() || machine.library.program(instance.program).name == query.program)
      list.push_back(inspectInstance(machine, instance, query.levels));
  }
  return list;
}

std::optional<InstanceInfo> ScriptManager::inspect(InstanceHandle instance, std::size_t levels) const {
  Instance* found = findInspected(*machine_, instance);
  if (found == nullptr) return std::nullopt;
  return inspectInstance(*machine_, *found, levels);
}

std::string ScriptManager::instancesJson() const { return detail::toJson(instances()); }
std::uint64_t ScriptManager::memoryUsed() const { return machine_->heap.held(); }

void ScriptManager::addObserver(Observer& observer) {
  removeObserver(observer);
  machine_->observers.push_back(&observer);
  machine_->observesOpcodes = machine_->observesOpcodes || observer.wantsOpcodes();
}

void ScriptManager::removeObserver(Observer& observer) {
  std::vector<Observer*>& observers = machine_->observers;
  std::erase(observers, &observer);
  machine_->observesOpcodes =
      std::any_of(observers.begin(), observers.end(), [](const Observer* each) { return each->wantsOpcodes(); });
}

void ScriptManager::setLogLevel(LogLevel level) { machine_->log.setLevel(level); }
void ScriptManager::setLogFormat(LogFormat format) { machine_->log.setFormat(format); }
void ScriptManager::setLogger(std::shared_ptr<spdlog::logger> logger) { machine_->log.setLogger(std::move(logger)); }
Result<> ScriptManager::logToFile(const std::string& path) { return machine_->log.setFile(path); }
void ScriptManager::onLog(std::function<void(const LogRecord&)> handler) {
  machine_->log.setCallback(std::move(handler));
}

void ScriptManager::setOpcodeBudget(std::uint32_t opcodes) { machine_->budget = opcodes; }
std::uint32_t ScriptManager::opcodeBudget() const { return machine_->budget; }
void ScriptManager::setFrameBudget(std::uint64_t opcodes) { machine_->frameBudget = opcodes; }
std::uint64_t ScriptManager::frameBudget() const { return machine_->frameBudget; }
void ScriptManager::setTier(Tier tier) { machine_->tier = tier; }
void ScriptManager::setSeed(std::uint64_t seed) { machine_->random = seed; }

void ScriptManager::setLimits(const Limits& limits) {
  machine_->limits = limits;
  machine_->heap.setLimit(limits.managerMemory);
  machine_->log.setRepeatLimit(limits.logRepeats);
}
const Limits& ScriptManager::limits() const { return machine_->limits; }

} // namespace pxd
