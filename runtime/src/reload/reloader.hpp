#pragma once

// A reload swaps a module's code under its running instances. The new version is linked beside the old one and takes
// over its globals. Its other globals get their first values, and its new `trigger_on_init` programs start. Any of that
// can fail, and then all is put back. Last, the instances are moved, which cannot fail: one that does not fit stays in
// the old code.

#include "frame/loading.hpp"
#include "reload/mover.hpp"

#include <pxd/state.hpp>

namespace pxd::detail {

/// A way back to the state before a change of several parts.
class Checkpoint {
public:
  virtual ~Checkpoint() = default;

  virtual Result<> take() = 0;
  /// Goes back to what was taken, after the change has failed with `error`. Gives that error.
  virtual Error undo(Error error) = 0;
  /// Frees what was taken.
  virtual void drop() = 0;
};

class Reloader {
public:
  Reloader(Linker& linker, Library& library, const InstanceStore& store, const Stacks& stacks, Loading& loading,
           Lifecycle& lifecycle, Interpreter& interpreter, Mover& mover, Logger& log)
      : linker_(linker), library_(library), store_(store), stacks_(stacks), loading_(loading), lifecycle_(lifecycle),
        interpreter_(interpreter), mover_(mover), log_(log) {}

  Result<ReloadReport> reload(const VerifiedModule& module, std::string_view name, Checkpoint& before);

private:
  Result<> install(const std::shared_ptr<Image>& image, const std::shared_ptr<Image>& earlier,
                   std::span<const Code* const> started);

  Linker& linker_;
  Library& library_;
  const InstanceStore& store_;
  const Stacks& stacks_;
  Loading& loading_;
  Lifecycle& lifecycle_;
  Interpreter& interpreter_;
  Mover& mover_;
  Logger& log_;
};

} // namespace pxd::detail
