#include "gate.hpp"

#include <fmt/core.h>

#include <random>

namespace pxd::debug {
namespace {

constexpr std::size_t mostCallers = 16;
constexpr std::size_t largestGreeting = 32768;
constexpr std::chrono::seconds timeToGreet(10);

/// Looks at every byte, so that the time it takes does not tell how much of a guess is right.
bool isSameSecret(std::string_view guess, std::string_view secret) {
  std::size_t difference = guess.size() ^ secret.size();
  for (std::size_t i = 0; i < guess.size(); ++i)
    difference |= static_cast<unsigned char>(guess[i] ^ secret[i % secret.size()]);
  return difference == 0;
}

} // namespace

std::string Gate::randomToken() {
  std::random_device source;
  return fmt::format("{:08x}{:08x}{:08x}{:08x}", source(), source(), source(), source());
}

std::optional<Arrival> Gate::poll(bool hasRoom, bool canStepBack) {
  for (std::size_t i = 0; i < mostCallers; ++i) {
    std::optional<Stream> stream = listener_.accept();
    if (!stream) break;
    callers_.push_back({Connection(std::move(*stream), largestGreeting), Clock::now() + timeToGreet});
  }
  std::optional<Arrival> arrival;
  for (Caller& caller : callers_) {
    if (std::optional<Arrival> heard = hear(caller, hasRoom && !arrival, canStepBack)) {
      arrival = std::move(heard);
      caller.deadline = {};
    }
  }
  std::erase_if(callers_,
                [](const Caller& caller) { return Clock::now() > caller.deadline || !caller.connection.isOpen(); });
  // The oldest give way, so that silent callers cannot keep an editor out.
  while (callers_.size() > mostCallers) callers_.pop_front();
  return arrival;
}

std::optional<Arrival> Gate::hear(Caller& caller, bool hasRoom, bool canStepBack) const {
  while (std::optional<Request> request = caller.connection.receiveRequest()) {
    try {
      if (!caller.client) {
        if (request->command != "initialize") throw Refusal("the first request must be 'initialize'");
        caller.client = Client::from(request->arguments);
        caller.connection.respond(*request, capabilities(canStepBack));
        continue;
      }
      if (request->command != "attach") throw Refusal("a running game takes only 'attach', with its token");
      if (!isSameSecret(textIn(request->arguments, "token"), token_)) throw Refusal("the token is wrong");
      if (!hasRoom) throw Refusal("another client is attached to this game");
      caller.connection.setLargestMessage(Connection::largestRequest);
      return Arrival{std::move(caller.connection), *caller.client, std::move(*request)};
    } catch (const Refusal& refusal) {
      caller.connection.refuse(*request, refusal.what());
      caller.connection.close();
    }
  }
  return std::nullopt;
}

} // namespace pxd::debug
