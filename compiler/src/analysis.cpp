#include <pxd/detail/analysis.hpp>

#include "foreign_lines.hpp"
#include <pxd/detail/bytes.hpp>

#include <pxd/detail/lambda_names.hpp>

#include <fmt/core.h>
#include <tsl/robin_map.h>

#include <algorithm>

namespace pxd::syntax {

struct Names::Index {
  /// FNV-1a, which for names of a few letters is quicker than the library's hash.
  struct Hash {
    std::size_t operator()(std::string_view text) const {
      std::uint64_t hash = detail::tableSeed();
      for (const char letter : text) hash = (hash ^ static_cast<unsigned char>(letter)) * 0x100000001B3U;
      return static_cast<std::size_t>(hash ^ (hash >> 32));
    }
  };
  tsl::robin_map<std::string_view, NameId, Hash> ids;
};

Names::Names() : index_(std::make_unique<Index>()) {
  intern("");
  for (NameId id = 1; id < idOf(Word::name); ++id) intern(spelling(static_cast<Word>(id)));
  for (const BuiltinInfo& builtin : builtinTable) intern(builtin.name);
}

Names::~Names() = default;

NameId Names::intern(std::string_view text) {
  const auto [entry, added] = index_->ids.try_emplace(text, static_cast<NameId>(texts_.size()));
  if (added) texts_.push_back(text);
  return entry->second;
}

NameId Names::find(std::string_view text) const {
  const auto entry = index_->ids.find(text);
  return entry == index_->ids.end() ? 0 : entry->second;
}

Builtin Names::builtinOf(NameId id) {
  const NameId number = id - idOf(Word::name);
  return number < std::size(builtinTable) ? static_cast<Builtin>(number) : Builtin::none;
}

std::pair<const std::string*, std::uint32_t> SourceFile::originOf(std::uint32_t line) const {
  const auto after =
      std::partition_point(markers.begin(), markers.end(), [&](const LineMarker& each) { return each.from <= line; });
  if (after == markers.begin()) return {&source.name(), line};
  const LineMarker& marker = *std::prev(after);
  return {marker.file, std::max(marker.line + (line - marker.from), 1U)};
}

void Analysis::addBlock() {
  room_ = std::size_t{16384} << std::min<std::size_t>(blocks_.size(), 7);
  free_ = blocks_.emplace_back(room_).data();
}

void Analysis::report(Severity severity, const SourceFile& file, Range range, std::string text) {
  if (severity == Severity::error && count(severity) < mostMessages && (isParsing || !advisedLines_.empty())) {
    const std::pair line(&file, file.source.lineOf(range.begin));
    if (std::find(advisedLines_.begin(), advisedLines_.end(), line) != advisedLines_.end()) return;
    const std::string_view advice = isParsing ? adviceOnForeignLine(file.source.line(line.second)) : "";
    if (!advice.empty()) {
      text = advice;
      advisedLines_.push_back(line);
    }
  }
  const std::size_t number = ++counts_[severity == Severity::error ? 1 : 0];
  if (number == mostMessages) text += fmt::format(" (that makes {}; any more are not shown)", mostMessages);
  if (number <= mostMessages) messages.push_back({severity, &file, range, std::move(text)});
}

std::vector<Diagnostic> Analysis::diagnostics() const {
  std::vector<Diagnostic> list;
  std::vector<const SourceFile*> all;
  for (const SourceFile& file : files) all.push_back(&file);
  for (const Message& message : messages) {
    if (std::find(all.begin(), all.end(), message.file) == all.end()) all.push_back(message.file); // Another module's.
  }
  for (const SourceFile* each : all) {
    const SourceFile& file = *each;
    std::vector<const Message*> own;
    for (const Message& message : messages) {
      if (message.file == &file) own.push_back(&message);
    }
    std::stable_sort(own.begin(), own.end(), [](auto* a, auto* b) { return a->range.begin < b->range.begin; });
    for (const Message* message : own) {
      const Range range = message->range;
      Diagnostic& added = list.emplace_back(
          file.source.diagnose(message->severity, range.begin, range.end - range.begin, message->text));
      const auto [name, line] = file.originOf(added.line);
      added.file = *name;
      added.line = line;
    }
  }
  return list;
}

std::string Analysis::toString(SourceType type) const { return type.isUnknown() ? "?" : types.toString(type.type); }
std::string Analysis::describe(SourceType type) const { return types.describe(type.type); }

std::string Analysis::routineNameOf(const Symbol& function) const {
  if (function.kind != Symbol::lambda) return std::string(names[function.name.id]);
  return fmt::format("{}{}{})", names[outermostOf(function).name.id], detail::lambdaMark, function.number);
}

std::string Analysis::signatureOf(const Symbol& symbol) const {
  const std::string_view name = names[symbol.name.id];
  if (symbol.kind == Symbol::enumeration) return fmt::format("enum {}", name);
  if (symbol.kind == Symbol::structure) return fmt::format("struct {}", name);
  if (symbol.kind == Symbol::member) return fmt::format("{}.{} = {}", toString(symbol.type), name, symbol.number);
  if (symbol.kind <= Symbol::global || symbol.kind == Symbol::field) {
    constexpr std::size_t longestValue = 40;
    const bool showsValue =
        symbol.value != nullptr && (symbol.kind == Symbol::parameter || symbol.kind == Symbol::field);
    const std::string_view value = showsValue ? symbol.file->textOf(symbol.value->range) : "";
    const bool isShort = value.size() <= longestValue && value.find('\n') == std::string_view::npos;
    return fmt::format("{}{}{} {}{}{}", symbol.isConstant ? "const " : "", symbol.isReference ? "ref " : "",
                       toString(symbol.type), name, showsValue ? " = " : "", isShort ? value : "...");
  }
  std::string parameters;
  for (const Symbol& parameter : symbol.members)
    parameters += (parameters.empty() ? "" : ", ") + signatureOf(parameter);
  if (symbol.kind == Symbol::event) return fmt::format("event {}({})", name, parameters);
  if (symbol.module != nullptr) return fmt::format("{} {}({})", toString(symbol.type), name, parameters);
  return fmt::format("{}{}{} {}({})", symbol.kind == Symbol::host ? "extern " : "",
                     symbol.isLatent && symbol.kind == Symbol::host ? "latent "
                     : !symbol.isProperty                           ? ""
                     : symbol.isConstant                            ? "const property "
                                                                    : "property ",
                     symbol.kind == Symbol::program ? "program" : toString(symbol.type), name, parameters);
}

} // namespace pxd::syntax
