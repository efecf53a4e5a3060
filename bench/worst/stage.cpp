#include "stage.hpp"

#include <pxd/assembler.hpp>
#include <pxd/compiler.hpp>
#include <pxd/detail/tokens.hpp>

#include <set>
#include <stdexcept>

namespace bench {
namespace {

pxd::Limits suggestedLimits() {
  pxd::Limits limits;
  limits.managerMemory = 32 << 20;
  limits.instanceMemory = 1 << 20;
  limits.stringLength = 64 << 10;
  limits.instances = 10'000;
  limits.fileSize = 4 << 20;
  return limits;
}

bool hasOpcode(const pxd::Module& module, pxd::Opcode opcode) {
  bool found = false;
  for (const pxd::Routine& routine : module.routines) {
    pxd::forEachInstruction(module, routine, [&](const pxd::Instruction& instruction, std::uint32_t, std::uint32_t) {
      found = found || instruction.opcode == opcode;
    });
  }
  return found;
}

bool drives(const WorstCase& worst, const std::string& subject) {
  if (const std::optional<pxd::Opcode> opcode = pxd::findOpcode(subject))
    return hasOpcode(buildCase(worst).module(), *opcode);
  return worst.text.find(subject.substr(0, subject.size() - 1)) != std::string::npos;
}

} // namespace

pxd::VerifiedModule buildCase(const WorstCase& worst) {
  // A mod also chooses the names of its files.
  const std::string file = std::string(240, 'f') + (worst.isAssembly ? ".asm" : ".prg");
  const auto take = [&](auto result) {
    if (!result) throw std::runtime_error(worst.title + ": " + result.error().message);
    return *result;
  };
  const std::string script = worst.fullScript();
  return worst.isAssembly ? take(pxd::assemble(script, file)) : take(pxd::compile(script, file)).module;
}

std::vector<std::string> findUncovered(const std::vector<WorstCase>& cases) {
  std::set<std::string> missing;
  for (const pxd::OpcodeInfo& opcode : pxd::opcodeTable) missing.emplace(opcode.name);
  for (const auto& builtin : pxd::syntax::builtinTable) missing.insert(std::string(builtin.name) + "()");
  for (const WorstCase& worst : cases) {
    for (const std::string& subject : worst.subjects()) {
      if (missing.contains(subject) && drives(worst, subject)) missing.erase(subject);
    }
  }
  return {missing.begin(), missing.end()};
}

ModStage::ModStage() : scripts(suggestedLimits()) {
  scripts.setFrameBudget(200'000);
  scripts.onPrint([](std::string_view /*text*/) {});
  scripts.onEnd([](pxd::InstanceHandle /*instance*/, std::string_view /*program*/) {});
  scripts.onFault([this](const pxd::Fault& fault) {
    if (firstFault.empty()) firstFault = fault.message;
  });
  for (const pxd::Target target :
       {pxd::Target::model, pxd::Target::particle, pxd::Target::player, pxd::Target::light, pxd::Target::camera})
    scripts.onSetInt(target, [](std::string_view /*name*/, int /*nr*/, int /*value*/) {});

  scripts.bind("nothing", [] {});
  scripts.bind("throws", [] { throw std::runtime_error("no"); });
  scripts.bind("echoText", [](const std::string& text) { return text; });
  scripts.bind("echoInts", [](const std::vector<int>& list) { return list; });
  scripts.bind("countInts", [](const std::vector<int>& list) { return list.size(); });
  scripts.bind("countTexts", [](const std::vector<std::string>& list) { return list.size(); });
  const pxd::Type lists(pxd::Type::integer, 2);
  scripts.bindDynamic({"echoValue", {{lists}}, lists},
                      [](pxd::Caller& /*caller*/, pxd::Ticket /*ticket*/, const std::vector<pxd::Value>& arguments) {
                        return arguments[0];
                      });
  scripts.bindLatent("later", [this](pxd::Ticket ticket) { tickets_.push_back(ticket); });
  scripts.bind("someone", [] { return pxd::Entity{1}; });
  scripts.bind("someoneNew", [this] { return pxd::Entity{++entities_}; });
  scripts.load(pxd::compile("export void exported() {}", "game.prg")->module);
}

void ModStage::startWorkers() {
  const pxd::Checked<pxd::ProgramHandle> worker = scripts.findProgram("worker");
  for (int i = 0; worker && i < 2000; ++i) scripts.start(worker);
}

void ModStage::answer() {
  for (const pxd::Ticket ticket : tickets_) scripts.resume(ticket);
  tickets_.clear();
}

} // namespace bench
