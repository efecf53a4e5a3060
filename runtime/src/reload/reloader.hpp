#pragma once

// A reload swaps a module's code under its running instances. The new version is linked beside the old one and takes
// over its globals. Its other globals get their first values, and its new `trigger_on_init` programs start. Any of that
// can fail, and then all is put back. Last, the instances are moved, which cannot fail: one that does not fit stays in
// the old code.

#include "frame/loading.hpp"
#include "reload/global_transfer.hpp"
#include "reload/migration.hpp"

#include <pxd/state.hpp>

#include <unordered_set>

namespace pxd::detail {

/// A way back to the state before a change of several parts.
class Checkpoint {
public:
  virtual ~Checkpoint() = default;

  /// Does nothing if it holds a state already.
  virtual Result<> take() = 0;
  /// Goes back to what was taken, if anything was, after the change has failed with `error`. Gives that error.
  virtual Error undo(Error error) = 0;
  /// Frees what was taken.
  virtual void drop() = 0;
};

class Reloader {
public:
  Reloader(Linker& linker, Library& library, const InstanceStore& store, Loading& loading, Logger& log,
           const MigrationParts& parts)
      : linker_(linker), library_(library), store_(store), loading_(loading), log_(log), parts_(parts) {}

  /// Gives a report for each patch. If one fails, none is made.
  Result<std::vector<ReloadReport>> reload(std::span<const Patch> patches, Checkpoint& before);
  /// After a reload that has failed: the index of the patch at which it did.
  std::size_t failedPatch() const { return atPatch_; }

private:
  /// One module, from its linking on.
  struct Change {
    std::shared_ptr<Image> earlier;
    std::shared_ptr<Image> edited;
    GlobalTransfer globals;
    ReloadReport report;
  };

  Result<Change> link(const Patch& patch, Conversions& conversions);
  /// Calls `step(change)` for each in turn, up to the first error.
  template <class Step> Result<> forEachChange(std::span<Change> changes, Step step);
  Result<> install(std::span<Change> changes, Converter& converter);
  /// `running` is filled when it is first needed, with the programs that have an instance.
  Result<> startNewPrograms(Change& change, std::optional<std::unordered_set<std::uint32_t>>& running);
  Result<> checkImportsOf(std::span<const Change> changes);
  /// Whether it may be in the midst of a call of another module's function.
  bool mayBeAbroad(const Instance& instance) const;
  void migrate(std::span<Change> changes, Converter& converter);
  void followFunctions(std::span<Change> changes, Converter& converter);

  Linker& linker_;
  Library& library_;
  const InstanceStore& store_;
  Loading& loading_;
  Logger& log_;
  MigrationParts parts_;
  std::size_t atPatch_ = 0;
};

} // namespace pxd::detail
