#include "actions.hpp"

#include "connection.hpp"
#include "watch.hpp"

#include <pxd/detail/lexer.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd::debug {
namespace {

using syntax::Word;

/// A line of the console, cut into the language's tokens.
class ConsoleLine {
public:
  explicit ConsoleLine(const std::string& text)
      : analysis_(syntax::analyze(valueOrRefuse(detail::decodeText(text, "the line")), "line", {})),
        tokens_(syntax::tokenize(*analysis_, analysis_->files.front())) {
    tokens_.pop_back();
    while (!tokens_.empty() && tokens_.back().word == Word::semicolon) tokens_.pop_back();
  }

  std::size_t size() const { return tokens_.size(); }
  Word word(std::size_t index) const { return index < size() ? tokens_[index].word : Word::end; }
  /// As typed, from the token `first` up to the token `end`.
  std::string text(std::size_t first, std::size_t end) const {
    if (first >= end || end > size()) return {};
    const std::uint32_t begin = tokens_[first].range.begin;
    return std::string(analysis_->files.front().source.text().substr(begin, tokens_[end - 1].range.end - begin));
  }
  std::string token(std::size_t index) const { return text(index, index + 1); }

  /// The values in the brackets that open at the token `open`, and end the line.
  std::vector<Value> arguments(std::size_t open, const Scope& scope) const {
    if (word(open) != Word::openParen || word(size() - 1) != Word::closeParen)
      throw Refusal("the arguments must follow in brackets, and end the line");
    std::vector<Value> values;
    std::size_t first = open + 1;
    for (std::size_t at = first, depth = 0; at < size() && open + 2 < size(); ++at) {
      if (at + 1 == size() || (depth == 0 && word(at) == Word::comma)) {
        Watch watch = valueOrRefuse(Watch::compile(text(first, at), scope, Watch::show));
        values.push_back(valueOrRefuse(watch.run(scope)).value);
        first = at + 1;
      }
      if (word(at) == Word::openParen || word(at) == Word::openBracket || word(at) == Word::openBrace) ++depth;
      if ((word(at) == Word::closeParen || word(at) == Word::closeBracket || word(at) == Word::closeBrace) && depth > 0)
        --depth;
    }
    return values;
  }

private:
  std::unique_ptr<syntax::Analysis> analysis_;
  detail::LargeVector<syntax::Token> tokens_;
};

std::string describeReach(std::size_t reached) { return "reached " + detail::plural(reached, "instance"); }

std::string spawnFromConsole(const ConsoleLine& line, const Scope& scope) {
  const bool hasModule = line.word(2) == Word::colon;
  const std::size_t open = hasModule ? 4 : 2;
  const std::vector<Value> arguments = line.arguments(open, scope);
  const Checked<InstanceHandle> started = scope.scripts().start(line.text(1, open), Arguments(arguments));
  if (!started) throw Refusal(started.error().message);
  return fmt::format("started #{}", started.id);
}

std::string emitFromConsole(const ConsoleLine& line, const Scope& scope) {
  const std::vector<Value> values = line.arguments(1, scope);
  if (values.empty() || values[0].type() != Type::string)
    throw Refusal("emit takes the event's name first, as a string");
  return describeReach(
      scope.scripts().emit(values[0].as<std::string_view>(), Arguments(values.data() + 1, values.size() - 1)));
}

std::string triggerFromConsole(const ConsoleLine& line, const Scope& scope) {
  std::string subject = line.text(3, line.size());
  if (line.size() == 4 && subject.size() >= 2 && subject.front() == '"' && subject.back() == '"')
    subject = subject.substr(1, subject.size() - 2);
  for (const Trigger trigger : {Trigger::init, Trigger::click, Trigger::collide, Trigger::pickup}) {
    if (line.token(2) == toString(trigger)) return describeReach(scope.scripts().trigger(trigger, subject));
  }
  throw Refusal("a trigger is click, collide, pickup or init, as in ':trigger click \"door\"'");
}

} // namespace

std::optional<std::string> act(const std::string& line, const Scope& scope) {
  const ConsoleLine tokens(line);
  if (tokens.word(0) == Word::colon && tokens.token(1) == "trigger") return triggerFromConsole(tokens, scope);
  if (tokens.token(0) == "spawn" && tokens.word(1) == Word::name) return spawnFromConsole(tokens, scope);
  // A script's own function hides a built-in one.
  if (tokens.token(0) == "emit" && tokens.word(1) == Word::openParen && !scope.facts().functions.contains("emit"))
    return emitFromConsole(tokens, scope);
  return std::nullopt;
}

} // namespace pxd::debug
