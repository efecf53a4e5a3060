#include "../check.hpp"
#include "checks.hpp"
#include "game.hpp"

#include <cmath>
#include <cstring>
#include <set>

namespace release {
namespace {

/// What the fixtures were found to hold, in words.
using Findings = std::set<std::string>;

constexpr std::size_t releasedOpcodes = 122;
constexpr std::size_t classicOpcodes = 47;
constexpr std::size_t deepStack = 32;
/// A save keeps the sharing of longer strings.
constexpr std::size_t shortText = 32;

std::string opcodeIn(const std::string& where, std::size_t number) {
  return std::string(pxd::opcodeTable[number].name) + " " + where;
}

bool isVersionOne(const std::string& bytes, const std::string& magic) {
  return bytes.compare(0, 12, "\x89" + magic + std::string("\r\n\x1a\1\0\0\0", 7)) == 0;
}

bool standsOnce(const std::string& part, const std::string& bytes) {
  return bytes.find(part) != std::string::npos && bytes.find(part) == bytes.rfind(part);
}

std::string littleEndian(double number) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &number, sizeof bits);
  std::string bytes;
  for (int shift = 0; shift < 64; shift += 8) bytes += static_cast<char>(bits >> shift);
  return bytes;
}

void surveyBinary(const std::string& bytes, const Script& script, Findings& found) {
  const bool isClassic = script.format == pxd::Format::classic;
  CHECK(isClassic ? static_cast<unsigned char>(bytes.at(0)) <= 3 : isVersionOne(bytes, "PXDC"));
  const pxd::Module module = must(pxd::readModule(bytes, script.binary()));
  for (std::size_t at = 0; at < module.code.size(); at += pxd::encodedSize(static_cast<pxd::Opcode>(module.code[at])))
    found.insert(opcodeIn(isClassic ? "in a classic binary" : "in a native binary", module.code[at]));
  for (const pxd::Routine& routine : module.routines) found.insert("trigger " + std::string(toString(routine.trigger)));
}

/// Looks at what one save holds, and at what runs after it.
class SaveSurvey final : public pxd::Observer {
public:
  SaveSurvey(const Folder& folder, const Scenario& scenario, std::uint64_t frame, Findings& found)
      : bytes_(folder.read(scenario.saveFile(frame))), game_(folder, scenario, pxd::Tier::reference), found_(found) {}

  void run() {
    CHECK(isVersionOne(bytes_, "PXDS"));
    add(!game_.restore(bytes_).userData.empty(), "userData");
    add(scripts_.modules().size() > 1, "several modules");
    const std::string json = must(pxd::inspectSave(bytes_, "save"));
    add(json.find(R"("oldCode":true)") != std::string::npos, "old code");
    add(json.find(R"("oldVersions":2)") != std::string::npos, "two old versions");
    for (const std::string& module : scripts_.modules()) surveyGlobals(must(scripts_.globals(module)));
    for (const pxd::InstanceInfo& instance : scripts_.instances()) surveyInstance(instance);

    scripts_.addObserver(*this);
    game_.playFrame();
    isFirstFrame_ = false;
    game_.playToEnd();
    scripts_.removeObserver(*this);
  }

private:
  void add(bool holds, const std::string& finding) {
    if (holds) found_.insert(finding);
  }

  void surveyValue(const pxd::Value& value, const std::string& where) {
    const pxd::Type type = value.type();
    found_.insert(toString(type) + " in " + where);
    add(type.depth() > 2 && !value.items().empty(), "a nested list");
    add(type.isList() && value.items().empty(), "an empty list");
    if (type == pxd::Type::real) {
      const auto number = value.as<double>();
      add(std::isnan(number), "NaN");
      add(std::isinf(number), "an infinity");
      add(number == 0 && std::signbit(number), "minus zero");
    } else if (type == pxd::Type::string) {
      add(value.as<std::string>().find('\0') != std::string::npos, "a zero byte in a string");
    } else if (type == pxd::Type::entity) {
      add(value.as<pxd::Entity>().id > UINT32_MAX, "an entity of 64 bits");
      add(value.as<pxd::Entity>().id == 0, "the null entity");
    } else if (const auto task = value.as<pxd::InstanceHandle>()) {
      found_.insert(std::string(toString(scripts_.state(task))));
    }
    for (const pxd::Value& item : value.items()) surveyValue(item, "a list");
  }

