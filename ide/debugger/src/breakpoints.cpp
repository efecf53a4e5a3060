#include "breakpoints.hpp"

#include <fmt/core.h>

namespace pxd::debug {

std::optional<Breakpoints::HitRule> Breakpoints::HitRule::parse(const std::string& text) {
  std::string rule = text;
  std::erase(rule, ' ');
  if (rule.empty()) return HitRule{">", 0};
  const std::size_t digits = std::min(rule.find_first_of("0123456789"), rule.size());
  HitRule parsed{rule.substr(0, digits)};
  const auto read = std::from_chars(rule.data() + digits, rule.data() + rule.size(), parsed.count);
  const std::set<std::string> relations{"", "=", "==", ">", ">=", "<", "<=", "%"};
  const bool fine = read.ec == std::errc() && read.ptr == rule.data() + rule.size() &&
                    relations.contains(parsed.relation) && (parsed.relation != "%" || parsed.count > 0);
  return fine ? std::optional(parsed) : std::nullopt;
}

bool Breakpoints::HitRule::passes(std::uint64_t hit) const {
  if (relation == "%") return hit % count == 0;
  if (hit == count) return relation.empty() || relation.back() == '=';
  return relation.starts_with(hit > count ? '>' : '<');
}

Json Breakpoints::set(const Json& arguments) {
  const std::string path = textIn(memberOf(arguments, "source"), "path");
  if (path.empty()) throw Refusal("'source' must have a 'path'");
  Json wanted = memberOf(arguments, "breakpoints");
  if (wanted.is_null()) {
    for (const Json& line : memberOf(arguments, "lines")) wanted.push_back({{"line", line}});
  }
  if (!wanted.is_null() && !wanted.is_array()) throw Refusal("'breakpoints' must be a list");

  std::map<std::uint32_t, Breakpoint> earlier;
  for (const Breakpoint& each : byPath_[path]) earlier.emplace(each.wantedLine, each);
  std::vector<Breakpoint> breakpoints;
  for (const Json& each : wanted) {
    const auto line = static_cast<std::uint32_t>(requiredNumberIn(each, "line")) + 1 - client_.firstLine;
    Breakpoint added{0, line, textIn(each, "condition"), textIn(each, "hitCondition"), textIn(each, "logMessage")};
    added.rule = HitRule::parse(added.hitCondition);
    // A client sends all of a file's breakpoints whenever one changes. The others keep their counts.
    const auto old = earlier.extract(line);
    const bool isKept =
        old && old.mapped().condition == added.condition && old.mapped().hitCondition == added.hitCondition;
    added.id = isKept ? old.mapped().id : ++lastId_;
    breakpoints.push_back(std::move(added));
  }
  byPath_[path] = std::move(breakpoints);
  markAllSites();
  Json answers = Json::array();
  for (const Breakpoint& each : byPath_[path]) answers.push_back(describe(each));
  return {{"breakpoints", std::move(answers)}};
}

void Breakpoints::refresh() {
  sources_.follow(scripts_);
  if (!sources_.takeChange()) return;
  std::map<int, std::uint32_t> before;
  for (const auto& file : byPath_) {
    for (const Breakpoint& each : file.second) before[each.id] = each.line;
  }
  code_.clear();
  last_ = nullptr;
  markAllSites();
  for (const auto& file : byPath_) {
    for (const Breakpoint& each : file.second) {
      if (each.line != before[each.id])
        connection_.event("breakpoint", {{"reason", "changed"}, {"breakpoint", describe(each)}});
    }
  }
}

Json Breakpoints::describe(const Breakpoint& breakpoint) const {
  const std::uint32_t line = breakpoint.line != 0 ? breakpoint.line : std::max(breakpoint.wantedLine, 1U);
  Json json{{"id", breakpoint.id}, {"verified", breakpoint.line != 0}, {"line", line - 1 + client_.firstLine}};
  if (!breakpoint.rule) {
    json["message"] = "a hit count is a number, alone or after one of == > >= < <= %";
  } else if (breakpoint.line == 0) {
    json["message"] = "no loaded script has code at or after this line";
  }
  return json;
}

Breakpoints::ModuleCode& Breakpoints::codeOf(const VerifiedModule& module) {
  const auto found = code_.find(&module.module());
  if (found != code_.end()) return found->second;
  sources_.follow(scripts_);
  ModuleCode& code = code_.emplace(&module.module(), ModuleCode{CodeMap(module)}).first->second;
  markSites(code);
  return code;
}

void Breakpoints::markAllSites() {
  for (auto& file : byPath_) {
    for (Breakpoint& each : file.second) each.line = 0;
  }
  for (auto& entry : code_) markSites(entry.second);
  for (const std::string& name : scripts_.modules()) codeOf(*scripts_.module(name));
}

void Breakpoints::markSites(ModuleCode& code) {
  code.map.clearBreakpoints();
  code.breakpoints.clear();
  code.watches.clear();
  const Module& module = code.map.module();
  for (auto& [path, breakpoints] : byPath_) {
    for (std::uint32_t file = 0; file < module.sources.size() && !breakpoints.empty(); ++file) {
      if (!sources_.matches(module.sources[file], path)) continue;
      for (Breakpoint& each : breakpoints) {
        if (!each.rule) continue;
        for (const std::uint32_t offset : code.map.sitesFrom(file, each.wantedLine)) {
          code.map.markBreakpoint(offset);
          code.breakpoints.emplace(offset, &each);
          if (each.line == 0) each.line = observe::locationOf(module, offset).line;
        }
      }
    }
  }
}

std::vector<int> Breakpoints::reach(const OpcodeEvent& event) {
  ModuleCode& code = codeOf(event.module);
  std::vector<int> stopping;
  for (auto [entry, end] = code.breakpoints.equal_range(event.offset); entry != end; ++entry) {
    const Breakpoint& breakpoint = *entry->second;
    const auto print = [&](const char* category, const std::string& text) {
      const observe::Location location = observe::locationOf(code.map.module(), event.offset);
      connection_.print(category, text,
                        {{"source", {{"path", sources_.pathOf(std::string(location.file))}}},
                         {"line", location.line - 1 + client_.firstLine}});
    };
    if (breakpoint.condition.find_first_not_of(' ') != std::string::npos) {
      const Result<Shown> holds = evaluate(code, event, breakpoint.condition, Watch::test);
      // To go on in silence would look as if the condition were never true.
      if (!holds) {
        print("stderr", fmt::format("the condition '{}' fails: {}", breakpoint.condition, holds.error().message));
        stopping.push_back(breakpoint.id);
      }
      if (!holds || !holds->value.as<bool>()) continue;
    }
    if (!breakpoint.rule->passes(++hits[breakpoint.id])) continue;
    breakpoint.logMessage.empty() ? stopping.push_back(breakpoint.id)
                                  : print("console", fillIn(code, event, breakpoint.logMessage));
  }
  return stopping;
}

Result<Shown> Breakpoints::evaluate(ModuleCode& code, const OpcodeEvent& event, const std::string& text,
                                    Watch::Purpose purpose) {
  const Result<Scope> scope = Scope::ofCall(scripts_, sources_, event.instance, 0);
  if (!scope) return scope.error();
  const std::tuple key(event.offset, purpose, text);
  auto found = code.watches.find(key);
  if (found == code.watches.end()) found = code.watches.emplace(key, Watch::compile(text, *scope, purpose)).first;
  return found->second ? found->second->run(*scope) : found->second.error();
}

std::string Breakpoints::fillIn(ModuleCode& code, const OpcodeEvent& event, const std::string& message) {
  std::string text;
  std::size_t done = 0;
  std::size_t open = 0;
  for (std::size_t at = 0, depth = 0; at < message.size(); ++at) {
    if (message[at] == '{' && depth++ == 0) open = at;
    if (message[at] != '}' || depth == 0 || --depth > 0) continue;
    text.append(message, done, open - done);
    done = at + 1;
    const Result<Shown> shown = evaluate(code, event, message.substr(open + 1, at - open - 1), Watch::show);
    if (!shown) {
      text += "<" + shown.error().message + ">";
    } else {
      text += shown->value.type() == Type::string ? shown->value.as<std::string>() : shown->text(1000);
    }
  }
  return text.append(message, done);
}

} // namespace pxd::debug
