// The public front. Each method hands its work to one of the machine's parts.

#include "api/machine.hpp"

namespace pxd {

using detail::ApiCall;
using detail::Machine;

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
  const ApiCall call(*machine_);
  return call.warningOfStaleCode(call->loading.load(module, name));
}

Result<> ScriptManager::unload(std::string_view name) {
  const ApiCall call(*machine_);
  Result<> unloaded = call->loading.unload(name);
  call->mover.forgetStale();
  return unloaded;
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

bool ScriptManager::isNative(std::string_view name) const {
  const detail::LoadedModule* loaded = machine_->library.findModule(name);
  const detail::Interpreter& interpreter = machine_->interpreter;
  return loaded != nullptr && loaded->image->native && interpreter.wantsNativeCode() && interpreter.usesFastPath();
}

void ScriptManager::runFrame(double microseconds) { ApiCall(*machine_)->frames.run(microseconds); }

void ScriptManager::handleScripts() {
  handleScripts(machine_->turns.isBusy() ? std::chrono::microseconds(0) : machine_->realTime.takeElapsed());
}

void ScriptManager::skipRealTime(std::chrono::microseconds duration) { machine_->realTime.skip(duration); }

bool ScriptManager::hasRunningPrograms() const { return instanceCount() > 0; }

std::optional<std::chrono::microseconds> ScriptManager::nextWakeTime() const {
  const std::optional<std::int64_t> time = machine_->scheduler.nextWakeTime();
  return time ? std::optional(std::chrono::microseconds(*time)) : std::nullopt;
}

std::uint64_t ScriptManager::frame() const { return machine_->counters.frame; }
std::chrono::microseconds ScriptManager::time() const { return std::chrono::microseconds(machine_->scheduler.now()); }

Checked<ProgramHandle> ScriptManager::findProgram(std::string_view name) const {
  const Result<std::uint32_t> index = machine_->library.findProgram(name);
  if (!index) return index.error();
  return ProgramHandle{*index + 1};
}

Checked<InstanceHandle> ScriptManager::start(ProgramHandle program, Arguments arguments) {
  return ApiCall(*machine_)->calls.start(program.id - 1, arguments);
}

Checked<InstanceHandle> ScriptManager::start(std::string_view program, Arguments arguments) {
  return ApiCall(*machine_)->calls.start(machine_->library.findProgram(program), arguments);
}

Checked<InstanceHandle> ScriptManager::start(Owner owner, ProgramHandle program, Arguments arguments) {
  return ApiCall(*machine_)->calls.start(program.id - 1, arguments, owner.entity);
}

Checked<InstanceHandle> ScriptManager::start(Owner owner, std::string_view program, Arguments arguments) {
  return ApiCall(*machine_)->calls.start(machine_->library.findProgram(program), arguments, owner.entity);
}

InstanceHandle ScriptManager::startPlain(ProgramHandle program, std::uint64_t types, const detail::Cell* arguments) {
  return machine_->calls.startPlain(program.id - 1, types, arguments);
}

bool ScriptManager::stop(InstanceHandle instance) { return ApiCall(*machine_)->endings.stop(instance); }
std::size_t ScriptManager::stopAll(Owner owner) { return ApiCall(*machine_)->endings.stopEntity(owner.entity.id); }
bool ScriptManager::wake(InstanceHandle instance) { return ApiCall(*machine_)->lifecycle.wakeEarly(instance); }
InstanceState ScriptManager::state(InstanceHandle instance) const { return machine_->inspector.state(instance); }
void ScriptManager::reset() { ApiCall(*machine_)->endings.reset(); }

std::size_t ScriptManager::trigger(Trigger trigger, std::string_view subject) {
  return trigger == Trigger::event ? emit(subject) : ApiCall(*machine_)->events.trigger(trigger, subject);
}

std::size_t ScriptManager::emit(std::string_view event, Arguments arguments) {
  return ApiCall(*machine_)->events.emit(std::nullopt, event, arguments);
}

std::size_t ScriptManager::send(Owner owner, std::string_view event, Arguments arguments) {
  return ApiCall(*machine_)->events.emit(owner.entity.id, event, arguments);
}

Result<> ScriptManager::setTimeScale(Owner owner, double scale) {
  return machine_->timing.setScale(owner.entity.id, scale);
}
Result<> ScriptManager::setTimeScale(std::string_view module, double scale) {
  return machine_->timing.setScale(module, scale);
}

void ScriptManager::onSetInt(Target target, std::function<void(std::string_view, int, int)> handler) {
  machine_->effects.onSetInt(target, std::move(handler));
}
void ScriptManager::onPrint(std::function<void(std::string_view)> handler) {
  machine_->effects.onPrint(std::move(handler));
}
void ScriptManager::onEnd(std::function<void(InstanceHandle, std::string_view)> handler) {
  machine_->endings.onEnd(std::move(handler));
}
void ScriptManager::onFault(std::function<void(const Fault&)> handler) {
  machine_->faults.setHandler(std::move(handler));
}

Result<> ScriptManager::resume(Ticket ticket, const Value& result) {
  return ApiCall(*machine_)->calls.resume(ticket, result);
}

Result<> ScriptManager::fail(Ticket ticket, std::string_view message) {
  return ApiCall(*machine_)->calls.fail(ticket, message);
}

Result<Value> ScriptManager::call(std::string_view function, Arguments arguments, std::optional<Type> expected) {
  return callFor(function, arguments,
                 expected ? std::optional(detail::HostType{detail::withNoEntry(*expected)}) : std::nullopt);
}

Result<Value> ScriptManager::callFor(std::string_view function, Arguments arguments,
                                     const std::optional<detail::HostType>& expected) {
  return ApiCall(*machine_)->calls.call(function, arguments, expected);
}

Error ScriptManager::outOfRange(std::string_view name, const Value& value) {
  return detail::explainOutOfRange(name, value);
}

Result<Value> ScriptManager::readGlobal(std::string_view name, const std::optional<detail::HostType>& expected) const {
  return machine_->inspector.global(name, expected);
}

Result<> ScriptManager::setGlobal(std::string_view name, const Value& value) {
  return machine_->inspector.setGlobal(name, {}, value);
}

Result<> ScriptManager::setGlobal(std::string_view name, const std::vector<std::size_t>& path, const Value& value) {
  return machine_->inspector.setGlobal(name, path, value);
}

InstanceHandle ScriptManager::currentInstance() const {
  const detail::Turn* turn = machine_->inspector.currentTurn();
  return turn != nullptr ? turn->handle() : InstanceHandle();
}

std::string_view ScriptManager::currentProgram() const {
  const detail::Turn* turn = machine_->inspector.currentTurn();
  return turn != nullptr ? turn->program() : std::string_view();
}

std::size_t ScriptManager::instanceCount() const {
  return machine_->store.liveCount() - machine_->strands.branchCount();
}

std::vector<InstanceInfo> ScriptManager::instances(const InstanceQuery& query) const {
  return machine_->inspector.instances(query);
}

std::optional<InstanceInfo> ScriptManager::inspect(InstanceHandle instance, std::size_t levels) const {
  return machine_->inspector.inspect(instance, levels);
}

std::string ScriptManager::instancesJson() const { return machine_->inspector.instancesJson(); }

Result<std::vector<NamedValue>> ScriptManager::variables(InstanceHandle instance, std::size_t level) const {
  return machine_->inspector.variables(instance, level);
}

Result<std::vector<Value>> ScriptManager::operands(InstanceHandle instance, std::size_t level) const {
  return machine_->inspector.operands(instance, level);
}

Result<> ScriptManager::setVariable(InstanceHandle instance, std::size_t level, std::string_view name,
                                    const Value& value) {
  return machine_->inspector.setVariable(instance, level, name, {}, value);
}

Result<> ScriptManager::setVariable(InstanceHandle instance, std::size_t level, std::string_view name,
                                    const std::vector<std::size_t>& path, const Value& value) {
  return machine_->inspector.setVariable(instance, level, name, path, value);
}

Result<LevelTypes> ScriptManager::types(InstanceHandle instance, std::size_t level) const {
  return machine_->inspector.types(instance, level);
}

Result<std::vector<NamedValue>> ScriptManager::globals(std::string_view module) const {
  return machine_->inspector.globals(module);
}

std::uint64_t ScriptManager::memoryUsed() const { return machine_->heap->held(); }
void ScriptManager::addObserver(Observer& observer) { machine_->observers.add(observer); }
void ScriptManager::removeObserver(Observer& observer) { machine_->observers.remove(observer); }

void ScriptManager::setLogLevel(LogLevel level) { machine_->log.setLevel(level); }
void ScriptManager::setLogFormat(LogFormat format) { machine_->log.setFormat(format); }
void ScriptManager::setLogger(std::shared_ptr<spdlog::logger> logger) { machine_->log.setLogger(std::move(logger)); }
Result<> ScriptManager::logToFile(const std::string& path) { return machine_->log.setFile(path); }
Result<> ScriptManager::flushLog() { return machine_->log.flushFile(); }
void ScriptManager::onLog(std::function<void(const LogRecord&)> handler) {
  machine_->log.setCallback(std::move(handler));
}

void ScriptManager::setOpcodeBudget(std::uint32_t opcodes) { machine_->frames.setOpcodeBudget(opcodes); }
Result<> ScriptManager::setOpcodeBudget(std::string_view program, std::uint32_t opcodes) {
  const Result<std::uint32_t> index = machine_->library.findProgram(program);
  if (!index) return index.error();
  machine_->timing.setBudget(*index, opcodes);
  return {};
}
std::uint32_t ScriptManager::opcodeBudget() const { return machine_->frames.opcodeBudget(); }
void ScriptManager::setFrameBudget(std::uint64_t opcodes) { machine_->frames.setFrameBudget(opcodes); }
std::uint64_t ScriptManager::frameBudget() const { return machine_->frames.frameBudget(); }
void ScriptManager::setTier(Tier tier) { machine_->interpreter.setTier(tier); }
void ScriptManager::setSeed(std::uint64_t seed) { machine_->counters.random = seed; }

void ScriptManager::setLimits(const Limits& limits) {
  machine_->limits = limits;
  machine_->heap->setLimit(limits.managerMemory);
}
const Limits& ScriptManager::limits() const { return machine_->limits; }

} // namespace pxd