  /// Two globals share a value if they are equal, and the save has its bytes only once.
  void surveyGlobals(const std::vector<pxd::NamedValue>& globals) {
    std::set<std::string> earlier;
    for (const pxd::NamedValue& global : globals) {
      const pxd::Value& value = global.value;
      surveyValue(value, "a global");
      add(global.name == "mood" && value.as<int>() != 0, "an enum");
      if (earlier.insert(toString(value)).second) continue;
      const auto text = value.as<std::string>();
      add(text.size() > shortText && standsOnce(text, bytes_), "a long shared string");
      add(!value.items().empty() && standsOnce(littleEndian(value.items()[0].as<double>()), bytes_), "a shared list");
    }
  }

  void surveyInstance(const pxd::InstanceInfo& instance) {
    found_.insert(std::string(toString(instance.state)));
    add(instance.callStack.size() > deepStack, "deep in calls");
    const bool isReady = instance.state == pxd::InstanceState::ready;
    add(isReady && instance.opcodes == 0, "not yet begun");
    for (std::size_t level = 0; level < instance.callStack.size(); ++level) {
      for (const pxd::NamedValue& variable : must(scripts_.variables(instance.handle, level)))
        surveyValue(variable.value, "a variable");
      for (const pxd::Value& operand : must(scripts_.operands(instance.handle, level))) {
        surveyValue(operand, "an operand");
        add(isReady && level == 0, "preempted in mid-expression");
        add(!isReady, "suspended in mid-expression");
      }
    }
  }

  bool wantsOpcodes() const noexcept override { return true; }

  void beginTurn(pxd::InstanceHandle instance, std::string_view /*module*/,
                 std::string_view /*program*/) noexcept override {
    // Only the backlog puts a younger instance before an older one.
    add(isFirstFrame_ && instance < lastTurn_, "in the backlog");
    lastTurn_ = instance;
    hasRunOpcode_ = false;
  }

  void beforeOpcode(const pxd::OpcodeEvent& event) noexcept override {
    hasRunOpcode_ = true;
    found_.insert(opcodeIn("run after a restore", event.module.module().code[event.offset]));
    if (event.instance) found_.insert(std::string(toString(scripts_.state(event.instance))));
  }

  void endTurn(pxd::InstanceHandle /*instance*/, std::uint64_t /*opcodes*/, bool preempted) noexcept override {
    add(isFirstFrame_ && preempted && !hasRunOpcode_, "in debt");
  }

  std::string bytes_;
  Game game_;
  pxd::ScriptManager& scripts_ = game_.scripts();
  Findings& found_;
  pxd::InstanceHandle lastTurn_;
  bool isFirstFrame_ = true;
  bool hasRunOpcode_ = false;
};

Findings wantedFindings() {
  Findings wanted{"userData", "several modules", "old code", "two old versions", "in debt", "in the backlog"};
  wanted.insert({"not yet begun", "deep in calls", "preempted in mid-expression", "suspended in mid-expression"});
  wanted.insert({"a nested list", "an empty list", "a shared list", "a long shared string", "a zero byte in a string"});
  wanted.insert({"an enum", "NaN", "an infinity", "minus zero", "an entity of 64 bits", "the null entity"});
  for (std::size_t number = 0; number < releasedOpcodes; ++number) {
    if (number < classicOpcodes) wanted.insert(opcodeIn("in a classic binary", number));
    wanted.insert(opcodeIn("in a native binary", number));
    wanted.insert(opcodeIn("run after a restore", number));
  }
  // No instance of a save is `ended` or `running`. A task in it can be the first, and its instances become the second.
  for (int state = 0; state <= static_cast<int>(pxd::InstanceState::running); ++state)
    wanted.emplace(toString(static_cast<pxd::InstanceState>(state)));
  for (int trigger = 0; trigger <= static_cast<int>(pxd::Trigger::event); ++trigger)
    wanted.insert("trigger " + std::string(toString(static_cast<pxd::Trigger>(trigger))));
  for (int base = pxd::Type::integer; base <= pxd::Type::task; ++base) {
    const pxd::Type type = static_cast<pxd::Type::Base>(base);
    for (const char* where : {" in a global", " in a variable", " in a list"}) wanted.insert(toString(type) + where);
    wanted.insert(toString(type.erased()) + " in an operand");
  }
  wanted.insert({"float[][] in a variable", "float[] in an operand"});
  return wanted;
}

} // namespace

void checkCoverage(const Folder& folder) {
  Findings found;
  for (const Scenario& scenario : scenarios()) {
    for (const Script& script : scenario.scripts) surveyBinary(folder.read(script.binary()), script, found);
    for (const std::uint64_t frame : scenario.saves) SaveSurvey(folder, scenario, frame, found).run();
  }
  for (const std::string& finding : wantedFindings()) report(found.count(finding) != 0, "no fixture has: " + finding);
}

} // namespace release
