#include "session.hpp"

#include <pxd/debugger.hpp>

#include <thread>

namespace pxd {

void debug::Host::pollGate() {
  if (!gate) return;
  const Clock::time_point now = Clock::now();
  if (now < nextGatePoll) return;
  nextGatePoll = now + std::chrono::milliseconds(50);
  std::optional<Arrival> arrival = gate->poll(session == nullptr, rememberWorld != nullptr);
  if (!arrival) return;
  try {
    const Session::Options options = Session::Options::from(arrival->request);
    session = std::make_unique<Session>(*this, std::move(*arrival), options);
  } catch (const Refusal& refusal) {
    arrival->connection.refuse(arrival->request, refusal.what());
  }
}

Debugger::Debugger(ScriptManager& scripts) : host_(std::make_unique<debug::Host>(scripts)) {}
Debugger::~Debugger() { close(); }

Result<DebugEndpoint> Debugger::listen(const DebugEndpoint& endpoint) {
  if (host_->gate) return Error{"the debugger is listening already"};
  Result<debug::Listener> listener = debug::Listener::onLoopback(endpoint.port);
  if (!listener) return listener.error();
  try {
    const DebugEndpoint actual{listener->port(), endpoint.token.empty() ? debug::Gate::randomToken() : endpoint.token};
    host_->gate.emplace(std::move(*listener), actual.token);
    return actual;
  } catch (const std::exception& failure) {
    return Error{std::string("cannot make a token: ") + failure.what()};
  }
}

/// The session may be waiting further up the stack, so `update` is left to remove it.
void Debugger::close() {
  host_->gate.reset();
  if (host_->session) host_->session->end();
}

void Debugger::update() {
  debug::Host& host = *host_;
  if (host.session && (host.session->isStopped() || !host.scripts.currentProgram().empty())) return;
  if (host.session) host.session->update();
  if (host.session && !host.session->isOpen() && !host.session->isLaunched()) host.session.reset();
  host.pollGate();
}

bool Debugger::waitForClient(std::chrono::milliseconds timeout) {
  const debug::Clock::time_point began = debug::Clock::now();
  for (;; std::this_thread::sleep_for(std::chrono::milliseconds(2))) {
    update();
    if (isAttached() && host_->session->isConfigured()) return true;
    const auto waited = std::chrono::duration_cast<std::chrono::milliseconds>(debug::Clock::now() - began);
    if (waited >= timeout || (!isAttached() && !host_->gate)) return false;
  }
}

bool Debugger::isAttached() const { return host_->session && host_->session->isOpen(); }

void Debugger::allowStepBack(std::function<std::function<void()>()> remember) {
  host_->rememberWorld = std::move(remember);
}
void Debugger::whileStopped(std::function<void()> handler) { host_->whileStopped = std::move(handler); }
std::chrono::microseconds Debugger::stoppedTime() const { return host_->stoppedTime; }

} // namespace pxd
