#include "unit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

namespace pxd::lsp {
namespace {

bool isOneOf(Kind kind, std::initializer_list<Kind> kinds) {
  return std::find(kinds.begin(), kinds.end(), kind) != kinds.end();
}

std::string_view withoutIndent(std::string_view line) {
  return line.substr(std::min(line.find_first_not_of(" \t"), line.size()));
}

} // namespace

const Mention* File::mentionAt(std::uint32_t offset) const {
  const auto after = std::partition_point(mentions.begin(), mentions.end(),
                                          [&](const Mention& each) { return each.range.begin <= offset; });
  return after != mentions.begin() && touches(std::prev(after)->range, offset) ? &*std::prev(after) : nullptr;
}

const Problem* File::firstError() const {
  const auto found = std::find_if(problems.begin(), problems.end(),
                                  [](const Problem& each) { return each.severity == Severity::error; });
  return found == problems.end() ? nullptr : &*found;
}

std::string File::describeLocation(std::uint32_t offset) const {
  return fmt::format("line {} of {}", source->lineOf(offset), path().substr(path().rfind('/') + 1));
}

std::size_t Unit::fileOf(std::string_view key) const {
  const auto found = std::find_if(files.begin(), files.end(), [&](const File& each) { return each.key == key; });
  return found == files.end() ? nowhere : static_cast<std::size_t>(found - files.begin());
}

std::string Unit::documentationOf(const Declaration& declaration) const {
  if (declaration.file == nowhere) return declaration.summary;
  const detail::SourceText& source = *files[declaration.file].source;
  const std::uint32_t own = source.lineOf(declaration.range.begin);
  // A comment is about what starts the line below it, and not about that one's parameters.
  if (withoutIndent(source.line(own)).data() != source.text().data() + declaration.range.begin) return {};
  const auto commentOn = [&](std::uint32_t number) -> std::optional<std::string_view> {
    std::string_view line = withoutIndent(source.line(number));
    if (line.starts_with("///") && !line.starts_with("////")) {
      line.remove_prefix(3);
    } else if (isAssembly() && line.starts_with(';')) {
      line.remove_prefix(std::min(line.find_first_not_of(';'), line.size()));
    } else {
      return std::nullopt;
    }
    return withoutIndent(line);
  };
  std::uint32_t first = own;
  while (commentOn(first - 1)) --first;
  std::string text;
  for (std::uint32_t number = first; number < own; ++number)
    text.append(number > first ? "\n" : "").append(*commentOn(number));
  return text;
}

void Unit::offer(Completions& completions, std::size_t file, std::uint32_t offset,
                 std::initializer_list<Kind> kinds) const {
  std::unordered_set<std::string_view> taken;
  const auto add = [&](const Declaration& each) {
    if (isOneOf(each.kind, kinds) && taken.insert(each.name).second)
      completions.items.push_back({each.name, each.kind, &each});
  };
  // Of scoped names, a later one hides an earlier. Of the others, the first counts.
  for (auto each = declarations.rbegin(); each != declarations.rend(); ++each) {
    if (each->kind <= Kind::label && each->file == file && touches(each->scope, offset)) add(*each);
  }
  for (const Declaration& each : declarations) {
    const bool isQualified = !isAssembly() && each.name.find('.') != std::string::npos;
    if (each.kind > Kind::label && !isQualified) add(each);
  }
}

const Declaration* Unit::find(std::string_view name, std::initializer_list<Kind> kinds) const {
  for (const Declaration& each : declarations) {
    if (each.name == name && isOneOf(each.kind, kinds)) return &each;
  }
  return nullptr;
}

void Unit::sortMentions() {
  for (File& file : files) {
    std::vector<Mention>& mentions = file.mentions;
    std::sort(mentions.begin(), mentions.end(), [](auto& a, auto& b) { return a.range.begin < b.range.begin; });
    const auto isSame = [](auto& a, auto& b) { return a.range.begin == b.range.begin; };
    mentions.erase(std::unique(mentions.begin(), mentions.end(), isSame), mentions.end());
  }
}

} // namespace pxd::lsp
