// Messages about text files: places, carets and suggestions.

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace pxd {

std::string toString(const Diagnostic& diagnostic) {
  return fmt::format("{}:{}:{}: {}: {}\n{}", detail::printable(diagnostic.file), diagnostic.line, diagnostic.column,
                     diagnostic.severity == Severity::error ? "error" : "warning", diagnostic.message,
                     diagnostic.excerpt);
}

Error toError(std::vector<Diagnostic> diagnostics) {
  Error error;
  for (const Diagnostic& diagnostic : diagnostics) {
    if (error.file.empty() && diagnostic.severity == Severity::error) error.file = diagnostic.file;
    if (!error.message.empty()) error.message += '\n';
    error.message += toString(diagnostic);
  }
  error.diagnostics = std::move(diagnostics);
  return error;
}

namespace detail {
namespace {

constexpr std::size_t longestCompared = 64;
constexpr std::size_t excerptMargin = 120;

char lower(char letter) { return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter; }

/// Edits between two names, ignoring case. Swapping two neighbours is one edit.
std::size_t editDistance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> twoBack(b.size() + 1);
  std::vector<std::size_t> previous(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    twoBack.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t change = lower(a[i - 1]) == lower(b[j - 1]) ? 0 : 1;
      row[j] = std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + change});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) row[j] = std::min(row[j], twoBack[j - 2] + 1);
    }
  }
  return row[b.size()];
}

} // namespace

std::string plural(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::size_t spaceLength(std::string_view text) {
  if (text.empty()) return 0;
  if (text[0] == ' ' || (text[0] >= '\t' && text[0] <= '\r')) return 1;
  if (static_cast<unsigned char>(text[0]) < 0x80) return 0;
  for (const std::string_view space :
       {"\u00A0", "\u2002", "\u2003", "\u2007", "\u2009", "\u200B", "\u202F", "\u3000", "\uFEFF"}) {
    if (text.starts_with(space)) return space.size();
  }
  return 0;
}

std::string explainStrayCharacter(std::string_view text) {
  const std::string_view character = firstCharacter(text);
  const auto isOneOf = [&](std::string_view set) { return set.find(character) != std::string_view::npos; };
  if (isOneOf("“”„‘’«»"))
    return fmt::format("{} is a curly quote, as documents use; type a straight \" instead", character);
  if (isOneOf("'`")) return "text goes between double quotes, like \"this\"";
  if (isOneOf("–—−")) return fmt::format("{} is a dash, as documents use; type a plain - instead", character);
  return fmt::format("the character '{}' has no meaning here; remove it", character);
}

Suggestion::Suggestion(std::string_view typed)
    : typed_(typed), distance_(std::min<std::size_t>((typed.size() + 1) / 3, 3) + 1) {}

void Suggestion::consider(std::string_view known) {
  const std::size_t longer = std::max(known.size(), typed_.size());
  if (known == typed_ || longer > longestCompared || longer - std::min(known.size(), typed_.size()) > distance_) return;
  const std::size_t distance = editDistance(typed_, known);
  // Ties go to the first in the alphabet, so that the order of a hash table cannot change a message.
  if (distance < distance_ || (distance == distance_ && known < best_)) {
    distance_ = distance;
    best_ = known;
  }
}

std::string Suggestion::hint(std::string_view otherwise) const {
  return best_.empty() ? std::string(otherwise) : fmt::format("; did you mean '{}'?", best_);
}

SourceText::SourceText(std::string name, std::string text)
    : name_(std::move(name)), text_(std::move(text)), lineStarts_{0} {
  for (std::size_t end = text_.find('\n'); end != std::string::npos; end = text_.find('\n', end + 1)) {
    lineStarts_.push_back(static_cast<std::uint32_t>(end + 1));
  }
}

std::uint32_t SourceText::lineOf(std::size_t offset) const {
  return static_cast<std::uint32_t>(std::upper_bound(lineStarts_.begin(), lineStarts_.end(), offset) -
                                    lineStarts_.begin());
}

std::string_view SourceText::line(std::uint32_t number) const {
  if (number == 0 || number > lineStarts_.size()) return {};
  const std::size_t end = number < lineStarts_.size() ? lineStarts_[number] - 1 : text_.size();
  return std::string_view(text_).substr(0, end).substr(lineStarts_[number - 1]);
}

Diagnostic SourceText::diagnose(Severity severity, std::size_t offset, std::size_t length,
                                std::string_view message) const {
  const std::uint32_t number = lineOf(offset);
  const std::string_view whole = line(number);
  std::string_view before = whole.substr(0, offset - lineStarts_[number - 1]);
  std::string_view rest = whole.substr(before.size());
  const auto column = static_cast<std::uint32_t>(countCharacters(before) + 1);
  const auto width = static_cast<std::uint32_t>(countCharacters(rest.substr(0, length)));

  // A very long line is shown only around the location.
  if (before.size() > excerptMargin) before.remove_prefix(before.size() - excerptMargin);
  while (!before.empty() && !startsCharacter(before.front())) before.remove_prefix(1);
  std::size_t shown = std::min(rest.size(), excerptMargin);
  while (shown < rest.size() && !startsCharacter(rest[shown])) ++shown;
  rest = rest.substr(0, shown);

  const std::string lead = printable(before, "\t");
  std::string excerpt = lead + printable(rest, "\t") + '\n';
  for (const char byte : lead) {
    if (startsCharacter(byte)) excerpt += byte == '\t' ? '\t' : ' ';
  }
  excerpt += '^';
  excerpt.append(std::clamp<std::size_t>(width, 1, excerptMargin) - 1, '~');
  return {severity, name_, number, column, width, printable(message), excerpt};
}

} // namespace detail
} // namespace pxd
