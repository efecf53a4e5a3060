// pxd, running classic assembly.

#include "managed.hpp"

#include <pxd/assembler.hpp>
#include <pxd/module_io.hpp>

#include <fmt/core.h>

namespace bench {
namespace {

class Classic final : public Managed {
public:
  Classic(const Workload& workload, const Request& request) : Managed(workload, request) {
    if (!workload.classic) throw std::runtime_error(fmt::format("'{}' has no classic assembly", workload.name));
    std::string text = readScript("classic", "asm");
    for (int id = 0; id < workload.instances; ++id) {
      text += fmt::format(".program p{0}\n  ldc_int {0}\n  call {1}\n.end_program\n", id, workload.name);
    }
    // The classic format refuses every opcode but its own 47.
    const auto binary = must(pxd::writeModule(*must(pxd::assemble(text, "classic.asm")), pxd::Format::classic));
    must(scripts().loadFromMemory(*binary, "classic"));
    scripts().onSetInt(pxd::Target::player, [](std::string_view /*name*/, int id, int value) { hostPut(id, value); });
    for (int id = 0; id < workload.instances; ++id) {
      programs_.push_back(must(scripts().findProgram(fmt::format("p{}", id))));
    }
  }

  void start(int count) override {
    for (int id = 0; id < count; ++id) scripts().start(programs_[static_cast<std::size_t>(id)]);
  }

private:
  std::vector<pxd::ProgramHandle> programs_;
};

std::unique_ptr<Runtime> make(const Workload& workload, const Request& request) {
  return std::make_unique<Classic>(workload, request);
}

} // namespace
} // namespace bench

int main(int argc, char** argv) { return bench::serve(argc, argv, bench::make); }
