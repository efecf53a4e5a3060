#include "host/turn.hpp"

#include "code/fast_ops.hpp"

#include <fmt/core.h>

namespace pxd {
namespace detail {

Turn::Turn(Turns& all) : turns(all), heap(all.heap_), limits(all.limits_), outer(std::exchange(all.innermost_, this)) {}
Turn::~Turn() { turns.innermost_ = outer; }

std::string_view Turn::program() const {
  return instance->id == 0 ? function : turns.programs_[instance->program].name;
}

std::string_view Turn::module() const { return turns.programs_[instance->program].module; }

const Extern& Turn::hostCallee() const {
  return *(hostCall.callee != nullptr ? hostCall.callee : instance->op[-1].k.as<const HostSite>()->callee);
}

Turn* Turns::turnOf(const Instance& instance) const {
  Turn* running = innermost_;
  while (running != nullptr && running->instance != &instance) running = running->outer;
  return running;
}

bool Turns::isRunning(const Instance& script) const {
  const Turn* running = innermost_;
  while (running != nullptr && !running->runs(script)) running = running->outer;
  return running != nullptr;
}

void Turn::fail(std::string_view message) {
  if (!aborted) fault.emplace(std::move(spareMessage)).assign(message);
  abort();
}

void Turn::failToSuspend(std::string_view attempt) {
  if (atomicDepth > 0) return fail(fmt::format("a function cannot {} inside 'atomic' or 'defer'", attempt));
  fail(fmt::format(
      "a function value cannot {} in a call from the engine or in a global's first value; call it from a program",
      attempt));
}

void Turn::failWithException(std::string_view thrower) {
  toll += tolls::exception;
  if (thrower.starts_with('.')) thrower = thrower.substr(1, thrower.find('=') - 1); // A property's extern.
  try {
    throw;
  } catch (const std::exception& exception) {
    fail(fmt::format("{} threw an exception: {}", thrower, exception.what()));
  } catch (...) {
    fail(fmt::format("{} threw an exception", thrower));
  }
}

} // namespace detail

InstanceHandle Caller::instance() const { return turn_->handle(); }
Entity Caller::owner() const { return {turn_->turns.strands().entityOf(*turn_->instance)}; }
std::string_view Caller::program() const { return turn_->program(); }
std::string_view Caller::module() const { return turn_->module(); }
void Caller::fail(std::string_view message) { turn_->fail(message); }
void Caller::charge(std::uint32_t opcodes) { turn_->charge(opcodes); }

} // namespace pxd
