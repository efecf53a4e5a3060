#include "runners/script_comments.hpp"

#include "support/game.hpp"

#include <pxd/detail/arithmetic.hpp>
#include <pxd/detail/text.hpp>

#include <iomanip>
#include <sstream>

namespace test {
namespace {

/// `VERB [NOUN] [in frame N]:`
struct Heading {
  std::string verb;
  std::string noun;
  std::optional<std::uint64_t> frame;
  std::size_t start = 0;
  std::size_t end = 0; ///< After the colon.
};

std::optional<Heading> headingAt(std::string_view line, std::size_t start) {
  const std::size_t colon = line.find(':', start);
  if (colon == std::string_view::npos || line[start] == ' ') return std::nullopt;
  std::istringstream stream(std::string(line.substr(start, colon - start)));
  Lines words;
  for (std::string word; stream >> word;) words.push_back(word);
  std::optional<std::uint64_t> frame;
  if (const std::size_t size = words.size(); size > 3 && words[size - 3] == "in" && words[size - 2] == "frame" &&
                                             words.back().find_first_not_of("0123456789") == std::string::npos) {
    frame = std::stoull(words.back());
    words.resize(size - 3);
  }
  if (words.empty() || words.size() > 2) return std::nullopt;
  const Heading heading{words[0], words.size() == 2 ? words[1] : "", frame, start, colon + 1};
  const bool known = heading.verb == "expect" || (heading.verb == "fire" && frame) ||
                     (heading.verb == "set" && (heading.noun == "budget" || heading.noun == "frames"));
  return known ? std::optional(heading) : std::nullopt;
}

/// Removes the comment mark at the end of `text`, if there is one.
bool dropCommentMark(std::string_view& text, bool semicolons) {
  text = withoutTrailingSpace(text);
  const std::size_t length = text.ends_with("//") ? 2 : semicolons && text.ends_with(';') ? 1 : 0;
  text.remove_suffix(length);
  return length > 0;
}

/// The first heading directly follows a comment mark. Later ones need only a space before them.
std::vector<Heading> headingsOf(std::string_view line, bool semicolons) {
  std::vector<Heading> headings;
  for (std::size_t at = 1; at < line.size(); ++at) {
    std::string_view before = line.substr(0, at);
    if (!dropCommentMark(before, semicolons) && (headings.empty() || line[at - 1] != ' ')) continue;
    if (const std::optional<Heading> heading = headingAt(line, at)) at = headings.emplace_back(*heading).end;
  }
  return headings;
}

pxd::Value readFiredArgument(std::istream& stream) {
  const bool quoted = stream.peek() == '"';
  std::string word;
  stream >> std::quoted(word);
  if (quoted) return word;
  if (word == "true" || word == "false") return word == "true";
  const std::optional<double> number = pxd::detail::parseFloat(word);
  if (!number) throw std::runtime_error("an argument must be a number, true, false or a string in quotes");
  return word.find_first_not_of("-0123456789") == std::string::npos ? pxd::Value(std::stoi(word)) : *number;
}

Firing readFiring(std::uint64_t frame, const std::string& text) {
  Firing firing;
  firing.frame = frame;
  std::istringstream stream(text);
  std::string name;
  stream >> name >> std::quoted(firing.subject);
  using pxd::Trigger;
  for (const Trigger trigger : {Trigger::init, Trigger::click, Trigger::collide, Trigger::pickup, Trigger::event}) {
    if (name == toString(trigger)) firing.trigger = trigger;
  }
  if (firing.trigger == Trigger::never) throw std::runtime_error("there is no trigger '" + name + "'");
  while ((stream >> std::ws).good()) firing.arguments.push_back(readFiredArgument(stream));
  return firing;
}

void readCommentsOfLine(std::string_view line, std::uint32_t number, bool semicolons, ScriptComments& comments) {
  const std::vector<Heading> headings = headingsOf(line, semicolons);
  for (std::size_t i = 0; i < headings.size(); ++i) {
    const Heading& heading = headings[i];
    const bool last = i + 1 == headings.size();
    std::string_view rest = line.substr(0, last ? line.size() : headings[i + 1].start).substr(heading.end);
    if (!last) dropCommentMark(rest, semicolons);
    if (rest.starts_with(' ')) rest.remove_prefix(1);
    const std::string text(withoutTrailingSpace(rest));
    if (heading.verb == "expect") {
      comments.expected.push_back({heading.noun.empty() ? "print" : heading.noun, text, number, heading.frame});
    } else if (heading.verb == "fire") {
      comments.firings.push_back(readFiring(*heading.frame, text));
    } else if (heading.noun == "budget") {
      comments.budget = static_cast<std::uint32_t>(std::stoul(text));
    } else {
      comments.frames = std::stoull(text);
    }
  }
}

} // namespace

ScriptComments readScriptComments(const std::string& path) {
  const pxd::Result<std::string> text = pxd::detail::decodeText(readAll(path), path);
  if (!text) throw std::runtime_error(text.error().message);
  ScriptComments comments;
  std::uint32_t number = 0;
  for (const std::string& line : splitLines(*text)) {
    try {
      readCommentsOfLine(line, ++number, path.ends_with(".asm"), comments);
    } catch (const std::exception& exception) {
      throw std::runtime_error(path + ":" + std::to_string(number) + ": malformed comment: " + exception.what());
    }
  }
  return comments;
}

} // namespace test
